package melody

import (
	"math/bits"
	"sync"
)

// The lengths of the absent words that F-TEMPO indexes, and the fewest that it searches by.
const (
	shortestWord = 4
	longestWord  = 8
	MinWords     = 6
)

// state is a node of a suffix automaton: the substrings that end at the same places.
type state struct {
	// next is indexed by interval, from the widest down to the widest up. 0 means none.
	next [2*widest + 1]int32
	// letters has a bit for each entry of next.
	letters uint64
	// length is that of the longest substring, and end is where it first ends.
	length, end int32
	// link leads to the longest suffix that ends in more places.
	link int32
}

// buffers saves allocating an automaton for each page of a collection.
var buffers = sync.Pool{New: func() any { return new([]state) }}

// AbsentWords returns the minimal absent words of a codestring that has passed [Check]: those
// that do not occur in it, although they do without their first letter and without their last.
// The time is linear in the length of the string.
//
// The shortest substring of a state is xU, where U is the longest of the state that it links to.
// So xUy is such a word exactly when y can follow the link and cannot follow the state.
func AbsentWords(code string) []string {
	buffer := buffers.Get().(*[]state)
	defer buffers.Put(buffer)
	states := automaton(code, *buffer)
	*buffer = states
	var words []string
	for i := 1; i < len(states); i++ {
		s := &states[i]
		link := &states[s.link]
		if length := link.length + 2; length < shortestWord || length > longestWord {
			continue
		}
		prefix := code[s.end-link.length-1 : s.end]
		for absent := link.letters &^ s.letters; absent != 0; absent &= absent - 1 {
			words = append(words, prefix+string(letter(bits.TrailingZeros64(absent)-widest)))
		}
	}
	return words
}

// automaton builds the suffix automaton letter by letter, after Blumer and others (1985).
func automaton(code string, buffer []state) []state {
	states := append(buffer[:0], state{link: -1})
	var last int32
	for i := range len(code) {
		c := interval(code[i]) + widest
		added := int32(len(states))
		states = append(states, state{length: int32(i + 1), end: int32(i + 1)})
		p := last
		last = added
		for ; p >= 0 && states[p].next[c] == 0; p = states[p].link {
			states[p].next[c] = added
			states[p].letters |= 1 << c
		}
		if p < 0 {
			continue
		}
		q := states[p].next[c]
		if states[q].length == states[p].length+1 {
			states[added].link = q
			continue
		}
		clone := int32(len(states))
		states = append(states, states[q])
		states[clone].length = states[p].length + 1
		for ; p >= 0 && states[p].next[c] == q; p = states[p].link {
			states[p].next[c] = clone
		}
		states[q].link, states[added].link = clone, clone
	}
	return states
}

// Jaccard is F-TEMPO's distance between two sets of words, from 0 (the same) to 1.
func Jaccard(shared, a, b int) float64 { return 1 - float64(shared)/float64(a+b-shared) }
