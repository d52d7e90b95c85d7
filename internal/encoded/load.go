package encoded

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/textfile"
	"variorum/internal/verovio"
)

// File is one witness's encoding of a work.
type File struct {
	Witness *edition.Witness
	edition.Score
	// Hash is of the file's bytes.
	Hash string
}

// Loader reads and collates works, or recalls them from a cache. It is safe for concurrent use.
type Loader struct {
	Edition *edition.Edition
	Cache   cache.Dir
	// Program changes with anything but the files that the results depend on.
	Program string
	// Converter must be able to read Humdrum.
	Converter *verovio.Worker

	mutex sync.Mutex
	used  map[string]bool
}

func (l *Loader) key(parts ...string) string {
	key := cache.Key(append(parts, l.Program)...)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.used == nil {
		l.used = map[string]bool{}
	}
	l.used[key] = true
	return key
}

// Prune removes from the cache what no work has asked for.
func (l *Loader) Prune() { l.Cache.Prune(l.used) }

// Load returns a work, and a hash of all that it was made from. The work is nil if its faults are errors.
func (l *Loader) Load(ctx context.Context, work *edition.Work, files []File) (*Work, string, edition.Faults, error) {
	follow := cmp.Or(work.Follow, l.Edition.Config.Follow)
	parts := []string{work.ID, follow, work.Follow, fmt.Sprintf("%#v", work.Decisions)}
	for _, f := range files {
		parts = append(parts, f.Witness.ID, strconv.FormatBool(f.Witness.Modern), f.File, l.key(f.Hash, f.Format))
	}
	for _, w := range l.Edition.Witnesses {
		parts = append(parts, w.ID) // which a file's own sources must not be called
	}
	key := l.key(parts...)
	var stored packed
	if l.Cache.Get(key, &stored) {
		return stored.unpack(l.Edition, work, nil), key, stored.Summary.Faults, nil
	}
	c := &composer{Loader: l, work: work, summary: Summary{Images: map[string][]string{}}}
	for _, f := range files {
		if err := c.add(ctx, f); err != nil {
			return nil, "", nil, err
		}
	}
	if c.summary.Faults.Err() != nil {
		return nil, key, c.summary.Faults, nil
	}
	body := c.collate(files, follow)
	if body == nil {
		return nil, key, c.summary.Faults, nil
	}
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(body); err != nil {
		return nil, "", nil, err
	}
	stored = packed{c.summary, data.Bytes()}
	return stored.unpack(l.Edition, work, body), key, c.summary.Faults, l.Cache.Put(key, stored)
}

// composer gathers the texts of one work.
type composer struct {
	*Loader
	work    *edition.Work
	summary Summary
	texts   []collation.Witness
	// apparatus is that of the last file, and sources gives the ids of the texts that it names.
	apparatus []read.App
	sources   map[string]string
}

func (l *Loader) read(ctx context.Context, f File) (*read.File, error) {
	key, file := l.key(f.Hash, f.Format), &read.File{}
	if l.Cache.Get(key, file) {
		return file, nil
	}
	data, err := read.Load(filepath.Join(l.Edition.Dir, filepath.FromSlash(f.File)))
	if err == nil {
		file, err = read.Read(ctx, l.Converter, data, f.Format)
	}
	if err != nil {
		return nil, err
	}
	return file, l.Cache.Put(key, file)
}

func (c *composer) add(ctx context.Context, f File) error {
	file, err := c.read(ctx, f)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		c.summary.Faults.Add(edition.Location{File: f.File, Line: bad.Line}, "%s", bad.Message)
		return nil
	} else if err != nil {
		return fmt.Errorf("%s: %w", f.File, err)
	}
	for _, warning := range file.Warnings {
		c.summary.Faults.Warn(edition.Location{File: f.File}, "Verovio passed over something here (%s); check the published score against the file", strings.TrimSuffix(warning, "."))
	}
	owner := f.Witness.ID
	c.summary.Title, c.summary.Composer = cmp.Or(c.summary.Title, file.Score.Title), cmp.Or(c.summary.Composer, file.Score.Composer)
	c.summary.Witnesses = append(c.summary.Witnesses, Witness{
		ID: owner, Owner: owner, File: f.File, Apparatus: len(file.Apparatus) > 0, Credit: file.Score.Credit, Omitted: file.Score.Omitted.List(),
		Notes: len(file.Score.Index()),
	})
	// The text that an edition makes of its sources is no further source, so it has no vote.
	c.texts = append(c.texts, collation.Witness{ID: owner, Modern: f.Witness.Modern || len(file.Sources) > 0, Score: file.Score})
	images := map[string]bool{}
	for _, m := range file.Score.Measures {
		for _, zone := range m.Zones {
			images[zone.Image] = true
		}
	}
	c.summary.Images[owner] = slices.Sorted(maps.Keys(images))
	c.apparatus, c.sources = file.Apparatus, map[string]string{}
	for i, source := range file.Sources {
		id := source.ID
		same := func(other string) bool { return strings.EqualFold(other, id) }
		if edition.CheckID(id) != nil || same(c.work.ID) || slices.ContainsFunc(c.Edition.Witnesses, func(w *edition.Witness) bool { return same(w.ID) }) ||
			slices.ContainsFunc(c.texts, func(w collation.Witness) bool { return same(w.ID) }) {
			id = owner + ".s" + strconv.Itoa(i+1)
		}
		c.sources[source.ID] = id
		c.summary.Witnesses = append(c.summary.Witnesses, Witness{ID: id, Owner: owner, File: f.File, Source: source.ID, Siglum: source.Siglum, Name: source.Name, Credit: file.Score.Credit})
		c.texts = append(c.texts, collation.Witness{ID: id, Modern: f.Witness.Modern, Kin: true, Score: source.Score})
	}
	return nil
}

