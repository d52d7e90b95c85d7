package edition

import (
	"errors"
	"io"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"variorum/internal/suggest"
)

// yamlDocument remembers where the keys of a YAML text stand.
type yamlDocument struct {
	// root is nil if there is none; its values are as they were read.
	root  *yaml.Node
	start Location
	lines map[string]int // by the path of keys, joined with dots
	sound bool
}

// at returns the line of a key, or the file as a whole if the key is not in it.
func (d *yamlDocument) at(keys ...string) Location {
	return Location{d.start.File, d.lines[strings.Join(keys, ".")]}
}

var yamlLine = regexp.MustCompile(`(?s)^(?:yaml: )?line (\d+): (.*)`)

// decodeYAML fills a struct from text that begins at start, and reports every unknown key and
// ill-typed value.
func decodeYAML(text string, start Location, into any, faults *Faults) *yamlDocument {
	doc := &yamlDocument{start: start, lines: map[string]int{}}
	before := len(*faults)
	for decoder := yaml.NewDecoder(strings.NewReader(plainYAML(text))); len(*faults) == before; {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			break
		}
		at, problem := oversized(&document, 0, new(int))
		switch {
		case err != nil:
			doc.refuse(err, faults)
		case at != nil:
			faults.Add(doc.locate(at), "%s", problem)
		case len(document.Content) == 0 || document.Content[0].Tag == "!!null":
		case doc.root != nil:
			faults.Add(doc.locate(&document), "what follows this --- would not be read; remove the line")
		default:
			doc.root = document.Content[0]
			doc.decode(doc.root, reflect.ValueOf(into).Elem(), nil, faults)
		}
	}
	doc.sound = len(*faults) == before
	return doc
}

func (d *yamlDocument) refuse(err error, faults *Faults) {
	at, problem := d.start, strings.TrimPrefix(err.Error(), "yaml: ")
	if m := yamlLine.FindStringSubmatch(err.Error()); m != nil {
		line, _ := strconv.Atoi(m[1])
		at.Line, problem = at.Line+line-1, m[2]
	}
	if strings.Contains(problem, "max depth") {
		faults.Add(at, "%s", tooDeep)
		return
	}
	faults.Add(at, "this is not valid YAML (%s); indent with spaces, and put quotes round a value that holds a colon or starts with punctuation", problem)
}

func (d *yamlDocument) locate(n *yaml.Node) Location {
	return Location{d.start.File, d.start.Line + n.Line - 1}
}

func (d *yamlDocument) decode(node *yaml.Node, into reflect.Value, path []string, faults *Faults) {
	if node.Tag == "!!null" {
		return
	}
	if node.Kind == yaml.MappingNode {
		for i := 0; i < len(node.Content); i += 2 {
			key := node.Content[i]
			name := strings.Join(append(slices.Clone(path), key.Value), ".")
			if first, twice := d.lines[name]; twice {
				faults.Add(d.locate(key), "%q is already set on line %d; remove one of the two", name, first)
			}
			d.lines[name] = d.locate(key).Line
		}
	}
	if into.Kind() == reflect.Slice && node.Kind == yaml.ScalarNode {
		node = &yaml.Node{Kind: yaml.SequenceNode, Line: node.Line, Content: []*yaml.Node{node}}
	}
	if into.Kind() != reflect.Struct || node.Kind != yaml.MappingNode {
		if len(path) > 0 {
			retype(node, path[len(path)-1], into.Type())
		}
		if into.Kind() == reflect.Struct || node.Decode(into.Addr().Interface()) != nil {
			faults.Add(d.locate(node), "%s should be %s", describePath(path), describeType(into.Type()))
		}
		return
	}
	fields := yamlFields(into)
	for i := 0; i < len(node.Content); i += 2 {
		key, value := node.Content[i], node.Content[i+1]
		if key.Value == "format" && path == nil {
			retype(value, key.Value, reflect.TypeFor[int]())
			checkFormat(d.locate(key), value.Value, faults)
		} else if field, ok := fields[key.Value]; ok {
			d.decode(value, field, append(slices.Clone(path), key.Value), faults)
		} else {
			faults.Add(d.locate(key), "unknown key %q; %s", key.Value, keyRemedy(key.Value, fields))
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

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
