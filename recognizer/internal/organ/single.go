package organ

import "image"

// ReadStaff reads a staff that has been cut out already, and returns so many sequences for each
// line, the likeliest first.
func (r *Reader) ReadStaff(img image.Image, sequences int) (lines [2][][]string, err error) {
	s := newSheet(img)
	width, height := float64(s.plan.Width), float64(s.plan.Height)
	// Parts of the neighbouring voices show at the edges, so the print is no guide to the first guess.
	b := &band{sheet: s, top: curve{0}, bottom: curve{height}, height: height, from: 0.08 * height, to: 0.92 * height, right: width}
	l, err := r.fit(b, 1)
	if err != nil {
		return lines, err
	}
	staves, err := r.staves(b, l, 0, width, finalShifts...)
	if err != nil {
		return lines, err
	}
	for line, chances := range staves[0].chances {
		for _, p := range beamSearch(chances, 2*sequences) {
			labels := []string{}
			for _, label := range []byte(p.labels) {
				labels = append(labels, r.alphabets[line][label])
			}
			lines[line] = append(lines[line], labels)
		}
		lines[line] = lines[line][:min(len(lines[line]), sequences)]
	}
	return lines, nil
}
