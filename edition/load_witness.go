package edition

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"variorum/internal/suggest"
)

var (
	imageExtensions = []string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp"}
	notInPageID     = regexp.MustCompile(`[^\p{L}\p{M}\p{N}._-]`)
)

// WitnessFile returns the path of a witness's description.
func WitnessFile(witness string) string { return "sources/" + witness + "/witness.yaml" }

// PageID returns the id of the page in a file with this name.
func PageID(name string) string {
	return notInPageID.ReplaceAllString(idOf(stem(name)), "_")
}

func (l *loader) witness(id, folder string) *Witness {
	w := &Witness{ID: id}
	for _, entry := range l.list(folder) {
		file := folder + "/" + entry.Name()
		switch keyword(entry.Name()) {
		case "witness.yaml":
			l.describeWitness(w, file)
		case "corrections.txt":
			text, _ := readText(l.Dir, file, &l.faults)
			w.Corrections = parseCorrections(file, text, &l.faults)
		case "contents.txt":
			text, _ := readText(l.Dir, file, &l.faults)
			w.Contents = parseContents(file, text, &l.faults)
		case "measures.txt":
			w.Measures = l.measureFixes(file)
		case "pages":
			l.pages(w, file)
		case "scores":
			l.scores(w, file)
		case "works":
			l.transcribed[w] = file
		default:
			l.warnStray(file, entry.Name())
		}
	}
	w.Siglum, w.Name, w.Direction = cmp.Or(w.Siglum, id), cmp.Or(w.Name, id), cmp.Or(w.Direction, "rtl")
	for _, c := range w.Corrections {
		l.checkPage(w, c.Origin, c.Place.Page)
		l.checkPage(w, c.Origin, c.To.Page)
	}
	for _, b := range w.Contents {
		l.checkPage(w, b.Origin, b.Place.Page)
	}
	for _, m := range w.Measures {
		l.checkPage(w, m.Origin, m.Place.Page)
	}
	return w
}

// warnStray catches work that a slip in a file's name or folder would leave unread.
func (l *loader) warnStray(file, name string) {
	if slices.Contains(imageExtensions, strings.ToLower(path.Ext(name))) {
		l.faults.Warn(Location{File: file}, "this image is not read; scans belong in the folder pages")
	} else if meant := suggest.Closest(name, []string{"witness.yaml", "corrections.txt", "contents.txt", "measures.txt", "pages", "scores", "works"}); meant != "" {
		l.faults.Warn(Location{File: file}, "this is not read; did you mean %q?", meant)
	}
}

func (l *loader) describeWitness(w *Witness, file string) {
	text, _ := readText(l.Dir, file, &l.faults)
	doc := decodeYAML(text, Location{file, 1}, w, &l.faults)
	if !checkProse(w.Description, doc.at("description"), &l.faults) {
		w.Description = ""
	}
	if w.Direction != "" {
		checkWord(doc.at("direction"), "direction", w.Direction, []string{"rtl", "ltr"}, &l.faults)
	}
	if w.Voices < 0 || w.Voices > mostVoices {
		l.faults.Add(doc.at("voices"), "a row cannot have %d voices; give 1 to %d", w.Voices, mostVoices)
	}
	if w.ReadPages && len(w.Notations) == 0 {
		l.faults.Add(doc.at("read_pages"), "to read pages the recognizer needs their notations; add a line such as notations: [suzipu]")
	}
}

func (l *loader) pages(w *Witness, folder string) {
	files := map[string]string{}
	for _, entry := range l.list(folder) {
		page := Page{ID: PageID(entry.Name()), File: folder + "/" + entry.Name()}
		switch {
		case strings.EqualFold(path.Ext(page.File), ".pdf"):
			l.faults.Warn(Location{File: page.File}, "this is not read; take its pages out with `variorum add %s %q`, and then remove it", w.ID, page.File)
		case entry.IsDir() || !slices.Contains(imageExtensions, strings.ToLower(path.Ext(entry.Name()))):
			l.faults.Warn(Location{File: page.File}, "this is not read; a page is a PNG, JPEG, TIFF or WebP file")
		case files[page.ID] != "":
			l.faults.Add(Location{File: page.File}, "this and %s are both the page %s; rename one", files[page.ID], page.ID)
		default:
			files[page.ID] = entry.Name()
			w.Pages = append(w.Pages, page)
		}
	}
}

func (l *loader) scores(w *Witness, folder string) {
	for _, entry := range l.list(folder) {
		id, format, _ := strings.Cut(idOf(entry.Name()), ".")
		if file := folder + "/" + entry.Name(); l.checkID(file, id) {
			w.Scores = append(w.Scores, Score{id, strings.TrimSuffix(strings.ToLower(format), ".txt"), file})
		}
	}
}

func (l *loader) checkPage(w *Witness, at Location, page string) {
	if page != "" && w.Page(page) == nil {
		l.faults.Add(at, "the image of page %q is missing; put it in sources/%s/pages/, or correct the page's name", page, w.ID)
	}
}

// transcriptions reads works/<work>.txt, and works/<work>.<transcriber>.txt.
func (l *loader) transcriptions(w *Witness, folder string) []*Transcription {
	var all []*Transcription
	for _, entry := range l.list(folder) {
		file := folder + "/" + entry.Name()
		if entry.IsDir() || !strings.EqualFold(path.Ext(file), ".txt") {
			l.faults.Warn(Location{File: file}, "this is not read; a transcription's name is its work's id and .txt")
			continue
		}
		id, transcriber, _ := strings.Cut(idOf(stem(entry.Name())), ".")
		text, err := readText(l.Dir, file, &l.faults)
		if !l.checkID(file, id) || err != nil {
			continue
		}
		t, faults := ParseTranscription(file, text)
		l.faults = append(l.faults, faults...)
		t.Work, t.Witness, t.Transcriber = id, w.ID, transcriber
		seen := map[string]bool{}
		for sign := range t.Signs() {
			if !seen[sign.Page] {
				seen[sign.Page] = true
				l.checkPage(w, sign.Origin, sign.Page)
			}
		}
		all = append(all, t)
	}
	return all
}

// allTranscriptions reads the witnesses side by side, since they are the bulk of an edition.
func (l *loader) allTranscriptions() {
	loaders, read := make([]loader, len(l.Witnesses)), make([][]*Transcription, len(l.Witnesses))
	var group sync.WaitGroup
	for i, w := range l.Witnesses {
		if folder, ok := l.transcribed[w]; ok {
			loaders[i].Edition = l.Edition
			group.Go(func() { read[i] = loaders[i].transcriptions(w, folder) })
		}
	}
	group.Wait()
	for i := range loaders {
		l.faults = append(l.faults, loaders[i].faults...)
		for _, t := range read[i] {
			work := l.work(t.Work)
			work.Transcriptions = append(work.Transcriptions, t)
		}
	}
}
