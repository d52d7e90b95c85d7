package measures

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/internal/testenv"
	"variorum/recognizer"
)

// editions reads the scanned editions of a piece, as `add --work w` leaves them.
func editions(b *testing.B, engine *recognizer.Recognizer, piece string) (sources []Source) {
	b.Helper()
	files, _ := filepath.Glob(filepath.Join(testenv.Data(b, "staff/scans"), piece+"_v*.pdf"))
	for _, file := range files {
		document, err := scan.OpenDocument(file)
		if err != nil {
			b.Fatal(err)
		}
		source := Source{Witness: &edition.Witness{ID: filepath.Base(file)}}
		for n := range document.Len {
			img, errPage := document.Page(n + 1)
			if errPage != nil {
				b.Fatal(errPage)
			}
			page, err := engine.ReadPage(img, []string{"staff"})
			if err != nil {
				b.Fatal(err)
			}
			id := scan.PageName("", n+1)
			source.Witness.Pages, source.Systems = append(source.Witness.Pages, edition.Page{ID: id}), append(source.Systems, page.Systems)
			source.Witness.Contents = append(source.Witness.Contents, edition.Boundary{Place: edition.Place{Page: id}, Work: "w"})
		}
		document.Close()
		sources = append(sources, source)
	}
	return sources
}

// spoiled returns a source with two bar lines taken out and one put in.
func spoiled(random *rand.Rand, source Source, own []edition.Place) Source {
	w := *source.Witness
	for i, m := range random.Perm(len(own))[:3] {
		place, action := own[m], "join"
		x, y := place.Box.Centre()
		if i == 0 {
			action = "split"
		} else if x = place.Box[0] + 1; m == 0 || own[m-1].Box[0] > x {
			x = place.Box[2] - 1
		}
		w.Measures = append(w.Measures, edition.MeasureFix{Place: edition.Place{Page: place.Page, Box: edition.Box{x, y, x, y}}, Action: action})
	}
	source.Witness = &w
	return source
}

// BenchmarkScannedEditions reports the concordance of each piece's editions. It then spoils one
// edition at a time, and counts the measures that still stand beside the same one of the first edition.
func BenchmarkScannedEditions(b *testing.B) {
	library, err := testenv.Tools(b).Library()
	engine, errOpen := recognizer.Open(recognizer.Options{Library: library})
	if err != nil || errOpen != nil {
		b.Fatal(err, errOpen)
	}
	defer func() { _ = engine.Close() }()
	first, random := func(string) string { return "" }, rand.New(rand.NewPCG(1, 2))
	for _, piece := range []string{"chopin_op30no2", "clementi_op36no1mv3", "chopin_op68no3", "clementi_op36no2mv3"} {
		sources := editions(b, engine, piece)
		works, _ := Match(sources, first)
		sound := works["w"]
		kept, counted, all := 0, 0, 0
		for round := range 20 {
			w := 1 + round%(len(sources)-1)
			pair := []Source{sources[0], sources[w]}
			before, _ := Match(pair, first)
			var own []edition.Place
			for _, m := range before["w"].Measures {
				for _, z := range m.Zones[1] {
					own = append(own, z.Place)
				}
			}
			pair[1] = spoiled(random, pair[1], own)
			after, _ := Match(pair, first)
			var inOrder []edition.MeasureZone
			for _, m := range after["w"].Measures {
				inOrder = append(inOrder, m.Zones[1]...)
			}
			inOrder = slices.CompactFunc(inOrder, func(a, b edition.MeasureZone) bool { return a.Place == b.Place })
			for i, m := range before["w"].Measures {
				holds := func(z edition.MeasureZone) bool {
					return len(m.Zones[1]) > 0 && z.Page == m.Zones[1][0].Page && z.Box.Contains(m.Zones[1][0].Box.Centre())
				}
				if all++; slices.ContainsFunc(after["w"].Measures, func(o edition.Measure) bool { return o.Number == m.Number && slices.ContainsFunc(o.Zones[1], holds) }) {
					kept++
				}
				if i < len(inOrder) && holds(inOrder[i]) {
					counted++
				}
			}
		}
		b.Logf("%s, %d editions: measures %s; spoiled, %d of %d stay matched, and %d by counting", piece, len(sources), oddities(sound), kept, all, counted)
	}
}
