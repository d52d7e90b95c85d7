package build

import (
	"context"
	"encoding/json"
	"fmt"
	"image"
	"sync"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/notation"
	"variorum/internal/scan"
	"variorum/recognizer"
)

// reader runs the recognizer through the cache, and starts it only if some page is not there.
type reader struct {
	*Prepared
	fingerprint string
	open        func() (*recognizer.Recognizer, error)

	mu     sync.Mutex
	broken map[string]error
}

// recognize reads the bare pages of the witnesses that ask for it, and then every unread zone.
func (p *Prepared) recognize(ctx context.Context) error {
	options := RecognizerOptions(p.Edition)
	fingerprint, err := recognizer.Fingerprint(options)
	if err != nil {
		p.Faults.Add(p.lineWith(edition.ConfigFile, "recognition"), "%v", err)
		p.setAsideUnread()
		return nil
	}
	var opened *recognizer.Recognizer
	defer func() {
		if opened != nil {
			_ = opened.Close()
		}
	}()
	r := &reader{Prepared: p, fingerprint: fingerprint, broken: map[string]error{}}
	r.open = sync.OnceValues(func() (_ *recognizer.Recognizer, err error) {
		if options.Library, err = p.Tools.Library(); err == nil {
			opened, err = recognizer.Open(options)
		}
		return opened, err
	})
	for _, w := range p.Witnesses {
		if w.ReadPages {
			if err := r.readPages(ctx, w); err != nil {
				return err
			}
		}
	}
	if p.elsewhere == nil { // a share has too few pages to match
		if err := r.matchMeasures(ctx); err != nil {
			return err
		}
	}
	p.SortWorks()
	err = r.readZones(ctx)
	p.dropPages(r.broken)
	for i, t := range p.Found {
		p.Found[i] = t.Clone()
	}
	return err
}

// RecognizerOptions names an edition's own models. The caller adds the library.
func RecognizerOptions(ed *edition.Edition) recognizer.Options {
	p := Prepared{Edition: ed}
	options := recognizer.Options{Models: map[string]string{}, Adaptations: p.path("models")}
	for name, file := range ed.Config.Recognition.Models {
		options.Models[name] = p.path(file)
	}
	return options
}

// cached fills result from the cache, or else by read. It reports false for a broken image, and
// for a page of another share.
func (r *reader) cached(page *edition.Page, request string, result any, read func(*recognizer.Recognizer, image.Image) error) (bool, error) {
	if r.elsewhere[page.File] {
		return false, nil
	}
	key := cache.Key(r.fingerprint, page.Hash, request)
	if r.cache("readings").Get(key, result) {
		return true, nil
	}
	engine, err := r.open()
	if err != nil {
		return false, err
	}
	img, err := scan.Open(r.path(page.File))
	r.mu.Lock()
	if err != nil {
		r.broken[page.File] = err
		r.mu.Unlock()
		return false, nil
	}
	r.PagesRead++
	r.mu.Unlock()
	if err := read(engine, img); err != nil {
		return false, fmt.Errorf("%s: %w", page.File, err)
	}
	return true, r.cache("readings").Put(key, result)
}

func (r *reader) readZones(ctx context.Context) error {
	var pages []*edition.Page
	unread := map[*edition.Page][]*edition.Sign{}
	for _, work := range r.Works {
		for _, t := range work.Transcriptions {
			for sign := range t.Signs() {
				if sign.Value != "" {
					continue
				}
				sign.Value, sign.Confidence, sign.Alternatives = notation.Illegible, 0, nil
				page := r.Witness(t.Witness).Page(sign.Page)
				if unread[page] == nil {
					pages = append(pages, page)
				}
				unread[page] = append(unread[page], sign)
			}
		}
	}
	return r.each(ctx, "Reading zones, page by page", len(pages), func(_ context.Context, i int) error {
		signs := unread[pages[i]]
		zones := make([]edition.Sign, len(signs))
		for z, sign := range signs {
			zones[z] = edition.Sign{Kind: sign.Kind, Notation: sign.Notation, Place: edition.Place{Box: sign.Box}}
		}
		request, _ := json.Marshal(zones) // strings and numbers always encode
		var read []edition.Sign
		ok, err := r.cached(pages[i], string(request), &read, func(engine *recognizer.Recognizer, img image.Image) (err error) {
			read, err = engine.ReadZones(img, zones)
			return err
		})
		for z := 0; ok && z < len(read); z++ {
			if read[z].Value != "" {
				signs[z].Value, signs[z].Confidence, signs[z].Alternatives = read[z].Value, read[z].Confidence, read[z].Alternatives
			}
		}
		return err
	})
}
