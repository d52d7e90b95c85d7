package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	code, links := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`"), regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	notInAnchor := regexp.MustCompile(`[^\pL\d -]`)
	pages, _ := filepath.Glob("docs/*.md")
	cards, _ := filepath.Glob("recognizer/models/*.md")
	readme := read(t, "README.md")
	for _, page := range append(append(pages, cards...), "README.md") {
		if filepath.Dir(page) == "docs" && !strings.Contains(readme, "("+filepath.ToSlash(page)) {
			t.Errorf("the README does not list %s", page)
		}
		for _, link := range links.FindAllStringSubmatch(code.ReplaceAllString(read(t, page), ""), -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if info, err := os.Stat(target); err == nil && info.IsDir() {
				continue
			}
			found := link[2] == ""
			for line := range strings.Lines(read(t, target)) {
				heading := strings.TrimSpace(notInAnchor.ReplaceAllString(strings.ToLower(line), ""))
				found = found || strings.HasPrefix(line, "#") && strings.ReplaceAll(heading, " ", "-") == link[2]
			}
			if !found {
				t.Errorf("%s: %s has no heading for #%s", page, target, link[2])
			}
		}
	}
}

func TestTheArchitecturePageHasEveryPackage(t *testing.T) {
	page := read(t, "docs/architecture.md")
	for file := range testenv.Tree(t, "internal") {
		if folder, _, _ := strings.Cut(file, "/"); !strings.Contains(page, "`internal/"+folder) {
			t.Fatalf("internal/%s is not there", folder)
		}
	}
	for _, named := range regexp.MustCompile("`((?:internal|recognizer|themes)/[a-z/]+)").FindAllStringSubmatch(page, -1) {
		if _, err := os.Stat(named[1]); err != nil {
			t.Error(err)
		}
	}
}

func read(t *testing.T, file string) string {
	data, err := os.ReadFile(file)
	if err != nil {
		t.Error(err)
	}
	return string(data)
}
