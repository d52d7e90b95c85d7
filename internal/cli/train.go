package cli

import (
	"context"
	"errors"
	"image"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/evaluate"
	"variorum/internal/scan"
	"variorum/recognizer"
)

// lesson is a scan with the signs on it to learn from.
type lesson struct {
	file  string
	signs []edition.Sign
}

func trainCommand(a *app) *cobra.Command {
	var imported bool
	cmd := &cobra.Command{
		Use:   "train [WITNESS…]",
		Short: "Adapt the recognizer to this edition's checked signs",
		Long: "Fit the recognizer to the signs that you have checked or corrected. The result is kept, in the edition's\n" +
			"models/ folder, only if it misreads fewer of the signs that were held out from fitting.",
		Example: "  variorum train\n  variorum train shanghai",
		RunE: func(cmd *cobra.Command, ids []string) error {
			ed, r, err := a.openRecognizer(cmd.Context(), "")
			if err != nil {
				return err
			}
			defer func() { _ = r.Close() }() // it holds only memory
			truths, err := gatherTruths(ed, ids)
			if err != nil {
				return err
			}
			lessons := lessonsOf(truths, imported)
			if len(lessons) == 0 {
				return errors.New("there is no checked sign on a scan to learn from; check some in `variorum serve`, or add --imported")
			}
			var failures error
			for _, name := range slices.Sorted(maps.Keys(lessons)) {
				failures = errors.Join(failures, a.train(cmd.Context(), r, name, lessons[name]))
			}
			return failures
		},
	}
	cmd.Flags().BoolVar(&imported, "imported", false, "learn from imported signs too")
	return cmd
}

// lessonsOf sorts the signs by the model that reads them.
func lessonsOf(truths []*evaluate.Truth, imported bool) map[string][]lesson {
	lessons := map[string][]lesson{}
	for _, truth := range truths {
		for _, page := range truth.Pages {
			signs := map[string][]edition.Sign{}
			for _, sign := range page.Signs {
				if imported || sign.Status == edition.Checked {
					signs[evaluate.Model(sign)] = append(signs[evaluate.Model(sign)], *sign)
				}
			}
			for name := range signs {
				lessons[name] = append(lessons[name], lesson{page.File, signs[name]})
			}
		}
	}
	return lessons
}

func (a *app) train(ctx context.Context, r *recognizer.Recognizer, name string, lessons []lesson) error {
	a.say("Learning %s from %s", name, count(len(lessons), "page", "pages"))
	var unread error
	result, err := r.Adapt(name, func(yield func(image.Image, []edition.Sign) bool) {
		for _, l := range lessons {
			img, err := scan.Open(l.file)
			if unread = errors.Join(unread, err); ctx.Err() != nil || (err == nil && !yield(img, l.signs)) {
				return
			}
		}
	})
	if errors.Is(err, errors.ErrUnsupported) {
		a.print("%s: its reader cannot be adapted, so nothing was changed.", name)
		return nil
	} else if err != nil {
		return err
	}
	verdict := "no better, so nothing was changed"
	if result.Kept {
		verdict = "kept as models/" + name + ".json; the next build uses it"
	}
	a.print("%s: of %s, %d misread before and %d after, each held out in turn: %s.", name, count(result.Signs, "sign", "signs"), result.Before, result.After, verdict)
	if result.Unknown > 0 {
		a.print("%s: left out %s that the model has no label for.", name, count(result.Unknown, "sign", "signs"))
	}
	return errors.Join(unread, ctx.Err())
}
