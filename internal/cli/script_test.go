package cli_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"variorum/internal/cli"
	"variorum/internal/testenv"
)

// TestMain lets the tests run this binary as the command variorum.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"variorum": func() {
		os.Exit(cli.Run(os.Args[1:], cli.Environment{Stdout: os.Stdout, Stderr: os.Stderr}))
	}})
}

// TestScripts runs the terminal transcripts in testdata/scripts. $STARTER is the starter edition.
func TestScripts(t *testing.T) {
	modules, _ := testenv.Tools(t).Modules()
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Setenv("VARIORUM_PACKAGES", modules)
			env.Setenv("STARTER", testenv.Root())
			return nil
		},
	})
}

func TestExitStatus(t *testing.T) {
	for want, lines := range map[int][][]string{
		0: {{"--version"}, {"build", "--help"}, {"completion", "bash"}},
		1: {{"build", "--source", t.TempDir()}, {"import", "kuiscima", t.TempDir()}},
		2: {{"biuld"}, {"build", "--sorce", "x"}, {"build", "x"}, {"build", "--shard", "0/2"}, {"build", "--shard", "3/2"}, {"import"}, {"add", "../x", "y"}, {"check", "--format", "xml"}, {"import", "kuiscima", ".", "--zones-only", "wu"}},
	} {
		for _, args := range lines {
			if got := cli.Run(args, cli.Environment{Stdout: t.Output(), Stderr: t.Output()}); got != want {
				t.Errorf("%v: exit status %d, want %d", args, got, want)
			}
		}
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	help := func(command string) string {
		var out strings.Builder
		cli.Run(append(strings.Fields(command), "--help"), cli.Environment{Stdout: &out, Stderr: t.Output()})
		return out.String()
	}
	commands := []string{"", "import kuiscima", "import ftempo"}
	_, listed, _ := strings.Cut(help(""), "Available Commands:\n")
	listed, _, _ = strings.Cut(listed, "\n\n")
	for line := range strings.Lines(listed) {
		commands = append(commands, strings.Fields(line)[0])
	}
	for _, command := range commands {
		if _, examples, _ := strings.Cut(help(command), "Examples:\n"); command != "help" && !strings.Contains(examples, "variorum "+command) {
			t.Errorf("%q has no example", command)
		}
	}
	if !slices.Contains(commands, "build") {
		t.Errorf("the commands are not listed: %v", commands)
	}
}
