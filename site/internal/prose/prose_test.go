package prose

import (
	"math/rand/v2"
	"strings"
	"testing"

	"variorum/edition"
)

func render(t *testing.T, source string) string {
	t.Helper()
	html, err := Parse(source, edition.Location{}, Options{TopHeading: 2, TakenIDs: []string{"main"}}).HTML()
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(string(html))
}

func TestTypography(t *testing.T) {
	for source, want := range map[string]string{
		"是**「好」**的":              "<p>是<strong>「好」</strong>的</p>",
		"**注意：**此處":              "<p><strong>注意：</strong>此處</p>",
		"見*（一）*與*（二）*":           "<p>見<em>（一）</em>與<em>（二）</em></p>",
		"甲 * 乙 * 丙":              "<p>甲 * 乙 * 丙</p>",
		"a**\"b\"**c":            "<p>a**&quot;b&quot;**c</p>",
		"好花，\n不與":                "<p>好花，不與</p>",
		"好花\n**不與**\n[香](a)":     `<p>好花<strong>不與</strong><a href="a">香</a></p>`,
		"好花。\nJiang\n姜\nKui":     "<p>好花。Jiang\n姜\nKui</p>",
		"好花\\\n不與":               "<p>好花<br>\n不與</p>",
		"a <b>c</b><!-- d -->":   "<p>a &lt;b&gt;c&lt;/b&gt;</p>",
		"<!-- hidden -->":        "",
		"# Main\n## 序 一\n# main": "<h2 id=\"main-2\">Main</h2>\n<h3 id=\"序-一\">序 一</h3>\n<h2 id=\"main-3\">main</h2>",
	} {
		if got := render(t, source); got != want {
			t.Errorf("%q gives\n%s\nwant\n%s", source, got, want)
		}
	}
}

func TestNoInputLetsMarkupThrough(t *testing.T) {
	pieces := []string{"<script>", "</p>", "*", "**", "「", "」", "好", "\n", "\n\n", "[", "](", ")", "`", "```", "|", "# ", "<!--", "-->", "[^1]", ": ", "\\", " "}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var source strings.Builder
		for range random.IntN(14) {
			source.WriteString(pieces[random.IntN(len(pieces))])
		}
		if got := render(t, source.String()); strings.Contains(got, "<script") {
			t.Fatalf("%q gives %s", source.String(), got)
		}
	}
}
