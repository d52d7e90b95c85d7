// Package tiff reads every page of a TIFF file, and the kinds that golang.org/x/image/tiff does
// not: CMYK, gray with alpha, odd depths, separate planes, JPEG and BigTIFF. That package still
// does the decompressing: each page is shown to it under a directory that it understands.
package tiff

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

// The tags of a page's directory.
const (
	tagSubfileType = 254
	tagWidth       = 256
	tagHeight      = 257
	tagBits        = 258
	tagCompression = 259
	tagPhotometric = 262
	tagFillOrder   = 266
	tagStripStarts = 273
	tagOrientation = 274
	tagSamples     = 277
	tagStripRows   = 278
	tagStripSizes  = 279
	tagPlanar      = 284
	tagPredictor   = 317
	tagColourMap   = 320
	tagTileWidth   = 322
	tagTileHeight  = 323
	tagTileStarts  = 324
	tagTileSizes   = 325
	tagExtra       = 338
	tagFormat      = 339
	tagJPEGTables  = 347
)

var knownTags = []uint16{
	tagSubfileType, tagWidth, tagHeight, tagBits, tagCompression, tagPhotometric, tagFillOrder, tagStripStarts, tagOrientation,
	tagSamples, tagStripRows, tagStripSizes, tagPlanar, tagPredictor, tagColourMap, tagTileWidth, tagTileHeight, tagTileStarts,
	tagTileSizes, tagExtra, tagFormat, tagJPEGTables,
}

// valueSizes gives the bytes of each type of integer, by its number.
var valueSizes = map[uint16]int{1: 1, 3: 2, 4: 4, 7: 1, 16: 8}

const mostValues = 1 << 20

var errDirectory = errors.New("its directory is broken")

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// File is an open TIFF file.
type File struct {
	file  *io.SectionReader
	order byteOrder
	// wide is the size of an offset: 4, or 8 in BigTIFF.
	wide  int
	pages []int64
}

// Is reports whether a file that starts so is a TIFF.
func Is(start []byte) bool {
	return len(start) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(start[:4]))
}

// Open finds the pages, but no more than one beyond most. Thumbnails and masks are not pages.
func Open(file *io.SectionReader, most int) (*File, error) {
	f := &File{file: file, order: binary.LittleEndian, wide: 4}
	head, err := f.bytes(0, 16)
	if err != nil || !Is(head) {
		return nil, errDirectory
	}
	if head[0] == 'M' {
		f.order = binary.BigEndian
	}
	if head[2]+head[3] == '+' {
		f.wide = 8
	}
	seen := map[int64]bool{0: true}
	for at := f.number(head[f.wide:][:f.wide]); !seen[at] && len(f.pages) <= most && len(seen) <= 4*most; {
		seen[at] = true
		tags, next, err := f.directory(at, tagSubfileType)
		const reducedOrMask = 1 | 4
		if err != nil || tags.first(tagSubfileType, 0)&reducedOrMask == 0 || len(f.pages) == 0 && next == 0 {
			f.pages = append(f.pages, at) // one that is broken fails when it is read
		}
		at = next
	}
	if len(f.pages) == 0 {
		return nil, errDirectory
	}
	return f, nil
}

// Len returns the number of pages.
func (f *File) Len() int { return len(f.pages) }

func (f *File) bytes(at, count int64) ([]byte, error) {
	if at < 0 || count < 0 || at > f.file.Size() || count > f.file.Size()-at {
		return nil, io.ErrUnexpectedEOF
	}
	data := make([]byte, count)
	_, err := io.ReadFull(io.NewSectionReader(f.file, at, count), data)
	return data, err
}

func (f *File) number(field []byte) int64 {
	switch len(field) {
	case 1:
		return int64(field[0])
	case 2:
		return int64(f.order.Uint16(field))
	case 4:
		return int64(f.order.Uint32(field))
	}
	return int64(f.order.Uint64(field) & (1<<62 - 1))
}

type directory map[uint16][]int64

func (d directory) first(tag uint16, otherwise int) int {
	if len(d[tag]) == 0 {
		return otherwise
	}
	return int(min(d[tag][0], 1<<31-1))
}

// directory reads the wanted tags at an offset, and the offset of the next directory.
func (f *File) directory(at int64, wanted ...uint16) (tags directory, next int64, err error) {
	counter, entrySize := int64(2), 4+2*f.wide
	if f.wide == 8 {
		counter = 8
	}
	count, err := f.bytes(at, counter)
	if err != nil || f.number(count) > 1<<16 {
		return nil, 0, errDirectory
	}
	entries, err := f.bytes(at+counter, f.number(count)*int64(entrySize))
	if err != nil {
		return nil, 0, errDirectory
	}
	if link, err := f.bytes(at+counter+int64(len(entries)), int64(f.wide)); err == nil {
		next = f.number(link)
	}
	tags = directory{}
	for entry := range slices.Chunk(entries, entrySize) {
		tag, size, n := f.order.Uint16(entry), valueSizes[f.order.Uint16(entry[2:])], f.number(entry[4:][:f.wide])
		if size == 0 || tags[tag] != nil || !slices.Contains(wanted, tag) {
			continue
		}
		if n > mostValues {
			return nil, next, errDirectory
		}
		field := entry[4+f.wide:]
		if length := n * int64(size); length <= int64(f.wide) {
			field = field[:length]
		} else if field, err = f.bytes(f.number(field), length); err != nil {
			return nil, next, errDirectory
		}
		for value := range slices.Chunk(field, size) {
			tags[tag] = append(tags[tag], f.number(value))
		}
	}
	return tags, next, nil
}

// under returns the file with another directory as its first.
func (f *File) under(tags directory) *io.SectionReader {
	const headSize, entrySize, long = 8, 12, 4
	start := f.file.Size()
	head := []byte("II*\x00")
	if f.order == binary.BigEndian {
		head = []byte("MM\x00*")
	}
	var listed []uint16
	for _, tag := range knownTags {
		if len(tags[tag]) > 0 {
			listed = append(listed, tag)
		}
	}
	word := func(to []byte, n int64) []byte { return f.order.AppendUint32(to, uint32(n&(1<<32-1))) }
	entries, values := f.order.AppendUint16(nil, uint16(len(listed)&0xff)), []byte(nil)
	for _, tag := range listed {
		entries = word(f.order.AppendUint16(f.order.AppendUint16(entries, tag), long), int64(len(tags[tag])))
		if len(tags[tag]) == 1 {
			entries = word(entries, tags[tag][0])
			continue
		}
		entries = word(entries, start+int64(2+entrySize*len(listed)+4+len(values)))
		for _, value := range tags[tag] {
			values = word(values, value)
		}
	}
	whole := patched{word(head, start)[:headSize], f.file, append(word(entries, 0), values...)}
	return io.NewSectionReader(whole, 0, start+int64(len(whole.tail)))
}

// patched is a file with its first bytes replaced, and more at its end.
type patched struct {
	head []byte
	file *io.SectionReader
	tail []byte
}

func (p patched) ReadAt(to []byte, at int64) (n int, err error) {
	if at < p.file.Size() {
		if n, err = p.file.ReadAt(to, at); err != nil && !errors.Is(err, io.EOF) {
			return n, err
		}
	}
	if beyond := at + int64(n) - p.file.Size(); beyond >= 0 && beyond < int64(len(p.tail)) {
		n += copy(to[n:], p.tail[beyond:])
	}
	if at < int64(len(p.head)) {
		copy(to, p.head[at:])
	}
	if n < len(to) {
		return n, io.EOF
	}
	return n, nil
}
