// Package engrave turns music into SVG with Verovio, which runs in a Node process.
//
// Measured music is engraved as whole systems. Music without durations is engraved as movable
// type: each distinct note once, for the page to set in lines of any width.
package engrave

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"variorum/internal/textfile"
	"variorum/internal/toolchain"
	"variorum/internal/verovio"
)

// Engraver is safe for concurrent use. It starts Node when something is not in its cache.
type Engraver struct {
	// Modules returns the node_modules folder that holds Verovio.
	Modules func() (string, error)
	// CacheDir keeps engravings between builds, unless it is empty.
	CacheDir string

	mutex  sync.Mutex
	worker *verovio.Worker
	sheets map[string]*sheet
}

// Close stops Node.
func (e *Engraver) Close() {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.worker != nil {
		e.worker.Close()
	}
}

var rootID = regexp.MustCompile(`^<svg [^>]* id="(\w+)"`)

// Systems engraves a whole score and returns an SVG for each system. An element's data-id is its
// xml:id.
func (e *Engraver) Systems(ctx context.Context, mei []byte) ([]string, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	options := map[string]any{
		"pageWidth": 1900, "pageHeight": 100, "pageMarginLeft": 30, "pageMarginRight": 10, "pageMarginTop": 20, "pageMarginBottom": 20,
		// Verovio measures Han characters as Latin letters, so they need more room than it thinks.
		"lyricTopMinMargin": 5, "lyricWordSpace": 4, "spacingLinear": 0.35,
	}
	return cached(ctx, e, string(mei), options, func(pages []string) ([]string, error) {
		for i, page := range pages {
			// The systems share a web page, so each needs ids of its own, and takes that page's ink.
			if id := rootID.FindStringSubmatch(page); id != nil {
				page = strings.ReplaceAll(page, id[1], fmt.Sprintf("%s-%d", id[1], i+1))
			}
			pages[i] = strings.Replace(page, ` color="black"`, "", 1)
		}
		return pages, nil
	})
}

// cached engraves MEI and reads the result, or recalls what it read before. The caller holds
// the mutex.
func cached[T any](ctx context.Context, e *Engraver, mei string, options map[string]any, read func([]string) (T, error)) (T, error) {
	var result T
	all := map[string]any{
		"header": "none", "footer": "none", "adjustPageHeight": true, "xmlIdChecksum": true,
		"svgViewBox": true, "svgHtml5": true, "svgRemoveXlink": true, "svgFormatRaw": true,
	}
	maps.Copy(all, options)
	request, err := json.Marshal(map[string]any{"mei": mei, "options": all, "version": []any{toolchain.Version(), cacheFormat}})
	if err != nil {
		return result, err
	}
	name := checksum(request)
	if data, ok := e.recall(name); ok && json.Unmarshal(data, &result) == nil {
		return result, nil
	}
	pages, err := e.render(ctx, mei, all)
	if err != nil {
		return result, err
	}
	if result, err = read(pages); err != nil {
		return result, err
	}
	data, err := json.Marshal(result)
	e.remember(name, data)
	return result, err
}

func (e *Engraver) render(ctx context.Context, mei string, options map[string]any) ([]string, error) {
	if e.worker == nil {
		e.worker = &verovio.Worker{Modules: e.Modules}
	}
	answer, err := e.worker.Do(ctx, verovio.Request{Data: mei, Options: options})
	return answer.Results, err
}

// cacheFormat must change whenever this package reads an engraving differently.
const cacheFormat = 2

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

// recall takes a damaged entry for none. An entry's first line is the checksum of the rest.
func (e *Engraver) recall(name string) ([]byte, bool) {
	if e.CacheDir == "" {
		return nil, false
	}
	entry, err := os.ReadFile(filepath.Join(e.CacheDir, name))
	sum, data, _ := strings.Cut(string(entry), "\n")
	return []byte(data), err == nil && sum == checksum([]byte(name+data))
}

// remember may fail: that only costs the next build some time.
func (e *Engraver) remember(name string, data []byte) {
	if e.CacheDir != "" && os.MkdirAll(e.CacheDir, 0o755) == nil {
		_ = textfile.Write(filepath.Join(e.CacheDir, name), []byte(checksum([]byte(name+string(data)))+"\n"+string(data)))
	}
}
