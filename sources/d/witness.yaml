format: 1
siglum: D
name: Specimen D
specimen: true
direction: ltr
notations: [organ]
voices: 4
description: |
  A page that Variorum drew in the manner of Ammerbach's organ tablature. It is not a historical
  source. Every sign is typed out in the transcription, with its place on the page.
credit: Drawn by Variorum.
