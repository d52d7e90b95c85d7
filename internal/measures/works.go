package measures

import (
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
)

// noWork marks what the editor has set aside. It is no valid id.
const noWork = " "

// samePiece is the likeness from which two openings, or two endings, are those of one piece.
const samePiece = 0.5

// pieces cuts measures where a piece opens.
func pieces(zones []*zone) (all [][]*zone) {
	for i, z := range zones {
		if i == 0 || z.opens {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], z)
	}
	return all
}

func opening(zones []*zone) []*content { return contents(zones[:min(len(zones), openingLength)]) }
func ending(zones []*zone) []*content  { return contents(zones[max(len(zones)-openingLength, 0):]) }

// assignStated applies contents.txt, and gives a measure whose notes are transcribed their work.
// A line holds to the end of its page, and on from there to the end of the piece.
func assignStated(source Source, zones []*zone, faults *edition.Faults) {
	starts := map[*zone]edition.Boundary{}
	for _, b := range source.Witness.Contents {
		whole := b.Place.Box == edition.Box{}
		onPage := func(z *zone) bool { return z.Page == b.Place.Page }
		i := slices.IndexFunc(zones, func(z *zone) bool { return whole && onPage(z) || z.holds(b.Place) })
		if i >= 0 && (!whole || !zones[i].exact) {
			starts[zones[i]], zones[i].exact = b, !whole
		} else if i < 0 && !whole && slices.ContainsFunc(zones, onPage) {
			faults.Warn(b.Origin, "this line is not applied: no measure was found there; give a point inside the piece's first measure")
		}
	}
	notes := map[string][]note{}
	for _, t := range source.Transcriptions {
		for sign := range t.Signs() {
			if sign.Kind == edition.Note {
				notes[sign.Page] = append(notes[sign.Page], note{sign.Place, t.Work})
			}
		}
	}
	current, page := "", ""
	for _, z := range zones {
		if b, stated := starts[z]; stated {
			if current, page = b.Work, z.Page; current == "" {
				current = noWork
			}
		} else if z.opens && z.Page != page {
			current = ""
		}
		z.work = current
	}
	for _, piece := range pieces(zones) {
		followNotes(piece, notes)
	}
}

type note struct {
	edition.Place
	work string
}

func followNotes(piece []*zone, notes map[string][]note) {
	read, latest := make([]string, len(piece)), ""
	for i, z := range slices.Backward(piece) {
		if at := slices.IndexFunc(notes[z.Page], func(n note) bool { return z.holds(n.Place) }); at >= 0 {
			read[i], latest = notes[z.Page][at].work, notes[z.Page][at].work
		}
	}
	for i, z := range piece {
		if read[i] != "" {
			latest, z.work = read[i], read[i]
		} else if z.work == "" {
			z.work = latest
		}
	}
}

// assignByContent gives each piece that nobody has named to the work that opens as it does in
// another witness. Failing that, it is a work of its own.
func assignByContent(all []run, faults *edition.Faults) {
	type known struct {
		witness *edition.Witness
		work    string
		opening []*content
	}
	var works []known
	for _, whole := range all {
		for _, piece := range pieces(whole.zones) {
			if work := piece[0].work; work != "" && work != noWork {
				works = append(works, known{whole.witness, work, opening(piece)})
			}
		}
	}
	for _, whole := range all {
		perPage := map[string]int{}
		for _, piece := range pieces(whole.zones) {
			perPage[piece[0].Page]++
			if piece[0].work != "" {
				continue
			}
			own, work, best, others := opening(piece), "", samePiece, false
			for _, k := range works {
				taken := func(o known) bool { return o.witness == whole.witness && o.work == k.work }
				if k.witness != whole.witness {
					others = true
					if alike := sameMusic(own, k.opening); alike > best && !slices.ContainsFunc(works, taken) {
						work, best = k.work, alike
					}
				}
			}
			if work == "" {
				if work = newID(whole.witness, piece[0].Page, perPage[piece[0].Page]); others {
					faults.Warn(pageFile(whole.witness, piece[0]), "the music from %s on matches no work and is kept as %s; to place it, add the line `%[1]s WORK` to sources/%[3]s/contents.txt, with _ as WORK to leave it out",
						piece[0].point(), work, whole.witness.ID)
				}
			}
			works = append(works, known{whole.witness, work, own})
			for i := 0; i < len(piece) && piece[i].work == ""; i++ {
				piece[i].work = work
			}
		}
	}
}

func newID(w *edition.Witness, page string, n int) string {
	const longest = 70
	name := []rune(w.ID + "-" + strings.ReplaceAll(page, ".", "_"))
	return fmt.Sprintf("%s-%d", string(name[max(0, len(name)-longest):]), n)
}

// trimNeighbours takes from a work the end of the piece before it and the start of the next, where
// they share its first or last page and another witness shows that the work starts or stops there.
func trimNeighbours(work string, runs []run, faults *edition.Faults) {
	for i := range runs {
		r := &runs[i]
		agreed := func(zones []*zone, part func([]*zone) []*content) bool {
			return slices.ContainsFunc(runs, func(o run) bool {
				alike := sameMusic(part(zones), part(o.zones))
				return o.witness != r.witness && alike > samePiece && alike > sameMusic(part(r.zones), part(o.zones))
			})
		}
		contents := "sources/" + r.witness.ID + "/contents.txt"
		for at := 1; at < len(r.zones) && r.zones[at-1].Page == r.zones[0].Page && !r.zones[0].exact; at++ {
			if z := r.zones[at]; z.opens && z.Page == r.zones[0].Page && agreed(r.zones[at:], opening) {
				faults.Warn(pageFile(r.witness, z), "the music before %s is taken for another piece's and left out of %s; to confirm it, add the lines `%s _` and `%[1]s %[2]s` to %[4]s",
					z.point(), work, z.Page, contents)
				r.zones = r.zones[at:]
				break
			}
		}
		last := r.zones[len(r.zones)-1]
		for at := len(r.zones) - 1; at > 0 && r.zones[at-1].Page == last.Page && !r.zones[at].exact; at-- {
			if z := r.zones[at]; z.opens && agreed(r.zones[:at], ending) {
				faults.Warn(pageFile(r.witness, z), "the music from %s on is taken for another piece's and left out of %s; to confirm it, add the line `%[1]s _` to %[3]s", z.point(), work, contents)
				r.zones = r.zones[:at]
				break
			}
		}
	}
}
