package build

import (
	"context"

	"variorum/internal/notation"
)

// recognize marks every unread zone as illegible.
func (p *Prepared) recognize(context.Context) error {
	for _, work := range p.Works {
		for _, t := range work.Transcriptions {
			for sign := range t.Signs() {
				if sign.Value == "" {
					sign.Value = notation.Illegible
				}
			}
		}
	}
	return nil
}
