package intake

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"variorum/internal/scan"
)

// takeApart replaces each volume by its pages, which it writes into the folder staging one at a
// time. A page is named after its file and its number there, whichever others are taken.
func (r Request) takeApart(ctx context.Context, transfers []transfer, staging string, result *Result) ([]transfer, error) {
	var all []transfer
	for _, t := range transfers {
		if t.kind != volume {
			all = append(all, t)
			continue
		}
		pages, err := r.pagesOf(ctx, t, staging, result)
		if err != nil {
			return nil, err
		}
		all = append(all, pages...)
	}
	return all, nil
}

func (r Request) pagesOf(ctx context.Context, t transfer, staging string, result *Result) ([]transfer, error) {
	document, err := scan.OpenDocument(t.from)
	if err != nil {
		return nil, err
	}
	defer document.Close()
	folder, err := os.MkdirTemp(staging, "")
	if err != nil {
		return nil, err
	}
	var pages []transfer
	for i, n := range t.numbers {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		label := scan.PageName(t.from, n)
		data, extension, err := document.File(n)
		if err != nil {
			result.Skipped = append(result.Skipped, fmt.Sprintf("%s: %v", label, err))
			continue
		}
		to := fmt.Sprintf("%s-%03d%s", strings.TrimSuffix(t.to, filepath.Ext(t.to)), n, extension)
		from := filepath.Join(folder, filepath.Base(to))
		if err := os.WriteFile(from, data, 0o600); err != nil {
			return nil, err
		}
		pages = append(pages, transfer{from: from, to: to, kind: page, label: label})
		if r.Progress != nil {
			r.Progress(t.from, i+1, len(t.numbers))
		}
	}
	return pages, nil
}
