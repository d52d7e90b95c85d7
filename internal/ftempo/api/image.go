package api

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"

	"variorum/internal/melody"
	"variorum/internal/notation/notations"
	"variorum/internal/scan"
	"variorum/recognizer"
)

const (
	imageField = "user_image_file"
	mostVoices = 16
)

func (h *Handler) imageQuery(w http.ResponseWriter, r *http.Request) error {
	fields, err := readFields(w, r, largestUpload)
	if err != nil {
		return err
	}
	if !fields.Has(imageField) {
		return fail(http.StatusBadRequest, "no image was uploaded; send a multipart form with the file as %s", imageField)
	}
	q, err := settings(fields)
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
	document, pages, err := openUpload([]byte(fields.Get(imageField)), fields, 1)
	if err != nil {
		return err
	}
	defer document.Close()
	img, err := document.Page(pages[0])
	if err != nil {
		return fail(http.StatusBadRequest, "%v", err)
	}
	notes, err := readMelody(h.source, img, asked)
	if errors.Is(err, errUnreadable) {
		return fail(http.StatusBadRequest, "%v", err)
	} else if err != nil {
		return err
	}
	q.Text, q.As, q.Like = melody.Steps(melody.Pitches(notes)), "codestring", true
	if len(melody.AbsentWords(q.Text)) < melody.MinWords {
		return fail(http.StatusNotFound, "%d notes were found, too few to search by; send an upright page with some 20 notes or more", len(notes))
	}
	found, err := h.search(r.Context(), q)
	if err == nil {
		found.Codestring = q.Text
		writeData(w, found)
	}
	return err
}

func pageOptions(fields url.Values) (asked recognizer.PageOptions, err error) {
	asked.Notations = list(fields, "notation")
	for _, name := range asked.Notations {
		if _, err := notations.Named(name); err != nil {
			return asked, fail(http.StatusBadRequest, "%v", err)
		}
	}
	if given := fields.Get("voices"); given != "" {
		if asked.Voices, err = strconv.Atoi(given); err != nil || asked.Voices < 1 || asked.Voices > mostVoices {
			return asked, fail(http.StatusBadRequest, "voices is %.20q; give a number from 1 to %d", given, mostVoices)
		}
	}
	return asked, nil
}

// takeTurn waits until no other upload is being read.
func (h *Handler) takeTurn(r *http.Request) (done func(), err error) {
	select {
	case h.reading <- struct{}{}:
		return func() { <-h.reading }, nil
	case <-r.Context().Done():
		return nil, r.Context().Err()
	}
}

// openUpload returns an uploaded file and those of its pages that are asked for, if they are not more than most.
func openUpload(data []byte, fields url.Values, most int) (*scan.Document, []int, error) {
	ranges, err := scan.ParseRanges(fields.Get("pages"))
	if err != nil {
		return nil, nil, fail(http.StatusBadRequest, "%v", err)
	}
	document, err := scan.DecodeDocument(data)
	if err != nil {
		return nil, nil, fail(http.StatusBadRequest, "%v", err)
	}
	pages, err := ranges.Of(document)
	if err == nil && len(pages) > most {
		err = fmt.Errorf("that is %d pages, and this route reads %d at most; choose them with a field such as pages=1", len(pages), most)
	}
	if err != nil {
		document.Close()
		return nil, nil, fail(http.StatusBadRequest, "%v", err)
	}
	return document, pages, nil
}
