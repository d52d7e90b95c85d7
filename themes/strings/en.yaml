# The interface in English. {name} is filled in; a key that ends in _one is used when {n} is 1.
list: ", "
nav:
  label: Edition
  skip: Skip to the content
  home: Home
  works: Works
  witnesses: Witnesses
  agreement: Agreement
  signs: Signs
  search: Search
  essays: Essays
  scheme: Switch between light and dark
  repository: Source files
  made_with: Made with Variorum
notation:
  suzipu: Suzipu
  lulupu: Lülüpu
  jianzipu: Jianzipu
  gongche: Gongche
  organ: Organ tablature
  staff: Staff notation
layer:
  music: Music
  text: Words
role:
  title: Title
  mode: Mode
  preface: Preface
  lyrics: Text
  other: Note
kind:
  pitch: pitch
  secondary: secondary sign
  rhythm: rhythm
  underlay: underlay
  wording: wording
  form: character form
  addition: addition
  omission: omission
  editorial: editor’s note
status:
  checked: checked
  imported: imported
  machine_at: unchecked machine reading, {percent}% sure
  doubtful_at: doubtful machine reading, {percent}% sure
  machine_short: machine {percent}%
  unfound: the machine found no sign here
works:
  count: "{n} works"
  count_one: 1 work
  all: All {n} works
  all_one: List of works
  with_music: Works with music
  only_music: Only the {n} with music
  variants: "{n} variants"
  variants_one: 1 variant
work:
  text: Text
  edited: Edited text
  compare: Side by side
  about: About this work
  score: Score
  poem: Poem
  view: Notation
  staff: Staff
  original: Original
  cipher: Cipher
  facsimile: Facsimile
  voice: Voice {number}
  bar: bar {number}
  mode_is: 宮 on {gong}, final {final}
  witness_count: "{n} witnesses"
  witness_count_one: 1 witness
  witness_notice: "{name}: the text as it stands there, marked where it departs from the edited text."
  machine_notice: "{n} signs are unchecked machine readings."
  machine_notice_one: 1 sign is an unchecked machine reading.
  doubtful_notice: "{n} of them are doubtful."
  doubtful_notice_one: 1 is doubtful.
  notated_in: "{notation}."
  beat_rhythm: The source marks the beats; how notes share a beat, and the lengths of stemless notes, are editorial.
  no_rhythm: The sources give no durations; those that you hear are editorial.
  uneven: in a bar that does not add up
  uneven_note: Underlined signs are in a voice that does not add up with the others in its bar; nothing has been corrected.
  out_of_mode: outside the mode
  out_of_mode_note: † marks a pitch outside the mode.
  no_witness: No witness of this work has been transcribed yet.
  hint: Choose any note or character to see it in every source. The arrow keys then move along the text.
  key: Key
  key_machine: Blue signs are unchecked machine readings. A figure gives the confidence in per cent, and ? marks a doubt.
  related: Related works
  related_by_melody: by melody
  related_by_words: by words
  more_like_this: Search for melodies like this one
  commentary: Commentary
  downloads: Downloads
  critical_mei: MEI with apparatus
  collation_json: Collation (JSON)
  revisions: Revisions
  earlier_revisions: Earlier revisions
  report: Report a mistake
  edit: Edit the commentary
  neighbours: Neighbouring works
  previous: Previous
  next: Next
apparatus:
  title: Apparatus
  none: There are no variants.
  forms: Forms of characters ({n})
  omitted: omitted
  nothing: nothing
  no_sign: no sign
  emended: emended
  chosen: editor’s choice
  doubtful: doubtful, unchecked
  permalink: Link to this entry
compare:
  filters: Differences to show
  only: only where they differ
  edited: Edited
player:
  play: Play
  stop: Stop
  tempo: Tempo
  from_here: Play from here
panel:
  label: Sources
  previous: Previous sign
  next: Next sign
  close: Close
  nothing: nothing here
  in_facsimile: Show in the facsimile of {name}
  alternative: or {value} {percent}%
  to_apparatus: In the apparatus
  cite: Cite this place
  report: Report a mistake
  edit: Edit
  edit_in: Edit the reading of {name}
  failed: This could not be loaded. Check the connection, and try again.
viewer:
  witness: Witness
  page: Page
  next: Next page
  previous: Previous page
  zoom_in: Zoom in
  zoom_out: Zoom out
  canvas: Scan. Left and right arrows turn the page; plus and minus zoom.
  untranscribed: Nothing on this page has been transcribed.
witness:
  none: The edition has no witnesses yet.
  siglum: Siglum
  date: Date
  repository: Held by
  credit: Credit
  rights: Rights
  no_rights: Not stated.
  readings: Readings
  checked: "{n} checked"
  imported: "{n} imported"
  machine: "{n} by machine and unchecked, {doubtful} of them doubtful"
  unread: Not transcribed yet.
  manifest: Manifest for other viewers
  contents: Contents ({n} works)
  contents_one: Contents
  page_count: "{n} pages"
  page_count_one: 1 page
  page_of: Page {page} of {name}
  specimen: specimen
  specimen_note: This is a specimen, drawn as an example. It is no historical source.
  modern: modern
  modern_note: This is a modern edition. It is collated, but has no vote in the edited text.
agreement:
  title: Agreement of the witnesses
  none: No work has two witnesses to compare yet.
  pairs_note: >-
    How often two witnesses read alike, in per cent of the places where both have a sign; the number of those places
    stands below. The forms of a character count as one, and doubtful machine readings are left out.
  alike: "{count} of {total} alike"
  heat: Where they differ
  heat_note: >-
    Each strip is a work from beginning to end, darker where more of its places have a variant. The figures count the
    places at which a witness departs from the edited text.
  work: Work
  along: Beginning to end
  places: Variants at {count} of {total} places
signs:
  note: Every sign of the notation that the witnesses have, and how often. Choose one to see all its instances.
  instances: "{n} instances."
  instances_one: 1 instance.
  instances_note: A red rule marks those where the edited text has another sign.
cite:
  title: Cite this
  in: "In "
  stop: ". "
  edited_by: Edited by {editors}
  version: Version {version}
  place: ", {place}"
  syllable: syllable {number}
  entry: apparatus at {place}
  copy: Copy the citation
  copied: Copied
