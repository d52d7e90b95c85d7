package mei

import (
	"cmp"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
)

func (d *document) header(t *edition.Transcription) *node {
	config, title := &d.ed.Config, export.Title(d.work, t)
	editors := element("respStmt", "xml:id", editorID).add(textElement("resp", "Edited by"))
	for _, name := range config.Editors {
		editors.add(textElement("persName", name, "role", "editor"))
	}
	if len(config.Editors) == 0 {
		editors.add(textElement("name", "the editors"))
	}
	titles := element("titleStmt").add(
		element("title").add(plain(title)),
		textElement("title", d.work.Subtitle, "type", "subordinate"),
		textElement("title", export.Provenance(d.ed, t), "type", "desc"),
		textElement("composer", d.work.Composer),
		editors,
	)
	publication := element("pubStmt").add(
		textElement("publisher", config.Publisher),
		textElement("date", config.Date),
		textElement("identifier", d.workAddress(), "type", "URI"),
		element("availability").add(textElement("useRestrict", config.License)).orNil(),
	)
	sources := element("sourceDesc")
	for _, witness := range d.witnesses {
		sources.add(d.source(witness))
	}
	return element("meiHead").add(
		element("fileDesc").add(
			titles,
			element("editionStmt").add(textElement("edition", config.Version)).orNil(),
			publication,
			element("seriesStmt").add(textElement("title", config.Title)).orNil(),
			sources.orNil(),
		),
		element("encodingDesc").add(
			element("appInfo").add(element("application", "xml:id", recognizerID).add(textElement("name", "Variorum"))),
			d.principles(t),
		),
		element("workList").add(element("work").add(
			textElement("identifier", d.work.ID),
			element("title").add(plain(title)),
			textElement("composer", d.work.Composer),
			textElement("key", cmp.Or(t.Mode, d.work.Mode)),
		)),
	)
}

func (d *document) workAddress() string {
	if !strings.Contains(d.ed.Config.BaseURL, "://") {
		return ""
	}
	return strings.TrimSuffix(d.ed.Config.BaseURL, "/") + "/" + address("works/"+d.work.ID+"/")
}

func (d *document) source(w *edition.Witness) *node {
	description := element("bibl").add(
		textElement("identifier", w.Siglum, "type", "siglum"),
		textElement("title", w.Name),
		textElement("date", w.Date),
		textElement("repository", w.Repository),
		textElement("annot", strings.TrimSpace(w.Description), "type", "description"),
		textElement("annot", strings.TrimSpace(w.Credit), "type", "credit"),
		textElement("annot", export.Credit(d.work, w.ID), "type", "credit"),
		element("availability").add(textElement("useRestrict", strings.TrimSpace(w.Rights))).orNil(),
	)
	source := element("source", "xml:id", d.sources[w.ID], "label", w.Siglum).add(description)
	if w.Specimen {
		source.set("type", "specimen")
		description.add(textElement("annot", "A specimen, drawn as an example. It is not a historical source.", "type", "specimen"))
	} else if w.Modern {
		source.set("type", "modern")
	}
	return source
}

// principles tells a reader who has only this file how to take it.
func (d *document) principles(t *edition.Transcription) *node {
	var rules []string
	if d.critical {
		rule := "The edited text follows the majority of the witnesses"
		if base := d.ed.Witness(cmp.Or(d.work.Follow, d.ed.Config.Follow)); base != nil {
			rule = "The edited text follows " + base.Name + " where that witness has the work"
		}
		rules = append(rules, rule+". A lemma with @resp is the editors' choice; corr and supplied mark their emendations.",
			"Punctuation (in reg) and stanza breaks are the edited text's, and are not collated.")
	}
	if t.HasMusic() && t.Notation != "" {
		rules = append(rules, "The notation is "+t.Notation+". Each note's @label spells the original sign, from which its pitch is derived.")
	}
	if export.HasEditorialRhythm(t) {
		rules = append(rules, export.EditorialRhythm+" They stand in @dur.ppq; @dur only spaces the stemless notes.")
	}
	rules = append(rules, "A reading within unclear was made by the recognizer and is unchecked; @confidence is the probability that it is right.")
	declaration := element("editorialDecl")
	for _, rule := range rules {
		declaration.add(textElement("p", rule))
	}
	return declaration
}
