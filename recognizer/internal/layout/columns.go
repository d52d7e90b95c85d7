package layout

import (
	"cmp"
	"math"
	"slices"
)

// Column is a line of marks, in reading order.
type Column struct {
	Marks []Mark
	x     float64
}

// Votes returns the share of the column that has each of the detector's labels.
func (c Column) Votes() []float64 {
	votes := make([]float64, len(c.Marks[0].Kinds))
	for _, mark := range c.Marks {
		for kind, chance := range mark.Kinds {
			votes[kind] += float64(chance) / float64(len(c.Marks))
		}
	}
	return votes
}

// Kind returns the index of the detector's label that most of the column has.
func (c Column) Kind() int {
	votes := c.Votes()
	return slices.Index(votes, slices.Max(votes))
}

// Columns groups marks from right to left, and drops those that belong to no column.
func Columns(marks []Mark) []Column {
	width := CharacterWidth(marks)
	slope := leanOf(marks, width)
	across := func(m Mark) float64 { return m.X - slope*m.Y }
	var columns []Column
	for rest := slices.Clone(marks); len(rest) > 0; {
		column := Column{x: densest(rest, across, 0.25*width)}
		rest = slices.DeleteFunc(rest, func(m Mark) bool {
			if math.Abs(across(m)-column.x) > 0.5*width {
				return false
			}
			column.Marks = append(column.Marks, m)
			return true
		})
		slices.SortStableFunc(column.Marks, func(a, b Mark) int { return cmp.Compare(a.Y, b.Y) })
		column.dropStrays(width)
		if len(column.Marks) > 0 {
			column.orderDoubleLines(across, width)
			columns = append(columns, column)
		}
	}
	slices.SortStableFunc(columns, func(a, b Column) int { return cmp.Compare(b.x, a.x) })
	return columns
}

// leanOf returns the slope that deskewing has left, from pairs of marks well apart in one column.
func leanOf(marks []Mark, width float64) float64 {
	var slopes []float64
	for _, upper := range marks {
		for _, lower := range marks {
			if down := lower.Y - upper.Y; down > 3*width && down < 9*width && math.Abs(lower.X-upper.X) < 0.45*width {
				slopes = append(slopes, (lower.X-upper.X)/down)
			}
		}
	}
	return Quantile(slopes, 0.5)
}

// densest returns the middle of the strip that holds the most marks.
func densest(marks []Mark, across func(Mark) float64, reach float64) (middle float64) {
	most := 0.0
	for _, centre := range marks {
		var weight, sum float64
		for _, mark := range marks {
			if math.Abs(across(mark)-across(centre)) <= reach {
				weight, sum = weight+mark.Score, sum+mark.Score*across(mark)
			}
		}
		if weight > most {
			most, middle = weight, sum/weight
		}
	}
	return middle
}

// dropStrays keeps a faint mark only if it has room of its own next to a sure one.
func (c *Column) dropStrays(width float64) {
	all := slices.Clone(c.Marks)
	if !slices.ContainsFunc(all, func(m Mark) bool { return m.Score > 0.58 }) {
		c.Marks = nil
	}
	c.Marks = slices.DeleteFunc(c.Marks, func(m Mark) bool {
		if m.Score >= sure {
			return false
		}
		nearest := math.Inf(1)
		for _, other := range all {
			if other.Score >= sure {
				nearest = min(nearest, math.Abs(other.Y-m.Y))
			}
		}
		return nearest < 0.6*width || nearest > 1.6*width
	})
}

// orderDoubleLines reads a gloss in two lines of small characters down the right, then down the left.
func (c *Column) orderDoubleLines(across func(Mark) float64, width float64) {
	for start := 0; start < len(c.Marks); start++ {
		end, paired := start, false
		for ; end < len(c.Marks) && c.Marks[end].Width < 0.8*width; end++ {
			if end > start {
				this, before := c.Marks[end], c.Marks[end-1]
				if this.Y-before.Y > 1.8*width {
					break
				}
				paired = paired || (this.Y-before.Y < 0.3*width && math.Abs(this.X-before.X) > 0.3*width)
			}
		}
		if !paired {
			continue
		}
		run := c.Marks[start:end]
		byX := func(a, b Mark) int { return cmp.Compare(across(a), across(b)) }
		middle := (across(slices.MinFunc(run, byX)) + across(slices.MaxFunc(run, byX))) / 2
		line := func(m Mark) int { return cmp.Compare(middle, across(m)) }
		slices.SortStableFunc(run, func(a, b Mark) int { return line(a) - line(b) })
		start = end - 1
	}
}
