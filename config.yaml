format: 1
title: Jiang Kui and Others
subtitle: A starter edition
description: A few pieces, one in each notation, edited from specimen sources to show what Variorum does.
version: "1"
language: en

# What citations should say.
# editors: [Your Name]
# publisher: Your institute
# date: "2026"
# license: CC BY 4.0

# Where the site will stand, and where its files are kept.
# base_url: https://example.org/edition/
# repository: https://example.org/you/edition

# The edited text follows what most witnesses have. Name a witness here to follow that one.
follow: majority

# The notations give neither absolute pitch nor durations, so these are editorial.
pitch:
  huangzhong: C4
playback:
  tempo: 72
