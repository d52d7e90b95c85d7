package kuiscima

import "variorum/edition"

// source is one of the data set's editions.
type source struct {
	folder  string
	witness edition.Witness
}

const (
	rights        = "From the KuiSCIMA data set, under the GNU General Public License, version 3."
	labelCredit   = "Pages, boxes and labels: T. Repolusk and E. Veas, KuiSCIMA (GitHub SuziAI/KuiSCIMA)."
	editionCredit = "T. Repolusk and E. Veas, KuiSCIMA (GitHub SuziAI/KuiSCIMA)."
)

var sources = []source{
	{"optical_symbolic_dataset/01_lu_edition", edition.Witness{ID: "lu", Siglum: "Lu", Name: "Lu edition"}},
	{"optical_symbolic_dataset/02_zhang_edition", edition.Witness{ID: "zhang", Siglum: "Zhang", Name: "Zhang edition"}},
	{"optical_symbolic_dataset/03_siku_quanshu_edition", edition.Witness{ID: "siku", Siglum: "Siku", Name: "Siku Quanshu edition"}},
	{"optical_symbolic_dataset/04_zhu_edition", edition.Witness{ID: "zhu", Siglum: "Zhu", Name: "Zhu edition"}},
	{"optical_symbolic_dataset/05_shanghai_manuscript", edition.Witness{ID: "shanghai", Siglum: "Shanghai", Name: "Shanghai manuscript"}},
	{"symbolic_dataset/01_symbolic_edition", edition.Witness{
		ID: "wu", Siglum: "Wu", Name: "Wu edition", Modern: true,
		Description: "A modern edition with punctuation, which stays close to the historical ones.",
	}},
	{"symbolic_dataset/02_normalized_edition", edition.Witness{
		ID: "normalized", Siglum: "Norm", Name: "Normalized edition", Modern: true,
		Description: "A modern edition of the pieces with music, in which pitches outside the mode are corrected.",
	}},
}

// chapters names the book's divisions by the number that opens their folder's name.
var chapters = map[string]string{
	"01": "聖宋鐃歌鼓吹曲十四首", "02": "琴曲一首", "03": "越九歌", "04": "令", "05": "慢", "06": "自度曲", "07": "自製曲", "08": "別集",
}

const config = `format: 1
title: 白石道人歌曲
subtitle: The Songs of Jiang Kui in parallel editions
version: "0.1"
license: GPL-3.0

# The edited text prints what most historical witnesses have. Name a witness, such as lu, to follow it instead.
follow: majority
`

const homePage = `---
title: 白石道人歌曲
---

*Baishidaoren Gequ* is the song collection of Jiang Kui 姜夔, printed in 1202. Of its 109 pieces, seventeen have their
melodies in suzipu, ten in lülüpu and one in qin tablature.

This edition sets its witnesses side by side. The scans, and every reading marked as imported, come from the KuiSCIMA
data set by T. Repolusk and E. Veas. A reading marked as the machine's has not been checked by anyone.
`
