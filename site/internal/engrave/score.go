package engrave

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
)

// Score is some measures of an encoded score, engraved.
type Score struct {
	Systems []System
	// Shapes has the glyphs that the systems use, by the ids that they use them by.
	Shapes map[string]string
}

// System is one line of a score. In its SVG each measure, note, rest and mark is a group
// <g data-id="ID" class="…">, with the xml:id that it was given.
type System struct {
	SVG string
	// Measures are ids.
	Measures []string
}

// Score engraves a page of music. If broken is set, systems end where the MEI says and nowhere else.
func (e *Engraver) Score(ctx context.Context, mei []byte, staves int, broken bool) (Score, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	options := map[string]any{
		"pageWidth": min(1900+50*max(staves-2, 0), 3000), "pageHeight": 100, "pageMarginLeft": 40, "pageMarginRight": 10, "pageMarginTop": 30, "pageMarginBottom": 20,
		"mnumInterval": 1, "smuflTextFont": "none", "spacingStaff": 10, "condense": "none", "minLastJustification": 0.6,
		"breaks": map[bool]string{true: "line", false: "auto"}[broken],
	}
	return cached(ctx, e, string(mei), options, func(pages []string) (Score, error) {
		s := Score{Shapes: map[string]string{}}
		for _, page := range pages {
			system, err := trim(page, s.Shapes)
			if err != nil {
				return s, err
			}
			s.Systems = append(s.Systems, system)
		}
		return s, nil
	})
}

var (
	glyph      = regexp.MustCompile(`<g id="(\w+)-\w+">\s*(<path [^>]*>)\s*</g>`)
	glyphUse   = regexp.MustCompile(`href="#(\w+)-\w+"`)
	drawing    = regexp.MustCompile(`(?s)<svg [^>]*class="definition-scale"[^>]* viewBox="([^"]*)"[^>]*>(.*)</svg>\s*</svg>\s*$`)
	tag        = regexp.MustCompile(`</?g\b[^>]*>| data-(?:id|class)="[^"]*"`)
	plainGroup = regexp.MustCompile(`^<g(?: data-id="([^"]*)"| data-class="[^"]*"| class="([^"]*)")* ?/?>$`)
	// Verovio sets the dynamics among words in a font of its own, which the site does not ship.
	musicFont = strings.NewReplacer(` font-family="Leipzig"`, ` class="dynamic"`, "\ue520", "p", "\ue521", "m", "\ue522", "f", "\ue523", "r", "\ue524", "s", "\ue525", "z",
		"\ue526", "n", "\ue52b", "pp", "\ue52a", "ppp", "\ue52c", "mp", "\ue52d", "mf", "\ue52f", "ff", "\ue530", "fff", "\ue534", "fp", "\ue535", "fz", "\ue536", "sf", "\ue539", "sfz",
		"\ue260", "♭", "\ue261", "♮", "\ue262", "♯", "\uea64", "♭", "\uea65", "♮", "\uea66", "♯", "\ue551", "‿", "\ue047", "𝄋", "\ue048", "𝄌")
)

// trim leaves out the groups that neither styles nor links need, which are half of Verovio's SVG.
func trim(page string, shapes map[string]string) (System, error) {
	for _, g := range glyph.FindAllStringSubmatch(page, -1) {
		shapes["smufl-"+g[1]] = g[2]
	}
	found := drawing.FindStringSubmatch(page)
	if found == nil {
		return System{}, errors.New("reading Verovio's engraving: it has no drawing")
	}
	var system System
	var kept []bool
	body := tag.ReplaceAllStringFunc(glyphUse.ReplaceAllString(found[2], `href="#smufl-$1"`), func(t string) string {
		if t == "</g>" && len(kept) > 0 {
			keep := kept[len(kept)-1]
			kept = kept[:len(kept)-1]
			return map[bool]string{true: t}[keep]
		}
		plain, empty := plainGroup.FindStringSubmatch(t), strings.HasSuffix(t, "/>")
		if !strings.HasPrefix(t, "<") || empty {
			return ""
		}
		if plain == nil {
			kept = append(kept, true)
			return dataNames.ReplaceAllString(t, "")
		}
		class, _, _ := strings.Cut(plain[2], " ")
		id := plain[1]
		if strings.Contains(plain[2], "id-mark-") { // what runs on from the system before
			_, id, _ = strings.Cut(plain[2], "id-")
			id, _, _ = strings.Cut(id, " ")
		}
		named := slices.Contains([]string{"measure", "note", "rest", "mRest"}, class) || strings.HasPrefix(id, "mark-")
		styled := slices.Contains([]string{"mNum", "ending", "verse"}, class)
		if class == "measure" {
			system.Measures = append(system.Measures, id)
		}
		if kept = append(kept, named || styled); named {
			return `<g data-id="` + id + `" class="` + class + `">`
		}
		return map[bool]string{true: `<g class="` + class + `">`}[styled]
	})
	system.SVG = `<svg viewBox="` + found[1] + `">` + musicFont.Replace(body) + `</svg>`
	return system, nil
}

var dataNames = regexp.MustCompile(` data-(?:id|class)="[^"]*"`)
