package view

import (
	"context"
	"fmt"
	"html"
	"html/template"
	"regexp"
	"strings"

	"variorum/edition"
	"variorum/internal/export/mei"
)

// engraveSystems engraves measured music: what the reading shows, which may be an excerpt of t.
func (p Page) engraveSystems(ctx context.Context, r *Reading, t *edition.Transcription) error {
	shown := &edition.Transcription{Notation: t.Notation, Key: t.Key}
	cells := map[string]*Cell{}
	for _, voice := range r.Voices {
		section := edition.Section{Role: edition.Lyrics, Voice: voice.Voice}
		for _, cell := range voice.cells() {
			if cell.token != nil {
				section.Tokens, cells[cell.token.ID] = append(section.Tokens, *cell.token), cell
			}
		}
		shown.Sections = append(shown.Sections, section)
	}
	// Over a staff with real durations, a sign needs saying only if the machine read it.
	confidence := func(sign *edition.Sign) string {
		switch c := NewCertainty(sign, &p.Edition.Config); {
		case c.Doubtful:
			return fmt.Sprint(c.Percent, "?")
		case c.Machine:
			return fmt.Sprint(c.Percent)
		}
		return ""
	}
	systems, err := p.Engraver.Systems(ctx, mei.ForEngraving(shown, mei.Engraving{Sign: confidence}))
	for _, svg := range systems {
		r.Systems = append(r.Systems, template.HTML(markSystem(svg, cells))) //nolint:gosec // Verovio escapes the text
	}
	return err
}

var (
	groupTag = regexp.MustCompile(`</?g\b[^>]*>`)
	dataID   = regexp.MustCompile(` data-id="([^"]*)"`)
	// Verovio names every element, but on a page a data-id means a column.
	verovioNames = regexp.MustCompile(` data-(?:id|class)="[^"]*"`)
)

// markSystem wraps each cell's note in an element that links to the apparatus and shows its
// certainty, as a note of movable type does.
func markSystem(svg string, cells map[string]*Cell) string {
	var out strings.Builder
	var closers []string // for each open group, what follows its end
	copied := 0
	for _, span := range groupTag.FindAllStringIndex(svg, -1) {
		tag := svg[span[0]:span[1]]
		out.WriteString(verovioNames.ReplaceAllString(svg[copied:span[0]], ""))
		copied = span[1]
		if strings.HasPrefix(tag, "</") {
			out.WriteString(tag + closers[len(closers)-1])
			closers = closers[:len(closers)-1]
			continue
		}
		var opener, closer string
		if id := dataID.FindStringSubmatch(tag); id != nil && cells[id[1]] != nil {
			opener, closer = wrapper(cells[id[1]])
		}
		out.WriteString(opener + verovioNames.ReplaceAllString(tag, ""))
		if strings.HasSuffix(tag, "/>") {
			out.WriteString(closer)
		} else {
			closers = append(closers, closer)
		}
	}
	return out.String() + svg[copied:]
}

func wrapper(cell *Cell) (opener, closer string) {
	title, class := cell.Place, ""
	if cell.Note != nil {
		title, class = title+" "+cell.Note.Value, cell.Note.Class()
	}
	if cell.Uneven {
		class += " uneven"
	}
	if cell.MusicLink != nil {
		class += " k-" + cell.MusicLink.Kind
	}
	opener, closer = `<g class="sounded `+class+`"`, "</g>"
	if cell.ID != "" {
		opener += ` id="` + cell.ID + `" data-id="` + cell.ID + `"`
	}
	opener += "><title>" + html.EscapeString(title) + "</title>"
	if cell.MusicLink != nil {
		opener += `<a href="` + html.EscapeString(cell.MusicLink.Href) + `" aria-label="` + html.EscapeString(title) + `">`
		closer = "</a>" + closer
	}
	return opener, closer
}
