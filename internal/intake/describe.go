package intake

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/textfile"
)

// ErrNoNotation says that scans were added to a witness whose notation nobody has named.
var ErrNoNotation = errors.New("say how the scans are notated, such as --notation staff or --notation suzipu,lulupu")

const newWitness = `format: 1
siglum: %q
name: %[1]q
# Readers see these on the witness's page; remove the # to fill one in.
# date:
# repository:
# description:
# rights:
`

// described returns a witness as its witness.yaml has it, if there is one.
func described(dir, witness string) (w edition.Witness, err error) {
	file := edition.WitnessFile(witness)
	text, _ := textfile.Read(filepath.Join(dir, file))
	if _, _, faults := edition.FrontMatter(file, "---\n"+strings.TrimPrefix(text, "---\n")+"\n---\n", &w); faults.Err() != nil {
		return w, fmt.Errorf("%s has faults, so nothing was added; `variorum check` lists them", file)
	}
	return w, nil
}

func readsPages(dir, witness string) bool {
	w, _ := described(dir, witness)
	return w.ReadPages
}

// describe returns the change to witness.yaml for pages to read, or for encoded scores. It touches
// only the lines that it must.
func describe(dir string, r Request, pages, encoded bool) (func(string) (string, error), error) {
	file := edition.WitnessFile(r.Witness)
	w, err := described(dir, r.Witness)
	if err != nil {
		return nil, err
	}
	if pages && len(w.Notations)+len(r.Notations) == 0 {
		return nil, ErrNoNotation
	}
	all := slices.Clone(w.Notations)
	for _, name := range r.Notations {
		if !slices.Contains(all, name) {
			all = append(all, name)
		}
	}
	return func(text string) (string, error) {
		if strings.TrimSpace(text) == "" {
			text = fmt.Sprintf(newWitness, r.Witness)
		}
		if len(all) > len(w.Notations) {
			text = setKey(text, "notations", "["+strings.Join(all, ", ")+"]")
		}
		if w.Direction == "" && len(w.Notations) == 0 && (encoded || slices.ContainsFunc(r.Notations, isHorizontal)) {
			text = setKey(text, "direction", "ltr")
		}
		if pages && len(r.Notations) > 0 && !w.ReadPages {
			text = setKey(text, "read_pages", "true")
		}
		if err := yaml.Unmarshal([]byte(text), new(any)); err != nil {
			return "", fmt.Errorf("%s: the files were added, but this one could not be changed; set notations and read_pages in it by hand", file)
		}
		return text, nil
	}, nil
}

func isHorizontal(name string) bool {
	n, _ := notations.Named(name)
	_, ok := n.(notation.Horizontal)
	return ok
}

// setKey replaces a top-level key's value, keeping a remark on its line, or adds the key.
func setKey(text, key, value string) string {
	old := regexp.MustCompile(`(?m)^` + key + `[:：][^#\n]*?( +#.*)?$(\n *- .*)*`)
	if old.MatchString(text) {
		return old.ReplaceAllString(text, key+": "+value+"$1")
	}
	return strings.TrimRight(text, "\n") + "\n" + key + ": " + value + "\n"
}
