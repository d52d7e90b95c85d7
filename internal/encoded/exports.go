package encoded

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/lilypond"
	"variorum/internal/encoded/mei"
	"variorum/internal/encoded/midi"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/export"
	"variorum/internal/iiif"
)

// Downloads lists the files that [Work.Export] writes.
func (w *Work) Downloads() []string {
	names := []string{"collation.json", w.work.ID + ".mei", w.work.ID + ".mid", w.work.ID + ".ly"}
	for _, text := range w.Witnesses {
		if names = append(names, text.ID+".mei", text.ID+".mid", text.ID+".ly"); text.ID == text.Owner {
			names = append(names, text.Original())
		}
	}
	return names
}

// Original is the name under which a witness's file is published as it came.
func (text Witness) Original() string {
	return text.Owner + ".original" + strings.ToLower(filepath.Ext(text.File))
}

// Export hands write the collation and each text's MEI, MIDI and LilyPond, by their names in the work's folder.
func (w *Work) Export(write func(name string, data []byte) error) error {
	body := w.Body()
	files := map[string][]byte{}
	var err error
	if files["collation.json"], err = w.collationJSON(); err != nil {
		return err
	}
	var sources []mei.Source
	var omitted []string
	for i, text := range w.Witnesses {
		source := w.source(text)
		sources = append(sources, source)
		h := w.header(export.Provenance(&edition.Edition{Witnesses: []*edition.Witness{new(w.Describe(text))}}, &edition.Transcription{Witness: text.ID}))
		if h.Sources = []mei.Source{source}; len(text.Omitted) > 0 {
			h.Omitted = []string{strings.Join(text.Omitted, ", ")}
			omitted = append(omitted, h.Omitted[0]+" in "+source.Siglum)
		}
		files[text.ID+".mei"] = mei.Text(h, body.Originals[i])
		if text.ID == text.Owner {
			if files[text.Original()], err = read.Load(filepath.Join(w.edition.Dir, filepath.FromSlash(text.File))); err != nil {
				return err
			}
		}
		if text.Apparatus {
			if files[text.ID+".mei"], err = w.republish(text, files[text.Original()]); err != nil {
				return err
			}
		}
		if _, err := w.perform(text.ID, h.Provenance, text.Credit, body.Originals[i], files); err != nil {
			return err
		}
	}
	h := w.header("Edited text")
	h.Sources, h.Omitted, h.Rule = sources, omitted, "The edited text follows the majority of the witnesses."
	if i := slices.IndexFunc(sources, func(s mei.Source) bool { return s.ID == cmp.Or(w.work.Follow, w.edition.Config.Follow) }); i >= 0 {
		h.Rule = "The edited text follows " + sources[i].Name + "."
	}
	if files[w.work.ID+".mei"] = files[w.Witnesses[0].ID+".mei"]; !w.Own {
		files[w.work.ID+".mei"] = mei.Critical(h, body.Collation)
	}
	if _, err := w.perform(w.work.ID, h.Provenance, "", body.Edited, files); err != nil {
		return err
	}
	for _, name := range w.Downloads() {
		if err := write(name, files[name]); err != nil {
			return err
		}
	}
	return nil
}

// Losses lists what the edited text has and its MIDI and LilyPond files have not.
type Losses struct{ MIDI, LilyPond []string }

// Losses returns those of the edited text.
func (w *Work) Losses() (Losses, error) {
	return w.perform("", "", "", w.Body().Edited, map[string][]byte{})
}

func (w *Work) perform(name, provenance, credit string, s *score.Score, files map[string][]byte) (Losses, error) {
	config := &w.edition.Config
	remarks := slices.DeleteFunc([]string{provenance + ", in " + export.OneLine(config.Title), credit}, func(remark string) bool { return remark == "" })
	if len(s.Omitted) > 0 {
		remarks = append(remarks, "Not read from the encoding: "+strings.Join(s.Omitted.List(), ", "))
	}
	played, unplayed, err := midi.Encode(midi.Header{Title: w.work.Title, Rights: config.License, Remarks: remarks, Tempo: float64(config.Playback.Tempo)}, s)
	printed, unprinted := lilypond.Encode(lilypond.Header{Title: w.work.Title, Subtitle: w.work.Subtitle, Composer: w.work.Composer, Provenance: provenance, Rights: config.License}, s)
	files[name+".mid"], files[name+".ly"] = played, printed
	return Losses{unplayed.List(), unprinted.List()}, err
}

func (w *Work) header(provenance string) mei.Header {
	return mei.Header{Config: &w.edition.Config, Work: w.work.ID, Title: w.work.Title, Subtitle: w.work.Subtitle, Composer: w.work.Composer, Provenance: provenance}
}

func (w *Work) source(text Witness) mei.Source {
	d, owner := w.Describe(text), w.edition.Witness(text.Owner)
	return mei.Source{
		ID: d.ID, Siglum: d.Siglum, Name: d.Name, Date: d.Date, Repository: d.Repository, Rights: strings.TrimSpace(d.Rights),
		Credit: strings.TrimSpace(strings.TrimSpace(d.Credit) + " " + text.Credit), Specimen: d.Specimen, Modern: d.Modern,
		Locate: func(zone score.Zone) (score.Zone, bool) {
			page, box := Locate(owner, zone)
			if page == nil {
				return zone, false
			}
			return score.Zone{Image: "../../" + iiif.FullPath(owner.ID, *page), Box: box, Width: page.Width, Height: page.Height}, true
		},
	}
}

func (w *Work) republish(text Witness, data []byte) ([]byte, error) {
	h := w.header("")
	for _, other := range w.Witnesses {
		if other.Owner == text.Owner && other.ID != text.ID {
			h.Sources = append(h.Sources, w.source(other))
			h.Sources[len(h.Sources)-1].ID = other.Source
		}
	}
	return mei.Republish(data, h, w.source(text).Locate)
}
