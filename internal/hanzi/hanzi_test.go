package hanzi

import (
	"strings"
	"testing"
)

func TestFormsAndWords(t *testing.T) {
	for _, c := range []struct {
		a, b       string
		word, fold bool
	}{
		{"黃", "黄", true, true}, {"爲", "为", true, true}, {"𠔏", "共", true, true}, {"\uf980", "呂", true, true},
		{"雲", "云", false, true}, {"後", "后", false, true}, {"謾", "漫", false, false},
	} {
		if word, fold := Word(c.a) == Word(c.b), Fold(c.a) == Fold(c.b); word != c.word || fold != c.fold {
			t.Errorf("%s %s: same word %v, same fold %v", c.a, c.b, word, fold)
		}
	}
}

func TestEachFormIsInOneGroup(t *testing.T) {
	for _, r := range strings.Join(strings.Fields(variantForms), "") {
		if strings.Count(variantForms, string(r)) > 1 {
			t.Errorf("%c stands twice", r)
		}
	}
}
