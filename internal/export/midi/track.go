package midi

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// Channel messages, then kinds of meta event.
const (
	noteOff       = 0x80
	noteOn        = 0x90
	programChange = 0xc0

	remark        = 0x01
	copyright     = 0x02
	trackName     = 0x03
	lyric         = 0x05
	marker        = 0x06
	timeSignature = 0x58
	endOfTrack    = 0x2f
	tempo         = 0x51
	keySignature  = 0x59
)

const velocity = 80

type track struct {
	data    []byte
	channel byte
	// wait is the ticks since the last event, and down the keys that sound.
	wait int
	down []byte
}

// sound makes exactly these keys sound. One that sounds already is held, as by a tie.
func (t *track) sound(keys []byte) {
	for _, key := range t.down {
		if !slices.Contains(keys, key) {
			t.send(noteOff, key, 0)
		}
	}
	for _, key := range keys {
		if !slices.Contains(t.down, key) {
			t.send(noteOn, key, velocity)
		}
	}
	t.down = keys
}

func (t *track) send(message byte, data ...byte) { t.event(message|t.channel, data) }

// text writes UTF-8, or nothing if there is no text.
func (t *track) text(kind byte, text string) {
	if text != "" {
		t.meta(kind, []byte(text))
	}
}

func (t *track) meta(kind byte, data []byte) {
	t.event(0xff, slices.Concat([]byte{kind}, quantity(len(data)), data))
}

func (t *track) event(status byte, data []byte) {
	t.data = append(append(append(t.data, quantity(t.wait)...), status), data...)
	t.wait = 0
}

// quantity writes a number seven bits to a byte, the highest first.
func quantity(n int) []byte {
	digits := []byte{byte(n & 0x7f)}
	for n >>= 7; n > 0; n >>= 7 {
		digits = slices.Insert(digits, 0, byte(n&0x7f|0x80))
	}
	return digits
}

func writeChunk(file *bytes.Buffer, kind string, data []byte) {
	file.WriteString(kind)
	file.Write(binary.BigEndian.AppendUint32(nil, uint32(len(data))))
	file.Write(data)
}
