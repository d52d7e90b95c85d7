package melody

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
)

const (
	accidental = `(##|#|♯|bb|b|♭|♮|)`
	pinyin     = `(?i:gaowu|shang|gong|gou|che|fan|liu|he|si|yi|wu)`
	noteNames  = "CDEFGAB"
	middleC    = 28 // in staff positions above C0
)

var spellings = map[string]spelling{
	"notes": {
		sign:  regexp.MustCompile(`^([A-Ga-g])` + accidental + `([0-8]?)`),
		later: regexp.MustCompile(`^([A-G])` + accidental + `([0-8]?)`),
		read:  readNotes, noun: "a note name",
		example: "letters from A to G, each with # or b and an octave if need be, such as F4 Ab4 G4 F4",
	},
	"cipher": {
		sign: regexp.MustCompile(`^` + accidental + `([0-7-])(['\x{307},\x{323}]*)`),
		read: readCipher, noun: "a cipher number",
		example: "numbers from 1 to 7, with ' after one for the octave above and a comma for the octave below, such as 5, 6, 1 2 3",
	},
	"gongche": {
		sign: regexp.MustCompile(`^([合四一上尺工凡六五乙仩伬仜𠆩𠆾伍亿]|(?i:shang|gong|che|fan|liu|he|si|yi|wu))([+-]?)[1-8]*`),
		read: readGongche, noun: "a gongche sign",
		example: "signs from 合 四 一 上 尺 工 凡 六 五 乙, with + or - after one for another octave, such as 上 尺 工 六 上+",
	},
	"suzipu": {
		sign: regexp.MustCompile(`^(高五|[合四一乙上勾尺工凡六五]|` + pinyin + `)(?::(?:[大小丁][頓顿住]|[折拽]))?`),
		read: readSuzipu, noun: "a suzipu sign",
		example: "signs from 合 四 一 上 勾 尺 工 凡 六 五 高五, such as 上 工 尺 上",
	},
	"lulupu": {
		sign: regexp.MustCompile(`^([黃黄大太夾夹姑仲蕤林夷南無无應应])[鐘鍾钟呂吕簇蔟洗賓宾則则射]?(清?)`),
		read: readLulupu, noun: "a lülüpu sign",
		example: "names of pitches, such as 黃鐘 太簇 姑洗 黃鐘清",
	},
	"contour": {
		sign: regexp.MustCompile(`^\*?([UDRSudrs]|$)`),
		read: readContour, noun: "a contour",
		example: "* for the first note and then U for up, D for down or R for a repeat, such as *UDDR",
	},
	"codestring": {
		sign: regexp.MustCompile(`^[A-Za-z-]+`),
		read: readCodestring, noun: "a codestring",
		example: "- for a repeated note, A to Z for steps up and a to z for steps down, such as A-Cb",
	},
}

func fromPitches(pitches []edition.Pitch) Typed {
	steps := Steps(pitches)
	return Typed{pitches, Semitones(pitches), steps, Contour(steps)}
}

// PitchAt returns the pitch so many staff positions above middle C.
func PitchAt(position, alter int) edition.Pitch {
	position += middleC
	step := (position%7 + 7) % 7
	return edition.Pitch{Step: noteNames[step : step+1], Alter: alter, Octave: (position - step) / 7}
}

func count(text, marks string) int {
	n := 0
	for _, mark := range marks {
		n += strings.Count(text, string(mark))
	}
	return n
}

func alteration(marks string) int { return count(marks, "#♯") - count(marks, "b♭") }

// readNotes puts a note without an octave nearest to the one before.
func readNotes(signs [][]string) Typed {
	var pitches []edition.Pitch
	position := 3 // from F4, the first note falls in the octave above middle C
	for _, sign := range signs {
		step := strings.Index(noteNames, strings.ToUpper(sign[1]))
		if sign[3] != "" {
			position = 7*int(sign[3][0]-'0') + step - middleC
		} else {
			position += ((step-position+3)%7+7)%7 - 3
		}
		pitches = append(pitches, PitchAt(position, alteration(sign[2])))
	}
	return fromPitches(pitches)
}

