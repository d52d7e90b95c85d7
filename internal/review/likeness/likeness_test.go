package likeness

import (
	"errors"
	"fmt"
	"image"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/testenv"
)

// clusters makes ten noisy signs for each of thirty readings.
func clusters() (vectors []Vector, readings []string) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 300 {
		vector := make(Vector, 32)
		for axis := range vector {
			vector[axis] = 0.05 * random.Float32()
		}
		vector[i/10]++
		length := float32(math.Sqrt(dot(vector, vector)))
		for axis := range vector {
			vector[axis] /= length
		}
		vectors, readings = append(vectors, vector), append(readings, fmt.Sprint(i/10))
	}
	return vectors, readings
}

func TestAMisreadSignIsTheOnlyStray(t *testing.T) {
	vectors, readings := clusters()
	readings[75] = "2"
	chart := Draw(vectors, readings)
	at := map[string]complex128{}
	for _, island := range chart.Islands {
		for other, there := range at {
			if cmplx.Abs(island.At-there) < 0.95 {
				t.Errorf("the islands %s and %s overlap", island.Reading, other)
			}
		}
		at[island.Reading] = island.At
	}
	for i, point := range chart.Points {
		if want := fmt.Sprint(i / 10); point.Resembles != want || !(cmplx.Abs(point.At-at[want]) < 0.5) {
			t.Errorf("sign %d lies at %v, like %s; want it on the island %s", i, point.At, point.Resembles, want)
		}
	}
}

func TestNearest(t *testing.T) {
	vectors, _ := clusters()
	matches := Nearest(vectors[42], vectors, 3, func(i int) bool { return i%2 == 1 })
	if len(matches) != 3 || matches[0].Similarity < matches[2].Similarity {
		t.Fatalf("got %v", matches)
	}
	for _, match := range matches {
		if match.Index/10 != 4 || match.Index%2 == 0 {
			t.Errorf("got %v", match)
		}
	}
}

// counter embeds a zone as its left edge, and counts the zones.
type counter struct{ zones int }

func (c *counter) Close() error { return nil }

func (c *counter) Embed(_ image.Image, zones []edition.Sign) (vectors [][]float32, _ error) {
	for _, zone := range zones {
		vectors = append(vectors, Vector{float32(zone.Box[0])})
	}
	c.zones += len(zones)
	return vectors, nil
}

func TestEachZoneIsEmbeddedOnce(t *testing.T) {
	model := &counter{}
	job := Job{Open: func() (Model, error) { return model, nil }, Cache: cache.Dir(t.TempDir()), Pages: []Page{{Path: filepath.Join(testenv.Root(), "sources/a/pages/01.png")}}}
	for left := range 3 {
		job.Pages[0].Zones = append(job.Pages[0].Zones, edition.Sign{Place: edition.Place{Page: "01", Box: edition.Box{left, 0, 9, 9}}})
		embedder := NewEmbedder(t.Context())
		vectors, pending, err := embedder.Vectors(job)
		for pending > 0 {
			vectors, pending, err = embedder.Vectors(job)
		}
		if err != nil || vectors[left][0] != float32(left) || model.zones != left+1 {
			t.Fatalf("with %d zones: %v, %v, after embedding %d", left+1, vectors, err, model.zones)
		}
	}
	broken := errors.New("no runtime")
	job.Open = func() (Model, error) { return nil, broken }
	if _, _, err := NewEmbedder(t.Context()).Vectors(job); !errors.Is(err, broken) {
		t.Errorf("got %v, want the model's error", err)
	}
}
