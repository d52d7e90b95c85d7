package edition

import (
	"slices"
	"strings"
)

// WorkFile returns the path of a work's front matter and commentary.
func WorkFile(work string) string { return "content/works/" + work + ".md" }

// FrontMatter decodes the YAML between the --- lines that may open a Markdown file into the
// struct that into points to. It returns the rest of the text and the line where that starts.
func FrontMatter(file, text string, into any) (body string, start Location, faults Faults) {
	body, start, _ = frontMatter(file, text, into, &faults)
	return body, start, faults
}

func frontMatter(file, text string, into any, faults *Faults) (string, Location, *yamlDocument) {
	all := strings.SplitAfter(text, "\n")
	doc, start := &yamlDocument{start: Location{File: file}}, 0
	isRule := func(line string) bool { return strings.TrimRight(narrow(line), " \t\n") == "---" }
	if first := slices.IndexFunc(all, func(line string) bool { return strings.TrimSpace(line) != "" }); first >= 0 && isRule(strings.TrimSpace(all[first])) {
		length := slices.IndexFunc(all[first+1:], isRule)
		if length < 0 {
			faults.Add(Location{file, first + 1}, "the front matter is not closed; end it with a line of ---")
			return "", Location{file, 1}, doc
		}
		doc, start = decodeYAML(strings.Join(all[first+1:][:length], ""), Location{file, first + 2}, into, faults), first+length+2
	}
	body, at := strings.Join(all[start:], ""), Location{file, start + 1}
	if !checkProse(body, at, faults) {
		body = ""
	}
	return body, at, doc
}

// work returns the work with an id, starting it if no file has spoken of it yet.
func (l *loader) work(id string) *Work {
	if l.works[id] == nil {
		l.works[id] = &Work{ID: id}
		l.Works = append(l.Works, l.works[id])
	}
	return l.works[id]
}

func (l *loader) workPages() {
	const folder = "content/works"
	for _, entry := range l.list(folder) {
		file := folder + "/" + entry.Name()
		id, suffix, _ := strings.Cut(idOf(entry.Name()), ".")
		suffix = strings.ToLower(suffix)
		if id == "_index" || entry.IsDir() {
			continue
		}
		if suffix != "md" && suffix != "decisions.txt" {
			if strings.HasSuffix(suffix, "txt") || strings.HasSuffix(suffix, "md") {
				l.faults.Warn(Location{File: file}, "this is not read; name it %s.md or %s.decisions.txt", id, id)
			}
			continue
		}
		text, err := readText(l.Dir, file, &l.faults)
		if !l.checkID(file, id) || err != nil {
			continue
		}
		work := l.work(id)
		if suffix == "md" {
			var doc *yamlDocument
			work.Commentary, work.Origin, doc = frontMatter(file, text, work, &l.faults)
			work.ModeOrigin = doc.at("mode")
			l.checkFollow(doc.at("follow"), work.Follow)
			continue
		}
		work.Decisions = parseDecisions(file, text, &l.faults)
		for _, d := range work.Decisions {
			checkWord(d.Origin, "witness", d.Anchor.Witness, l.witnessIDs(), &l.faults)
			if d.Action == Choose {
				checkWord(d.Origin, "witness", d.Value, l.witnessIDs(), &l.faults)
			}
		}
	}
}
