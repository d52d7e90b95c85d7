format: 1
siglum: C
name: Specimen C
specimen: true
notations: [suzipu, lulupu]
description: |
  Pages that Variorum drew in the layout of the eighteenth-century editions. They are not a
  historical source, and their variants are invented. The recognizer reads the notes, and nobody
  has checked them yet.
credit: Drawn by Variorum, with characters from the AR PL UKai font.
