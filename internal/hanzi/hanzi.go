// Package hanzi knows which Chinese characters are shapes of the same word.
package hanzi

import (
	"strings"
	"sync"
	"sync/atomic"

	"github.com/longbridgeapp/opencc"
	"golang.org/x/text/unicode/norm"
)

// Fold gives one spelling to all forms of a text, variant and simplified. It also merges the
// different words that simplification merged (雲 and 云), so it suits searching and reading what
// people type. It maps rune to rune.
func Fold(text string) string {
	return strings.Map(func(r rune) rune { return simplify(standard(r)) }, text)
}

// Word gives one spelling to the forms of a word, and keeps different words apart. It suits
// collation: two readings with the same Word differ in shape alone. It maps rune to rune.
// Citable ids derive from it, so the Word of a usual form must never change.
func Word(text string) string {
	return strings.Map(word, text)
}

// words remembers the answers of word, which a build asks for a million times.
var words [0x30000]atomic.Int32

func word(r rune) rune {
	if int(r) >= len(words) {
		return r
	}
	if known := words[r].Load(); known != 0 {
		return known
	}
	form := standard(r)
	if simple := simplify(form); !strings.ContainsRune(wordsOfTheirOwn, simple) {
		form = simple
	}
	words[r].Store(form)
	return form
}

// wordsOfTheirOwn are simplified characters that in older texts are a different word.
const wordsOfTheirOwn = "后云余几发历台于里面只征干谷斗丑松范制志系准冲卷咸姜朴郁御愿折致钟尽获汇复采表板出才虫" +
	"淀冬丰划回伙家据克夸困累了蒙辟仆千秋曲舍沈胜适术涂万向须旋叶佣游岳党种筑蜡坛团脏苏签宁怜价广厂听体"

var standardForms = sync.OnceValue(func() map[rune]rune {
	forms := map[rune]rune{}
	for group := range strings.FieldsSeq(variantForms) {
		runes := []rune(group)
		for _, form := range runes[1:] {
			forms[form] = runes[0]
		}
	}
	return forms
})

func standard(r rune) rune {
	if r >= 0xf900 && r <= 0xfaff || r >= 0x2f800 && r <= 0x2fa1f { // compatibility ideographs
		r = []rune(norm.NFC.String(string(r)))[0]
	}
	if form, ok := standardForms()[r]; ok {
		return form
	}
	return r
}

var (
	converter  = sync.OnceValues(func() (*opencc.OpenCC, error) { return opencc.New("t2s") })
	simplified sync.Map // rune to rune
)

func simplify(r rune) rune {
	if r < 0x3400 {
		return r
	}
	if known, ok := simplified.Load(r); ok {
		return known.(rune)
	}
	cc, err := converter()
	if err != nil {
		panic("hanzi: the embedded dictionary does not load: " + err.Error())
	}
	simple := r
	if text, err := cc.Convert(string(r)); err == nil && text != "" {
		simple = []rune(text)[0]
	}
	simplified.Store(r, simple)
	return simple
}
