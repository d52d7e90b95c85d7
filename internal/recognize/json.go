package recognize

import (
	"bufio"
	"encoding/json"
	"io"
	"iter"

	"variorum/edition"
)

// pageHeader is a page of the public JSON document, bar its signs.
type pageHeader struct {
	Image   string   `json:"image"`
	Page    int      `json:"page,omitempty"`
	Width   int      `json:"width"`
	Height  int      `json:"height"`
	Notices []string `json:"notices,omitempty"`
	Error   string   `json:"error,omitempty"`
}

// sign always has its alternatives, so that a script need not test for them.
type sign struct {
	edition.Sign
	Alternatives []edition.Alternative `json:"alternatives"`
}

// WriteJSON writes the results as they come, with a line for each sign. A page that failed
// keeps its place, with an error and no signs.
func WriteJSON(w io.Writer, results iter.Seq[Result]) error {
	out := bufio.NewWriter(w)
	text, separator := []byte(`{"pages": [`), "\n"
	for result := range results {
		header := pageHeader{result.File, result.Number, result.Page.Width, result.Page.Height, result.Page.Notices, ""}
		if result.Err != nil {
			header.Error = result.Err.Error()
		}
		object, err := json.Marshal(header)
		if err != nil {
			return err
		}
		text = append(append(append(text, separator...), object[:len(object)-1]...), `,"signs":[`...)
		for i, read := range withLayout(result.Page) {
			if read.Kind == edition.Note {
				read.Voice = max(read.Voice, 1)
			}
			line, err := json.Marshal(sign{read, append([]edition.Alternative{}, read.Alternatives...)})
			if err != nil {
				return err
			}
			if i > 0 {
				text = append(text, ',')
			}
			text = append(append(text, "\n  "...), line...)
		}
		if _, err := out.Write(append(text, "]}"...)); err != nil {
			return err
		}
		text, separator = text[:0], ",\n"
	}
	if _, err := out.Write(append(text, "\n]}\n"...)); err != nil {
		return err
	}
	return out.Flush()
}
