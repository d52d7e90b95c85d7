package notation

import (
	"fmt"
	"slices"
	"strings"

	"variorum/internal/hanzi"
	"variorum/internal/suggest"
)

// Lu names the twelve pitches of the octave, from 黃鐘 up by semitones, and LuPinyin spells them.
var (
	Lu       = []string{"黃鐘", "大呂", "太簇", "夾鐘", "姑洗", "仲呂", "蕤賓", "林鐘", "夷則", "南呂", "無射", "應鐘"}
	LuPinyin = []string{"huangzhong", "dalü", "taicu", "jiazhong", "guxian", "zhonglü", "ruibin", "linzhong", "yize", "nanlü", "wuyi", "yingzhong"}
)

var (
	degrees       = []string{"宮", "商", "角", "變徵", "徵", "羽", "變宮"}
	degreesPinyin = []string{"gong", "shang", "jue", "bianzhi", "zhi", "yu", "biangong"}
	scale         = []int{0, 2, 4, 6, 7, 9, 11}
)

// Mode is a 宮 pitch and the degree on which a piece ends. The zero value is no mode.
type Mode struct {
	// Gong is in semitones above 黃鐘.
	Gong  int
	Final string
	// Flute is the name of a flute key, which gongche has in place of the two above.
	Flute string
}

// String spells the mode as the edition's files do, such as "夷則 羽".
func (m Mode) String() string {
	if m.Final == "" {
		return m.Flute
	}
	return Lu[m.Gong] + " " + m.Final
}

// Has reports whether a pitch, in semitones above 黃鐘, is in the scale. With no mode it
// answers for the scale on 黃鐘.
func (m Mode) Has(semitones int) bool {
	return slices.Contains(scale, ((semitones-m.Gong)%12+12)%12)
}

// commonNames are the Song banquet modes on 宮, 商 and 羽, by the names that head the songs.
var commonNames = map[string]struct {
	gong  int
	final string
}{
	"正宮": {0, "宮"}, "大石調": {0, "商"}, "般涉調": {0, "羽"},
	"高宮": {1, "宮"}, "高大石調": {1, "商"}, "高般涉調": {1, "羽"},
	"中呂宮": {3, "宮"}, "雙調": {3, "商"}, "中呂調": {3, "羽"},
	"道宮": {5, "宮"}, "小石調": {5, "商"}, "正平調": {5, "羽"},
	"南呂宮": {7, "宮"}, "歇指調": {7, "商"}, "高平調": {7, "羽"},
	"仙呂宮": {8, "宮"}, "商調": {8, "商"}, "仙呂調": {8, "羽"},
	"黃鐘宮": {10, "宮"}, "越調": {10, "商"}, "羽調": {10, "羽"},
}

// ParseMode reads a 宮 pitch and a final with a space between ("夷則 羽", "yize yu"), or a
// common name ("仙呂調"). The space matters: 黃鐘宮 is the common name of 無射 宮.
func ParseMode(typed string) (Mode, error) {
	fields := strings.Fields(typed)
	switch len(fields) {
	case 0:
		return Mode{}, nil
	case 1:
		for name, mode := range commonNames {
			if hanzi.Fold(name) == hanzi.Fold(fields[0]) {
				return Mode{Gong: mode.gong, Final: mode.final}, nil
			}
		}
		if key, ok := FindFluteKey(fields[0]); ok {
			return Mode{Flute: key.Name}, nil
		}
	case 2:
		gong, final := Find(fields[0], Lu, LuPinyin), Find(fields[1], degrees, degreesPinyin)
		if gong < 0 {
			return Mode{}, fmt.Errorf("%q is not one of the twelve pitches; %s", fields[0], suggest.Remedy(fields[0], Lu))
		}
		if final < 0 {
			return Mode{}, fmt.Errorf("%q is not a degree; %s", fields[1], suggest.Remedy(fields[1], degrees))
		}
		return Mode{Gong: gong, Final: degrees[final]}, nil
	}
	return Mode{}, fmt.Errorf(`%q is not a mode; write its 宮 pitch, a space and its final, such as "夷則 羽", or a common name such as "仙呂調", or a flute key such as "小工調"`, typed)
}
