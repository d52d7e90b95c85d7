package notation

import "variorum/edition"

// Typed is a notation in which people already type whole pieces by a convention of their own.
// Such a file is kept as it is, as sources/<witness>/scores/<id>.<notation>.txt.
type Typed interface {
	Notation
	// Recognizes reports whether a text looks like this convention, for when no notation is named.
	Recognizes(text string) bool
	// ReadTyped returns the works in a file, each with one transcription and with what the file
	// says of its title and the like. Their ids are id, or begin with it.
	ReadTyped(id, file, text string) ([]*edition.Work, edition.Faults)
}
