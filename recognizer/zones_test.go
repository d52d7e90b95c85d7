package recognizer_test

import (
	"bytes"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation/notations"
	"variorum/recognizer"
)

func misread(got, want []edition.Sign) (count int) {
	for i := range want {
		if got[i].Value != want[i].Value {
			count++
		}
	}
	return count
}

func TestReadZonesKeepsBoxesAndOrder(t *testing.T) {
	img, song := specimenSong(t)
	var zones []edition.Sign
	for _, token := range slices.Backward(song) {
		zones = append(zones, *token.Note, *token.Text)
	}
	read := must(openWith(t, recognizer.Options{}).ReadZones(img, zones))
	for i, sign := range read {
		total, last := sign.Confidence, sign.Confidence
		for _, other := range sign.Alternatives {
			if other.Confidence > last || other.Value == sign.Value {
				t.Errorf("sign %d has its alternatives out of order: %+v", i, sign)
			}
			total, last = total+other.Confidence, other.Confidence
		}
		if sign.Place != zones[i].Place || sign.Status != edition.Machine || total <= 0 || total > 1.001 {
			t.Errorf("sign %d is %+v", i, sign)
		}
	}
	if wrong := misread(read, zones); wrong > len(zones)/16 {
		t.Errorf("%d of %d signs are misread", wrong, len(zones))
	}
}

func TestEveryReadingIsWellSpelled(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	img, song := specimenSong(t)
	for _, name := range allNotations {
		var zones []edition.Sign
		for _, token := range song { // characters are no signs at all, so their readings scatter
			zones = append(zones, edition.Sign{Kind: edition.Note, Notation: name, Place: token.Text.Place})
		}
		for _, sign := range must(r.ReadZones(img, zones)) {
			for _, reading := range append(sign.Alternatives, edition.Alternative{Value: sign.Value}) {
				if spelled, err := must(notations.Named(name)).Spell(reading.Value); spelled != reading.Value {
					t.Errorf("%s reads %q, which is spelled %q (%v)", name, reading.Value, spelled, err)
				}
			}
		}
	}
}

func TestASignsNearestNeighbourIsItsLike(t *testing.T) {
	img, song := specimenSong(t)
	zones := notesOf(song)
	vectors := must(openWith(t, recognizer.Options{}).Embed(img, zones))
	nearest, closest := 0, float32(-1)
	for i := 1; i < len(zones); i++ {
		var similarity float32
		for j := range vectors[i] {
			similarity += vectors[0][j] * vectors[i][j]
		}
		if similarity > closest {
			nearest, closest = i, similarity
		}
	}
	if zones[nearest].Value != zones[0].Value || closest > 1.001 {
		t.Errorf("%s is nearest to %s, at %v", zones[0].Value, zones[nearest].Value, closest)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	img, song := specimenSong(t)
	junk := filepath.Join(t.TempDir(), "junk.onnx")
	if err := os.WriteFile(junk, []byte("no model"), 0o644); err != nil {
		t.Fatal(err)
	}
	note := *song[0].Note
	outside, unknown := note, note
	outside.Box, unknown.Notation = edition.Box{5000, 0, 5010, 10}, "suzpu"
	for _, c := range []struct {
		model string
		zone  edition.Sign
		want  string
	}{
		{"", outside, "outside the page"},
		{"", unknown, `"suzipu"`},
		{junk, note, "junk.onnx cannot serve"},
		{"models/detector.onnx", note, "detector.onnx cannot serve"},
		{"models/lulupu.onnx", note, "not a suzipu"},
	} {
		var options recognizer.Options
		if c.model != "" {
			options.Models = map[string]string{"suzipu": c.model}
		}
		if _, err := openWith(t, options).ReadZones(img, []edition.Sign{c.zone}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v; want an error with %q", err, c.want)
		}
	}
	if _, err := recognizer.Fingerprint(recognizer.Options{Models: map[string]string{"suzipu": "absent.onnx"}}); err == nil {
		t.Error("a missing model has a fingerprint")
	}
}

func TestAnEditionsOwnModelIsUsed(t *testing.T) {
	// The same network with two labels exchanged.
	file := must(os.ReadFile("models/suzipu.onnx"))
	own := filepath.Join(t.TempDir(), "own.onnx")
	if err := os.WriteFile(own, []byte(strings.NewReplacer(`"尺"`, `"工"`, `"工"`, `"尺"`).Replace(string(file))), 0o644); err != nil {
		t.Fatal(err)
	}
	options := recognizer.Options{Models: map[string]string{"suzipu": own}}
	img, song := specimenSong(t)
	zones := slices.DeleteFunc(notesOf(song), func(s edition.Sign) bool { return s.Value != "尺" })
	if got := must(openWith(t, options).ReadZones(img, zones))[0].Value; got != "工" {
		t.Errorf("read %s; want 工", got)
	}
	if must(recognizer.Fingerprint(options)) == must(recognizer.Fingerprint(recognizer.Options{})) {
		t.Error("the fingerprint ignores the model")
	}
}

func TestAdaptIsKeptOnlyIfItHelps(t *testing.T) {
	options := recognizer.Options{Adaptations: filepath.Join(t.TempDir(), "models")}
	r, plain := openWith(t, options), must(recognizer.Fingerprint(options))
	img, song := specimenSong(t)
	signs := must(r.ReadZones(img, notesOf(song)))
	page := func(yield func(image.Image, []edition.Sign) bool) { yield(img, signs) }
	if result := must(r.Adapt("suzipu", page)); result.Kept || result.Signs != len(signs) || must(recognizer.Fingerprint(options)) != plain {
		t.Fatalf("with nothing to learn, got %+v", result)
	}

	// Suppose that this scribe's 合 looks like everyone else's 尺.
	for i := range signs {
		signs[i].Value = strings.Replace(signs[i].Value, "尺", "合", 1)
	}
	signs = slices.Repeat(signs, 4)
	if result := must(r.Adapt("suzipu", page)); !result.Kept || result.After >= result.Before || must(recognizer.Fingerprint(options)) == plain {
		t.Fatalf("with a habit to learn, got %+v", result)
	}
	before := misread(must(r.ReadZones(img, signs)), signs)
	if after := misread(must(openWith(t, options).ReadZones(img, signs)), signs); after > before/2 {
		t.Errorf("%d signs were misread before and %d after", before, after)
	}

	file := filepath.Join(options.Adaptations, "suzipu.json")
	stored := must(os.ReadFile(file))
	reread := func(old, changed string) ([]edition.Sign, error) {
		if err := os.WriteFile(file, bytes.Replace(stored, []byte(old), []byte(changed), 1), 0o644); err != nil {
			t.Fatal(err)
		}
		return openWith(t, options).ReadZones(img, signs)
	}
	if misread(must(reread(`"model": "`, `"model": "another`)), signs) != before {
		t.Error("a layer for another model was applied")
	}
	if _, err := reread(`"format": 1`, `"format": 2`); err == nil || !strings.Contains(err.Error(), "update Variorum") {
		t.Errorf("a later format gives %v", err)
	}
}
