package staff

import (
	"math"
	"math/rand/v2"
	"testing"

	"variorum/recognizer/internal/ink"
)

func TestTraceFollowsBentStaves(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 12 {
		space, tilt, bend := 7+20*random.Float64(), 0.16*random.Float64()-0.08, random.Float64()
		page := &ink.Plane{Width: int(70 * space), Height: int(16 * space)}
		truth := func(x float64) (y, size float64) {
			along := x/space - 35
			return space * (8 + tilt*along + bend*math.Sin(along/12)), space * (1 + along/400)
		}
		for i := range page.Width * page.Height {
			x := float64(i%page.Width) + 0.5
			middle, size := truth(x)
			lines := (float64(i/page.Width) + 0.5 - middle) / size
			shade := 20 * random.Float64()
			if math.Abs(lines) < 2.5 {
				shade += 150 * math.Exp(-math.Pow((lines-math.Round(lines))/0.1, 2))
			}
			page.Pix = append(page.Pix, uint8(shade))
		}
		course, found := Trace(page)
		if !found {
			t.Fatalf("no staff was found at a space of %.1f and a tilt of %.2f", space, tilt)
		}
		for x := 3 * space; x < 67*space; x += space {
			y, size := course.At(x)
			if wantY, wantSize := truth(x); math.Abs(y-wantY) > 0.12*space || math.Abs(size-wantSize) > 0.05*space {
				t.Fatalf("at %.0f the staff is at %.1f with a space of %.1f, want %.1f and %.1f", x, y, size, wantY, wantSize)
			}
		}
	}
}

func TestTraceFindsNothingOnBlankOrTinyPictures(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {900, 3}, {3, 900}, {600, 120}} {
		if _, found := Trace(&ink.Plane{Width: size[0], Height: size[1], Pix: make([]uint8, size[0]*size[1])}); found {
			t.Errorf("a blank picture of %v has a staff", size)
		}
	}
}
