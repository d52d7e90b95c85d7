package api

import (
	"context"
	"net/http"
	"strings"

	"variorum/indexer"
	"variorum/internal/melody"
)

// reportResult is a result as the TROMPA report has it.
type reportResult struct {
	ID      string  `json:"id"`
	Shared  int     `json:"num"`
	Words   int     `json:"num_words"`
	Jaccard float64 `json:"jaccard"`
}

// answer is the data of a reply as F-TEMPO now gives it.
type answer struct {
	Words   int      `json:"numQueryWords"`
	Count   int      `json:"numResults"`
	Results []result `json:"results"`
	// Codestring is what was read on an uploaded image.
	Codestring string `json:"codestring,omitempty"`
}

type result struct {
	ID         string `json:"id"`
	Book       string `json:"book"`
	Library    string `json:"library"`
	Codestring string `json:"codestring"`
	indexer.Likeness
}

func (h *Handler) query(w http.ResponseWriter, r *http.Request) error {
	fields, err := readFields(w, r, largestQuery)
	if err != nil {
		return err
	}
	q, err := settings(fields)
	if err != nil {
		return err
	}
	q.ID, q.Text, q.As, q.Like = fields.Get("id"), strings.TrimSpace(fields.Get("codestring")), "codestring", true
	if q.Text == "" {
		q.Words = list(fields, "maws")
	}
	if q.ID == "" && q.Text == "" && len(q.Words) == 0 {
		return fail(http.StatusBadRequest, "there is nothing to search for; give one of the fields id, codestring and maws")
	}
	if q.ID == "" && q.Text != "" && len(q.Text)+1 < melody.MinMotif {
		return indexer.ErrFewWords // not even a motif, which to F-TEMPO is the same failure
	}
	found, err := h.search(r.Context(), q)
	if err != nil {
		return err
	}
	if q.Similarity != "" {
		writeData(w, found)
		return nil
	}
	results := make([]reportResult, len(found.Results))
	for i, r := range found.Results {
		results[i] = reportResult{r.ID, r.Shared, r.Words, r.Jaccard}
	}
	writeJSON(w, http.StatusOK, results)
	return nil
}

func (h *Handler) search(ctx context.Context, q indexer.Query) (answer, error) {
	a := answer{Results: []result{}}
	err := h.withIndex(func(index *indexer.Index) error {
		found, err := index.Search(ctx, q)
		if err != nil {
			return err
		}
		a.Words, a.Count = found.Words, len(found.Results)
		for _, r := range found.Results {
			a.Results = append(a.Results, result{r.ID, r.Book, r.Library, r.Codestring, *r.Likeness})
		}
		return nil
	})
	return a, err
}
