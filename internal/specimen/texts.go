package main

// piece is a text to be drawn. In music, a word is syllable/sign, with _ for no syllable and a
// trailing * for a blot of ink on the sign; a lone / ends a stanza.
type piece struct {
	id, notation                string
	title, mode, preface, music string
	// titleFollows puts the heading after the piece, as the book does for its hymns.
	titleFollows bool
}

// The pieces are Jiang Kui's, from Baishidaoren Gequ (1202).
var (
	geximeiling = piece{
		id: "geximeiling", notation: "suzipu", title: "鬲溪梅令", mode: "仙呂調", preface: "丙辰冬，自無錫歸，作此寓意。",
		music: `好/上:小住 花/工 不/尺 與/上:丁住 殢/合 香/一 人。/上:小住 浪/六:小住 粼/五 粼。/六:小住
			又/一 恐/上 春/六 風/工 歸/尺 去/上:小住 綠/一:折 成/四 陰。/勾:丁住 玉/一 鈿/尺 何/上:丁住 處/一:折 尋。/上:小住 /
			木/上:小住 蘭/工 雙/尺 槳/上:丁住 夢/工 中/凡:折 雲。/六:小住 小/六:小住 橫/五 陳。/六:小住
			謾/一 向/上 孤/六 山/工 山/尺 下/上:丁住 覓/一:折 盈/四 盈。/合:丁住 翠/一 禽/尺 啼/上:小住 一/一:折 春。/上:小住`,
	}
	yuexiang = piece{
		id: "yuexiang", notation: "lulupu", title: "右越相", mode: "側商調", titleFollows: true,
		music: `淒/應鐘 其/黃鐘清 我/應鐘 思，/南呂 永/蕤賓 矢/應鐘 弗/南呂 遊。/應鐘
			鳧/太簇清 曰/應鐘 予/南呂 肖，/蕤賓 以/姑洗 璗/太簇 與/黃鐘 鏐。/太簇 /
			載/太簇 尸/南呂 載/應鐘 謁，/南呂 子/太簇清 惠/蕤賓 思/南呂 越。/應鐘
			翩/太簇清 其/應鐘 來/南呂 而，/蕤賓 乘/姑洗 濤/太簇 駕/黃鐘 月。/太簇`,
	}
	// guyuan is the first two lines of the piece, and the start of its interlude in harmonics.
	guyuan = piece{
		id: "guyuan", notation: "jianzipu", title: "古怨",
		music: `日/大9挑7 暮/散打5 四/大9挑7 山/散打5 兮，/大9挑7 烟/散打5 霧/大9挑7 暗/散打4 前/5 浦。/大9挑7
			將/散涓6 維/7 舟/大7罨7 兮/帶起 無/散打5 所。/大9挑7 /
			_/泛起 _/大9挑7 _/名10打5 _/大9挑7 _/名10打5 _/大9挑7 _/名10勾4 _/5 _/大9挑7 _/泛止`,
	}
)

// witness is one specimen copy of the book.
type witness struct {
	id, font string
	// rows is the number of characters in a column; wear is how ragged the ink is, from 0 to 1.
	rows   int
	wear   float64
	pieces []piece
	// variants holds pairs: a passage of a piece, and what this copy has in its place. All are
	// invented.
	variants []string
	// unread leaves the signs as zones for the recognizer; bare leaves it the whole pages.
	unread, bare bool
}

var witnesses = []witness{
	{id: "a", font: "ukai.ttc", rows: 19, wear: 0.35, pieces: []piece{geximeiling, yuexiang, guyuan}},
	{
		id: "b", font: "uming.ttc", rows: 18, wear: 0.45, pieces: []piece{geximeiling, yuexiang, guyuan}, unread: true,
		variants: []string{
			"作此寓意", "作此以寓意",
			"風/工", "風/凡",
			"橫/", "横/",
			"謾/", "漫/",
			"蘭/工", "蘭/工*",
			"禽/尺", "禽/尺*",
			"弗/南呂", "弗/林鐘",
			"暗/散打4", "暗/散勾4",
		},
	},
	{
		id: "c", font: "ukai.ttc", rows: 20, wear: 0.55, pieces: []piece{geximeiling, yuexiang}, bare: true,
		variants: []string{
			"去/上:小住", "去/上",
			"謾/", "漫/",
			"山/工 山/尺", "山/工",
			"乘/姑洗", "乘/仲呂",
		},
	},
}
