format: 1
siglum: M
name: Specimen M
specimen: true
direction: ltr
description: |
  A score typed in MEI, with no pages. It is not a historical source, and its
  differences from K and L are invented.
credit: Typed for Variorum.
