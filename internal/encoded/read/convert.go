package read

import (
	"context"
	"errors"
	"maps"
	"regexp"
	"strconv"
	"strings"
	"time"

	"variorum/internal/encoded/read/abc"
	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
	"variorum/internal/verovio"
)

// File is what an encoded file holds.
type File struct {
	Format string
	// Score is the file's own text: where it has an apparatus, the lemmas.
	Score *score.Score
	// Sources and Apparatus are those of an MEI file that has app elements.
	Sources   []Source
	Apparatus []App
	// Warnings say what the conversion passed over.
	Warnings []string
}

// Read takes a file's bytes and its extension. The worker must be able to read Humdrum, and is
// not asked about MEI or ABC. If the file is at fault the error is a [*textfile.Error].
func Read(ctx context.Context, worker *verovio.Worker, data []byte, extension string) (*File, error) {
	o, err := open(data, extension)
	if err != nil {
		return nil, err
	}
	var alterations map[string]alteration
	switch o.format {
	case MEI:
		return newDocument(o.tree, MEI).file()
	case ABC:
		root, omitted, err := abc.ToMEI(string(o.text))
		if err != nil {
			return nil, err
		}
		f, err := newDocument(&xmltree.Tree{Root: root}, ABC).file()
		if err == nil {
			maps.Copy(f.Score.Omitted, omitted)
		}
		return f, err
	case Kern:
		if err = checkSpines(string(o.text)); err == nil {
			o.text, alterations = []byte(keepMarks(string(o.text))), kernAlterations(string(o.text))
		}
	case MusicXML, MXL:
		o.text, alterations = prepareMusicXML(o.tree.Root)
	}
	if err != nil {
		return nil, err
	}
	tree, warnings, err := convert(ctx, worker, o)
	if err != nil {
		return nil, err
	}
	d := newDocument(tree, o.format)
	d.alterations = alterations
	f, err := d.file()
	if err == nil {
		if f.Warnings = warnings; o.format == Kern {
			addHeadings(f.Score, string(o.text))
		}
	}
	return f, err
}

// Tree parses an MEI file.
func Tree(data []byte) (*xmltree.Tree, error) {
	o, err := open(data, MEI)
	if err == nil && o.format != MEI {
		err = errUnknown
	}
	return o.tree, err
}

var (
	logLine   = regexp.MustCompile(`(?i)\bline (\d+)`)
	logPrefix = regexp.MustCompile(`^\[(?:Warning|Error)\] *`)
	// These concern what is not read in any case.
	harmless = regexp.MustCompile(`(?i)expansion|unterminated|font|layout`)
)

func convert(ctx context.Context, worker *verovio.Worker, o opened) (*xmltree.Tree, []string, error) {
	const patience = 2 * time.Minute
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	from := map[string]string{Kern: "humdrum", MXL: "musicxml", MusicXML: "musicxml", PAE: "pae"}[o.format]
	answer, err := worker.Do(limited, verovio.Request{Data: string(o.text), Convert: true, Options: map[string]any{"inputFrom": from, "breaks": "none", "xmlIdSeed": 1}})
	if refusal, ok := errors.AsType[*verovio.Refusal](err); ok {
		line := 0
		if m := logLine.FindStringSubmatch(refusal.Log); m != nil && o.tree == nil {
			line, _ = strconv.Atoi(m[1]) // 0 if it is too large
		}
		return nil, nil, problem(line, "this could not be read as %s (%.300s); mend it, or export it again", from, strings.Join(strings.Fields("Verovio stopped "+refusal.Log), " "))
	} else if err != nil && ctx.Err() == nil && limited.Err() != nil {
		return nil, nil, problem(0, "this was not converted within %v; split it into movements, or export it as MEI", patience)
	} else if err != nil {
		return nil, nil, err
	}
	var warnings []string
	said := map[string]bool{}
	for _, line := range answer.Log {
		const most = 5
		if line = strings.TrimSpace(line); logPrefix.MatchString(line) && !harmless.MatchString(line) && !said[line] && len(warnings) < most {
			said[line], warnings = true, append(warnings, logPrefix.ReplaceAllString(line, ""))
		}
	}
	tree, err := xmltree.Parse([]byte(answer.Results[0]))
	if err != nil {
		return nil, nil, problem(0, "Verovio's conversion of this to MEI is not sound (%v); export it as MEI or MusicXML", err)
	}
	return tree, warnings, nil
}
