// Package midi writes Standard MIDI Files: a track of titles and tempo, then one for each voice.
package midi

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
)

// General MIDI programs. The songs were sung to the flute; the koto is the nearest to a qin.
const (
	flute = 73
	koto  = 107
	organ = 19
)

var programs = map[string]byte{"jianzipu": koto, "organ": organ}

// Encode writes the music of a witness's transcription, or of a work's edited text.
func Encode(ed *edition.Edition, work *edition.Work, t *edition.Transcription) ([]byte, error) {
	tracks := []*track{conductor(ed, work, t)}
	for i, voice := range t.Voices() {
		played, err := play(voice, i, cmp.Or(programs[t.Notation], flute))
		if err != nil {
			return nil, fmt.Errorf("writing MIDI for %s: %w", work.ID, err)
		}
		tracks = append(tracks, played)
	}
	const simultaneousTracks = 1
	var header []byte
	for _, field := range []int{simultaneousTracks, len(tracks), edition.Quarter} {
		header = binary.BigEndian.AppendUint16(header, uint16(field))
	}
	var file bytes.Buffer
	writeChunk(&file, "MThd", header)
	for _, track := range tracks {
		track.meta(endOfTrack, nil)
		writeChunk(&file, "MTrk", track.data)
	}
	return file.Bytes(), nil
}

func conductor(ed *edition.Edition, work *edition.Work, t *edition.Transcription) *track {
	c := &track{}
	c.text(trackName, export.Title(work, t))
	c.text(copyright, ed.Config.License)
	c.text(remark, export.Provenance(ed, t)+", in "+export.OneLine(ed.Config.Title))
	c.text(remark, export.Credit(work, t.Witness))
	if export.HasEditorialRhythm(t) {
		c.text(remark, export.EditorialRhythm)
	}
	microseconds := math.Round(60e6 / float64(ed.Config.Playback.Tempo))
	c.meta(tempo, binary.BigEndian.AppendUint32(nil, uint32(microseconds))[1:])
	c.meta(keySignature, []byte{byte(t.Key), 0})
	if voices := t.Voices(); len(voices) > 0 {
		c.conduct(voices[0])
	}
	return c
}

func play(voice []*edition.Token, index int, program byte) (*track, error) {
	// Channel 10, which is 9 here, is for drums.
	t := &track{channel: byte(index % 15)}
	if t.channel >= 9 {
		t.channel++
	}
	t.text(trackName, fmt.Sprintf("Voice %d", index+1))
	t.send(programChange, program)
	lengths := playedLengths(voice)
	for _, token := range voice {
		t.text(lyric, strings.TrimSpace(token.Before+token.Value(edition.TextLayer)+token.After))
		for i, event := range token.Events {
			if event.Bar || export.IsSignature(event) {
				continue
			}
			var keys []byte
			for _, pitch := range event.Pitches {
				if pitch.MIDI() < 0 || pitch.MIDI() > 127 {
					return nil, fmt.Errorf("%s lies outside MIDI's range; choose another octave under pitch in config.yaml", pitch)
				}
				keys = append(keys, byte(pitch.MIDI()))
			}
			t.sound(keys)
			t.wait += lengths[&token.Events[i]]
			if !event.Tie {
				t.sound(nil)
			}
		}
	}
	t.sound(nil)
	return t, nil
}
