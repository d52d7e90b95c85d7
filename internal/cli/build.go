package cli

import (
	"fmt"
	"net/url"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/build"
)

func buildCommand(a *app) *cobra.Command {
	var builder build.Builder
	cmd := &cobra.Command{
		Use:     "build",
		Short:   "Read, collate, export and index the edition, and write its site",
		Example: "  variorum build\n  variorum build --source ../jiangkui --base-url https://example.org/jiangkui/",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if _, err := url.Parse(builder.BaseURL); err != nil {
				return usagef("--base-url %q is not an address; write one such as https://example.org/edition/", builder.BaseURL)
			}
			start := time.Now()
			builder.Source, builder.Progress = a.source, a.Stderr
			report, err := builder.Build(cmd.Context())
			if faults, ok := err.(edition.Faults); ok {
				return fmt.Errorf("%w\n%s. The site is as it was", faults, countFaults(faults))
			}
			if err != nil {
				return err
			}
			if len(report.Faults) > 0 {
				a.say("%v", report.Faults)
			}
			a.summarize(report, time.Since(start))
			return nil
		},
	}
	cmd.Flags().StringVarP(&builder.Destination, "destination", "d", "", "the folder to write the site to (default: public/ in the edition)")
	cmd.Flags().StringVarP(&builder.BaseURL, "base-url", "b", "", "the address at which the site is published")
	return cmd
}

// builder is for the commands that need the collated edition and make no site.
func (a *app) builder() *build.Builder { return &build.Builder{Source: a.source, Progress: a.Stderr} }

func (a *app) summarize(report *build.Report, took time.Duration) {
	var music, entries, machine, doubtful int
	for _, work := range report.Works {
		if work.Collation == nil {
			continue
		}
		if work.Edited.HasMusic() {
			music++
		}
		for _, passage := range work.Collation.Passages {
			entries += len(passage.Apparatus)
		}
		for _, t := range work.Transcriptions {
			for sign := range t.Signs() {
				if sign.Status == edition.Machine {
					machine++
				}
				if sign.Doubtful(report.Config.Recognition.DoubtBelow) {
					doubtful++
				}
			}
		}
	}
	a.print("Built %s in %.1f s: %s, %d written, %d removed.", report.Destination, took.Seconds(), count(report.Files, "file", "files"), report.Written, report.Removed)
	a.print("%s (%d with music), %s, %s.", count(len(report.Works), "work", "works"), music,
		count(len(report.Witnesses), "witness", "witnesses"), count(entries, "apparatus entry", "apparatus entries"))
	if machine > 0 {
		a.print("%s, %d of them doubtful; review them with `variorum serve`.", count(machine, "unchecked machine reading", "unchecked machine readings"), doubtful)
	}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

func countFaults(faults edition.Faults) string {
	warnings := 0
	faults = faults.Sorted()
	for _, fault := range faults {
		if fault.Warning {
			warnings++
		}
	}
	return strings.Join([]string{count(len(faults)-warnings, "fault", "faults"), count(warnings, "warning", "warnings")}, " and ")
}
