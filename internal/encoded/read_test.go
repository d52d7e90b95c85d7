package encoded_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/lilypond"
	"variorum/internal/encoded/mei"
	"variorum/internal/encoded/midi"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/testenv"
	"variorum/internal/textfile"
)

func wrap(measures string) string {
	return `<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="2013"><meiHead><fileDesc><titleStmt><title>Été</title></titleStmt></fileDesc></meiHead><music><body><mdiv><score>
<scoreDef meter.count="3" meter.unit="4" key.sig="1s"><staffGrp barthru="true"><staffDef n="1" lines="5" clef.shape="G" clef.line="2"/></staffGrp></scoreDef><section>
` + measures + `
</section></score></mdiv></body></music></mei>`
}

func xmlNote(step string, alter, octave, duration int, more string) string {
	return fmt.Sprintf(`<note><pitch><step>%s</step><alter>%d</alter><octave>%d</octave></pitch><duration>%d</duration>%s</note>`, step, alter, octave, duration, more)
}

const triplet = `<type>eighth</type><time-modification><actual-notes>3</actual-notes><normal-notes>2</normal-notes></time-modification>`

// One melody in every format. The MusicXML has no written accidentals, and leaves out some types.
var (
	musicXMLMeasures = []string{
		`<attributes><divisions>6</divisions><key><fifths>1</fifths></key><time><beats>3</beats><beat-type>4</beat-type></time><clef><sign>G</sign><line>2</line></clef></attributes>` + xmlNote("D", 0, 4, 6, ""),
		xmlNote("F", 1, 4, 6, "") + xmlNote("F", 0, 4, 6, "<type>quarter</type>") + xmlNote("F", 0, 4, 6, ""),
		xmlNote("A", 0, 4, 2, triplet+`<notations><tuplet type="start"/></notations>`) + xmlNote("B", 0, 4, 2, triplet) + xmlNote("C", 0, 5, 2, triplet+`<notations><tuplet type="stop"/></notations>`) +
			xmlNote("C", 1, 5, 12, `<tie type="start"/><notations><tied type="start"/></notations>`),
		xmlNote("C", 1, 5, 18, `<tie type="stop"/><notations><tied type="stop"/></notations>`),
		`<note><rest measure="yes"/><duration>18</duration></note>`,
	}
	melody = map[string]string{
		read.ABC:  "X:1\nM:3/4\nL:1/4\nK:G\nD|F=FF|(3A/B/c/ ^c2-|c3|Z|]\n",
		read.Kern: "**kern\n*clefG2\n*k[f#]\n*M3/4\n4d\n=1\n4f#\n4f\n4f\n=2\n12aL\n12b\n12ccJ\n[2cc#\n=3\n2.cc#]\n=4\n2.r\n==\n*-\n",
		read.PAE:  "@clef:G-2\n@keysig:xF\n@timesig:3/4\n@data:'4D/FnFF/({8AB''C})2xC+/2.C/=/\n",
		read.MEI: wrap(`<measure><staff n="1"><layer><note pname="d" oct="4" dur="4"/></layer></staff></measure>
<measure n="1"><staff n="1"><layer><note pname="f" oct="4" dur="4"/><note pname="f" oct="4" dur="4"><accid accid="n"/></note><note pname="f" oct="4" dur="4"/></layer></staff></measure>
<measure n="2"><staff n="1"><layer><note xml:id="a" pname="a" oct="4" dur="8"/><note pname="b" oct="4" dur="8"/><note xml:id="b" pname="c" oct="5" dur="8"/><note xml:id="c" pname="c" accid="s" oct="5" dur="2"/></layer></staff>
<tupletSpan startid="#a" endid="#b" num="3" numbase="2"/><tie startid="#c" endid="#d"/></measure>
<measure n="3"><staff n="1"><layer><note xml:id="d" pname="c" oct="5" dur="2" dots="1"/></layer></staff></measure><measure n="4"><staff n="1"><layer><mRest/></layer></staff></measure>`),
	}
)

func musicXML(timewise bool) string {
	root, body := "score-partwise", ""
	for i, m := range musicXMLMeasures {
		if timewise {
			root, m = "score-timewise", `<part id="P">`+m+`</part>`
		}
		body += fmt.Sprintf(`<measure number="%d">%s</measure>`, i, m)
	}
	if !timewise {
		body = `<part id="P">` + body + `</part>`
	}
	return `<?xml version="1.0"?><!DOCTYPE ` + root + ` SYSTEM "absent.dtd"><` + root + `><part-list><score-part id="P"><part-name/></score-part></part-list>` + body + `</` + root + `>`
}

