package cli

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/build"
)

func buildCommand(a *app) *cobra.Command {
	builder := build.Builder{Brief: true}
	var share string
	cmd := &cobra.Command{
		Use:     "build",
		Short:   "Read, collate, export and index the edition, and write its site",
		Example: "  variorum build\n  variorum build --source ../jiangkui --base-url https://example.org/jiangkui/\n  variorum build --shard 2/8",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if _, err := url.Parse(builder.BaseURL); err != nil {
				return usagef("--base-url %q is not an address; write one such as https://example.org/edition/", builder.BaseURL)
			}
			start := time.Now()
			builder.Source, builder.Progress = a.source, a.Stderr
			if cmd.Flags().Changed("shard") {
				return a.readShare(cmd.Context(), &builder, share)
			}
			report, err := builder.Build(cmd.Context())
			if faults, ok := errors.AsType[edition.Faults](err); ok {
				return fmt.Errorf("%w\n%s. The site is as it was", faults, countFaults(faults))
			}
			if err != nil {
				return err
			}
			if warnings := report.Summary.Warnings; len(warnings) > 0 {
				a.say("%v", warnings)
			}
			a.summarize(report, time.Since(start))
			return nil
		},
	}
	cmd.Flags().StringVarP(&builder.Destination, "destination", "d", "", "the folder to write the site to (default: public/ in the edition)")
	cmd.Flags().StringVarP(&builder.BaseURL, "base-url", "b", "", "the address at which the site is published")
	cmd.Flags().StringVar(&share, "shard", "", "only read share I/N of the scans into the cache, and make no site")
	return cmd
}

// builder is for the commands that need the collated edition and make no site.
func (a *app) builder() *build.Builder { return &build.Builder{Source: a.source, Progress: a.Stderr} }

func (a *app) summarize(report *build.Report, took time.Duration) {
	s := report.Summary
	a.print("Built %s in %.1f s: %s, %d written, %d removed.", report.Destination, took.Seconds(), count(report.Files, "file", "files"), report.Written, report.Removed)
	a.print("%s (%d with music), %s, %s.", count(s.Works, "work", "works"), s.WithMusic,
		count(s.Witnesses, "witness", "witnesses"), count(s.Entries, "apparatus entry", "apparatus entries"))
	if s.Machine > 0 {
		a.print("%s, %d of them doubtful; review them with `variorum serve`.", count(s.Machine, "unchecked machine reading", "unchecked machine readings"), s.Doubtful)
	}
}

func (a *app) readShare(ctx context.Context, builder *build.Builder, share string) error {
	shard, err := build.ParseShard(share)
	if err != nil {
		return usagef("--shard: %v", err)
	}
	read, err := builder.ReadShare(ctx, shard)
	if err == nil {
		a.print("Share %d of %d is in %s: %s read. No site was made.", shard.Number, shard.Of,
			filepath.Join(a.source, build.CacheFolder, "readings"), count(read.PagesRead, "page", "pages"))
	}
	return err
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
