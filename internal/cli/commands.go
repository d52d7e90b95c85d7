package cli

import (
	"io"
	"io/fs"

	"github.com/spf13/cobra"
)

// Environment is what the program hands to its commands.
type Environment struct {
	Stdout, Stderr io.Writer
	// Starter holds the starter edition: config.yaml, content/ and sources/.
	Starter fs.FS
}

func commands(a *app) []*cobra.Command {
	return []*cobra.Command{
		// Making an edition.
		initCommand(a),
		importCommand(a),
		addCommand(a),
		acceptCommand(a),

		// Publishing it.
		serveCommand(a),
		buildCommand(a),
		checkCommand(a),

		// Reading scans.
		recognizeCommand(a),
		evaluateCommand(a),
		trainCommand(a),

		// Searching.
		searchCommand(a),
	}
}
