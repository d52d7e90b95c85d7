// Variorum builds digital critical editions of music from scans of their sources.
package main

import (
	"embed"
	"os"

	"variorum/internal/cli"
)

// starter is the edition at the root of this repository, which `init` copies.
//
//go:embed config.yaml all:content sources
var starter embed.FS

func main() {
	os.Exit(cli.Run(os.Args[1:], cli.Environment{Stdout: os.Stdout, Stderr: os.Stderr, Starter: starter}))
}
