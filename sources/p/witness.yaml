format: 1
siglum: P
name: Specimen P
specimen: true
notations: [staff]
description: |
  A part in staff notation, typed for Variorum. It is not a historical source.
credit: Typed for Variorum.
