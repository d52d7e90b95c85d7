package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"variorum/indexer"
)

// Limits on a request. docs/api.md states them.
const (
	largestQuery  = 1 << 20
	largestUpload = 32 << 20
	mostResults   = 1000
)

// readFields returns the fields of a body of JSON, of a form or of a multipart form, where a
// file is a field like any other. Numbers become strings, and a list becomes several values.
func readFields(w http.ResponseWriter, r *http.Request, limit int64) (url.Values, error) {
	body, err := readBody(w, r, limit)
	if err != nil {
		return nil, err
	}
	var fields url.Values
	switch kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); {
	case kind == "multipart/form-data":
		fields, _, err = multipartFields(multipart.NewReader(bytes.NewReader(body), parameters["boundary"]))
	case kind == "application/json" || bytes.HasPrefix(bytes.TrimSpace(body), []byte("{")): // curl -d calls JSON a form
		fields, err = jsonFields(body)
	default:
		fields, err = url.ParseQuery(string(body))
	}
	if err != nil {
		return nil, fail(http.StatusBadRequest, `the request cannot be read (%v); send a form, or JSON such as {"codestring": "A-Cb…"}`, err)
	}
	return fields, nil
}

func readBody(w http.ResponseWriter, r *http.Request, limit int64) ([]byte, error) {
	tooLarge := fail(http.StatusRequestEntityTooLarge, "the request is too large; send %d MB at most", limit>>20)
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge
	}
	if err != nil {
		return nil, fail(http.StatusBadRequest, "the request broke off (%v); send it again", err)
	}
	return body, nil
}

// multipartFields also returns the field and the name of each file.
func multipartFields(parts *multipart.Reader) (fields url.Values, files [][2]string, err error) {
	fields = url.Values{}
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return fields, files, nil
		}
		if err != nil {
			return nil, nil, err
		}
		var value strings.Builder
		if _, err := io.Copy(&value, part); err != nil {
			return nil, nil, err
		}
		if fields.Add(part.FormName(), value.String()); part.FileName() != "" {
			files = append(files, [2]string{part.FormName(), part.FileName()})
		}
	}
}

func jsonFields(body []byte) (url.Values, error) {
	var object map[string]any
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	if err := decoder.Decode(&object); err != nil {
		return nil, err
	}
	fields := url.Values{}
	for name, value := range object {
		values, isList := value.([]any)
		if !isList {
			values = []any{value}
		}
		for _, value := range values {
			if value != nil {
				fields.Add(name, fmt.Sprint(value))
			}
		}
	}
	return fields, nil
}

// list returns the items of a field, whether it is repeated or has them in one string.
func list(fields url.Values, name string) []string {
	joined := strings.Join(append(fields[name], fields[name+"[]"]...), " ")
	return strings.Fields(strings.ReplaceAll(joined, ",", " "))
}

// settings reads the fields that say how to search, not what for.
func settings(fields url.Values) (indexer.Query, error) {
	q := indexer.Query{Similarity: fields.Get("similarity_type"), Collections: list(fields, "collections_to_search")}
	if given := strings.TrimSpace(fields.Get("num_results")); given != "" {
		var err error
		if q.Limit, err = strconv.Atoi(given); err != nil || q.Limit < 1 || q.Limit > mostResults {
			return q, fail(http.StatusBadRequest, "num_results is %.20q; give a number from 1 to %d", given, mostResults)
		}
	}
	return q, nil
}
