package edition

import (
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"variorum/internal/textfile"
)

var (
	keyAndValue = regexp.MustCompile(`^([\pL\pN_＿]+) *([:：])([\s\pZ]*)(.*)$`)
	asciiKey    = regexp.MustCompile(`^[a-z_]+$`)
	opensBlock  = regexp.MustCompile(`(^|[:-] +)[|>][+\-\d]* *(#.*)?$`)
	// outsideQuotes matches a quotation, so as to pass over it, or a mark of a list or table.
	outsideQuotes = regexp.MustCompile(`"[^"]*"|'[^']*'|[［］｛｝【】，、：\x{3000}]`)
	listMarks     = strings.NewReplacer("［", "[", "］", "]", "【", "[", "】", "]", "｛", "{", "｝", "}", "，", ", ", "、", ", ", "：", ": ", "\u3000", " ")
	indentation   = strings.NewReplacer("\u3000", "  ", "\u00a0", " ")

	// The values of collectionKeys are lists or tables, and those of nameKeys are never prose.
	collectionKeys = []string{"editors", "authors", "notations", "durations", "models", "params"}
	nameKeys       = []string{"language", "follow", "direction", "notations", "huangzhong", "qin", "base_url", "branch"}
)

// plainYAML gives YAML's own marks in ASCII where a Chinese keyboard typed them in full width.
// It leaves the text of values alone, and keeps every line in its place.
func plainYAML(text string) string {
	lines := strings.Split(text, "\n")
	block := -1 // the indentation of the key whose block of text is open
	for i, line := range lines {
		rest := strings.TrimLeft(line, " \u3000\u00a0")
		indent := indentation.Replace(line[:len(line)-len(rest)])
		if block >= 0 && (rest == "" || len(indent) > block) {
			continue
		}
		lines[i], block = indent+plainYAMLLine(rest), -1
		if opensBlock.MatchString(lines[i]) {
			block = len(indent)
		}
	}
	return strings.Join(lines, "\n")
}

func plainYAMLLine(line string) string {
	for _, mark := range []string{"＃", "－ ", "－\u3000", "-\u3000"} {
		if rest, ok := strings.CutPrefix(line, mark); ok {
			return strings.TrimSpace(narrow(mark)) + " " + rest
		}
	}
	m := keyAndValue.FindStringSubmatch(line)
	if m == nil {
		return line
	}
	key, value := narrow(m[1]), m[4]
	_, notNumber := strconv.ParseFloat(number(value), 64)
	// Anything else may be an address, or running text that goes on from the line above.
	if spaced := m[2] == ":" && m[3] != ""; !spaced && notNumber != nil && (!asciiKey.MatchString(key) || strings.HasPrefix(value, "//")) {
		return line
	}
	if strings.IndexAny(value, "[{") == 0 || strings.IndexAny(value, "［｛【") == 0 && slices.Contains(collectionKeys, key) {
		value = outsideQuotes.ReplaceAllStringFunc(value, func(part string) string {
			if part[0] == '"' || part[0] == '\'' {
				return part
			}
			return listMarks.Replace(part)
		})
	}
	return key + ": " + value
}

// number spells a number in ASCII. A Chinese keyboard types its point as 。.
func number(typed string) string {
	return strings.ReplaceAll(narrow(strings.TrimSpace(typed)), "。", ".")
}

// retype reads values as what their key takes, whatever YAML would make of them: version 1.10 is
// not 1.1, weight 010 is not 8, and ７２ is a number.
func retype(node *yaml.Node, key string, t reflect.Type) {
	if node.Kind != yaml.ScalarNode || node.Tag == "!!null" {
		for i, child := range node.Content {
			if t.Kind() == reflect.Slice || t.Kind() == reflect.Map && i%2 == 1 {
				retype(child, key, t.Elem())
			}
		}
		return
	}
	if t.Kind() == reflect.Interface {
		return
	}
	node.Tag = "!!str"
	amount, err := strconv.ParseFloat(number(node.Value), 64)
	truth, isTruth := map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}[keyword(node.Value)]
	switch kind := t.Kind(); {
	case kind == reflect.Int && err == nil && amount == float64(int32(amount)):
		node.Tag, node.Style, node.Value = "!!int", 0, strconv.Itoa(int(amount))
	case kind == reflect.Float64 && err == nil:
		node.Tag, node.Style, node.Value = "", 0, number(node.Value)
	case kind == reflect.Bool && isTruth:
		node.Tag, node.Style, node.Value = "!!bool", 0, strconv.FormatBool(truth)
	case slices.Contains(nameKeys, key):
		node.Value = narrow(strings.TrimSpace(node.Value))
	}
}

var tooDeep = "this is nested more than " + strconv.Itoa(textfile.MaxNesting) + " deep; flatten it"

// oversized returns the node at which a document, with its aliases spelled out, becomes too deep
// or too large, and says which. It never spells out more than the limit.
func oversized(node *yaml.Node, depth int, count *int) (*yaml.Node, string) {
	if *count++; *count > mostYAMLNodes {
		return node, "this holds more than 10,000 values, counting those that its aliases repeat; shorten it"
	} else if depth > textfile.MaxNesting {
		return node, tooDeep
	}
	if node.Alias != nil {
		if at, problem := oversized(node.Alias, depth+1, count); at != nil {
			return node, problem
		}
	}
	for _, child := range node.Content {
		if at, problem := oversized(child, depth+1, count); at != nil {
			return at, problem
		}
	}
	return nil, ""
}
