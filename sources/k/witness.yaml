format: 1
siglum: K
name: Specimen K
specimen: true
direction: ltr
description: |
  A score typed in Humdrum kern, with no pages. It is not a historical source, and its
  differences from L and M are invented.
credit: Typed for Variorum.
