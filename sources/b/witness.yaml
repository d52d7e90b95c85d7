format: 1
siglum: B
name: Specimen B
specimen: true
notations: [suzipu, lulupu, jianzipu]
description: |
  Pages that Variorum drew in the layout of the eighteenth-century editions. They are not a
  historical source, and their variants are invented. The transcriptions give the words and mark
  each note's zone; the recognizer reads the suzipu and lülüpu. Two signs are blotted, and one of
  them has a correction.
credit: Drawn by Variorum, with characters from the AR PL UMing font.
