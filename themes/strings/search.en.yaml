# The search page.
search:
  query: A melody or some words
  placeholder: A few notes, or any words
  submit: Search
  undo: Undo
  clear: Clear
  play: Play
  play_passage: Play this passage
  no_script: Searching needs JavaScript. The rest of the edition can be read without it.
  pad:
    label: Enter a melody by
    keys: Keys
    notes: Piano
    cipher: Cipher
    gongche: Gongche
    suzipu: Suzipu
    contour: Contour
    up: up
    down: down
    repeat: same
    low: "{sign}, an octave lower"
    high: "{sign}, an octave higher"
  example:
    notes: "Type letters from A to G, with # or b and an octave if need be: F4 Ab4 G4 F4."
    cipher: "Type numbers from 1 to 7, with a comma for the octave below and ' for the octave above: 5, 6, 1 2 3 1'."
    gongche: "Type signs from 合 四 一 上 尺 工 凡 六 五 乙, with - or + for another octave: 上 尺 工 六 上+."
    suzipu: "Type signs from 合 四 一 上 勾 尺 工 凡 六 五 高五, or their pinyin: 上 工 尺 上."
    lulupu: "Type the names of pitches: 黃鐘 太簇 姑洗 黃鐘清."
    contour: "Type * for the first note, then U for up, D for down or R for a repeat: *UDDR."
    codestring: "Type - for a repeated note, A to Z for steps up and a to z for steps down: A-Cb."
  hint: A melody is found in any key. Words are found in titles, lyrics and commentary.
  as:
    label: Read as
    auto: Automatic
    text: Words
    notes: Note names
    cipher: Cipher numbers
    gongche: Gongche
    suzipu: Suzipu
    lulupu: Lülüpu
    contour: Contour
    codestring: F-TEMPO codestring
  match:
    label: Match
    near: Exact or near
    exact: Exact only
    like: Whole melody
  filter:
    all: All
    witness: Witness
    notation: Notation
    mode: Mode
    collection: Collection
  like: Melodies like {title}
  searching: Searching…
  found: "{n} results"
  found_one: One result
  found_so_far: "{n} results so far"
  found_so_far_one: One result so far
  more: Search further
  no_melody: No melody matches. Try fewer notes, or fewer filters.
  no_text: No text has these words. Try fewer, or fewer filters. For a melody, put spaces between the notes.
  failed: The search files could not be loaded. Check the connection, reload the page and try again.
  omitted: "Too large to search on this page: {names}."
  edited: Edited text
  voice: voice {n}
  notes: notes {first}–{last}
  distance: distance {distance}
  also: Also in
  more_places: "{n} more places"
  more_places_one: One more place
  more_like_this: More like this
  machine: machine reading
  steps_only: pitch unknown
  kind:
    diatonic: other accidentals
    wrong: one note differs
    missing: one note more
    extra: one note fewer
    shared: longest in common
  role:
    commentary: Commentary
    apparatus: Editor's notes
  problem:
    empty: Enter three notes or more, on the keys or by typing (F4 Ab4 G4), or type some words.
    short: A melody needs three notes or more.
    mistyped: “{word}” cannot be read as a note.
    punctuation: Punctuation is not searched. Type a character, a word or a phrase.
    long_text: This is too long to search for. Type {n} characters at most.
    long_melody: This melody is too long. Give {n} notes at most.
    long_contour: A contour finds a motif of up to {n} notes. For a whole melody, enter its notes.
    few_words: This is too short to compare as a whole melody. Enter some 20 notes or more, or choose another kind of match.
    unknown_id: No melody has the id “{id}”. Enter some of its notes instead.
