package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"variorum/indexer"
	"variorum/internal/build"
	"variorum/internal/melody"
)

const searchHelp = `Search the edition as it was last built, and its collections.

QUERY is a motif of three notes or more, or some words. A motif is found in any
transposition: exactly first, and then with one wrong, missing or extra note.

  notes     F4 Ab4 G4 F4    a note without an octave lies nearest to the one before
  cipher    5, 6, 1 2 3 1'  , is the octave below and ' the octave above
  gongche   上 尺 工 六 上+
  suzipu    上 工 尺 上 合
  contour   *UDDR           up, down, repeat
  text      揚州            any part of a title, lyric or commentary, in any form

--id and --codestring find whole melodies like one, by Jaccard distance.`

func searchCommand(a *app) *cobra.Command {
	var query indexer.Query
	var codestring, format string
	cmd := &cobra.Command{
		Use:   "search [QUERY]",
		Short: "Find a motif, a like melody or words in the built edition",
		Long:  searchHelp,
		Example: "  variorum search F4 Ab4 G4 F4 C4 --witness lu\n  variorum search 揚州\n" +
			"  variorum search --id 030-geximeiling --format json",
		RunE: func(cmd *cobra.Command, args []string) error {
			query.Text = strings.Join(args, " ")
			if err := checkSearch(query, codestring, format); err != nil {
				return err
			}
			if codestring != "" {
				query.Text, query.As, query.Like = codestring, "codestring", true
			}
			index, err := indexer.Open(build.IndexFolder(a.source))
			if err != nil {
				return err
			}
			defer func() { _ = index.Close() }()
			answer, err := index.Search(cmd.Context(), query)
			if err != nil {
				return err
			}
			if format == "json" {
				encoder := json.NewEncoder(a.Stdout)
				encoder.SetEscapeHTML(false)
				encoder.SetIndent("", "  ")
				return encoder.Encode(answer)
			}
			a.printAnswer(query, answer)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&query.As, "as", "", "how to read QUERY: text, "+strings.Join(melody.Spellings, ", ")+" (default: by its look)")
	flags.BoolVar(&query.Exact, "exact", false, "allow no wrong, missing or extra note")
	flags.BoolVar(&query.Like, "like", false, "take QUERY as a whole melody, and search by likeness")
	flags.StringVar(&codestring, "codestring", "", "find melodies like this F-TEMPO codestring")
	flags.StringVar(&query.ID, "id", "", "find melodies like this one: WORK, WORK/WITNESS or a page of a collection")
	flags.StringSliceVar(&query.Witnesses, "witness", nil, `search only this witness, or "edited" for the edited text`)
	flags.StringSliceVar(&query.Notations, "notation", nil, "search only pieces in this notation")
	flags.StringSliceVar(&query.Modes, "mode", nil, "search only pieces in this mode")
	flags.StringSliceVar(&query.Collections, "collection", nil, "search only this collection or library")
	flags.IntVar(&query.Limit, "limit", 20, "the most results to give")
	flags.StringVar(&format, "format", "text", "text or json")
	return cmd
}

func checkSearch(query indexer.Query, codestring, format string) error {
	given := 0
	for _, value := range []string{query.Text, query.ID, codestring} {
		if strings.TrimSpace(value) != "" {
			given++
		}
	}
	switch {
	case given == 0:
		return usagef("there is nothing to search for; type three notes or more (F4 Ab4 G4) or some words, or give --id or --codestring")
	case given > 1:
		return usagef("give only one of QUERY, --id and --codestring")
	case format != "text" && format != "json":
		return usagef("--format is text or json, not %q", format)
	case query.Limit < 1:
		return usagef("--limit is %d; give 1 or more", query.Limit)
	}
	return nil
}

// matchNames says how a passage differs from the query.
var matchNames = map[string]string{
	"diatonic": "other accidentals", "wrong": "one wrong note", "missing": "one note missing from the query",
	"extra": "one extra note in the query", "shared": "longest in common",
}

func (a *app) printAnswer(query indexer.Query, answer *indexer.Answer) {
	if len(answer.Notes) > 0 && answer.Words == 0 {
		a.say("Read as %s: %s. For words, add --as text.", answer.As, strings.Join(answer.Notes, " "))
	}
	for _, result := range answer.Results {
		heading := result.ID + "  " + result.Title
		if l := result.Likeness; l != nil {
			heading = fmt.Sprintf("%.4f  %s  (%d of %d words)", l.Jaccard, strings.TrimSpace(heading), l.Shared, l.Words)
		}
		a.print("%s", strings.TrimSpace(heading))
		a.printPassages(result)
	}
	switch {
	case answer.More:
		a.say("These are the first %d; raise --limit for more.", len(answer.Results))
	case len(answer.Results) > 0:
	case answer.As == "text":
		a.say("No text has %q. For a melody, put spaces between the notes, such as F4 Ab4 G4.", query.Text)
	default:
		a.say("No melody matches. Try other or fewer notes, or fewer filters.")
	}
}

func (a *app) printPassages(result indexer.Result) {
	const mostPrinted = 3
	for i, passage := range result.Passages {
		if i == mostPrinted {
			a.print("    and %d more", len(result.Passages)-i)
			break
		}
		where := cmp.Or(result.Role, fmt.Sprintf("notes %d-%d", passage.First, passage.Last))
		if name := matchNames[passage.Match]; name != "" {
			where += ", " + name
		}
		if passage.Machine {
			where += ", machine reading"
		}
		a.print("    %s: %s", where, passage.Excerpt)
	}
}
