package indexer

import (
	"errors"
	"testing"
)

// FuzzSearch holds that whatever a reader types is answered, or refused as the query's fault.
func FuzzSearch(f *testing.F) {
	for _, seed := range []string{"好花，不", "Ｆ４ Ab4 G4", "1 2 3' 5,", "上 尺 工:小住", "UDRU", "e\u0301te\u0301 ㎡ \"a b\""} {
		f.Add(seed, false)
	}
	index := update(f, songs(f.TempDir()))
	f.Fuzz(func(t *testing.T, text string, like bool) {
		if _, err := index.Search(t.Context(), Query{Text: text, Like: like}); err != nil && !errors.Is(err, ErrQuery) {
			t.Error(err)
		}
	})
}
