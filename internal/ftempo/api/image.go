package api

import (
	"errors"
	"net/http"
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
	asked := recognizer.PageOptions{Notations: list(fields, "notation")}
	for _, name := range asked.Notations {
		if _, err := notations.Named(name); err != nil {
			return fail(http.StatusBadRequest, "%v", err)
		}
	}
	if given := fields.Get("voices"); given != "" {
		if asked.Voices, err = strconv.Atoi(given); err != nil || asked.Voices < 1 || asked.Voices > mostVoices {
			return fail(http.StatusBadRequest, "voices is %.20q; give a number from 1 to %d", given, mostVoices)
		}
	}
	select {
	case h.reading <- struct{}{}:
		defer func() { <-h.reading }()
	case <-r.Context().Done():
		return r.Context().Err()
	}
	img, err := scan.Decode([]byte(fields.Get(imageField)))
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
