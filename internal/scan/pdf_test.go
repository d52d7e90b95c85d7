package scan

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"image"
	"image/jpeg"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

// leaf is a page of a PDF: the entries of its dictionary, its content, and its image /I.
type leaf struct {
	entries, content, image string
	data                    []byte
}

func writePDF(trailer string, leaves ...leaf) []byte {
	kids, objects := "", []string{"<</Type/Catalog/Pages 2 0 R>>", ""}
	for _, l := range leaves {
		n := len(objects) + 1
		kids += fmt.Sprintf("%d 0 R ", n)
		objects = append(objects,
			fmt.Sprintf("<</Type/Page/Parent 2 0 R%s/Contents %d 0 R/Resources<</XObject<</I %d 0 R>>/Font<</F<</Subtype/Type1/BaseFont/Helvetica>>>>>>>>", l.entries, n+1, n+2),
			fmt.Sprintf("<</Length %d>>stream\n%s\nendstream", len(l.content), l.content),
			fmt.Sprintf("<</Subtype/Image%s/Length %d>>stream\n%s\nendstream", l.image, len(l.data), l.data))
	}
	objects[1] = fmt.Sprintf("<</Type/Pages/Kids[%s]/Count %d>>", kids, len(leaves))
	file, table := []byte("%PDF-1.5\n"), "0000000000 65535 f \n"
	for i, object := range objects {
		table += fmt.Sprintf("%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(file, "xref\n0 %d\n%strailer<</Size %[1]d/Root 1 0 R%[3]s>>\nstartxref\n%d\n%%%%EOF\n", len(objects)+1, table, trailer, len(file))
}

// noise has no two neighbours alike, so that any resampling shows.
func noise(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	_, _ = rand.NewChaCha8([32]byte{}).Read(img.Pix)
	return img
}

func grayLeaf(img *image.Gray, entries, content string) leaf {
	var packed bytes.Buffer
	writer, _ := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	_, _ = writer.Write(img.Pix)
	_ = writer.Close()
	return leaf{entries, content, fmt.Sprintf("/Width %d/Height %d/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/FlateDecode", img.Rect.Dx(), img.Rect.Dy()), packed.Bytes()}
}

func firstPage(t *testing.T, file []byte) image.Image {
	t.Helper()
	document, err := DecodeDocument(file)
	if err != nil {
		t.Fatal(err)
	}
	defer document.Close()
	data, _, err := document.File(1)
	if err != nil {
		t.Fatal(err)
	}
	img, err := Decode(data)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func expectPixels(t *testing.T, got, want image.Image) {
	t.Helper()
	if got.Bounds().Size() != want.Bounds().Size() {
		t.Fatalf("the page is %v; want %v", got.Bounds().Size(), want.Bounds().Size())
	}
	from := want.Bounds().Min
	for y := range got.Bounds().Dy() {
		for x := range got.Bounds().Dx() {
			if a, b := shade(got.At(x, y)), shade(want.At(from.X+x, from.Y+y)); a != b {
				t.Fatalf("pixel %d,%d is %d; want %d", x, y, a, b)
			}
		}
	}
}

const (
	oddPage  = "/MediaBox[0 0 144.37 192.91]"
	fillPage = "q 144.37 0 0 192.91 0 0 cm /I Do Q "
)

func TestAScanKeepsEveryPixel(t *testing.T) {
	img := noise(601, 803)
	for name, c := range map[string]struct {
		entries, content string
		want             image.Image
	}{
		"filling the page":    {oddPage, fillPage, img},
		"with margins":        {"/MediaBox[10 20 200 250]", "144 0 0 192.4 31.3 40.7 cm /I Do", img},
		"levelled":            {"/MediaBox[0 0 160 210]", "144 1.1 -1.47 192.4 8 8 cm /I Do", img},
		"under unseen text":   {oddPage, fillPage + "BT /F 12 Tf 3 Tr 20 20 Td (Adagio) Tj ET", img},
		"on a turned page":    {oddPage + "/Rotate 90", fillPage, orientation(6).apply(img)},
		"stored upside down":  {oddPage, "144.37 0 0 -192.91 0 192.91 cm /I Do", orientation(4).apply(img)},
		"cropped to its half": {"/MediaBox[0 0 601 803]/CropBox[300 0 601 803]", "601 0 0 803 0 0 cm /I Do", img.SubImage(image.Rect(300, 0, 601, 803))},
	} {
		t.Run(name, func(t *testing.T) {
			expectPixels(t, firstPage(t, writePDF("", grayLeaf(img, c.entries, c.content))), c.want)
		})
	}
}

func TestAStampStaysOnAScan(t *testing.T) {
	img := noise(601, 803)
	got := firstPage(t, writePDF("", grayLeaf(img, oddPage, fillPage+"0 0 20 20 re f")))
	if got.Bounds() != img.Rect || shade(got.At(9, 790))+shade(got.At(10, 790)) != 0 || shade(got.At(300, 300)) != shade(img.At(300, 300)) {
		t.Errorf("the page is %v, and lacks the stamp or the scan", got.Bounds())
	}
}

func TestAJPEGComesOutAsItWentIn(t *testing.T) {
	var stored bytes.Buffer
	if err := jpeg.Encode(&stored, noise(601, 803), nil); err != nil {
		t.Fatal(err)
	}
	const entries = "/Width 601/Height 803/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/DCTDecode"
	document, err := DecodeDocument(writePDF("", leaf{oddPage, fillPage, entries, stored.Bytes()}, leaf{oddPage, fillPage, entries + "/Decode[1 0]", stored.Bytes()}))
	if err != nil {
		t.Fatal(err)
	}
	defer document.Close()
	if data, extension, err := document.File(1); err != nil || extension != ".jpg" || !bytes.Equal(data, stored.Bytes()) {
		t.Errorf("got %d bytes as %s (%v); want the %d that went in", len(data), extension, err, stored.Len())
	}
	if _, extension, err := document.File(2); err != nil || extension != ".png" {
		t.Errorf("a JPEG that the page inverts came out as %s (%v)", extension, err)
	}
}

// fax returns an image as CCITT Group 4, which is also how JBIG2 may code a region.
func fax(t *testing.T, source []byte) []byte {
	t.Helper()
	data, err := os.ReadFile(convert(t, source, "a.tif", "-compress", "Group4", "-define", "tiff:rows-per-strip=400", "-define", "tiff:endian=lsb"))
	if err != nil {
		t.Fatal(err)
	}
	return data[8:binary.LittleEndian.Uint32(data[4:])] // the strip lies between the header and the directory
}

func TestFaxJBIG2AndJPEG2000AreLossless(t *testing.T) {
	const width, height, size = 300, 400, "/Width 300/Height 400/ColorSpace/DeviceGray"
	gray := append([]byte("P5 300 400 255\n"), noise(width, height).Pix...)
	path := convert(t, gray, "a.png", "-threshold", "80%")
	bilevel, err := Open(path)
	source, errRead := os.ReadFile(path)
	wavelets, errWavelets := os.ReadFile(convert(t, gray, "a.jp2", "-quality", "0"))
	if err != nil || errRead != nil || errWavelets != nil {
		t.Fatal(err, errRead, errWavelets)
	}
	word := func(n int) string { return string([]byte{byte(n >> 24), byte(n >> 16), byte(n >> 8), byte(n)}) }
	segment := func(n int, kind, body string) string { return word(n) + kind + "\x00\x01" + word(len(body)) + body }
	frame := word(width) + word(height) + word(0) + word(0)
	jbig2 := segment(0, "\x30", frame+"\x00\x00\x00") + segment(1, "\x26", frame+"\x00\x01"+string(fax(t, source)))
	for name, c := range map[string]struct {
		image string
		data  []byte
		want  image.Image
	}{
		"CCITT":     {"/BitsPerComponent 1/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 300/Rows 400>>", fax(t, source), bilevel},
		"JBIG2":     {"/BitsPerComponent 1/Filter/JBIG2Decode", []byte(jbig2), bilevel},
		"JPEG 2000": {"/BitsPerComponent 8/Filter/JPXDecode", wavelets, noise(width, height)},
	} {
		t.Run(name, func(t *testing.T) {
			expectPixels(t, firstPage(t, writePDF("", leaf{oddPage, fillPage, size + c.image, c.data})), c.want)
		})
	}
}

func TestADrawnPageGetsASensibleSize(t *testing.T) {
	const letter, line = "/MediaBox[0 0 612 396]", "100 100 400 1 re f "
	for name, c := range map[string]struct {
		leaf
		width int
	}{
		"a logo":         {grayLeaf(noise(8, 8), letter, line+"20 0 0 20 9 9 cm /I Do"), 2550},
		"a fine logo":    {grayLeaf(noise(600, 600), letter, line+"20 0 0 20 9 9 cm /I Do"), 2550},
		"a background":   {grayLeaf(noise(340, 220), letter, "q 612 0 0 396 0 0 cm /I Do Q "+line), 2550},
		"a tint alone":   {grayLeaf(noise(2, 2), letter, "612 0 0 396 0 0 cm /I Do"), 2550},
		"a poster":       {grayLeaf(noise(1, 1), "/MediaBox[0 0 14000 1000]", line), 6000},
		"a single staff": {grayLeaf(noise(1, 1), "/MediaBox[0 0 120 30]", line), 1500},
	} {
		if got := firstPage(t, writePDF("", c.leaf)).Bounds().Dx(); got != c.width {
			t.Errorf("%s: the page is %d pixels wide; want %d", name, got, c.width)
		}
	}
}

func TestPDFErrorsSayWhatToDo(t *testing.T) {
	page := grayLeaf(noise(300, 400), oddPage, fillPage)
	key := "<" + strings.Repeat("ab", 32) + ">"
	for want, file := range map[string][]byte{
		"encrypted": writePDF("/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O"+key+"/U"+key+">>", page),
		"damaged":   writePDF("", page)[:40],
	} {
		if _, err := DecodeDocument(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want an error with %q", err, want)
		}
	}
	huge := leaf{oddPage, fillPage, "/Width 60000/Height 60000/ColorSpace/DeviceGray/BitsPerComponent 8", []byte("x")}
	broken := leaf{oddPage, fillPage, "/Width 600/Height 800/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/DCTDecode", []byte("no JPEG")}
	document, err := DecodeDocument(writePDF("", huge, broken, page))
	if err != nil {
		t.Fatal(err)
	}
	defer document.Close()
	for n, want := range []string{"megapixels", "damaged", "<nil>"} {
		if _, err := document.Page(n + 1); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("page %d: got %v; want %s", n+1, err, want)
		}
	}
}

// BenchmarkLongPDF compares the peak memory of taking out 500 pages with that of taking out 5,
// each in a process of its own. Run it with -benchtime 1x.
func BenchmarkLongPDF(b *testing.B) {
	if path := os.Getenv("VARIORUM_BENCHMARK_PDF"); path != "" {
		takeAll(b, path)
		return
	}
	if runtime.GOOS != "linux" {
		testenv.Missing(b, "peak memory is read from /proc")
	}
	img := image.NewGray(image.Rect(0, 0, 1240, 1754))
	copy(img.Pix, noise(1240, 300).Pix)
	page := grayLeaf(img, "/MediaBox[0 0 595 842]", "595 0 0 842 0 0 cm /I Do")
	peak := func(pages int) (megabytes float64) {
		leaves := make([]leaf, pages)
		for i := range leaves {
			leaves[i] = page
		}
		path := filepath.Join(b.TempDir(), "book.pdf")
		if err := os.WriteFile(path, writePDF("", leaves...), 0o644); err != nil {
			b.Fatal(err)
		}
		cmd := exec.Command(os.Args[0], "-test.run=^$", "-test.bench=LongPDF", "-test.benchtime=1x")
		cmd.Env = append(os.Environ(), "VARIORUM_BENCHMARK_PDF="+path)
		out, err := cmd.CombinedOutput()
		_, after, _ := strings.Cut(string(out), "VmHWM:")
		if _, errScan := fmt.Sscan(after, &megabytes); err != nil || errScan != nil {
			b.Fatalf("%v: %s", err, out)
		}
		return megabytes / 1024
	}
	peak(1) // compiles PDFium, if that is still to do
	few, many := peak(5), peak(500)
	b.ReportMetric(few, "MB/5-pages")
	b.ReportMetric(many, "MB/500-pages")
	b.ReportMetric(many/few, "ratio")
}

func takeAll(b *testing.B, path string) {
	b.Helper()
	document, err := OpenDocument(path)
	for n := 1; err == nil && n <= document.Len; n++ {
		_, err = document.Page(n)
	}
	status, errStatus := os.ReadFile("/proc/self/status")
	if err != nil || errStatus != nil {
		b.Fatal(err, errStatus)
	}
	fmt.Println(string(status))
}
