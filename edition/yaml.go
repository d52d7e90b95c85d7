package edition

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"variorum/internal/suggest"
	"variorum/internal/textfile"
)

// yamlDocument remembers where the keys of a YAML text stand.
type yamlDocument struct {
	text  string
	start Location
	lines map[string]int // by the path of keys, joined with dots
	sound bool
}

// at returns the line of a key, or the file as a whole if the key is not in it.
func (d *yamlDocument) at(keys ...string) Location {
	return Location{d.start.File, d.lines[strings.Join(keys, ".")]}
}

var (
	yamlLine = regexp.MustCompile(`(?s)^(?:yaml: )?line (\d+): (.*)`)
	// A Chinese keyboard types a full-width colon after a key.
	wideColon = regexp.MustCompile(`(?m)^( *[a-z_]+)： *`)
)

// decodeYAML fills a struct from text that begins at start, and reports every unknown key and
// ill-typed value.
func decodeYAML(text string, start Location, into any, faults *Faults) *yamlDocument {
	doc := &yamlDocument{text: wideColon.ReplaceAllString(text, "$1: "), start: start, lines: map[string]int{}}
	var root yaml.Node
	if err := yaml.Unmarshal([]byte(doc.text), &root); err != nil {
		at, problem := start, strings.TrimPrefix(err.Error(), "yaml: ")
		if m := yamlLine.FindStringSubmatch(err.Error()); m != nil {
			line, _ := strconv.Atoi(m[1])
			at.Line, problem = start.Line+line-1, m[2]
		}
		faults.Add(at, "this is not valid YAML (%s); indent with spaces, and put quotes round a value that holds a colon or starts with punctuation", problem)
		return doc
	}
	before := len(*faults)
	if len(root.Content) > 0 {
		doc.decode(root.Content[0], reflect.ValueOf(into).Elem(), nil, faults)
	}
	doc.sound = len(*faults) == before
	return doc
}

func (d *yamlDocument) decode(node *yaml.Node, into reflect.Value, path []string, faults *Faults) {
	locate := func(n *yaml.Node) Location { return Location{d.start.File, d.start.Line + n.Line - 1} }
	if node.Tag == "!!null" {
		return
	}
	if node.Kind == yaml.MappingNode {
		for i := 0; i < len(node.Content); i += 2 {
			key := node.Content[i]
			name := strings.Join(append(slices.Clone(path), key.Value), ".")
			if first, twice := d.lines[name]; twice {
				faults.Add(locate(key), "%q is already set on line %d; remove one of the two", name, first)
			}
			d.lines[name] = locate(key).Line
		}
	}
	if into.Kind() == reflect.Slice && node.Kind == yaml.ScalarNode {
		node = &yaml.Node{Kind: yaml.SequenceNode, Line: node.Line, Content: []*yaml.Node{node}}
	}
	if into.Kind() != reflect.Struct || node.Kind != yaml.MappingNode {
		if into.Kind() == reflect.Struct || node.Decode(into.Addr().Interface()) != nil {
			faults.Add(locate(node), "%s should be %s", describePath(path), describeType(into.Type()))
		}
		return
	}
	fields := yamlFields(into)
	for i := 0; i < len(node.Content); i += 2 {
		key, value := node.Content[i], node.Content[i+1]
		if key.Value == "format" && path == nil {
			checkFormat(locate(key), value.Value, faults)
		} else if field, ok := fields[key.Value]; ok {
			d.decode(value, field, append(slices.Clone(path), key.Value), faults)
		} else {
			faults.Add(locate(key), "unknown key %q; %s", key.Value, keyRemedy(key.Value, fields))
		}
	}
}

func yamlFields(value reflect.Value) map[string]reflect.Value {
	fields := map[string]reflect.Value{}
	for i := range value.NumField() {
		if name, _, _ := strings.Cut(value.Type().Field(i).Tag.Get("yaml"), ","); name != "" && name != "-" {
			fields[name] = value.Field(i)
		}
	}
	return fields
}

// keyRemedy also recognises a right key at the wrong depth.
func keyRemedy(key string, fields map[string]reflect.Value) string {
	names := sortedKeys(fields)
	for _, name := range names {
		if field := fields[name]; field.Kind() == reflect.Struct && yamlFields(field)[key].IsValid() {
			return "indent it under \"" + name + ":\""
		}
	}
	return suggest.Remedy(key, names)
}

func describePath(path []string) string {
	if len(path) == 0 {
		return "this"
	}
	return strings.Join(path, ".")
}

func describeType(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "text; put quotes round it"
	case reflect.Bool:
		return "true or false"
	case reflect.Int:
		return "a whole number"
	case reflect.Float64:
		return "a number"
	case reflect.Slice:
		return "a list, such as [one, two]"
	case reflect.Map:
		if t.Elem().Kind() == reflect.Float64 {
			return "lines of the form key: number"
		}
	}
	return "lines of the form key: value"
}

// checkFormat refuses a file that a later release wrote, rather than misread it.
func checkFormat(at Location, version string, faults *Faults) {
	if n, err := strconv.Atoi(narrow(version)); err != nil || n < 1 {
		faults.Add(at, "%q is not a format version; write format: %d", version, Format)
	} else if n > Format {
		faults.Add(at, "this file has format %d, and this Variorum reads format %d; install a newer Variorum", n, Format)
	}
}

// checkWord reports a word that is not among the known ones.
func checkWord(at Location, what, word string, known []string, faults *Faults) bool {
	if slices.Contains(known, word) {
		return true
	}
	faults.Add(at, "unknown %s %q; %s", what, word, suggest.Remedy(word, known))
	return false
}

// readText reads one of the edition's files. It reports every error but a missing file.
func readText(dir, file string, faults *Faults) (string, error) {
	text, err := textfile.Read(filepath.Join(dir, filepath.FromSlash(file)))
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		faults.Add(Location{file, bad.Line}, "%s", bad.Message)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		faults.Add(Location{File: file}, "cannot be read: %v", err)
	}
	return text, err
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
