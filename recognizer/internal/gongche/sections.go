package gongche

import "variorum/edition"

// Sections joins signs in reading order, each with the role at its index.
func Sections(signs []edition.Sign, roles string) []edition.Section {
	var sections []edition.Section
	add := func(role edition.Role, token edition.Token) {
		if len(sections) == 0 || sections[len(sections)-1].Role != role {
			sections = append(sections, edition.Section{Role: role})
		}
		sections[len(sections)-1].Tokens = append(sections[len(sections)-1].Tokens, token)
	}
	section, index := -1, -1 // of the last syllable
	for i := range signs {
		var syllable *edition.Token
		if section >= 0 {
			syllable = &sections[section].Tokens[index]
		}
		switch sign, role := &signs[i], Role(roles[i]); {
		case role == Pitch && syllable != nil && syllable.Note == nil:
			syllable.Note = sign
		case role == Pitch:
			add(edition.Lyrics, edition.Token{Note: sign, Melisma: syllable != nil})
		case role == Sung:
			add(edition.Lyrics, edition.Token{Text: sign})
			section, index = len(sections)-1, len(sections[len(sections)-1].Tokens)-1
		case role == Division && syllable != nil:
			syllable.After = punctuation[sign.Value]
		case role == Heading:
			add(edition.Title, edition.Token{Text: sign})
		case role == Gloss:
			add(edition.Other, edition.Token{Text: sign})
		}
	}
	return sections
}
