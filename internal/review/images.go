package review

import (
	"bytes"
	"fmt"
	"image/png"
	"net/http"
	"os"
	"path"
	"strings"
	"time"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/scan"
)

// serveScan sends a page of a witness. The address holds the page's hash, so browsers may keep it.
func (d *Desk) serveScan(w http.ResponseWriter, r *http.Request) {
	var page *edition.Page
	p, _, err := d.current()
	if err == nil {
		if witness := p.Witness(r.FormValue("witness")); witness != nil {
			page = witness.Page(r.FormValue("page"))
		}
	}
	if page == nil {
		answer(w, nil, missing("The edition has no such page."))
		return
	}
	data, err := browserImage(p.Dir, page.File)
	if err != nil {
		answer(w, nil, err)
		return
	}
	w.Header().Set("Cache-Control", "private, max-age=86400")
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
}

// browserImage converts TIFF, which browsers do not show.
func browserImage(dir, file string) ([]byte, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }()
	data, err := root.ReadFile(file)
	if err != nil || !strings.HasPrefix(strings.ToLower(path.Ext(file)), ".tif") {
		return data, err
	}
	img, err := scan.Decode(data)
	if err != nil {
		return nil, err
	}
	var converted bytes.Buffer
	err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&converted, img)
	return converted.Bytes(), err
}

// serveGlyph draws a sign as it is typed, so that the screen can show what a spelling means.
func serveGlyph(w http.ResponseWriter, r *http.Request) {
	name := r.FormValue("notation")
	sign, err := spell(name, r.FormValue("sign"))
	if err != nil {
		answer(w, nil, err)
		return
	}
	n, _ := notations.Named(name) // spelling has found it
	w.Header().Set("Content-Type", "image/svg+xml")
	w.Header().Set("Cache-Control", "private, max-age=3600")
	_, _ = fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %[1]d" font-family="serif" xml:lang="zh-Hant">%s</svg>`,
		notation.SVGSize, notation.Draw(n, sign).SVG())
}
