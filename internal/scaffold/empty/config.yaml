format: 1
title: Untitled edition
language: en

# What citations should say.
# editors: [Your Name]
# publisher: Your institute
# version: "1"
# date: "2026"
# license: CC BY 4.0

# Where the site will stand, and where its files are kept.
# base_url: https://example.org/edition/
# repository: https://example.org/you/edition

# The edited text follows what most witnesses have. Name a witness here to follow that one.
follow: majority
