package site

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/site/internal/view"
)

// workSummary is a work as lists show it.
type workSummary struct {
	ID, Href, Title, Subtitle, Composer, Group string
	Mode                                       string
	// Notation is empty if the edited text has no music.
	Notation string
	Incipit  string
	// Variants counts the entries of the apparatus, without those for the forms of characters.
	Variants int
}

type workGroup struct {
	Name  string
	Works []workSummary
}

type workListPage struct {
	*frame
	Content template.HTML
	Groups  []workGroup
	// Count is of all works, and WithMusic of those that have music.
	Count, WithMusic int
}

func (s *Site) summarize(work *edition.Work) workSummary {
	summary := workSummary{
		ID: work.ID, Href: escape(workPath(work.ID)), Title: work.Title, Subtitle: work.Subtitle, Composer: work.Composer,
		Group: work.Group, Mode: s.describeMode(work.Mode),
	}
	if collated := encoded.Of(work); collated != nil {
		summary.Notation, summary.Variants, summary.Incipit = "staff", collated.Entries, work.Composer
	}
	if work.Collation == nil {
		return summary
	}
	if work.Edited.HasMusic() {
		summary.Notation = work.Edited.Notation
	}
	summary.Incipit = cmp.Or(incipit(work.Edited, edition.Lyrics), incipit(work.Edited, edition.Preface), incipit(work.Edited, edition.Other))
	for _, passage := range work.Collation.Passages {
		for i := range passage.Apparatus {
			if view.Substantive(&passage.Apparatus[i]) {
				summary.Variants++
			}
		}
	}
	return summary
}

// incipit returns the first phrase of four syllables or more, by which poems to one tune are told apart.
func incipit(t *edition.Transcription, role edition.Role) string {
	const shortest, longest = 4, 9
	var words strings.Builder
	count := 0
	for _, section := range t.Sections {
		for _, token := range section.Tokens {
			if section.Role != role || token.Text == nil {
				continue
			}
			words.WriteString(token.Text.Value)
			if count++; count >= shortest && strings.TrimSpace(token.After) != "" {
				return words.String()
			} else if count == longest {
				return words.String() + "…"
			}
			words.WriteString(token.After)
		}
	}
	return strings.TrimSpace(words.String())
}

func (s *Site) describe(work workSummary) string {
	parts := []string{work.Title, work.Subtitle, work.Composer, work.Incipit, s.edition.Config.Title}
	return strings.Join(slices.DeleteFunc(slices.Compact(parts), func(part string) bool { return part == "" }), " · ")
}

func (s *Site) workList() workListPage {
	list := workListPage{Count: len(s.edition.Works)}
	for _, work := range s.edition.Works {
		if n := len(list.Groups); n == 0 || list.Groups[n-1].Name != work.Group {
			list.Groups = append(list.Groups, workGroup{Name: work.Group})
		}
		group, summary := &list.Groups[len(list.Groups)-1], s.summarize(work)
		group.Works = append(group.Works, summary)
		if summary.Notation != "" {
			list.WithMusic++
		}
	}
	return list
}

func (s *Site) planWorkList() {
	list, intro := s.workList(), s.content.page("works/")
	s.units = append(s.units, unit{
		name: "the list of works", key: func() string { return digest(list, intro.key()) },
		pages: []page{{"works/", "works", func(r *rendering) (any, error) {
			data := list
			var err error
			data.frame = r.frame
			data.Content, err = s.introduce(r, intro, "nav.works")
			return data, err
		}}},
	})
}
