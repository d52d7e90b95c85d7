package indexer

import (
	"slices"
	"strings"

	"variorum/indexer/internal/part"
	"variorum/internal/suggest"
)

// setFilters turns the query's lists into facets. It refuses a witness, notation or mode that
// nothing has. An unknown library is let through, as F-TEMPO's clients name all they know of.
func (s *search) setFilters() error {
	var modes []string
	for _, mode := range s.Modes {
		modes = append(modes, modeName(mode))
	}
	for _, filter := range []struct {
		name   string
		values []string
	}{{"witness", s.Witnesses}, {"notation", s.Notations}, {"mode", modes}} {
		if len(filter.values) == 0 {
			continue
		}
		known, err := facetValues(s.parts, filter.name)
		if err != nil {
			return err
		}
		for _, value := range filter.values {
			if !slices.Contains(known, value) {
				return refuse("nothing here has the %s %q; %s", filter.name, value, suggest.Remedy(value, known))
			}
		}
		s.filters = append(s.filters, facets(filter.name, filter.values))
	}
	if len(s.Collections) > 0 {
		s.filters = append(s.filters, append(facets("collection", s.Collections), facets("library", s.Collections)...))
	}
	return nil
}

func facets(name string, values []string) []string {
	terms := make([]string, len(values))
	for i, value := range values {
		terms[i] = name + ":" + value
	}
	return terms
}

func facetValues(parts []*part.Part, name string) ([]string, error) {
	var values []string
	for _, p := range parts {
		err := p.Walk(facetsField, name+":", func(term string, _ []part.Posting) {
			values = append(values, strings.TrimPrefix(term, name+":"))
		})
		if err != nil {
			return nil, err
		}
	}
	slices.Sort(values)
	return slices.Compact(values), nil
}

// allowed says which documents of a part pass the filters. It is nil if there are none.
func (s *search) allowed(p *part.Part) ([]bool, error) {
	var allowed []bool
	for _, terms := range s.filters {
		has, err := p.Tally(facetsField, terms, ones(len(terms)))
		if err != nil {
			return nil, err
		}
		if allowed == nil {
			allowed = slices.Repeat([]bool{true}, p.Len())
		}
		for number := range allowed {
			allowed[number] = allowed[number] && has[number] > 0
		}
	}
	return allowed, nil
}

func ones(n int) []float32 { return slices.Repeat([]float32{1}, n) }
