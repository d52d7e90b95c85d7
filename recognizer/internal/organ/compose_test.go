package organ

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/image/draw"

	"variorum/internal/scan"
	"variorum/internal/testenv"
)

// This composer shares no code with the training generator. It prints whole pages in colour, in
// bars that add up, from cut-outs that training never saw.

// testDigit ends the numbers of the cut-outs that training/organ/cutouts.py keeps for testing.
const testDigit = "3"

// typeCase holds the cut-outs whose number ends in a digit, by folder and label.
type typeCase map[string]map[string][]image.Image

func loadCase(t testing.TB, digit string) typeCase {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "ammerbach"), "*", "*", "*_*"+digit+".*"))
	if digit != testDigit { // only the test part has paper of its own
		files = append(files, testenv.Data(t, "ammerbach/backgrounds/paper/b_48.jpg"), testenv.Data(t, "ammerbach/backgrounds/paper/b_18.jpg"))
	}
	c := typeCase{}
	for _, file := range files {
		img, err := scan.Open(file)
		if err != nil {
			t.Fatal(err)
		}
		kind := filepath.Base(filepath.Dir(filepath.Dir(file)))
		label, _, _ := strings.Cut(filepath.Base(file), "_")
		if c[kind] == nil {
			c[kind] = map[string][]image.Image{}
		}
		c[kind][label] = append(c[kind][label], img)
	}
	return c
}

// style is what changes from page to page. Lengths are in pixels of the cut-outs.
type style struct {
	voices, rows             int
	distance, above, below   int
	letterGap, groupGap      int
	justified, framed, lifts bool
	// outerRules says that the first row has a rule above it, and the last one below.
	outerRules         bool
	showThrough        float64
	angle, bow, scale  float64
	titles, ruleless   bool
	left, width, first int
}

func randomStyle(random *rand.Rand) style {
	between := func(low, high int) int { return low + random.IntN(high-low+1) }
	return style{
		voices: []int{4, 4, 4, 4, 3, 5}[random.IntN(6)], rows: between(2, 4),
		distance: between(110, 125), above: between(5, 45), below: between(6, 40), letterGap: between(0, 9), groupGap: between(6, 24),
		justified: random.IntN(2) == 0, framed: random.IntN(2) == 0, lifts: random.IntN(3) > 0, outerRules: random.IntN(4) > 0,
		showThrough: 0.3 * random.Float64(), angle: 6*random.Float64() - 3, bow: 24*random.Float64() - 12, scale: 0.6 * math.Pow(3, random.Float64()),
		titles: true, left: between(110, 220), width: between(1900, 2000), first: between(60, 200),
	}
}

type printer struct {
	style
	typeCase
	random *rand.Rand
	ink    *image.RGBA
	// truth holds the signs of each staff, and feet the height on which its letters stand.
	truth [][]string
	feet  []int
}

func (p *printer) pick(kind, label string) image.Image {
	return p.typeCase[kind][label][p.random.IntN(len(p.typeCase[kind][label]))]
}

func (p *printer) anyLabel(kind string) string {
	labels := slices.Sorted(maps.Keys(p.typeCase[kind]))
	return labels[p.random.IntN(len(labels))]
}

func (p *printer) stamp(img image.Image, left, foot int) {
	size := img.Bounds().Size()
	draw.Draw(p.ink, image.Rect(left, foot-size.Y, left+size.X, foot), img, image.Point{}, draw.Over)
}

func (p *printer) rule(y int) {
	shade := image.NewUniform(color.NRGBA{55, 45, 30, uint8(190 + p.random.IntN(60))})
	thickness := 2 + p.random.IntN(4)
	for x := p.left; x < p.left+p.width; x += 10 {
		if p.random.IntN(60) > 0 {
			draw.Draw(p.ink, image.Rect(x, y, x+10, y+thickness), shade, image.Point{}, draw.Over)
		}
	}
}

// block is a group of durations over its letters, or a rest.
type block struct {
	signs   []string
	top     image.Image
	letters []image.Image
	width   int
}

