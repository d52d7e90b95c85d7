package review

import (
	"variorum/internal/build"
	"variorum/internal/review/likeness"
)

func hasModel(string) bool { return false }

func embedding(*build.Prepared, string) (likeness.Job, error) {
	return likeness.Job{}, missing("There is no recognizer yet.")
}
