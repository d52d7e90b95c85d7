# The pages of works whose witnesses are encoded scores.
encoded:
  measure: m. {number}
  measures: mm. {first}–{last}
  pages: Measures
  onward: On to m. {first}
  lacking: This text does not have these measures.
  hint: Choose any measure to see its variants. Coloured notes and marks differ between the witnesses.
  specimen: This is a specimen, typed as an example. It is no historical source.
  and: "{first} and {second}"
  reading: "{value} in {witnesses}"
  alternative: or {value}
  edited: "Edited text:"
  chosen: "Editor’s choice:"
  emended: "Emended:"
  own: This is the apparatus of the encoded file itself.
  none_here: There are no variants in these measures.
  none_in_measure: The witnesses agree here.
  later: On the following pages
  whole_apparatus: The whole apparatus
  previous: Previous measure
  next: Next measure
  anchor: "In a decisions file:"
  in_image: m. {number} in {name}
  original: Original file
  omitted: "Only in the original file of {name}: {list}."
  lost: "Not carried into the edited text’s {format} file: {list}."
kind:
  accidental: accidental
  slur: slur or tie
  articulation: articulation
  ornament: ornament
  dynamics: dynamics
  pedal: pedal
  fingering: fingering
  text: text
  structure: structure
  other: other