func thirtySeconds(label string) (sum int) {
	for value := range strings.FieldsSeq(strings.TrimPrefix(label, "r")) {
		parts, _ := strconv.Atoi(strings.TrimSuffix(value, "."))
		if parts == 0 || parts > 32 {
			return 1000
		}
		if sum += 32 / parts; strings.HasSuffix(value, ".") {
			sum += 16 / parts
		}
	}
	return sum
}

func (p *printer) block(label string) block {
	if label[0] == 'r' {
		img := p.pick("rest", label)
		return block{signs: []string{label}, letters: []image.Image{img}, width: img.Bounds().Dx()}
	}
	b := block{top: p.pick("duration", label), width: -p.letterGap}
	for duration := range strings.FieldsSeq(label) {
		pitch := p.anyLabel("note")
		img := p.pick("note", pitch)
		b.signs, b.letters, b.width = append(b.signs, pitch+duration), append(b.letters, img), b.width+img.Bounds().Dx()+p.letterGap
	}
	b.width = max(b.width, b.top.Bounds().Dx())
	return b
}

// semibreve returns blocks that fill a bar, and their width.
func (p *printer) semibreve() (blocks []block, width int) {
	for left, tries := 32, 0; left > 0; tries++ {
		label := p.anyLabel("duration")
		if p.random.IntN(9) == 0 {
			label = p.anyLabel("rest")
		}
		if tries > 200 {
			return p.semibreve()
		}
		if length := thirtySeconds(label); length <= left {
			b := p.block(label)
			blocks, width, left = append(blocks, b), width+b.width+p.groupGap, left-length
		}
	}
	return blocks, width
}

func (p *printer) set(b block, x, foot int) {
	below := -p.letterGap
	for _, letter := range b.letters {
		below += letter.Bounds().Dx() + p.letterGap
	}
	if b.top != nil {
		p.stamp(b.top, x+(b.width-b.top.Bounds().Dx())/2, foot-48-p.random.IntN(5))
	}
	x += (b.width - below) / 2
	for i, letter := range b.letters {
		lift := p.random.IntN(3)
		if sign := b.signs[i]; p.lifts && (sign == "r2" || sign[0] <= 'e' && !strings.ContainsAny(sign, "i,")) {
			lift += 9
		}
		p.stamp(letter, x, foot-lift)
		x += letter.Bounds().Dx() + p.letterGap
	}
}

func (p *printer) row(top int, opens, closes bool) (bottom int) {
	feet := make([]int, p.voices)
	for v := range feet {
		feet[v] = top + p.above + 105 + v*p.distance
	}
	bottom = feet[p.voices-1] + p.below
	truth := make([][]string, p.voices)
	x := p.left
	barLine := func() {
		img := p.pick("special", "m")
		from := p.random.IntN(max(img.Bounds().Dy()-(bottom-top), 1))
		draw.Draw(p.ink, image.Rect(x, top, x+img.Bounds().Dx(), bottom), img, image.Pt(0, from), draw.Over)
		x += img.Bounds().Dx() + 6
		for v := range truth {
			truth[v] = append(truth[v], "|")
		}
	}
	special := func(label string) {
		for v, foot := range feet {
			p.stamp(p.pick("special", label), x, foot-8)
			truth[v] = append(truth[v], label)
		}
		x += 85
	}
	if p.framed {
		barLine()
	}
	if opens {
		if p.titles && p.voices > 3 {
			p.stamp(p.pick("special", "t"), x, top+440)
			x += 250
		}
		special([]string{"t2-2", "t3-2"}[p.random.IntN(2)])
	}
	for failures := 0; failures < 12; {
		bars, widths := make([][]block, p.voices), make([]int, p.voices)
		for v := range bars {
			if bars[v], widths[v] = p.semibreve(); closes && failures == 11 {
				bars[v], widths[v] = []block{p.block("0")}, 70
			}
		}
		width := slices.Max(widths)
		if width > 70 && x+width+200 > p.left+p.width {
			failures++
			continue
		}
		for v, blocks := range bars {
			at := x + 4
			for _, b := range blocks {
				p.set(b, at, feet[v])
				if at += b.width + p.groupGap; p.justified {
					at += (width - widths[v]) / len(blocks)
				}
				truth[v] = append(truth[v], b.signs...)
			}
		}
		if x += width + 4; width == 70 {
			failures++
		} else if p.random.IntN(10) == 0 {
			special("rep")
		}
		barLine()
	}
	p.truth, p.feet = append(p.truth, truth...), append(p.feet, feet...)
	return bottom
}

