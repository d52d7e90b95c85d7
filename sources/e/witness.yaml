format: 1
siglum: E
name: Specimen E
specimen: true
direction: ltr
notations: [organ]
description: |
  Organ tablature typed as plain text, with no pages. It is not a historical source, and its
  differences from D are invented.
credit: Typed for Variorum.