func (c *composer) collate(files []File, follow string) *Body {
	if len(files) == 1 {
		follow = files[0].Witness.ID
	}
	collated, faults, err := collation.Collate(c.texts, follow, c.work.Decisions)
	if strangers, ok := errors.AsType[*collation.Strangers](err); ok {
		one, other := c.summary.Witnesses[strangers.Witness], c.summary.Witnesses[strangers.Nearest]
		c.summary.Faults.Add(edition.Location{File: one.File},
			"this%s and %s%s are different pieces, or the same in different keys: only %.0f%% of their notes agree; give this file another work's id as its name, or add it again with another --work",
			titled(c.texts[strangers.Witness].Score), other.File, titled(c.texts[strangers.Nearest].Score), 100*strangers.Share)
		return nil
	}
	c.summary.Faults = append(c.summary.Faults, faults...)
	body := &Body{Collation: collated}
	for _, text := range c.texts {
		body.Originals = append(body.Originals, text.Score)
	}
	if c.summary.Own = len(files) == 1 && len(c.apparatus) > 0 && len(c.work.Decisions) == 0; c.summary.Own {
		body.Apparatus = c.ownEntries(collated)
	}
	c.summary.Pages, c.summary.Entries = paginate(collated), len(body.Printed())
	for _, kind := range append(slices.Clone(score.Kinds), collation.Editorial) {
		count := 0
		for _, e := range body.Printed() {
			if e.Kind == kind {
				count++
			}
		}
		if count > 0 {
			c.summary.Kinds = append(c.summary.Kinds, KindCount{kind, count})
		}
	}
	return body
}

func titled(s *score.Score) string {
	if s.Title == "" {
		return ""
	}
	return fmt.Sprintf(" (%.60q)", s.Title)
}

// ownEntries cites a file's own apparatus on the collation's measures and staves.
func (c *composer) ownEntries(collated *collation.Collation) []collation.Entry {
	text := collated.Texts[0]
	var measures, staves []int
	for m := range text.Measures {
		if !text.Measures[m].Absent {
			measures = append(measures, m)
		}
	}
	for s, def := range text.Staves {
		if !def.Absent {
			staves = append(staves, s)
		}
	}
	var entries []collation.Entry
	taken := map[string]int{}
	for _, app := range c.apparatus {
		m := measures[app.Measure]
		e := collation.Entry{Kind: app.Kind, Measure: m, Until: m, Staff: -1, Remarks: app.Notes}
		if app.Staff >= 0 {
			e.Staff, e.Beat = staves[app.Staff], text.Beat(m, app.Onset)
			for _, t := range collated.Texts {
				if event := t.Measures[m].Staves[e.Staff].EventAt(app.Onset); event != nil && !slices.Contains(e.Notes, event.Top().ID) {
					e.Notes = append(e.Notes, event.Top().ID)
				}
			}
		}
		for i, r := range app.Readings {
			reading := collation.Reading{Value: r.Value, Label: r.Label, Kind: app.Kind}
			for _, id := range r.Sources {
				if c.sources[id] != "" {
					reading.Witnesses = append(reading.Witnesses, c.sources[id])
				}
			}
			if i == 0 {
				e.Lemma, e.Lemma.Kind = reading, ""
			} else {
				e.Readings = append(e.Readings, reading)
			}
		}
		e.Place, e.ID = collation.Cite(text, &e), collation.EntryID(text, &e)
		if taken[e.ID]++; taken[e.ID] > 1 {
			e.ID += "-" + strconv.Itoa(taken[e.ID])
		}
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b collation.Entry) int {
		return cmp.Or(a.Measure-b.Measure, a.Staff-b.Staff, cmp.Compare(a.Beat, b.Beat))
	})
	return entries
}

// notesToAPage keeps a page's engraving near 100 kB when it is compressed.
const notesToAPage = 1400

// paginate divides the measures evenly among as few pages as will hold them.
func paginate(c *collation.Collation) []Page {
	weights, total := make([]int, len(c.Edited.Measures)), 0
	for m := range weights {
		for _, text := range c.Texts {
			weight := len(text.Staves)
			for s := range text.Staves {
				for range text.NotesOf(m, s) {
					weight++
				}
			}
			weights[m] = max(weights[m], weight)
		}
		total += weights[m]
	}
	count := (total + notesToAPage - 1) / notesToAPage
	pages, sum := []Page{{}}, 0
	for m, weight := range weights {
		if m > 0 && sum*count >= len(pages)*total && !c.Edited.Measures[m].Absent {
			pages = append(pages, Page{From: m})
		}
		page := &pages[len(pages)-1]
		if page.To, sum = m+1, sum+weight; !c.Edited.Measures[m].Absent {
			page.First, page.Last = cmp.Or(page.First, c.Edited.Measures[m].Label), c.Edited.Measures[m].Label
		}
	}
	return pages
}
