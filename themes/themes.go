// Package themes holds the default theme. An edition overrides any of these files with one of
// the same path in its own themes folder.
package themes

import "embed"

// Default is the theme that is built into the program.
//
//go:embed templates styles scripts strings static
var Default embed.FS
