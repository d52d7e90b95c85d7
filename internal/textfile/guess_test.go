package textfile

import (
	"encoding/csv"
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"variorum/internal/testenv"
)

// TestGuessingOnRealText saves snippets of real Chinese and French in each code page. The shorter
// one is, the more often it must be refused; hardly any may be misread.
func TestGuessingOnRealText(t *testing.T) {
	chinese, french := realChinese(t), realFrench(t)
	for i, words := range [][]string{chinese, chinese, french} {
		page, random := codePages[i], rand.New(rand.NewPCG(1, 2))
		for _, length := range []int{2, 8, 40} {
			var read, refused, misread int
			for read+refused+misread < 500 {
				text := "title: " + strings.Join(words[random.IntN(len(words)-length):][:length], "")
				data, err := page.encoding.NewEncoder().Bytes([]byte(text))
				if err != nil || utf8.Valid(data) {
					continue
				}
				switch got, err := decode(data); {
				case err != nil:
					refused++
				case got.text == text:
					read++
				default:
					misread++
				}
			}
			t.Logf("%s, %d words: %d read, %d refused, %d misread", page.name, length, read, refused, misread)
			if misread > 10 || length > 2 && misread > 0 || length == 40 && read < 480 {
				t.Errorf("%s is guessed too poorly from %d words", page.name, length)
			}
		}
	}
}

func realChinese(t *testing.T) (characters []string) {
	err := filepath.WalkDir(testenv.Data(t, "kuiscima"), func(path string, _ os.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".json" || !strings.Contains(path, "lu_edition") {
			return err
		}
		var piece struct {
			Content []struct {
				Text string `json:"text_content"`
			}
		}
		data, err := os.ReadFile(path)
		if err == nil {
			err = json.Unmarshal(data, &piece)
		}
		for _, box := range piece.Content {
			characters = append(characters, strings.Split(strings.TrimSpace(box.Text), "")...)
		}
		return err
	})
	if err != nil || len(characters) < 1000 {
		t.Fatalf("read %d characters: %v", len(characters), err)
	}
	return characters
}

func realFrench(t *testing.T) (words []string) {
	text, err := Read(testenv.Data(t, "stemma/besoin-aligned.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		words = append(words, row[0])
	}
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}
