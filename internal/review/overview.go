package review

import (
	"slices"

	"variorum/edition"
)

// overview is the state of the whole edition.
type overview struct {
	Title     string     `json:"title"`
	Witnesses []progress `json:"witnesses"`
	Works     []named    `json:"works"`
	Faults    []string   `json:"faults"`
	// Notations are those whose signs can be compared by their looks.
	Notations []string `json:"notations"`
	// Signs lists, for each notation, the signs that the edition has.
	Signs map[string][]string `json:"signs"`
}

type named struct {
	ID    string `json:"id"`
	Title string `json:"title"`
}

// progress counts a witness's signs by who vouches for them. Doubtful is a part of Machine.
type progress struct {
	ID       string `json:"id"`
	Siglum   string `json:"siglum"`
	Name     string `json:"name"`
	Checked  int    `json:"checked"`
	Imported int    `json:"imported"`
	Machine  int    `json:"machine"`
	Doubtful int    `json:"doubtful"`
}

func survey(ed *edition.Edition, faults edition.Faults) overview {
	o := overview{Title: ed.Config.Title, Notations: embeddable(ed), Signs: map[string][]string{}}
	for _, fault := range faults.Sorted() {
		o.Faults = append(o.Faults, fault.Error())
	}
	for _, work := range ed.Works {
		if work.Collation != nil {
			o.Works = append(o.Works, named{work.ID, work.Title})
		}
	}
	for _, witness := range ed.Witnesses {
		p := progress{ID: witness.ID, Siglum: witness.Siglum, Name: witness.Name}
		counts := map[edition.Status]*int{edition.Checked: &p.Checked, edition.Imported: &p.Imported, edition.Machine: &p.Machine}
		for _, work := range ed.Works {
			t := work.Transcription(witness.ID)
			if t == nil {
				continue
			}
			for sign := range t.Signs() {
				*counts[sign.Status]++
				if at, known := slices.BinarySearch(o.Signs[sign.Notation], sign.Value); !known && sign.Kind == edition.Note {
					o.Signs[sign.Notation] = slices.Insert(o.Signs[sign.Notation], at, sign.Value)
				}
				if sign.Doubtful(ed.Config.Recognition.DoubtBelow) {
					p.Doubtful++
				}
			}
		}
		o.Witnesses = append(o.Witnesses, p)
	}
	return o
}
