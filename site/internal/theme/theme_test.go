package theme

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
)

func load(t *testing.T, language string) *Theme {
	t.Helper()
	theme, faults := Load(t.TempDir(), language, edition.Location{})
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	return theme
}

func TestEveryStringThatIsUsedExists(t *testing.T) {
	theme := load(t, "en")
	call := regexp.MustCompile(`(?:[{(] *T +|\bt\()"([^"]+)"`)
	for name, data := range theme.builtin {
		for _, m := range call.FindAllStringSubmatch(string(data), -1) {
			if _, ok := theme.strings[m[1]]; !ok {
				t.Errorf("%s uses the string %s, which does not exist", name, m[1])
			}
		}
	}
}

func TestChineseHasEveryStringAndPlaceholder(t *testing.T) {
	english, placeholder := load(t, "en"), regexp.MustCompile(`\{\w+\}`)
	placeholders := func(text string) []string { return slices.Sorted(slices.Values(placeholder.FindAllString(text, -1))) }
	chinese := &Theme{strings: map[string]string{}}
	var faults edition.Faults
	for name, data := range english.builtin {
		if strings.HasPrefix(name, "strings/") && fileLanguage(name) == "zh" {
			chinese.mergeStrings(name, data, false, &faults)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(english.strings)) {
		text, ok := chinese.strings[key]
		if !strings.HasSuffix(key, singular) && (!ok || !slices.Equal(placeholders(text), placeholders(english.strings[key]))) {
			t.Errorf("%s is %q in English and %q in Chinese", key, english.strings[key], text)
		}
	}
}

func TestText(t *testing.T) {
	for _, c := range []struct {
		language string
		n        any
		want     string
	}{
		{"en", 1, "1 variant"}, {"en-GB", 2, "2 variants"}, {"en", "{n}", "{n} variants"},
		{"zh", 1, "校記 1 條"}, {"zh-TW", 2, "校記 2 條"}, {"zh-CN", 1, "校记 1 条"}, {"zh-Hans", 2, "校记 2 条"},
	} {
		if got := load(t, c.language).Text("works.variants", "n", c.n); got != c.want {
			t.Errorf("%s: got %q, want %q", c.language, got, c.want)
		}
	}
}
