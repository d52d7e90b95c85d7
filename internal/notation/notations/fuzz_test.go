package notations

import (
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation"
)

func soundOf(t *testing.T, n notation.Notation, piece *edition.Transcription, mode notation.Mode) {
	_ = n.Sound(piece, mode, new(edition.DefaultConfig())) // random music breaks the rules
	for token := range piece.Tokens() {
		for _, event := range token.Events {
			if event.Ticks < 0 {
				t.Errorf("%s lasts %d ticks", token.Value(edition.MusicLayer), event.Ticks)
			}
		}
	}
}

// FuzzSigns holds that a spelling is final, and that whatever can be spelled can be compared and sounded.
func FuzzSigns(f *testing.F) {
	for _, seed := range []string{
		"上:小住 gaowu:ye", "黃鐘清 折字 太", "泛起 大9挑7 散勾3 撮1.6 引上8-9 從頭再作", "工-36 (上) 尺+h/ 五d1 8", "t3-2 fis'8 g,4. r4 | ?8 g? rep c0",
		"clef-G2 keySignature-DM timeSignature-C note-F#4_quarter. tie note-F#4_half rest-eighth barline multirest-3",
	} {
		f.Add(seed, "夷則 羽")
	}
	f.Fuzz(func(t *testing.T, text, typedMode string) {
		mode, err := notation.ParseMode(typedMode)
		if again, _ := notation.ParseMode(mode.String()); err == nil && again != mode {
			t.Errorf("%v reads back as %v", mode, again)
		}
		for _, n := range All() {
			section := edition.Section{Role: edition.Lyrics}
			for typed := range strings.FieldsSeq(text) {
				sign, err := Spell(n.Name(), typed)
				if err != nil {
					continue
				}
				if again, err := Spell(n.Name(), sign); again != sign || err != nil || sign == "" {
					t.Errorf("%s spells %q as %q, and that as %q (%v)", n.Name(), typed, sign, again, err)
				}
				section.Tokens = append(section.Tokens, edition.Token{Note: &edition.Sign{Kind: edition.Note, Notation: n.Name(), Value: sign}})
				n.Compare(section.Tokens[0].Note.Value, sign)
			}
			if len(section.Tokens) > 0 {
				soundOf(t, n, &edition.Transcription{Notation: n.Name(), Sections: []edition.Section{section}}, mode)
			}
		}
	})
}

// FuzzTypedScores holds that a score without faults has only well-spelled signs.
func FuzzTypedScores(f *testing.F) {
	f.Add(";戲·折\n#題\n【曲】（小工調）\n桂{五1}輪-{工3（上）六h/}，\\pz{注{}\n}\n=白{12}\n>（凡調）\n")
	f.Add("title: a\nvoices: 2\nt2-2 b'4. a'8 g'2 | r1 rep # c\nt2-2 g,1 | ?1 rep\n\n2: g? □ |\nalto: c0 |\n")
	f.Fuzz(func(t *testing.T, text string) {
		for _, n := range All() {
			typed, ok := n.(notation.Typed)
			if !ok {
				continue
			}
			typed.Recognizes(text)
			works, faults := typed.ReadTyped("w", "f", text)
			if faults.Err() != nil {
				continue
			}
			for _, work := range works {
				piece := work.Transcriptions[0]
				for sign := range piece.Signs() {
					if again, err := Spell(n.Name(), sign.Value); sign.Kind == edition.Note && (again != sign.Value || err != nil) {
						t.Fatalf("%s has the sign %q, which is spelled %q (%v)", n.Name(), sign.Value, again, err)
					}
				}
				if piece.HasMusic() {
					soundOf(t, n, piece, notation.Mode{})
				}
			}
		}
	})
}
