package indexer_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"variorum/edition"
	"variorum/indexer"
)

func ExampleIndex_Search() {
	dir, err := os.MkdirTemp("", "edition")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	ed := &edition.Edition{Dir: dir, Works: []*edition.Work{{ID: "yangzhouman", Title: "揚州慢"}}}
	index, err := indexer.Update(context.Background(), filepath.Join(dir, "index"), ed, indexer.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer index.Close()
	answer, err := index.Search(context.Background(), indexer.Query{Text: "扬州"})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range answer.Results {
		fmt.Println(result.Passages[0].Excerpt, result.Passages[0].URL)
	}
	// Output: [揚州]慢 works/yangzhouman/
}
