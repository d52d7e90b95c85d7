// Package cli is the command line. Each command has a file, and a line in [commands].
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

// Run carries out a command line and returns the exit status: 0 done, 1 the input is at fault
// or the work failed, 2 wrong usage.
func Run(args []string, env Environment) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	root := &cobra.Command{
		Use:           "variorum",
		Short:         "Build a digital critical edition of music from scans of its sources",
		Example:       "  variorum init my-edition\n  variorum serve --source my-edition",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	a := &app{Environment: env}
	root.PersistentFlags().StringVarP(&a.source, "source", "s", ".", "the edition's folder")
	root.AddCommand(commands(a)...)
	root.SetArgs(args)
	root.SetOut(env.Stdout)
	root.SetErr(env.Stderr)
	complete(root)
	// Cobra refuses flags and arguments before any command starts to work.
	started := false
	markStart(root, &started)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if _, wrong := errors.AsType[usageError](err); wrong || !started {
		a.say("%v\nRun `%s --help` for usage.", err, cmd.CommandPath())
		return 2
	}
	a.say("%v", err)
	return 1
}

func markStart(cmd *cobra.Command, started *bool) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		markStart(sub, started)
	}
}

// app is what every command shares.
type app struct {
	Environment
	source string
}

// say writes a line of progress or diagnosis to standard error.
func (a *app) say(format string, args ...any) { writeLine(a.Stderr, format, args...) }

// print writes a line of results to standard output.
func (a *app) print(format string, args ...any) { writeLine(a.Stdout, format, args...) }

func writeLine(w io.Writer, format string, args ...any) {
	_, _ = fmt.Fprintf(w, format+"\n", args...) // there is nowhere left to report a closed stream
}

// usageError is a mistake in the command line itself.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "0.1.0"
}
