package edition

// Collation is the alignment of a work's witnesses, with the apparatus that follows from it.
type Collation struct {
	// Witnesses are ids, in the edition's order.
	Witnesses []string `json:"witnesses"`
	// Passages has one entry for each role and voice that any witness has.
	Passages []Passage `json:"passages"`
}

// Passage is the alignment of one role, in one voice.
type Passage struct {
	Role    Role     `json:"role"`
	Voice   int      `json:"voice,omitempty"`
	Columns []Column `json:"columns"`
	// Apparatus is in the order of the columns.
	Apparatus []Entry `json:"apparatus,omitempty"`
}

// Column is one place in a work, across its witnesses.
type Column struct {
	// ID is a valid XML id and URL fragment, unique in the work. It derives from the syllable,
	// so it outlasts corrections to notes and insertions elsewhere.
	ID string `json:"id"`
	// Number counts the edited text's syllables from 1, as an apparatus cites them. A column
	// without one shares the number of the column before.
	Number int `json:"number"`
	// Bar counts the edited text's bars from 1, in music that has bar lines and no words.
	Bar int `json:"bar,omitempty"`
	// Cells runs parallel to [Collation.Witnesses]; nil where a witness has nothing.
	Cells []*Token `json:"cells"`
	// Edited is the token in [Work.Edited]; nil where the edited text has nothing.
	Edited *Token `json:"edited"`
}

// Variant says how a reading differs from the lemma.
type Variant string

// The kinds of variant.
const (
	PitchVariant     Variant = "pitch"
	SecondaryVariant Variant = "secondary" // same pitch, another secondary sign or fingering
	RhythmVariant    Variant = "rhythm"    // same pitch, another duration; or another time sign
	UnderlayVariant  Variant = "underlay"  // the same notes, set to neighbouring syllables
	WordingVariant   Variant = "wording"
	FormVariant      Variant = "form" // the same word in another shape: 黃 and 黄
	Addition         Variant = "addition"
	Omission         Variant = "omission"
)

// Entry is one item of the apparatus: a place where witnesses differ, or the editor intervenes.
type Entry struct {
	// ID is unique in the work and as lasting as the first column's.
	ID    string `json:"id"`
	Layer Layer  `json:"layer"`
	// From and To bound the columns, To excluded. Only entries of text span more than one.
	From int `json:"from"`
	To   int `json:"to"`
	// Lemma is what the edited text prints. An emendation has no witnesses.
	Lemma    Reading   `json:"lemma"`
	Readings []Reading `json:"readings"`
	// Chosen and Emended say that the lemma is the editor's decision, not the edition's rule.
	Chosen  bool `json:"chosen,omitempty"`
	Emended bool `json:"emended,omitempty"`
	// Notes are the editor's, in plain text.
	Notes []string `json:"notes,omitempty"`
}

// Reading is what a group of witnesses has at an [Entry].
type Reading struct {
	// Value is empty where they have nothing.
	Value     string   `json:"value"`
	Witnesses []string `json:"witnesses"`
	// Kind is empty in a lemma.
	Kind Variant `json:"kind,omitempty"`
	// Machine says that the reading rests on unchecked machine readings alone, and Doubtful
	// that each of them is also doubtful.
	Machine  bool `json:"machine,omitempty"`
	Doubtful bool `json:"doubtful,omitempty"`
}
