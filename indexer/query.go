package indexer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"variorum/internal/melody"
	"variorum/internal/suggest"
)

// Query is a search. It has one of Text, ID and Words.
type Query struct {
	// Text is a melody or some words, as a reader types them.
	Text string
	// As says how to read Text: "notes", "cipher", "gongche", "suzipu", "lulupu", "contour",
	// "codestring" or "text". If it is empty, the look of Text decides.
	As string
	// Exact leaves out passages with a wrong, missing or extra note.
	Exact bool
	// Like takes the melody in Text as a whole piece, and searches by likeness. So does a
	// melody that is too long to be a motif.
	Like bool

	// ID names the melody whose likes are wanted, and Words gives its minimal absent words.
	ID    string
	Words []string
	// Similarity ranks a search by likeness: "jaccard" (the default), "boolean" for the number
	// of shared words, or "solr" for BM25.
	Similarity string

	// A result has one of the values in each list that is not empty. The witness "edited" is the
	// edited text. Collections names collections, or libraries in them.
	Witnesses, Notations, Modes, Collections []string
	// Limit is the most results wanted; 0 means 20.
	Limit int
}

// Answer is what a search found.
type Answer struct {
	// As says how Text was read, and Notes gives its pitches if it has any.
	As    string   `json:"as,omitempty"`
	Notes []string `json:"notes,omitempty"`
	// Words is the number of absent words in a query by likeness.
	Words int `json:"num_query_words,omitempty"`
	// Results are best first. More says that the limit cut them short.
	Results []Result `json:"results"`
	More    bool     `json:"more"`
}

// The errors of a search that a caller may want to tell apart. Test for them with [errors.Is].
var (
	// ErrQuery matches every error that is the query's fault. Its message says what to type.
	ErrQuery = errors.New("the query is at fault")
	// ErrUnknownID says that no melody has an id.
	ErrUnknownID = errors.New("there is no such melody")
	// ErrFewWords says that a melody has fewer than six absent words.
	ErrFewWords = errors.New("the melody is too short to search by likeness")
)

// queryError marks an error as [ErrQuery] and keeps its message.
type queryError struct{ error }

func (e queryError) Unwrap() []error { return []error{ErrQuery, e.error} }

func refuse(format string, args ...any) error { return queryError{fmt.Errorf(format, args...)} }

const (
	defaultLimit = 20
	asText       = "text"
)

// Search answers a query.
//
// A motif's results are those with its very intervals, then those with its steps but other
// accidentals, then those that differ by one note. Words are found in titles first. Within each
// rank the order is the edition's, with collections after the works.
func (x *Index) Search(ctx context.Context, q Query) (*Answer, error) {
	if q.Limit < 0 {
		return nil, refuse("the limit is %d; ask for 1 result or more", q.Limit)
	}
	parts, err := x.parts()
	if err != nil {
		return nil, err
	}
	s := &search{ctx: ctx, parts: parts, Query: q}
	s.Limit = cmp.Or(q.Limit, defaultLimit)
	if err := s.setFilters(); err != nil {
		return nil, err
	}
	if err := s.run(); err != nil {
		return nil, err
	}
	if s.answer.More = len(s.answer.Results) > s.Limit; s.answer.More {
		s.answer.Results = s.answer.Results[:s.Limit]
	}
	if s.answer.Results == nil {
		s.answer.Results = []Result{}
	}
	return &s.answer, nil
}

func (s *search) run() error {
	switch {
	case s.ID != "":
		at, r, err := find(s.parts, s.ID)
		if err != nil {
			return err
		}
		return s.likeness(melody.AbsentWords(r.Steps), r.Steps, at)
	case len(s.Words) > 0:
		return s.likeness(s.Words, "", nowhere)
	case strings.TrimSpace(s.Text) == "":
		return refuse("there is nothing to search for; type three notes or more, such as F4 Ab4 G4, or some words")
	}
	as := cmp.Or(s.As, melody.Guess(s.Text), asText)
	s.answer.As = as
	if known := append([]string{asText}, melody.Spellings...); !slices.Contains(known, as) {
		return refuse("%q is not a way to type a query; %s", as, suggest.Remedy(as, known))
	}
	if as == asText {
		return s.text()
	}
	typed, err := melody.Parse(s.Text, as)
	if err != nil {
		return queryError{err}
	}
	for _, pitch := range typed.Pitches {
		s.answer.Notes = append(s.answer.Notes, pitch.String())
	}
	if typed.Steps != "" && (s.Like || typed.Len() > melody.MaxMotif) {
		return s.likeness(melody.AbsentWords(typed.Steps), typed.Steps, nowhere)
	}
	if s.Like || typed.Len() > melody.MaxMotif {
		return refuse("a contour finds a motif of up to %d notes; for a whole piece, type its notes", melody.MaxMotif)
	}
	return s.scan(motifPasses(typed, s.Exact))
}

// Melody returns the melody with an id, as a result that matches nothing.
func (x *Index) Melody(id string) (Result, error) {
	parts, err := x.parts()
	if err != nil {
		return Result{}, err
	}
	_, r, err := find(parts, id)
	if err != nil {
		return Result{}, err
	}
	return r.result(nil), nil
}
