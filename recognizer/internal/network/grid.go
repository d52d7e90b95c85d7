package network

import "math"

// Grid is what a detector gives: planes of cells, of which the first holds each cell's logit.
type Grid struct {
	Values        []float32
	Width, Height int
}

// At returns one plane's value in a cell.
func (g Grid) At(plane, x, y int) float64 { return float64(g.Values[(plane*g.Height+y)*g.Width+x]) }

// Score is the chance that a mark is centred in a cell.
func (g Grid) Score(x, y int) float64 { return 1 / (1 + math.Exp(-g.At(0, x, y))) }

// Around visits a cell and its neighbours.
func (g Grid) Around(x, y int, visit func(x, y int)) {
	for row := max(y-1, 0); row <= min(y+1, g.Height-1); row++ {
		for column := max(x-1, 0); column <= min(x+1, g.Width-1); column++ {
			visit(column, row)
		}
	}
}

// Peaks visits each cell that scores more than faint, and no less than any neighbour.
func (g Grid) Peaks(faint float64, visit func(x, y int)) {
	least := math.Log(faint / (1 - faint))
	for y := range g.Height {
		for x := range g.Width {
			peak := g.At(0, x, y) > least
			if peak {
				g.Around(x, y, func(column, row int) { peak = peak && g.At(0, column, row) <= g.At(0, x, y) })
			}
			if peak {
				visit(x, y)
			}
		}
	}
}
