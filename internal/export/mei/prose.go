package mei

import "variorum/edition"

// prose gathers words that are not sung into paragraphs.
type prose struct {
	div, paragraph *node
}

func newProse(role edition.Role) *prose { return &prose{div: element("div", "type", string(role))} }

// write adds to the paragraph, which may end there.
func (p *prose) write(ends bool, content ...*node) {
	if p.paragraph == nil {
		p.paragraph = element("p")
		p.div.add(p.paragraph)
	}
	p.paragraph.add(content...)
	if ends {
		p.paragraph = nil
	}
}

// word writes one character or word of prose: bare text, unless it has a zone or is in doubt.
func (d *document) word(r reading) *node {
	sign := r.token.Sign(edition.TextLayer)
	if sign == nil {
		return nil
	}
	content := d.hedge(sign, plain(sign.Value))[0]
	if zone := d.zone(r.witness, sign); zone != "" {
		return element("seg", "facs", zone).add(content)
	}
	return content
}
