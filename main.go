// Variorum builds digital critical editions of music from scans of their sources.
package main

import (
	"os"

	"variorum/internal/cli"
)

func main() {
	os.Exit(cli.Run(os.Args[1:], cli.Environment{Stdout: os.Stdout, Stderr: os.Stderr}))
}
