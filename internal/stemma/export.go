package stemma

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Newick writes the tree with its branch lengths, and each fork's support as its label.
func (t *Tree) Newick() string { return t.Top.newick() + ";\n" }

func (n *Node) newick() string {
	if n.Witness != "" {
		return token(n.Witness)
	}
	var children []string
	for _, child := range n.Children {
		children = append(children, fmt.Sprintf("%s:%d", child.newick(), child.Length))
	}
	fork := "(" + strings.Join(children, ",") + ")"
	if n.Split != nil {
		fork += strconv.Itoa(n.Split.Support)
	}
	return fork
}

// Outside quotes, both formats read _ as a space, and NEXUS reads - as punctuation and a number
// as a taxon's position.
var plainToken = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9]*$`)

func token(text string) string {
	if plainToken.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// symbols stand for a place's readings. Any further reading is written as unknown.
const symbols = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// Nexus writes the places that differ as a matrix, each labelled with its address, and then the tree.
func (t *Tree) Nexus() string {
	rows, labels, used := make([][]byte, len(t.Witnesses)), make([]string, len(t.Places)), 2
	for p, place := range t.Places {
		labels[p] = fmt.Sprintf("\t\t%d %s", p+1, token(fmt.Sprintf("%d works/%s/%s", p+1, place.Work, place.Href)))
		for w, state := range place.states() {
			if state > len(symbols) {
				state = 0
			}
			rows[w], used = append(rows[w], ("?" + symbols)[state]), max(used, state)
		}
	}
	var names []string
	width := 0
	for w, id := range t.Witnesses {
		names = append(names, token(id))
		width = max(width, len([]rune(names[w])))
	}
	var b strings.Builder
	b.WriteString("#NEXUS\n[The places where the witnesses differ. ? is a lacuna, or an illegible or doubtful reading.]\n\n")
	fmt.Fprintf(&b, "BEGIN TAXA;\n\tDIMENSIONS NTAX=%d;\n\tTAXLABELS %s;\nEND;\n\n", len(names), strings.Join(names, " "))
	fmt.Fprintf(&b, "BEGIN CHARACTERS;\n\tDIMENSIONS NCHAR=%d;\n\tFORMAT DATATYPE=STANDARD MISSING=? SYMBOLS=\"%s\";\n", len(t.Places), symbols[:used])
	fmt.Fprintf(&b, "\tCHARSTATELABELS\n%s;\n\tMATRIX\n", strings.Join(labels, ",\n"))
	for w, name := range names {
		fmt.Fprintf(&b, "\t\t%-*s %s\n", width, name, rows[w])
	}
	fmt.Fprintf(&b, "\t;\nEND;\n\nBEGIN TREES;\n\t[Parsimony. Lengths count changes. Forks are labelled with their support in %d resamplings, in per cent.]\n", Resamplings)
	fmt.Fprintf(&b, "\tTREE witnesses = [&U] %sEND;\n", t.Newick())
	return b.String()
}