// readCipher passes over rests (0) and held beats (-).
func readCipher(signs [][]string) Typed {
	var pitches []edition.Pitch
	for _, sign := range signs {
		if degree := strings.Index("1234567", sign[2]); degree >= 0 {
			octave := count(sign[3], "'\u0307") - count(sign[3], ",\u0323")
			pitches = append(pitches, PitchAt(degree+7*octave, alteration(sign[1])))
		}
	}
	return fromPitches(pitches)
}

var signOfPinyin = map[string]string{
	"he": "合", "si": "四", "yi": "一", "shang": "上", "gou": "勾", "che": "尺",
	"gong": "工", "fan": "凡", "liu": "六", "wu": "五", "gaowu": "高五",
}

func signOf(typed string) string { return cmp.Or(signOfPinyin[strings.ToLower(typed)], typed) }

// readGongche sounds the signs in 小工調, where 上 is D.
func readGongche(signs [][]string) Typed {
	ladder := strings.Split("合四一上尺工凡六五乙仩伬仜𠆩𠆾伍亿", "")
	var pitches []edition.Pitch
	for _, sign := range signs {
		pitch := PitchAt(slices.Index(ladder, signOf(sign[1]))-2+7*(count(sign[2], "+")-count(sign[2], "-")), 0)
		pitch.Alter = count(pitch.Step, "FC")
		pitches = append(pitches, pitch)
	}
	return fromPitches(pitches)
}

// suzipuPitches are those of the scale on 黃鐘. Another mode alters them, but keeps their steps.
var suzipuPitches = map[string]edition.Pitch{
	"合": PitchAt(0, 0), "四": PitchAt(1, 0), "一": PitchAt(2, 0), "乙": PitchAt(2, 0), "上": PitchAt(3, 0), "勾": PitchAt(3, 1),
	"尺": PitchAt(4, 0), "工": PitchAt(5, 0), "凡": PitchAt(6, 0), "六": PitchAt(7, 0), "五": PitchAt(8, 0), "高五": PitchAt(9, -1),
}

func readSuzipu(signs [][]string) Typed {
	var pitches []edition.Pitch
	for _, sign := range signs {
		pitches = append(pitches, suzipuPitches[signOf(sign[1])])
	}
	typed := fromPitches(pitches)
	typed.Semitones = ""
	return typed
}

func readLulupu(signs [][]string) Typed {
	names := []string{"黃黄", "大", "太", "夾夹", "姑", "仲", "蕤", "林", "夷", "南", "無无", "應应"}
	var keys []int
	for _, sign := range signs {
		above := slices.IndexFunc(names, func(forms string) bool { return strings.Contains(forms, sign[1]) })
		keys = append(keys, 60+above+12*count(sign[2], "清"))
	}
	return fromPitches(spellKeys(keys))
}

// spellKeys names MIDI keys in the signature that holds most of them; of several such, in the
// one with the fewest accidentals, flats before sharps.
func spellKeys(keys []int) []edition.Pitch {
	best, most := 0, -1
	for _, signature := range []int{0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5, 6} {
		held := 0
		for _, key := range keys {
			if (key*7-signature+1)%12 < 7 {
				held++
			}
		}
		if held > most {
			best, most = signature, held
		}
	}
	pitches := make([]edition.Pitch, len(keys))
	for i, key := range keys {
		pitches[i] = notation.SpellPitch(key, best)
	}
	return pitches
}

func joined(signs [][]string, submatch int) string {
	var b strings.Builder
	for _, sign := range signs {
		b.WriteString(sign[submatch])
	}
	return b.String()
}

func readContour(signs [][]string) Typed {
	return Typed{Contour: strings.ReplaceAll(strings.ToUpper(joined(signs, 1)), "S", "R")}
}

func readCodestring(signs [][]string) Typed {
	code := joined(signs, 0)
	return Typed{Steps: code, Contour: Contour(code)}
}
