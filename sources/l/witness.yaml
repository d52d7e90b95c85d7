format: 1
siglum: L
name: Specimen L
specimen: true
direction: ltr
description: |
  A score typed in ABC, with no pages. It is not a historical source, and its
  differences from K and M are invented.
credit: Typed for Variorum.
