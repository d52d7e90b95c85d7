format: 1
siglum: Q
name: Specimen Q
specimen: true
direction: ltr
notations: [staff]
read_pages: true
description: |
  A page of a part book that Variorum engraved. It is not a historical source, and its variants are
  invented. There is no transcription: the recognizer finds the measures and reads the notes.
credit: Engraved by Variorum with LilyPond.
