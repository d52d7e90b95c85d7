package gongche

import (
	"cmp"
	"math"
	"slices"

	"variorum/edition"
	"variorum/recognizer/internal/layout"
)

// Role says what a sign is to the piece.
type Role byte

// The roles of a sign.
const (
	Sung     Role = 's' // a syllable of the lyrics
	Pitch    Role = 'n' // a note of the syllable before
	Division Role = 'd' // 句, 讀, 韻 and the like, which punctuate the lyrics
	Heading  Role = 'h' // a title or the name of a tune
	Gloss    Role = 'g' // speech, commentary, and the names of the tunes within a medley
)

// punctuation gives what each division stands for.
var punctuation = map[string]string{"句": "，", "讀": "、", "韻": "。", "韵": "。", "叶": "。", "押": "。", "疊": "。", "格": "，"}

// Character is a character of a column, with its notes if it is sung.
type Character struct {
	layout.Mark
	// Readings is for the caller to set, best first.
	Readings []edition.Alternative
	Role     Role
	Notes    []*Note
}

func (c *Character) mayBeSung() bool { return c.Role == 0 }

// Column is a line of characters.
type Column struct {
	Characters []*Character
	X          float64
	// width is that of the page's lyric characters.
	width float64
}

// LyricWidth is the usual width of a sung character. Speech may outnumber them, but is smaller.
func LyricWidth(marks []layout.Mark) float64 {
	var widths []float64
	for _, mark := range marks {
		if mark.Score > 0.5 && mark.Kinds[0] > 0.5 {
			widths = append(widths, mark.Width)
		}
	}
	least := 0.8 * layout.Quantile(widths, 0.9)
	return cmp.Or(layout.Quantile(slices.DeleteFunc(widths, func(w float64) bool { return w < least }), 0.5), layout.CharacterWidth(marks))
}

// Columns puts a page's characters in columns, from right to left.
func Columns(marks []layout.Mark, width float64) []*Column {
	var columns []*Column
	for _, found := range layout.Columns(marks) {
		c := &Column{width: width}
		for _, mark := range found.Marks {
			c.Characters = append(c.Characters, &Character{Mark: mark})
		}
		slices.SortStableFunc(c.Characters, func(a, b *Character) int { return cmp.Compare(a.Y, b.Y) })
		c.X = c.middleAt(c.Characters[len(c.Characters)/2].Y)
		columns = append(columns, c)
	}
	return columns
}

// middleAt follows a column that leans or bends, by the large characters near a height.
func (c *Column) middleAt(y float64) float64 {
	var sum, total float64
	for _, char := range c.Characters {
		large, distance := float64(char.Kinds[0]), (char.Y-y)/(2*c.width)
		weight := (0.01 + large*large) / (1 + distance*distance)
		sum, total = sum+weight*char.X, total+weight
	}
	return sum / total
}

func (c *Column) isSmall(char *Character) bool {
	return char.Kinds[0] < 0.5 && char.Width < 0.85*c.width || max(char.Width, char.Height) < 0.8*c.width && char.Height > 0.5*char.Width
}

// Large counts the characters of the lyrics' size.
func (c *Column) Large() (count int) {
	for _, char := range c.Characters {
		if !c.isSmall(char) {
			count++
		}
	}
	return count
}

// SetAside marks what cannot be sung, so that it takes no notes: small characters that stand two
// abreast, and divisions.
func (c *Column) SetAside() {
	for i, char := range c.Characters[1:] {
		if before := c.Characters[i]; char.Y-before.Y < 0.35*c.width && math.Abs(char.X-before.X) > 0.3*c.width {
			char.Role, before.Role = Gloss, Gloss
		}
	}
	for _, char := range c.Characters {
		if char.Role == 0 && c.isSmall(char) && c.Large() > 0 && punctuation[char.Readings[0].Value] != "" {
			char.Role = Division
		}
	}
}

// setAsideSpeech marks the runs of smaller characters. The later books sing only large ones, but for
// a padding word here and there.
func (c *Column) setAsideSpeech() {
	for i, char := range c.Characters {
		var sizes []float64
		for _, near := range c.Characters[max(i-2, 0):min(i+3, len(c.Characters))] {
			sizes = append(sizes, max(near.Width, near.Height))
		}
		if char.Role == 0 && layout.Quantile(sizes, 0.5) < 0.9*c.width {
			char.Role = Gloss
		}
	}
}

// Settle gives the other characters their roles, now that the notes are known, and puts them in
// reading order.
func (c *Column) Settle() {
	const longestHeading = 9
	sung := c.sung()
	for i, char := range c.Characters {
		switch {
		case char.Role != 0:
		case len(char.Notes) > 0:
			char.Role = Sung
		case !c.isSmall(char):
			char.Role = Heading
		case !sung || c.hasNeighbour(i, c.isUnsungSmall):
			char.Role = Gloss
		case c.readAsDivision(char):
			char.Role = Division
		case math.Abs(char.X-c.middleAt(char.Y)) < 0.1*c.width: // a padding word whose notes were missed
			char.Role = Sung
		default:
			char.Role = Gloss
		}
	}
	headed := false
	for from := 0; from < len(c.Characters); {
		to := from + 1
		for to < len(c.Characters) && c.Characters[to].Role == c.Characters[from].Role && c.Characters[to].Y-c.Characters[to-1].Y < 2.2*c.width {
			to++
		}
		run, role := c.Characters[from:to], c.Characters[from].Role
		switch {
		case role == Gloss:
			c.orderDoubleLine(run)
		case role != Heading:
		case len(run) == 1 && sung: // its notes were missed
			role = Sung
		case len(run) == 1 || len(run) > longestHeading || headed && !sung: // the book that a tune is taken from stands below its name
			role = Gloss
		default:
			headed = true
		}
		for _, char := range run {
			char.Role = role
		}
		from = to
	}
}

func (c *Column) sung() bool {
	return slices.ContainsFunc(c.Characters, func(char *Character) bool { return len(char.Notes) > 0 })
}

func (c *Column) isUnsungSmall(char *Character) bool {
	return c.isSmall(char) && len(char.Notes) == 0 && char.Role != Division
}

// hasNeighbour reports whether a character that passes a test follows or precedes closely, as in speech.
func (c *Column) hasNeighbour(i int, test func(*Character) bool) bool {
	return slices.ContainsFunc(c.Characters, func(other *Character) bool {
		return other != c.Characters[i] && math.Abs(other.Y-c.Characters[i].Y) < c.width && test(other)
	})
}

// readAsDivision prefers any reading of a lone small character that is a division.
func (c *Column) readAsDivision(char *Character) bool {
	i := slices.IndexFunc(char.Readings, func(r edition.Alternative) bool { return punctuation[r.Value] != "" })
	if i > 0 {
		char.Readings[0], char.Readings[i] = char.Readings[i], char.Readings[0]
	}
	return i >= 0
}

// orderDoubleLine reads small characters that stand abreast down the right, then down the left.
func (c *Column) orderDoubleLine(run []*Character) {
	byX := func(a, b *Character) int { return cmp.Compare(a.X, b.X) }
	left, right := slices.MinFunc(run, byX).X, slices.MaxFunc(run, byX).X
	if right-left > 0.4*c.width {
		slices.SortStableFunc(run, func(a, b *Character) int { return cmp.Compare((left+right)/2, a.X) - cmp.Compare((left+right)/2, b.X) })
	}
}
