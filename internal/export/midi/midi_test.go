package midi_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"gitlab.com/gomidi/midi/midimessage/channel"
	"gitlab.com/gomidi/midi/midimessage/meta"
	"gitlab.com/gomidi/midi/smf"
	"gitlab.com/gomidi/midi/smf/smfreader"

	"variorum/edition"
	"variorum/internal/export/exporttest"
	"variorum/internal/export/midi"
)

// hear reads a file with another's parser. It gives each track as its syllables and its notes, each
// key@start+length in quarter notes.
func hear(t *testing.T, data []byte) string {
	t.Helper()
	reader := smfreader.New(bytes.NewReader(data), smfreader.NoteOffVelocity())
	var heard []string
	now, began := 0.0, map[uint8]float64{}
	for {
		message, err := reader.Read()
		if errors.Is(err, smf.ErrFinished) {
			return strings.Join(heard, " ")
		} else if err != nil {
			t.Fatal(err)
		}
		now += float64(reader.Delta()) / float64(reader.Header().TimeFormat.(smf.MetricTicks))
		switch m := message.(type) {
		case meta.Tempo:
			heard = append(heard, fmt.Sprintf("♩=%.0f", m.FractionalBPM()))
		case meta.Lyric:
			heard = append(heard, m.Text())
		case channel.NoteOn:
			began[m.Key()] = now
		case channel.NoteOffVelocity:
			heard = append(heard, fmt.Sprintf("%d@%.3g+%.3g", m.Key(), began[m.Key()], now-began[m.Key()]))
		}
		if message == meta.EndOfTrack {
			heard, now = append(heard, "|"), 0
		}
	}
}

func TestReadBack(t *testing.T) {
	ed := exporttest.Edition(t)
	for _, c := range []struct{ work, witness, want string }{
		{"song", "two", "♩=72 | 好 65@0+1 華 70@1+1 不 67@2+1 殢 60@3+1 香 63@4+1 人 66@5+1 浪 粼 74@6+1 |"},
		{"qin", "one", "♩=72 | 日 57@0+1 暮 45@1+1 69@2+1 38@3+1 50@3+1 |"},
		{"duet", "one", "♩=72 | 一 67@0+1.5 69@1.5+0.5 二 66@2+0.333 67@2.33+0.333 69@2.67+0.333 三 71@3+3 四 67@7+1 | 43@0+2.5 50@2.5+1.5 43@4+4 50@4+4 |"},
	} {
		data, err := midi.Encode(ed, ed.Work(c.work), ed.Work(c.work).Transcription(c.witness))
		if err != nil {
			t.Fatal(err)
		}
		if got := hear(t, data); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.work, got, c.want)
		}
	}
}

func TestPitchOutOfRange(t *testing.T) {
	duet := exporttest.Duet("one", "F4")
	duet.Sections[0].Tokens[0].Events[0].Pitches[0].Octave = 11
	if _, err := midi.Encode(&edition.Edition{Config: edition.DefaultConfig()}, &edition.Work{ID: "duet"}, duet); err == nil || !strings.Contains(err.Error(), "G11") {
		t.Errorf("got %v, want an error that names the pitch", err)
	}
}
