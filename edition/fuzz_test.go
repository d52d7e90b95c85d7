package edition

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func FuzzYAML(f *testing.F) {
	f.Add("format: 1\ntitle： a\neditors: ［a，b］\ndescription: |\n  a\nplayback:\n  durations: {折: 1.5}\nparams: &a {b: [1, 2]}\n")
	f.Add("---\nweight: ７\nparams: {a: &a [1], b: *a, <<: {c: 1}}\n---\n> - a | b\n")
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string) {
		if got := plainYAML(text); strings.Count(got, "\n") != strings.Count(text, "\n") {
			t.Errorf("lines have moved in %q", got)
		}
		if body, _, _ := FrontMatter("w.md", text, &Work{}); !strings.HasSuffix(text, body) {
			t.Errorf("%q is not the end of the text", body)
		}
		if err := os.WriteFile(filepath.Join(dir, ConfigFile), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		var faults Faults
		if config, _ := loadConfig(dir, &faults); faults.Err() == nil && (config.Playback.Tempo < 10 || config.Playback.Durations["plain"] <= 0) {
			t.Errorf("%v passes for a way to play", config.Playback)
		}
	})
}

func FuzzWordsAndPlaces(f *testing.F) {
	for _, seed := range []string{"「好」花， l'été e\u0301", "０４９＠1,2,3,4", "F#4"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var again strings.Builder
		for _, token := range Tokenize(text) {
			again.WriteString(token.Before + token.Text.Value + token.After)
		}
		if again.String() != text && strings.TrimFunc(text, isPunctuation) != "" {
			t.Errorf("its tokens spell %q", again.String())
		}
		if place, err := ParsePlace(text); err == nil {
			if back, err := ParsePlace(place.Spell()); back != place || err != nil {
				t.Errorf("%v reads back as %v", place, back)
			}
		}
		if pitch, err := ParsePitch(text); err == nil {
			if back, _ := ParsePitch(pitch.String()); back != pitch {
				t.Errorf("%v reads back as %v", pitch, back)
			}
		}
	})
}
