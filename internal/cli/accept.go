package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"variorum/internal/correct"
	"variorum/internal/suggest"
)

func acceptCommand(a *app) *cobra.Command {
	var which correct.Selection
	cmd := &cobra.Command{
		Use:   "accept WITNESS...",
		Short: "Record machine readings as checked, so that no new model changes them",
		Long: "Record machine readings as checked, so that no new model changes them.\n" +
			"A piece that the machine found on bare pages gets a transcription file; zones get lines in corrections.txt.",
		Example: "  variorum accept zhu --work 030-geximeiling\n  variorum accept shanghai --above 0.99",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, witnesses []string) error {
			if !(which.Above >= 0 && which.Above <= 1) {
				return usagef("--above is a confidence from 0 to 1, such as 0.99")
			}
			ed, err := a.builder().Prepare(cmd.Context())
			if err != nil {
				return err
			}
			if err := ed.Faults.Err(); err != nil {
				return err
			}
			var witnessIDs, workIDs []string
			for _, w := range ed.Witnesses {
				witnessIDs = append(witnessIDs, w.ID)
			}
			for _, w := range ed.Works {
				workIDs = append(workIDs, w.ID)
			}
			for _, id := range witnesses {
				if ed.Witness(id) == nil {
					return fmt.Errorf("unknown witness %q; %s", id, suggest.Remedy(id, witnessIDs))
				}
			}
			for _, id := range which.Works {
				if ed.Work(id) == nil {
					return fmt.Errorf("unknown work %q; %s", id, suggest.Remedy(id, workIDs))
				}
			}
			for _, id := range witnesses {
				accepted, err := correct.Accept(ed.Edition, id, ed.Found, which)
				if err != nil {
					return err
				}
				a.print("%s: %s recorded as checked.", id, count(accepted, "reading", "readings"))
			}
			return nil
		},
	}
	cmd.Flags().StringSliceVar(&which.Works, "work", nil, "only the readings in these works")
	cmd.Flags().Float64Var(&which.Above, "above", 0, "only the readings with at least this confidence")
	return cmd
}
