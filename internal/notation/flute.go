package notation

import (
	"slices"
	"strings"

	"variorum/internal/hanzi"
)

// FluteKey is one of the seven fingerings of the Kunqu flute.
type FluteKey struct {
	Name string
	// Tonic is the MIDI key of 上, and Signature its major key: sharps above 0, flats below.
	Tonic, Signature int
	// stems are what people call it, without 字 and 調.
	stems []string
}

// DefaultFluteKey holds where a source names none.
var DefaultFluteKey = FluteKey{"小工調", 62, 2, []string{"小工", "工"}}

// FluteKeys lists the keys from the lowest up.
var FluteKeys = []FluteKey{
	{"上字調", 58, -2, []string{"上"}},
	{"尺字調", 60, 0, []string{"尺"}},
	DefaultFluteKey,
	{"凡字調", 63, -3, []string{"凡", "凢", "凣"}},
	{"六字調", 65, -1, []string{"六"}},
	{"正宮調", 67, 1, []string{"正宫", "正工", "五", "四"}},
	{"乙字調", 69, 3, []string{"乙", "一"}},
}

// FindFluteKey takes a key's name in full or shortened, in any form of its characters.
func FindFluteKey(typed string) (FluteKey, bool) {
	stem, isKey := strings.CutSuffix(hanzi.Fold(strings.TrimSpace(typed)), "调")
	for _, key := range FluteKeys {
		if isKey && slices.Contains(key.stems, strings.TrimSuffix(stem, "字")) {
			return key, true
		}
	}
	return FluteKey{}, false
}
