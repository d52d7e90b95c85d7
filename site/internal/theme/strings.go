package theme

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/longbridgeapp/opencc"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/language"

	"variorum/edition"
	"variorum/internal/suggest"
)

// fallbacks lists the languages whose strings apply, the most general first: zh-CN gives en,
// zh, zh-Hans and zh-CN. Plain zh is in traditional characters.
func fallbacks(name string) []string {
	chain := []string{"en"}
	if tag, err := language.Parse(name); err == nil && strings.Contains(name, "-") {
		base, _ := tag.Base()
		script, _ := tag.Script()
		chain = append(chain, base.String(), base.String()+"-"+script.String())
	}
	return slices.Compact(append(chain, name))
}

// fileLanguage takes strings/en.yaml and strings/search.en.yaml alike.
func fileLanguage(name string) string {
	parts := strings.Split(path.Base(name), ".")
	if len(parts) < 2 || !strings.EqualFold(parts[len(parts)-1], "yaml") {
		return ""
	}
	return parts[len(parts)-2]
}

// loadStrings merges key by key, so that an edition's file need hold only what it changes.
func (t *Theme) loadStrings(name string, setAt edition.Location, faults *edition.Faults) {
	t.strings = map[string]string{}
	files := t.names("strings")
	chain := fallbacks(name)
	found := chain[min(1, len(chain)-1)] == "en"
	for _, lang := range chain {
		if lang == simplified {
			t.simplify(faults)
		}
		for _, own := range []bool{false, true} {
			for _, file := range files {
				data, ok := t.builtin[file]
				if own {
					data, ok = t.own[file]
				}
				if ok && strings.EqualFold(fileLanguage(file), lang) {
					found = found || lang != "en"
					t.mergeStrings(file, data, own, faults)
				}
			}
		}
	}
	if !found && !strings.HasPrefix(name, "en-") {
		faults.Add(setAt, "the interface is not translated into %q; use en, zh or zh-Hans, or add themes/strings/%s.yaml", name, name)
	}
}

const simplified = "zh-Hans"

// simplify derives the simplified strings from the traditional, so that they cannot fall behind.
// A zh-Hans file need hold only the words that differ on the mainland.
func (t *Theme) simplify(faults *edition.Faults) {
	converter, err := opencc.New("t2s")
	for key, text := range t.strings {
		if err == nil {
			t.strings[key], err = converter.Convert(text)
		}
	}
	if err != nil {
		faults.Add(at("strings", 0), "cannot be put into simplified characters: %v", err)
	}
}

var yamlLine = regexp.MustCompile(`^yaml: line (\d+): (.*)`)

func (t *Theme) mergeStrings(file string, data []byte, own bool, faults *edition.Faults) {
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		line, problem := 1, err.Error()
		if m := yamlLine.FindStringSubmatch(problem); m != nil {
			line, _ = strconv.Atoi(m[1])
			problem = m[2]
		}
		faults.Add(at(file, line), "this is not valid YAML (%s); put quotes round a text that holds a colon or starts with punctuation", problem)
		return
	}
	var merge func(key string, node *yaml.Node)
	merge = func(key string, node *yaml.Node) {
		switch {
		case node.Kind == yaml.MappingNode:
			for i := 0; i < len(node.Content); i += 2 {
				merge(strings.TrimPrefix(key+"."+node.Content[i].Value, "."), node.Content[i+1])
			}
		case node.Kind != yaml.ScalarNode || key == "":
			faults.Add(at(file, node.Line), "write each string as key: text")
		default:
			if _, known := t.strings[key]; own && !known && !t.ownFilesMention(key) {
				faults.Warn(at(file, node.Line), "nothing uses the string %q; %s", key, t.stringRemedy(key))
			}
			// A language without plurals must not inherit the English singular.
			if !strings.HasSuffix(key, singular) {
				delete(t.strings, key+singular)
			}
			t.strings[key] = node.Value
		}
	}
	for _, node := range document.Content {
		merge("", node)
	}
}

// singular ends the key of the string that stands in when n is 1. It must follow its plural.
const singular = "_one"

func (t *Theme) ownFilesMention(key string) bool {
	if _, ok := t.strings[strings.TrimSuffix(key, singular)]; ok {
		return true
	}
	for name, data := range t.own {
		if !strings.HasPrefix(name, "strings/") && strings.Contains(string(data), `"`+key+`"`) {
			return true
		}
	}
	return false
}

func (t *Theme) stringRemedy(key string) string {
	if meant := suggest.Closest(key, slices.Sorted(maps.Keys(t.strings))); meant != "" {
		return fmt.Sprintf("did you mean %q?", meant)
	}
	return "the keys are those of the default theme's strings/en.yaml"
}

// Text returns a string of the interface. The arguments are pairs of a placeholder's name and its
// value. A key that is put together from data, and has no string, shows its last part.
func (t *Theme) Text(key string, arguments ...any) string {
	text, ok := t.strings[key]
	if !ok {
		return key[strings.LastIndex(key, ".")+1:]
	}
	if len(arguments) == 0 {
		return text
	}
	var pairs []string
	for i := 0; i+1 < len(arguments); i += 2 {
		name, value := fmt.Sprint(arguments[i]), fmt.Sprint(arguments[i+1])
		if one, ok := t.strings[key+singular]; ok && name == "n" && value == "1" {
			text = one
		}
		pairs = append(pairs, "{"+name+"}", value)
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

// stringsUnder returns the strings of some groups, for a page's scripts.
func (t *Theme) stringsUnder(groups ...string) map[string]string {
	found := map[string]string{}
	for key, text := range t.strings {
		if group, _, _ := strings.Cut(key, "."); slices.Contains(groups, group) {
			found[key] = text
		}
	}
	return found
}
