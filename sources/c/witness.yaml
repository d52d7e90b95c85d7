format: 1
siglum: C
name: Specimen C
specimen: true
notations: [suzipu, lulupu]
read_pages: true
description: |
  Pages that Variorum drew in the layout of the eighteenth-century editions. They are not a
  historical source, and their variants are invented. There is no transcription: the recognizer finds
  and reads the words and notes. One character has a correction; nobody has checked the rest.
credit: Drawn by Variorum, with characters from the AR PL UKai font.
