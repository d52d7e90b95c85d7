package likeness

import (
	"maps"
	"math"
	"math/cmplx"
	"slices"
)

// Chart is a flat map of signs. Each reading has an island, and readings that look alike lie near
// one another. A sign lies at the island whose signs it looks most like, whatever it is read as,
// and the further out the less typical it is. The unit is the least distance between two islands.
type Chart struct {
	Islands []Island
	// Points runs parallel to the vectors.
	Points []Point
}

// Island is the middle of the signs of one reading.
type Island struct {
	Reading string
	At      complex128
	count   int
	sum     Vector
	length  float64
}

// Point is where a sign lies. Resembles is the reading of its island; if that is not its own, the
// sign is a stray.
type Point struct {
	At        complex128
	Resembles string
}

// Draw lays out signs, given a vector and a reading for each.
func Draw(vectors []Vector, readings []string) Chart {
	chart := Chart{Islands: gather(vectors, readings)}
	arrange(chart.Islands)
	for i, vector := range vectors {
		chart.Points = append(chart.Points, place(vector, readings[i], chart.Islands))
	}
	return chart
}

func gather(vectors []Vector, readings []string) []Island {
	byReading := map[string]*Island{}
	for i, vector := range vectors {
		if byReading[readings[i]] == nil {
			byReading[readings[i]] = &Island{Reading: readings[i], sum: make(Vector, len(vector))}
		}
		island := byReading[readings[i]]
		island.count++
		for axis, x := range vector {
			island.sum[axis] += x
		}
	}
	var islands []Island
	for _, reading := range slices.Sorted(maps.Keys(byReading)) {
		island := *byReading[reading]
		island.length = math.Sqrt(dot(island.sum, island.sum))
		islands = append(islands, island)
	}
	return islands
}

// arrange starts from a sunflower's spiral. Like islands then draw together, ever more weakly,
// while any two that come closer than 1 are pushed apart.
func arrange(islands []Island) {
	const rounds, goldenAngle = 300, 2.399963
	attraction := make([][]float64, len(islands))
	for i := range islands {
		islands[i].At = cmplx.Rect(math.Sqrt(float64(i)), goldenAngle*float64(i))
		for _, other := range islands[:i] {
			cosine := dot(islands[i].sum, other.sum) / (islands[i].length * other.length)
			attraction[i] = append(attraction[i], 0.1/float64(len(islands))+0.3*math.Pow(max(cosine, 0), 3))
		}
	}
	for round := range rounds {
		heat := max(0, 1-1.2*float64(round)/rounds)
		for i := range islands {
			for j := range i {
				gap := islands[j].At - islands[i].At
				distance := max(cmplx.Abs(gap), 1e-9)
				closer := (distance - 1) / 2
				if distance > 1 {
					closer *= heat * attraction[i][j]
				}
				step := gap * complex(closer/distance, 0)
				islands[i].At += step
				islands[j].At -= step
			}
		}
	}
}

func place(vector Vector, reading string, islands []Island) Point {
	var home *Island
	best := math.Inf(-1)
	for i := range islands {
		island := &islands[i]
		product, length := dot(vector, island.sum), island.length
		if island.Reading == reading && island.count > 1 {
			// A sign must not vouch for itself.
			product, length = product-1, math.Sqrt(max(length*length-2*product+1, 1e-9))
		}
		if product/length > best {
			home, best = island, product/length
		}
	}
	// The bearing is a fixed projection of what sets the sign apart, so that like oddities lie together.
	var bearing complex128
	for axis, x := range vector {
		bearing += cmplx.Rect(float64(x)-best*float64(home.sum[axis])/home.length, float64(axis*axis))
	}
	const shore = 0.46
	return Point{home.At + cmplx.Rect(shore*math.Tanh(1.5*math.Sqrt(max(1-best, 0))), cmplx.Phase(bearing)), home.Reading}
}
