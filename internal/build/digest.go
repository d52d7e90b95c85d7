package build

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"

	"variorum/edition"
	"variorum/internal/cache"
)

// digest hashes a collated work. It runs over every sign in every build, so it spells them out
// by hand. What follows from the signs by rule is covered by the rules' settings.
func (p *Prepared) digest(work *edition.Work) string {
	described := *work
	described.Transcriptions, described.Edited, described.Collation = nil, nil, nil
	b := fmt.Appendf(nil, "%#v %v %v %v %v", described, p.Config.Follow, p.Config.Pitch, p.Config.Playback, p.Config.Recognition.DoubtBelow)
	sum := sha256.New()
	for _, t := range work.Transcriptions {
		w := p.Witness(t.Witness)
		b = fmt.Appendf(b, "\n%q %v %q %q %q %q", w.ID, w.Modern, t.Notation, t.Mode, t.File, t.Credit)
		for _, section := range t.Sections {
			b = fmt.Appendf(b, "\n%s %d", section.Role, section.Voice)
			for _, token := range section.Tokens {
				b = appendStrings(b, token.Before, token.After, strconv.FormatBool(token.Melisma), strconv.FormatBool(token.Break))
				b = appendSign(appendSign(b, token.Text), token.Note)
				for _, cue := range token.Cues {
					b = appendStrings(b, string(cue.Kind), cue.Text)
				}
				sum.Write(b)
				b = b[:0]
			}
		}
		seen := map[string]bool{"": true}
		for sign := range t.Signs() {
			if !seen[sign.Page] {
				seen[sign.Page] = true
				b = fmt.Appendf(b, "%v", w.Page(sign.Page))
			}
		}
	}
	return cache.Hash(sum.Sum(b))
}

func appendSign(b []byte, sign *edition.Sign) []byte {
	if sign == nil {
		return append(b, '-')
	}
	b = appendStrings(b, sign.Value, sign.Page, string(sign.Status), sign.Origin.File)
	for _, n := range [...]int{sign.Box[0], sign.Box[1], sign.Box[2], sign.Box[3], sign.Origin.Line} {
		b = binary.AppendVarint(b, int64(n))
	}
	b = binary.AppendUvarint(b, math.Float64bits(sign.Confidence))
	for _, alternative := range sign.Alternatives {
		b = binary.AppendUvarint(appendStrings(b, alternative.Value), math.Float64bits(alternative.Confidence))
	}
	return b
}

func appendStrings(b []byte, texts ...string) []byte {
	for _, text := range texts {
		b = append(append(b, 0), text...)
	}
	return append(b, 0)
}
