// Package midi plays scores into Standard MIDI Files: a track of titles, meters and tempi, then one
// for each staff.
package midi

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"math/bits"
	"slices"
	"strings"

	gomidi "gitlab.com/gomidi/midi"
	"gitlab.com/gomidi/midi/midimessage/channel"
	"gitlab.com/gomidi/midi/midimessage/meta"
	"gitlab.com/gomidi/midi/smf"
	"gitlab.com/gomidi/midi/smf/smfwriter"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// Header is what a file says of itself.
type Header struct {
	Title, Rights string
	Remarks       []string
	// Tempo is for a score that gives none, in quarter notes a minute.
	Tempo float64
}

type timed struct {
	tick    int
	message gomidi.Message
}

type track []timed

func (t *track) add(tick int, message gomidi.Message) { *t = append(*t, timed{max(tick, 0), message}) }

// The controllers that are used.
const (
	sustain = 64
	legato  = 68
)

// Encode returns the file, and a count of what is in the score and not in the file, which the
// file also lists.
func Encode(h Header, s *score.Score) ([]byte, score.Tally, error) {
	p := perform(s)
	conductor := track{{0, meta.TrackSequenceName(h.Title)}}
	if h.Rights != "" {
		conductor.add(0, meta.Copyright(h.Rights))
	}
	for _, remark := range h.Remarks {
		conductor.add(0, meta.Text(remark))
	}
	tracks := p.tracks()
	if len(p.lost) > 0 {
		conductor.add(0, meta.Text("Not carried over: "+strings.Join(p.lost.List(), ", ")))
	}
	p.conduct(&conductor, cmp.Or(s.Tempo, h.Tempo))
	tracks = append([]track{conductor}, tracks...)
	var file bytes.Buffer
	w := smfwriter.New(&file, smfwriter.Format(smf.SMF1), smfwriter.NumTracks(uint16(len(tracks))), smfwriter.TimeFormat(smf.MetricTicks(edition.Quarter)))
	for _, t := range tracks {
		// At one moment a note ends before the next begins, and the rest keeps its order.
		rank := func(m timed) int {
			switch m.message.(type) {
			case channel.NoteOffVelocity:
				return 0
			case channel.NoteOn:
				return 2
			}
			return 1
		}
		slices.SortStableFunc(t, func(a, b timed) int { return cmp.Or(a.tick-b.tick, rank(a)-rank(b)) })
		now := 0
		for _, m := range append(t, timed{max(p.end, t[len(t)-1].tick), meta.EndOfTrack}) {
			const longestWait = 1<<28 - 1
			w.SetDelta(uint32(min(m.tick-now, longestWait)))
			if err := w.Write(m.message); err != nil && !errors.Is(err, smf.ErrFinished) {
				return nil, nil, err
			}
			now = m.tick
		}
	}
	return file.Bytes(), p.lost, nil
}

func (p *performance) conduct(t *track, tempo float64) {
	s := p.score
	var last meta.TimeSig
	key, concert := 99, max(0, slices.IndexFunc(s.Staves, func(d score.StaffDef) bool { return !d.Absent && d.Semitones%12 == 0 }))
	for i, bar := range p.bars {
		m := &s.Measures[bar.measure]
		// A measure that is not full has the signature of its true length, if one can say it.
		unit := cmp.Or(m.Meter.Unit, 4)
		for unit < 64 && m.Length()%(score.Whole/score.Time(unit)) != 0 {
			unit *= 2
		}
		signature := meta.TimeSig{Numerator: uint8(min(max(m.Length()/(score.Whole/score.Time(unit)), 1), 255)), Denominator: uint8(unit), ClocksPerClick: 24, DemiSemiQuaverPerQuarter: 8}
		if signature != last && bits.OnesCount(uint(unit)) == 1 {
			t.add(bar.tick, signature)
		}
		if own := m.Staves[concert].Key; own != key {
			t.add(bar.tick, meta.Key{Num: uint8(max(own, -own)), IsFlat: own < 0, IsMajor: true})
		}
		last, key = signature, m.Staves[concert].Key
		if i == 0 && !slices.ContainsFunc(m.Controls, func(c score.Control) bool { return c.Tempo > 0 && c.Start.Onset == 0 }) {
			t.add(0, meta.FractionalBPM(tempo))
		}
		if m.Movement != "" {
			t.add(bar.tick, meta.Marker(m.Movement))
		}
		for _, c := range m.Controls {
			if tick := bar.tick + c.Start.Onset.Ticks(); c.Tempo > 0 {
				t.add(tick, meta.FractionalBPM(c.Tempo))
			}
			if (c.Name == "tempo" || c.Name == "reh") && c.Text != "" {
				t.add(bar.tick+c.Start.Onset.Ticks(), meta.Marker(c.Text))
			}
		}
	}
}

// programs gives General MIDI's instruments by the start of a word in a staff's name.
var programs = []struct {
	names   string
	program uint8
}{
	{"contrab c:ba c.ba kontrab double bassi baßi", 43}, {"violonc cello celli vc", 42}, {"viola viole bratsch", 41}, {"violin viol vl", 40},
	{"flau flut flöt flût", 73}, {"obo hautb", 68}, {"clarin klarin", 71}, {"fag basso bassoon", 70}, {"corn horn", 60}, {"trombo posaun", 57},
	{"tromb trump tromp", 56}, {"timp pauk", 47}, {"organ orgel", 19}, {"harpsi cemb clavec", 6}, {"harp arpa", 46}, {"guit lute", 24},
}

func (p *performance) program(staff int) uint8 {
	const piano, voice = 0, 53
	if p.sung[staff] {
		return voice
	}
	for _, candidate := range programs {
		for name := range strings.FieldsSeq(candidate.names) {
			if strings.Contains(" "+strings.ToLower(p.score.Staves[staff].Label+" "+p.score.PartName(staff)), " "+name) {
				return candidate.program
			}
		}
	}
	return piano
}

func (p *performance) tracks() []track {
	var tracks []track
	channels := map[int]channel.Channel{}
	for staff, def := range p.score.Staves {
		if def.Absent {
			continue
		}
		n := len(channels) % 15
		if n >= 9 {
			n++ // the tenth channel is for drums
		}
		if len(channels) >= 15 {
			p.lost["channel of its own for a staff after the fifteenth"]++
		}
		on := channel.Channel(n)
		channels[staff] = on
		t := track{{0, meta.TrackSequenceName(cmp.Or(p.score.StaffName(staff), def.Label, "staff"))}, {0, on.ProgramChange(p.program(staff))}}
		t = append(t, p.texts[staff]...)
		for _, c := range p.switches[staff] {
			t.add(c.tick, on.ControlChange(c.controller, c.value))
		}
		sounds := p.sounds[staff]
		slices.SortStableFunc(sounds, func(a, b *sound) int { return a.from - b.from })
		// A key cannot sound twice on a channel: a unison is one note, and a later note cuts an earlier.
		last := map[int]*sound{}
		for _, s := range sounds {
			if before := last[s.key]; before != nil && before.from == s.from {
				before.to, s.to = max(before.to, s.to), s.from
				continue
			} else if before != nil && before.to > s.from {
				before.to, s.to = s.from, max(before.to, s.to)
			}
			last[s.key] = s
		}
		for _, s := range sounds {
			if s.to > s.from {
				t.add(s.from, on.NoteOn(uint8(s.key), s.velocity))
				t.add(s.to, on.NoteOffVelocity(uint8(s.key), 0))
			}
		}
		tracks = append(tracks, t)
	}
	maps.DeleteFunc(p.lost, func(_ string, n int) bool { return n == 0 })
	return tracks
}
