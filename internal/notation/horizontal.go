package notation

// Horizontal is a notation whose lines run, and whose pages turn, from left to right.
type Horizontal interface {
	LeftToRight()
}
