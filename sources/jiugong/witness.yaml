format: 1
siglum: J
name: 九宮大成南北詞宮譜
date: "1746"
notations: [gongche]
description: |
  The imperial anthology of tunes, *Jiugong Dacheng*. One stanza is typed here from a photographic
  reprint (page 2878), to show a witness that is typed and has no scans. A model typed it and nobody
  has proofread it, so consult the book before you cite it.
rights: The book is in the public domain.
