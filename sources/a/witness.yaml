format: 1
siglum: A
name: Specimen A
specimen: true
notations: [suzipu, lulupu, jianzipu]
description: |
  Pages that Variorum drew in the layout of the eighteenth-century editions. They are not a
  historical source. Every sign is typed out in the transcriptions, with its place on the page.
credit: Drawn by Variorum, with characters from the AR PL UKai font.
