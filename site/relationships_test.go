package site_test

import (
	"fmt"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

// family is an edition in which p and q share three errors. The modern m and the doubtful
// readings of r would take sides if they counted.
func family(t *testing.T, order string) map[string]string {
	const verse = "春眠不覺曉處處聞啼鳥夜來風雨聲花落知多少"
	errant := strings.NewReplacer("眠", "睡", "鳥", "雀", "雨聲", "").Replace(verse)
	archive := "-- config.yaml --\ntitle: Family\n-- sources/m/witness.yaml --\nmodern: true\n"
	for id, text := range map[string]string{
		"p": errant, "q": strings.Replace(errant, "花", "葉", 1), "s": verse, "m": errant,
		"r": strings.Replace(verse, "花", "\n葉 (machine:0.5)\n", 1),
	} {
		archive += fmt.Sprintf("-- sources/%s/works/詩.txt --\n[lyrics]\n%s\n", id, text)
		if id != "m" {
			archive += fmt.Sprintf("-- sources/%s/witness.yaml --\nsiglum: <%s>\nweight: %d\n", id, strings.ToUpper(id), 1+strings.Index(order, id))
		}
	}
	return render(t, testenv.Files(t, archive))
}

func TestRelationships(t *testing.T) {
	files := family(t, "pqrs")
	page := files["relationships/index.html"]
	expect(t, "the edition's tree", page, "A hypothesis", "<svg", "From 4 places that differ", "<b>&lt;P>, &lt;Q></b>", "3 for", "0 against", "(omitted)",
		"edition.nex", "works/%E8%A9%A9/relationships.html", "NOT ><P>", "NOT  <P>", "NOT witnesses/m/")
	expect(t, "the work's page", files["works/詩/index.html"], "relationships.html")
	expect(t, "the matrix", files["works/詩/詩.nex"], "TAXLABELS p q r s;", "\tq 0010\n", "\tr 11?1\n")
	_, cited, _ := strings.Cut(page, "/#app-")
	expect(t, "the apparatus", files["works/詩/index.html"], `id="app-`+cited[:strings.IndexAny(cited, `">`)]+`"`)

	if first, again := files["relationships/edition.nwk"], family(t, "sqrp")["relationships/edition.nwk"]; first != again || !strings.Contains(first, "(r:") {
		t.Errorf("one order of witnesses gives %s and another %s", first, again)
	}
}
