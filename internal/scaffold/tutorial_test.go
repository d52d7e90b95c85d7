package scaffold_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

// Every command and file is taken from the tutorial, bar serve, which does not end by itself.
func TestTheTutorial(t *testing.T) {
	testenv.Tools(t)
	testenv.Program(t, "git")
	blocks := regexp.MustCompile("(?s)(?:\n`([^`\n]+)`\n\n)?```\\w+\n(.*?)```")
	script := ""
	for _, block := range blocks.FindAllStringSubmatch(testenv.Tree(t, filepath.Join(testenv.Root(), "docs"))["tutorial.md"], -1) {
		if file := block[1]; file != "" {
			script += "mkdir -p " + filepath.Dir(file) + "\ncat >" + file + " <<'END'\n" + block[2] + "END\n"
		} else {
			script += strings.ReplaceAll(block[2], "variorum serve\n", "")
		}
	}
	dir := t.TempDir()
	out := run(t, dir, testenv.Program(t, "bash"), "-ec", script)
	if strings.Count(out, "warning: ") != 1 || !strings.Contains(out, "warning: the mode") {
		t.Errorf("a newcomer should meet only the warning that the tutorial foretells:\n%s", out)
	}
	site := testenv.Tree(t, filepath.Join(dir, "songs", "public"))
	page, collation := site["works/geximeiling/index.html"], site["works/geximeiling/collation.json"]
	if !strings.Contains(page, "The second stanza has 工") || site["works/yuexiang/second.mid"] == "" || strings.Contains(collation, `"machine"`) {
		t.Errorf("the site lacks the decision or the second work, or a reading is unchecked:\n%s", out)
	}
}
