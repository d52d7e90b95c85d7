//go:build unix

package align_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"variorum/edition"
	"variorum/internal/collate"
	"variorum/internal/importer"
	"variorum/internal/importer/kuiscima"
	"variorum/internal/testenv"
)

// BenchmarkCollateX collates the real witnesses' pieces here and in Python CollateX, in CPU time.
// Our time includes the edited text and the apparatus; theirs is for the alignment table alone.
// VARIORUM_PYTHON names a Python that has collatex.
func BenchmarkCollateX(b *testing.B) {
	python := testenv.Program(b, cmp.Or(os.Getenv("VARIORUM_PYTHON"), "python3"))
	if exec.Command(python, "-c", "import collatex").Run() != nil {
		b.Skip("set VARIORUM_PYTHON to a Python that has collatex and levenshtein")
	}
	ed, works := realPieces(b)
	input, err := json.Marshal(works)
	if err != nil {
		b.Fatal(err)
	}
	command := exec.CommandContext(b.Context(), python, "testdata/peer.py")
	command.Stdin, command.Stderr = bytes.NewReader(input), os.Stderr
	var peer struct{ Seconds, Tokens, Agreeing float64 }
	if output, err := command.Output(); err != nil || json.Unmarshal(output, &peer) != nil {
		b.Fatalf("CollateX failed: %v\n%s", err, output)
	}

	start := cpuTime(b)
	for b.Loop() {
		for _, work := range ed.Works {
			if err := collate.Work(ed, work).Err(); err != nil {
				b.Fatal(err)
			}
		}
	}
	seconds := (cpuTime(b) - start).Seconds() / float64(b.N)
	tokens, agreeing := aligned(ed)
	if tokens != peer.Tokens {
		b.Fatalf("we aligned %v tokens and CollateX %v", tokens, peer.Tokens)
	}
	b.ReportMetric(tokens, "tokens")
	b.ReportMetric(seconds, "s/ours")
	b.ReportMetric(peer.Seconds, "s/collatex")
	b.ReportMetric(peer.Seconds/seconds, "collatex/ours")
	b.ReportMetric(agreeing/peer.Agreeing, "agreeing-pairs-ours/collatex")
}

func spell(token *edition.Token) string {
	return token.Value(edition.TextLayer) + "/" + token.Value(edition.MusicLayer)
}

// realPieces returns the transcribed witnesses, cut down to the pieces themselves, and the same as strings.
func realPieces(b *testing.B) (ed *edition.Edition, works [][][]string) {
	dir := b.TempDir()
	files, err := kuiscima.Read(testenv.Data(b, "kuiscima"), kuiscima.Options{})
	if err == nil {
		_, err = importer.Write(dir, "kuiscima", files)
	}
	if err != nil {
		b.Fatal(err)
	}
	ed, _ = edition.Load(dir)
	all := ed.Works
	ed.Works = nil
	for _, work := range all {
		cut := &edition.Work{ID: work.ID}
		var witnesses [][]string
		for _, t := range work.Transcriptions {
			voices := t.Voices()
			if len(voices) == 0 || len(voices[0]) == 0 {
				continue
			}
			piece, spelled := edition.Section{Role: edition.Lyrics}, []string{}
			for _, token := range voices[0] {
				piece.Tokens, spelled = append(piece.Tokens, *token), append(spelled, spell(token))
			}
			t.Sections = []edition.Section{piece}
			cut.Transcriptions, witnesses = append(cut.Transcriptions, t), append(witnesses, spelled)
		}
		if len(witnesses) > 1 {
			ed.Works, works = append(ed.Works, cut), append(works, witnesses)
		}
	}
	b.Logf("%d works", len(works))
	return ed, works
}

// aligned counts the tokens, and the pairs of equal ones that share a column.
func aligned(ed *edition.Edition) (tokens, agreeing float64) {
	for _, work := range ed.Works {
		for _, column := range work.Collation.Passages[0].Columns {
			seen := map[string]float64{}
			for _, cell := range column.Cells {
				if cell != nil {
					tokens, agreeing = tokens+1, agreeing+seen[spell(cell)]
					seen[spell(cell)]++
				}
			}
		}
	}
	return tokens, agreeing
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
