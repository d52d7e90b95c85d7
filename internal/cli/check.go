package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/cache"
)

func checkCommand(a *app) *cobra.Command {
	var format string
	var strict bool
	cmd := &cobra.Command{
		Use:     "check",
		Short:   "Report every fault in the edition's files, without building the site",
		Example: "  variorum check\n  variorum check --format gitlab > code-quality.json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if format == "" && os.Getenv("GITHUB_ACTIONS") == "true" {
				format = "github"
			}
			report := map[string]func(edition.Faults){"text": a.printFaults, "github": a.annotateGitHub, "gitlab": a.annotateGitLab}[cmp.Or(format, "text")]
			if report == nil {
				return usagef("--format is text, github or gitlab, not %q", format)
			}
			faults, err := a.builder().Check(cmd.Context())
			if err != nil {
				return err
			}
			report(faults)
			if faults.Err() != nil || strict && len(faults) > 0 {
				return errors.New(countFaults(faults) + ".")
			}
			a.say("%s.", countFaults(faults))
			return nil
		},
	}
	cmd.Flags().StringVar(&format, "format", "", "text, github (annotations) or gitlab (a code quality report); default: github in GitHub Actions, otherwise text")
	cmd.Flags().BoolVar(&strict, "strict", false, "fail on warnings too")
	return cmd
}

func (a *app) printFaults(faults edition.Faults) {
	for _, fault := range faults {
		a.print("%v", fault)
	}
}

// fromHere gives a fault's file as CI wants it: from the folder that the command runs in.
func (a *app) fromHere(fault edition.Fault) string {
	return filepath.ToSlash(filepath.Join(a.source, fault.File))
}

func (a *app) annotateGitHub(faults edition.Faults) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer(":", "%3A", ",", "%2C")
	for _, fault := range faults {
		level := "error"
		if fault.Warning {
			level = "warning"
		}
		a.print("::%s file=%s,line=%d::%s", level, property.Replace(data.Replace(a.fromHere(fault))), max(fault.Line, 1), data.Replace(fault.Message))
	}
}

func (a *app) annotateGitLab(faults edition.Faults) {
	issues := []map[string]any{}
	for _, fault := range faults {
		severity := "blocker"
		if fault.Warning {
			severity = "minor"
		}
		issues = append(issues, map[string]any{
			"description": fault.Message, "check_name": "variorum", "severity": severity, "fingerprint": cache.Key(fault.Error()),
			"location": map[string]any{"path": a.fromHere(fault), "lines": map[string]int{"begin": max(fault.Line, 1)}},
		})
	}
	report, _ := json.MarshalIndent(issues, "", "  ") // strings and numbers always encode
	a.print("%s", report)
}
