package kuiscima

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"variorum/internal/notation/jianzipu"
	"variorum/internal/notation/notations"
)

// spell turns a label into a notation's typed spelling, or "" if the box has no sign.
func spell(notation string, raw json.RawMessage) (string, error) {
	var label struct {
		Pitch, Secondary string
		Content          any
	}
	if len(raw) > 0 && json.Unmarshal(raw, &label) != nil {
		return "", fmt.Errorf("%s is not a label", raw)
	}
	typed := jianzipu.Join(leaves(label.Content))
	if label.Pitch != "" && label.Pitch != "None" {
		// The labels are pinyin, which every notation takes.
		if typed = label.Pitch; label.Secondary != "" && label.Secondary != "None" {
			typed += ":" + label.Secondary
		}
	}
	n, err := notations.Named(notation)
	if typed == "" || err != nil {
		return "", err
	}
	return n.Spell(typed)
}

var qinParts = map[string]string{
	"LEFT_FINGER_DA": "大", "LEFT_FINGER_SHI": "食", "LEFT_FINGER_ZHONG": "中", "LEFT_FINGER_WU": "名", "LEFT_FINGER_GUI": "跪",
	"RIGHT_TIAO": "挑", "RIGHT_DA": "打", "RIGHT_GOU": "勾", "RIGHT_MO": "抹", "RIGHT_TI": "剔", "RIGHT_LI": "歷",
	"RIGHT_BO": "擘", "RIGHT_TUO": "托", "RIGHT_ZHAI": "摘", "RIGHT_JUAN": "涓", "RIGHT_CUO": "撮",
	"TECHNIQUE_SAN_YIN": "散", "TECHNIQUE_FAN_QI": "泛起", "TECHNIQUE_FAN_ZHI": "泛止",
	"LEFT_YAN": "罨", "LEFT_DAI_QI": "帶起", "LEFT_ZHUA_QI": "抓起", "LEFT_DUI_AN": "對按", "LEFT_WAI": "外",
	"LEFT_YIN_SHANG": "引上", "LEFT_YIN_XIA": "引下", "LEFT_SHANG": "上", "LEFT_XIA": "下", "LEFT_YIN": "吟", "LEFT_NAO": "猱",
	"O_CONGTOUZAIZUO": "從頭再作", "O_QUZHONG": "曲終",
}

var (
	// shapeNumber tells apart the shapes of one part, as in LEFT_YAN_2.
	shapeNumber = regexp.MustCompile(`_\d$`)
	stacked     = regexp.MustCompile(`^\d+-\d+$`)
	teens       = strings.NewReplacer("10-1", "11", "10-2", "12", "10-3", "13")
)

// leaves returns the parts of a jianzipu tree in reading order.
func leaves(node any) []string {
	switch node := node.(type) {
	case nil:
		return nil
	case []any:
		var parts []string
		for _, child := range node {
			parts = append(parts, leaves(child)...)
		}
		return parts
	case map[string]any:
		parts := leaves(node["children"])
		if len(parts) == 0 {
			return leaves(node["content"])
		}
		// One number over another is 十一 to 十三, or else a place between two hui.
		if pair := strings.Join(parts, "-"); node["content"] == "⿱" && stacked.MatchString(pair) {
			if len(pair) == len("10-1") {
				pair = teens.Replace(pair)
			}
			return []string{pair}
		}
		return parts
	}
	name := fmt.Sprint(node)
	if part, ok := qinParts[shapeNumber.ReplaceAllString(name, "")]; ok {
		return []string{part}
	}
	if name == "" || name == "None" {
		return nil
	}
	return []string{name}
}
