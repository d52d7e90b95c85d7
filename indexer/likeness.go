package indexer

import (
	"cmp"
	"math"
	"slices"

	"variorum/internal/melody"
	"variorum/internal/suggest"
)

// The ways to rank by likeness, by F-TEMPO's names.
const (
	byJaccard = "jaccard"
	byCount   = "boolean"
	byBM25    = "solr"
)

// likely is a document that shares words with the query. Higher merit is better.
type likely struct {
	place
	merit  float64
	shared int
}

// likeness ranks every melody that shares a word with the query; nothing is sampled or skipped.
// The query's code may be empty. The melody at self, from which it came, wins a tie.
func (s *search) likeness(words []string, code string, self place) error {
	similarity := cmp.Or(s.Similarity, byJaccard)
	if known := []string{byJaccard, byCount, byBM25}; !slices.Contains(known, similarity) {
		return refuse("%q is not a kind of similarity; %s", similarity, suggest.Remedy(similarity, known))
	}
	words = slices.Compact(slices.Sorted(slices.Values(words)))
	if len(words) < melody.MinWords {
		return refuse("%w: it has %d of the %d absent words needed; give some 20 notes or more, or search for it as a motif",
			ErrFewWords, len(words), melody.MinWords)
	}
	s.answer.Words = len(words)
	best, err := s.mostLike(words, similarity, self)
	if err != nil {
		return err
	}
	for _, l := range best {
		p := s.parts[l.part]
		r, err := readRecord(p, l.number)
		if err != nil {
			return err
		}
		var matches []match
		if code != "" {
			matches = matchesAt(sharedMatch, melody.Common(r.Steps, code))
		}
		result, size := r.result(matches), int(p.Sizes[l.number])
		result.Likeness = &Likeness{melody.Jaccard(l.shared, len(words), size), l.shared, size, float64(l.shared)}
		if similarity == byBM25 {
			result.Score = l.merit
		}
		s.answer.Results = append(s.answer.Results, result)
	}
	return nil
}

func (s *search) mostLike(words []string, similarity string, self place) ([]likely, error) {
	var weights bm25
	if similarity == byBM25 {
		if err := weights.measure(s, words); err != nil {
			return nil, err
		}
	}
	top := shortlist{limit: s.Limit, self: self}
	for i, p := range s.parts {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		allowed, err := s.allowed(p)
		if err != nil {
			return nil, err
		}
		counts, err := p.Tally(wordsField, words, ones(len(words)))
		if err != nil {
			return nil, err
		}
		var rarity []float32
		if similarity == byBM25 {
			if rarity, err = p.Tally(wordsField, words, weights.rarity); err != nil {
				return nil, err
			}
		}
		for number, count := range counts {
			if count == 0 || allowed != nil && !allowed[number] {
				continue
			}
			merit, size := float64(count), float64(p.Sizes[number])
			switch similarity {
			case byJaccard:
				merit /= float64(len(words)) + size - merit
			case byBM25:
				merit = weights.score(rarity[number], size)
			}
			if merit >= top.bar {
				top.add(likely{place{i, number}, merit, int(count)})
			}
		}
	}
	top.trim()
	return top.entries, nil
}

// shortlist keeps the best entries that it is given, one more than its limit.
type shortlist struct {
	limit   int
	self    place
	entries []likely
	// bar is the merit below which an entry has no chance.
	bar float64
}

func (s *shortlist) add(entry likely) {
	if s.entries = append(s.entries, entry); len(s.entries)/4 > s.limit {
		s.trim()
	}
}

func (s *shortlist) trim() {
	order := func(entry likely) int {
		if entry.place == s.self {
			return -1
		}
		return entry.part
	}
	slices.SortFunc(s.entries, func(a, b likely) int {
		return cmp.Or(cmp.Compare(b.merit, a.merit), cmp.Compare(order(a), order(b)), cmp.Compare(a.number, b.number))
	})
	if len(s.entries) > s.limit {
		s.entries, s.bar = s.entries[:s.limit+1], s.entries[s.limit].merit
	}
}

// bm25 scores as Solr does by default. A page has each of its words once.
type bm25 struct {
	// rarity is the inverse document frequency of each of the query's words.
	rarity   []float32
	meanSize float64
}

func (w *bm25) measure(s *search, words []string) error {
	frequencies := make([]int, len(words))
	var melodies, total float64
	for _, p := range s.parts {
		if err := p.Frequencies(wordsField, words, frequencies); err != nil {
			return err
		}
		isMelody, err := p.Tally(facetsField, []string{melodyFacet}, ones(1))
		if err != nil {
			return err
		}
		for number, size := range p.Sizes {
			if isMelody[number] > 0 && size > 0 {
				melodies, total = melodies+1, total+float64(size)
			}
		}
	}
	for _, n := range frequencies {
		w.rarity = append(w.rarity, float32(math.Log(1+(melodies-float64(n)+0.5)/(float64(n)+0.5))))
	}
	w.meanSize = total / melodies
	return nil
}

func (w *bm25) score(rarity float32, size float64) float64 {
	const k1, b = 1.2, 0.75
	return float64(rarity) / (1 + k1*(1-b+b*size/w.meanSize))
}