func zipped(t *testing.T, files ...string) string {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for i := 0; i < len(files); i += 2 {
		w, err := archive.Create(files[i])
		if err == nil {
			_, err = w.Write([]byte(files[i+1]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestEveryFormatGivesTheSameScore(t *testing.T) {
	want := parse(t, melody[read.MEI], read.MEI)
	utf16, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-8"?>` + melody[read.MEI])
	latin, _ := charmap.ISO8859_1.NewEncoder().String(`<?xml version="1.0" encoding="ISO-8859-1"?>` + melody[read.MEI])
	files := map[string]string{
		"partwise.musicxml": musicXML(false), "timewise.xml": musicXML(true), "utf16.mei": utf16, "latin.mei": latin,
		"packed.mxl":  zipped(t, "other.xml", "<a/>", "META-INF/container.xml", `<container><rootfiles><rootfile full-path="s/score.xml"/></rootfiles></container>`, "s/score.xml", musicXML(false)),
		"windows.krn": "\ufeff" + strings.ReplaceAll(melody[read.Kern], "\n", "\r\n"),
	}
	for format, text := range melody {
		files["plain."+format] = text
	}
	for name, text := range files {
		t.Run(name, func(t *testing.T) {
			_, format, _ := strings.Cut(name, ".")
			got := parse(t, text, format)
			sameLines(t, name, music(got), music(want))
			if c := collate(t, "", want, got); len(c.Entries) > 0 || got.Measures[0].Label != "0" || got.Measures[4].Label != "4" || format == read.MEI && got.Title != "Été" {
				t.Errorf("%q runs from measure %s to %s, with\n%s", got.Title, got.Measures[0].Label, got.Measures[4].Label, apparatus(c))
			}
		})
	}
}

func TestAKernLineWithoutNotesTakesNoTime(t *testing.T) {
	const kern = "**kern\t**kern\t**dynam\n*M2/4\t*M2/4\t*\n=1\t=1\t=1\n4C\t4c\t.\n4D\t4d\t.\n=2\t=2\t=2\n%s4E\t%s\t.\n%s4F\t4f\tp\n==\t==\t==\n*-\t*-\t*-\n"
	for _, upper := range [][2]string{{"4e", ""}, {"12eL", ".\t12f\t.\n.\t12gJ\t.\n"}} {
		with, without := fmt.Sprintf(kern, ".\t.\t.\n", upper[0], upper[1]), fmt.Sprintf(kern, "", upper[0], upper[1])
		sameLines(t, upper[0], music(parse(t, with, read.Kern)), music(parse(t, without, read.Kern)))
	}
}

func TestANoteOfAChordWithItsOwnValue(t *testing.T) {
	const kern = "**kern\n*M2/4\n=1\n8cc %s\n8dd\n4ee\n==\n*-\n"
	a, b := parse(t, fmt.Sprintf(kern, "8a"), read.Kern), parse(t, fmt.Sprintf(kern, "8.a"), read.Kern)
	c := collate(t, "a", a, b)
	sameLines(t, "the apparatus", []string{apparatus(c)}, []string{"m. 1, beat 1: eighth A4+C5 a] eighth A4 (dotted eighth)+C5 b (rhythm)"})
	checkRoundTrip(t, c, a, b)
}

func TestABC(t *testing.T) {
	s := parse(t, `%abc-2.1
X:1
T:Caf\'e
M:6/8
Q:"Vif" 3/8=60
%%score {(S A) B}
V:S
V:A
V:B clef=bass name="Bass"
K:Ddor
[V:S] A<B c {/e}d3 | [CE]3/2 z/ x c5/2 z/ |]
w:one two-three_ * four
[V:A] F6 | Z |]
[V:B] (3:2:2D,2E, D,4 | [K:F clef=tenor] B,6 |]

Free text.
`, read.ABC)
	sameLines(t, "the tune", music(s), []string{
		"measure 0: 6/8 timefalse ending ",
		"measure 0: staff 0 key 0 | 0 16th[] A4false 0 0 one | 2520 dotted eighth[] B4false 0 0 two | 10080 eighth[] C5false 0 0 three | 15120 slashed grace eighth[] E5false 0 0 | 15120 dotted quarter[] D5false 0 0",
		"measure 0: staff 0 key 0 | 0 dotted half[] F4false 0 0",
		"measure 0: staff 1 key 0 | 0 triplet quarter[] D3false 0 0 | 6720 triplet eighth[] E3false 0 0 | 10080 half[] D3false 0 0",
		"measure 0: words Vif0 0",
		"measure 1: 6/8 timefalse ending ",
		"measure 1: staff 0 key 0 | 0 dotted eighth[] C4false 0 0 E4false 0 0 | 7560 16th[] 0false 0 0 | 15120 quarter[] C5true 0 0 four | 25200 16th[] C5false 0 0 | 27720 16th[] 0false 0 0",
		"measure 1: staff 0 key 0 | 0 whole-measure[] 0false 0 0",
		"measure 1: staff 1 key -1 | 0 dotted half[] B♭3false 0 0",
	})
	if s.Title != "Café" || s.Measures[0].Controls[0].Tempo != 90 || s.Measures[1].Staves[1].Clef != (score.Clef{Shape: "C", Line: 4}) || s.StaffName(1) != "lower staff" {
		t.Errorf("got %q, %v, %v, %q", s.Title, s.Measures[0].Controls, s.Measures[1].Staves[1].Clef, s.StaffName(1))
	}
}

func TestBadFilesGetTheirLineAndARemedy(t *testing.T) {
	testenv.Tools(t)
	note := func(attributes string) string {
		return wrap(`<measure><staff><layer><note ` + attributes + `/></layer></staff></measure>`)
	}
	for name, tc := range map[string]struct {
		text string
		line int
		want string
	}{
		"cut short.mei":   {melody[read.MEI][:700], 5, "cut short"},
		"crossed.mei":     {wrap("<measure>\n<staff></measure>"), 4, "</measure> comes where the <staff> of line 4 should be closed"},
		"attribute.mei":   {note("pname=c"), 3, "not well-formed XML"},
		"laughs.mei":      {`<!DOCTYPE mei [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>` + wrap("&b;"), 3, "entities are not expanded"},
		"outside.mei":     {`<!DOCTYPE mei [<!ENTITY a SYSTEM "testdata/everything.mei">]>` + wrap("&a;"), 3, "entities are not expanded"},
		"deep.mei":        {wrap(strings.Repeat("<section>", 100_000)), 3, "nested 200 deep at most"},
		"value.mei":       {note(`pname="c" oct="4" dur="3"`), 3, `"3" is not a note value`},
		"long.mei":        {wrap(strings.Repeat(`<measure><staff><layer><multiRest num="9000"/></layer></staff></measure>`, 2)), 3, "10000 measures at most"},
		"no music.mei":    {wrap(""), 0, "no measures of music"},
		"a page.xml":      {"<html/>", 0, "not MEI, MusicXML"},
		"empty.mei":       {"", 0, "not MEI, MusicXML"},
		"broken.musicxml": {strings.Replace(musicXML(false), "</pitch>", "", 1), 1, "should be closed"},
		"bomb.mxl":        {zipped(t, "score.xml", strings.Repeat(" ", read.MaxSize+1)), 0, "unpacks to more than 64 MB"},
		"half.mxl":        {zipped(t, "score.xml", musicXML(false))[:200], 0, "not a sound compressed MusicXML file"},
		"columns.krn":     {"**kern\t**kern\n4c\t4d\n4e\n*-\t*-\n", 3, "1 columns where 2 spines are open"},
		"cut short.krn":   {"**kern\n4c\n4d\n", 3, "cut short"},
		"letter.abc":      {"X:1\nK:C\nCDE|\nFGq|\n", 4, "'q' means nothing here"},
		"key.abc":         {"X:1\nK:H\nCDE|\n", 2, "K:H is no key"},
	} {
		_, extension, _ := strings.Cut(name, ".")
		_, err := read.Read(t.Context(), converter, []byte(tc.text), extension)
		if bad, ok := errors.AsType[*textfile.Error](err); !ok || bad.Line != tc.line || !strings.Contains(bad.Message, tc.want) {
			t.Errorf("%s: got %#v, want line %d and %q", name, err, tc.line, tc.want)
		}
	}
}

// ownApparatus is in MEI 2013. One reading has no source, and one source has no reading.
var ownApparatus = wrap(`<measure n="1"><staff n="1"><layer><note pname="g" oct="4" dur="4" dur.ges="256p"/>
<app><lem source="#A"><note xml:id="x" pname="a" oct="4" dur="4"/></lem><rdg source="#B"><note pname="b" oct="4" dur="4"/></rdg><rdg resp="#ed"><rest dur="4"/></rdg></app>
<note xml:id="y" pname="c" oct="5" dur="4"><app><rdg source="#B"><accid accid="s"/></rdg></app></note></layer></staff><slur startid="#x" endid="#y"/></measure>`)

func TestAFilesOwnApparatus(t *testing.T) {
	file, err := read.Read(t.Context(), nil, []byte(ownApparatus), read.MEI)
	if err != nil {
		t.Fatal(err)
	}
	sameLines(t, "the apparatus", []string{fmt.Sprint(file.Apparatus[0].Kind, file.Apparatus[0].Readings), fmt.Sprint(file.Apparatus[1].Kind, file.Apparatus[1].Readings)}, []string{
		"pitch[{quarter A4 [A] } {quarter B4 [B] } {quarter rest [] ed}]", "accidental[{quarter C5 [A] } {quarter C♯5 [B] }]",
	})
	for i, want := range []string{"G(Ac)", "G(B^c)"} {
		sameLines(t, file.Sources[i].ID, music(file.Sources[i].Score), music(parse(t, "X:1\nM:3/4\nL:1/4\nK:G\n"+want, read.ABC)))
	}
}

func republished(t *testing.T) map[string][]byte {
	files := map[string][]byte{}
	for name, text := range map[string]string{"2013": ownApparatus, "5.1": contents(t, testenv.Data(t, "encodings/mei-samples/Editorial_markup.mei"))} {
		data, err := mei.Republish([]byte(text), header("A", "B"), func(z score.Zone) (score.Zone, bool) { return z, false })
		readings := regexp.MustCompile(`<(app|lem|rdg)[ >][^<]*?(source="[^"]*")?`)
		if err != nil || fmt.Sprint(readings.FindAllString(text, -1)) != fmt.Sprint(readings.FindAllString(string(data), -1)) {
			t.Errorf("MEI %s has lost its apparatus: %v", name, err)
		}
		files["republished-"+name] = data
	}
	return files
}

// exercise takes whatever can be read through every later stage.
func exercise(t *testing.T, text, format string, others ...*score.Score) {
	if strings.Contains(text, "**") || strings.Contains(text, "score-") || strings.Contains(text, "data") || strings.HasPrefix(text, "PK") || len(text) > 20_000 ||
		regexp.MustCompile(`\A\s*%[CFGg]`).MatchString(text) {
		return // it would go to Verovio
	}
	file, err := read.Read(t.Context(), nil, []byte(text), format)
	if _, located := errors.AsType[*textfile.Error](err); err != nil && !located {
		t.Fatal(err)
	} else if err != nil {
		return
	}
	all := witnesses(append([]*score.Score{file.Score, tune(t, "G A B c")}, others...)...)
	for i := range all {
		all[i].Kin = true
	}
	c, _, err := collation.Collate(all, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	critical := mei.Critical(header(c.Witnesses...), c)
	for _, witness := range c.Witnesses {
		parse(t, resolve(t, critical, witness), read.MEI)
	}
	mei.ForEngraving(c.Edited, len(c.Edited.Measures)/2, len(c.Edited.Measures), nil)
	parse(t, string(mei.Text(header("a"), file.Score)), read.MEI)
	lilypond.Encode(lilypond.Header{}, c.Edited)
	if _, _, err := midi.Encode(midi.Header{Tempo: 72}, c.Edited); err != nil {
		t.Fatal(err)
	}
}

// Bytes changed at random are seldom well-formed, so this changes the tree.
func TestMangledMEI(t *testing.T) {
	original := contents(t, "testdata/everything.mei")
	others := []*score.Score{parse(t, original, read.MEI)}
	rounds, _ := strconv.Atoi(os.Getenv("VARIORUM_PLANTINGS"))
	for seed := range uint64(max(rounds, 1) * 100) {
		random, doc := rand.New(rand.NewPCG(seed, 3)), document(t, original)
		for range 1 + random.IntN(6) {
			all := doc.FindElements("//mdiv//*")
			switch e, other := pick(random, all), pick(random, all); {
			case e == nil:
			case random.IntN(4) == 0:
				e.Parent().RemoveChild(e)
			case random.IntN(3) == 0:
				pick(random, []*etree.Element{e.Parent(), other}).AddChild(e.Copy())
			case len(other.Attr) > 0:
				a := pick(random, other.Attr)
				e.CreateAttr(a.FullKey(), pick(random, []string{a.Value, a.Value, "0", "-1", "3", "127", "1e9", "9m+9", ""}))
			}
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			exercise(t, serialize(doc), read.MEI, others...)
			if file, err := read.Read(t.Context(), nil, []byte(serialize(doc)), read.MEI); err == nil {
				others = []*score.Score{others[0], file.Score}
			}
		})
	}
}

func FuzzMEI(f *testing.F) {
	for _, seed := range []string{melody[read.MEI], ownApparatus, contents(f, "testdata/everything.mei")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { exercise(t, text, read.MEI) })
}

func FuzzABC(f *testing.F) {
	for _, tc := range cases {
		f.Add("X:1\nM:4/4\nK:G\n" + tc.a + "|" + tc.b)
	}
	f.Fuzz(func(t *testing.T, text string) { exercise(t, text, read.ABC) })
}
