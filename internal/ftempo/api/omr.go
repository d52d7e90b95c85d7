package api

import (
	"bytes"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"iter"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation/staff"
	"variorum/internal/recognize"
	"variorum/recognizer"
)

// mostPages is how many pages of one upload are read.
const mostPages = 50

var errNoFetching = fail(http.StatusBadRequest, "this server fetches no URL; download the scan and upload it, as in curl -F file=@page.png")

// reading is an upload that is being read.
type reading struct {
	results iter.Seq[recognize.Result]
	count   int
	tags    []string
	doubt   float64
}

func (h *Handler) omrMEI(w http.ResponseWriter, r *http.Request) error {
	return h.omr(w, r, mostPages, "application/xml; charset=utf-8", func(out io.Writer, read reading) error {
		return recognize.WriteMEI(out, read.results, read.tags)
	})
}

func (h *Handler) omrOverlay(w http.ResponseWriter, r *http.Request) error {
	return h.omr(w, r, mostPages, "image/svg+xml", func(out io.Writer, read reading) error {
		return recognize.WriteOverlay(out, read.results, read.count, read.doubt, read.tags)
	})
}

func (h *Handler) omrBoxes(w http.ResponseWriter, r *http.Request) error {
	kind, encode := "image/png", (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode
	if strings.HasSuffix(r.URL.Path, "/jpg") {
		kind, encode = "image/jpeg", func(out io.Writer, img image.Image) error { return jpeg.Encode(out, img, &jpeg.Options{Quality: 85}) }
	}
	return h.omr(w, r, 1, kind, func(out io.Writer, read reading) error {
		for result := range read.results {
			signs, err := recognize.Tagged(result, read.tags)
			if err != nil {
				return err
			}
			drawn, err := recognize.Boxes(result.Image, signs, read.doubt)
			if err != nil {
				return err
			}
			return encode(out, drawn)
		}
		return nil
	})
}

// omr reads so many pages of an upload at most, and answers only if all of them could be read.
func (h *Handler) omr(w http.ResponseWriter, r *http.Request, most int, kind string, write func(io.Writer, reading) error) error {
	name, data, fields, err := readUpload(w, r)
	if err != nil {
		return err
	}
	asked, err := pageOptions(fields)
	if err != nil {
		return err
	}
	done, err := h.takeTurn(r)
	if err != nil {
		return err
	}
	defer done()
	document, pages, err := openUpload(data, fields, most)
	if err != nil {
		return err
	}
	defer document.Close()
	ed, _ := edition.Load(h.source) // the build reports faults; what loads is enough here
	engine, err := openRecognizer(ed)
	if err != nil {
		return err
	}
	defer func() { _ = engine.Close() }()
	jobs := recognize.PageJobs(name, document.Paged, pages, document.Page)
	if len(asked.Notations) == 0 {
		if asked, err = likeliestLayout(ed, engine, jobs[len(jobs)/2], asked.Voices); err != nil {
			return fail(http.StatusBadRequest, "%v", err)
		}
	}
	var failure error
	sound := func(yield func(recognize.Result) bool) {
		for result := range recognize.Read(r.Context(), engine, jobs, asked) {
			if failure = result.Err; failure != nil || !yield(result) {
				return
			}
		}
	}
	var answer bytes.Buffer
	err = write(&answer, reading{sound, len(jobs), list(fields, "tags"), ed.Config.Recognition.DoubtBelow})
	if failure != nil {
		return fail(http.StatusBadRequest, "%v", failure)
	}
	if err == nil {
		w.Header().Set("Content-Type", kind)
		_, _ = answer.WriteTo(w) // the client has gone
	}
	return err
}

// readUpload takes the file from a multipart form, whatever its field is called, or else as the
// whole body. The fields are those of the form and of the query.
func readUpload(w http.ResponseWriter, r *http.Request) (name string, data []byte, fields url.Values, err error) {
	if data, err = readBody(w, r, largestUpload); err != nil {
		return "", nil, nil, err
	}
	name, fields = "scan", r.URL.Query()
	if kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind == "multipart/form-data" {
		form, files, err := multipartFields(multipart.NewReader(bytes.NewReader(data), parameters["boundary"]))
		if err != nil || len(files) > 1 {
			return "", nil, nil, fail(http.StatusBadRequest, "the form cannot be read; send one with a single file, as in curl -F file=@page.png")
		}
		if data = nil; len(files) == 1 {
			name, data = files[0][1], []byte(form.Get(files[0][0]))
			form.Del(files[0][0])
		}
		maps.Copy(fields, form)
	}
	switch {
	case fields.Has("url") || bytes.HasPrefix(data, []byte("url=")):
		err = errNoFetching
	case len(data) == 0:
		err = fail(http.StatusBadRequest, "no scan was uploaded; send it as the body or in a form, as in curl -F file=@page.png")
	}
	return name, data, fields, err
}

// likeliestLayout tries a page. Staves are unmistakable; failing those, the layout wins whose
// notes have the most confidence in all, among the witnesses' if they find a few notes.
func likeliestLayout(ed *edition.Edition, engine *recognizer.Recognizer, job recognize.Job, voices int) (recognizer.PageOptions, error) {
	img, err := job.Open()
	if err != nil {
		return recognizer.PageOptions{}, err
	}
	const few = 10
	own, others := layouts(ed, voices)
	best, most := recognizer.PageOptions{Notations: []string{staff.Name}}, 0.0
	if page, err := engine.ReadPageWith(img, best); err == nil && len(page.Systems) > 0 {
		return best, nil
	}
	for i, layout := range slices.Concat(own, others) {
		if i == len(own) && most >= few {
			break
		}
		page, _ := engine.ReadPageWith(img, layout) // a layout that fails finds no notes
		sum := 0.0
		for _, sign := range page.Signs {
			if sign.Kind == edition.Note {
				sum += sign.Confidence
			}
		}
		if sum > most {
			best, most = layout, sum
		}
	}
	return best, nil
}
