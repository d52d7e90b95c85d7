package iiif

import (
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"strings"

	"variorum/edition"
)

// Range is the pages that hold a work.
type Range struct {
	ID, Title string
	Pages     []string
}

// ManifestPath says where a witness's manifest is published.
func ManifestPath(witness string) string { return "witnesses/" + witness + "/manifest.json" }

// Manifest returns a witness's IIIF Presentation 3 manifest. Label translates the interface's keys.
func (p *Publisher) Manifest(w *edition.Witness, ranges []Range, label func(key string, arguments ...any) string) ([]byte, error) {
	folder := p.Base + "witnesses/" + url.PathEscape(w.ID)
	canvasID := func(page string) string { return folder + "/canvas/" + url.PathEscape(page) }
	manifest := object{
		"@context": "http://iiif.io/api/presentation/3/context.json",
		"id":       folder + "/manifest.json", "type": "Manifest", "label": plain(w.Name),
		"viewingDirection": "right-to-left",
		"homepage":         []object{{"id": folder + "/", "type": "Text", "format": "text/html", "label": plain(w.Name)}},
	}
	if w.Direction == "ltr" {
		manifest["viewingDirection"] = "left-to-right"
	}
	var metadata, canvases, structures []object
	for _, fact := range [][2]string{{"witness.siglum", w.Siglum}, {"witness.date", w.Date}, {"witness.repository", w.Repository}} {
		if fact[1] != "" {
			metadata = append(metadata, object{"label": plain(label(fact[0])), "value": value(fact[1])})
		}
	}
	if w.Specimen {
		manifest["summary"] = value(label("witness.specimen_note"))
	}
	if statement := strings.TrimSpace(w.Credit + " " + w.Rights); statement != "" {
		manifest["requiredStatement"] = object{"label": plain(label("witness.rights")), "value": value(statement)}
	}
	for _, page := range w.Pages {
		canvases = append(canvases, p.canvas(canvasID(page.ID), w.ID, page))
	}
	for _, r := range ranges {
		var items []object
		for _, page := range r.Pages {
			items = append(items, object{"id": canvasID(page), "type": "Canvas"})
		}
		if len(items) > 0 {
			structures = append(structures, object{"id": folder + "/range/" + url.PathEscape(r.ID), "type": "Range", "label": plain(r.Title), "items": items})
		}
	}
	for key, list := range map[string][]object{"metadata": metadata, "items": canvases, "structures": structures} {
		if len(list) > 0 {
			manifest[key] = list
		}
	}
	return json.Marshal(manifest)
}

func (p *Publisher) canvas(id, witness string, page edition.Page) object {
	img := Describe(witness, page)
	body := object{"id": p.Base + img.URL, "type": "Image", "format": webFormats[extension(page)], "width": page.Width, "height": page.Height}
	if img.Service != "" {
		body["id"], body["format"] = p.Base+img.Service+level{factor: 1}.wholePath(), "image/jpeg"
		body["service"] = []object{{"id": p.Base + img.Service, "type": "ImageService3", "profile": "level0"}}
	}
	painting := object{"id": id + "/image", "type": "Annotation", "motivation": "painting", "target": id, "body": body}
	return object{
		"id": id, "type": "Canvas", "label": plain(page.ID), "width": page.Width, "height": page.Height,
		"items": []object{{"id": id + "/page", "type": "AnnotationPage", "items": []object{painting}}},
	}
}

func plain(text string) object { return object{"none": []string{text}} }

// value keeps text that starts with < as text, where IIIF would take it for HTML.
func value(text string) object {
	if strings.HasPrefix(text, "<") {
		text = fmt.Sprintf("<span>%s</span>", html.EscapeString(text))
	}
	return plain(text)
}