func printSide(c typeCase, s style, random *rand.Rand) *printer {
	height := 2*s.first + s.rows*(s.above+105+(s.voices-1)*s.distance+s.below)
	p := &printer{style: s, typeCase: c, random: random, ink: image.NewRGBA(image.Rect(0, 0, s.width+2*s.left, height))}
	y := s.first
	for row := range s.rows {
		if !s.ruleless && (row > 0 || s.outerRules) {
			p.rule(y)
		}
		y = p.row(y, row == 0, row+1 == s.rows)
	}
	if !s.ruleless && s.outerRules {
		p.rule(y)
	}
	return p
}

// composed is a page as scanned and, for cutting staves from, as it lay flat.
type composed struct {
	*printer
	flat, scanned image.Image
}

func compose(t testing.TB, c typeCase, s style, random *rand.Rand) composed {
	p := printSide(c, s, random)
	back := s
	back.first += random.IntN(80) - 40
	verso, bounds := printSide(c, back, random).ink, p.ink.Rect
	flat, paper := image.NewRGBA(bounds), p.pick("backgrounds", "b")
	for y := 0; y < bounds.Dy(); y += paper.Bounds().Dy() {
		draw.Draw(flat, bounds.Add(image.Pt(0, y)), paper, image.Point{}, draw.Src)
	}
	stainX, stainY, stainSize := random.IntN(bounds.Dx()), random.IntN(bounds.Dy()), float64(100+random.IntN(300))
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			through := float64(verso.RGBAAt(bounds.Dx()-x, y).A)/2 + float64(verso.RGBAAt(bounds.Dx()-x-2, y+1).A)/2
			stain := min(max(3-3*math.Hypot(float64(x-stainX), float64(y-stainY))/stainSize, 0), 1)
			for i, pixel := 0, flat.Pix[flat.PixOffset(x, y):]; i < 3; i++ {
				pixel[i] = uint8(float64(pixel[i]) * (1 - 0.7*s.showThrough*through/255) * (1 - 0.2*stain))
			}
		}
	}
	if random.IntN(2) == 0 {
		border := p.pick("backgrounds", "l")
		draw.NearestNeighbor.Scale(flat, image.Rect(0, 0, min(border.Bounds().Dx(), s.left-20), bounds.Dy()), border, border.Bounds(), draw.Over, nil)
	}
	draw.Draw(flat, bounds, p.ink, image.Point{}, draw.Over)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, s.scan(flat), &jpeg.Options{Quality: 70 + random.IntN(25)}); err != nil {
		t.Fatal(err)
	}
	scanned, err := jpeg.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return composed{p, flat, scanned}
}

// scan turns, bends and scales a page, on a dark ground.
func (s style) scan(flat *image.RGBA) image.Image {
	width, height := float64(flat.Rect.Dx()), float64(flat.Rect.Dy())
	scanned := image.NewGray(image.Rect(0, 0, int(width*s.scale), int(height*s.scale)))
	sin, cos := math.Sincos(s.angle * math.Pi / 180)
	grey := func(x, y int) float64 {
		if c := flat.RGBAAt(x, y); c.A > 0 {
			return 0.3*float64(c.R) + 0.59*float64(c.G) + 0.11*float64(c.B)
		}
		return 40
	}
	for i := range scanned.Pix {
		u, v := float64(i%scanned.Stride)/s.scale-width/2, float64(i/scanned.Stride)/s.scale-height/2
		x, y := width/2+u*cos-v*sin, height/2+u*sin+v*cos
		y += s.bow * (1 - 4*u*u/width/width) * (1 + v/height)
		left, top := int(math.Floor(x)), int(math.Floor(y))
		fx, fy := x-float64(left), y-float64(top)
		scanned.Pix[i] = uint8((grey(left, top)*(1-fx)+grey(left+1, top)*fx)*(1-fy) + (grey(left, top+1)*(1-fx)+grey(left+1, top+1)*fx)*fy)
	}
	return scanned
}
