// Package recognizer reads scanned pages: it finds signs and characters, reads each with a
// calibrated confidence, and puts a witness's pages together as titles, prefaces and songs.
//
// A page is read from its own ink alone. Nothing here knows another witness or a melody.
package recognizer

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"variorum/internal/suggest"
	"variorum/recognizer/internal/network"
)

//go:embed models/*.onnx
var weights embed.FS

// recipe is all that a reading depends on, bar the weights.
//
//go:embed *.go internal/*/*.go
var recipe embed.FS

// The names of the models that read no notation.
const (
	textModel     = "text"
	detectorModel = "detector"
)

// Options says where a recognizer finds its parts.
type Options struct {
	// Library is the path of the ONNX Runtime shared library. A process loads only the first it is given.
	Library string
	// Models gives an ONNX file to use in place of the built-in one for a notation, for "text"
	// or for "detector".
	Models map[string]string
	// Adaptations is the folder that holds the results of [Recognizer.Adapt], each as
	// <notation>.json. It need not exist.
	Adaptations string
}

// Recognizer reads pages. It is safe for concurrent use; each call takes one thread, and gives
// the same result every time.
type Recognizer struct {
	options Options

	mu sync.Mutex
	// parts holds a function for each model or classifier asked for, which loads it once.
	parts  map[string]func() (any, error)
	loaded []*network.Model
}

// Open returns a recognizer. The runtime and each model are loaded when first needed.
func Open(options Options) (*Recognizer, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	options.Models = maps.Clone(options.Models)
	return &Recognizer{options: options, parts: map[string]func() (any, error){}}, nil
}

// Close frees the models. No other call may be running.
func (r *Recognizer) Close() (err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, model := range r.loaded {
		err = errors.Join(err, model.Close())
	}
	clear(r.parts)
	r.loaded = nil
	return err
}

// part returns what load gave the first time that the key was asked for.
func part[T any](r *Recognizer, key string, load func() (T, error)) (T, error) {
	r.mu.Lock()
	if r.parts[key] == nil {
		r.parts[key] = sync.OnceValues(func() (any, error) { return load() })
	}
	once := r.parts[key]
	r.mu.Unlock()
	loaded, err := once()
	typed, _ := loaded.(T) // a key always has one type
	return typed, err
}

// model returns models/<name>.onnx, or the edition's own file in its place.
func (r *Recognizer) model(name, input string, outputs ...string) (*network.Model, error) {
	return part(r, "model "+name, func() (*network.Model, error) { return r.load(name, input, outputs) })
}

// Fingerprint changes whenever a reading could. It is cheap, and loads no runtime.
func Fingerprint(options Options) (string, error) {
	if err := options.check(); err != nil {
		return "", err
	}
	built, err := builtIn()
	hash := sha256.New()
	add := func(name string, data []byte) { hash.Write(fmt.Appendf(nil, "%s %x\n", name, sha256.Sum256(data))) }
	add("built in", built)
	for _, name := range modelNames() {
		if options.Models[name] != "" {
			data, failure := options.model(name)
			add("model "+name, data)
			err = errors.Join(err, failure)
		}
		data, failure := options.adaptation(name)
		add("adaptation "+name, data)
		err = errors.Join(err, failure)
	}
	return hex.EncodeToString(hash.Sum(nil)[:16]), err
}

// builtIn sums up the code and the weights. A CRC is enough for files that only a release can
// change, and many times quicker than a secure hash.
var builtIn = sync.OnceValues(func() (sums []byte, err error) {
	for _, files := range []embed.FS{recipe, weights} {
		err = errors.Join(err, fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := files.Open(path)
			if err != nil {
				return err
			}
			sum := crc32.NewIEEE()
			_, err = io.Copy(sum, file)
			sums = sum.Sum(sums)
			return errors.Join(err, file.Close())
		}))
	}
	return sums, err
})

func modelNames() []string {
	entries, _ := weights.ReadDir("models") // the folder is embedded, so it is there
	var names []string
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".onnx"))
	}
	return names
}

func (o Options) check() error {
	for _, name := range slices.Sorted(maps.Keys(o.Models)) {
		if !slices.Contains(modelNames(), name) {
			return fmt.Errorf("there is no model %q to replace; %s", name, suggest.Remedy(name, modelNames()))
		}
		if _, err := os.Stat(o.Models[name]); err != nil {
			return fmt.Errorf("the %s model cannot be opened (%w); correct its path", name, err)
		}
	}
	return nil
}

func (o Options) model(name string) ([]byte, error) {
	if path := o.Models[name]; path != "" {
		return os.ReadFile(path)
	}
	return weights.ReadFile("models/" + name + ".onnx")
}

func (o Options) checksum(name string) (string, error) {
	file, err := o.model(name)
	return fmt.Sprintf("%x", sha256.Sum256(file)), err
}

func (o Options) adaptationFile(name string) string {
	return filepath.Join(o.Adaptations, name+".json")
}

// adaptation returns nil if there is none.
func (o Options) adaptation(name string) ([]byte, error) {
	if o.Adaptations == "" {
		return nil, nil
	}
	data, err := os.ReadFile(o.adaptationFile(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

func (r *Recognizer) load(name, input string, outputs []string) (*network.Model, error) {
	if err := network.Start(r.options.Library); err != nil {
		return nil, err
	}
	file, err := r.options.model(name)
	if err != nil {
		return nil, err
	}
	model, err := network.Load(file, input, outputs...)
	if err != nil {
		return nil, r.unusable(name, err)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.loaded = append(r.loaded, model)
	return model, nil
}

func (r *Recognizer) unusable(name string, cause error) error {
	if path := r.options.Models[name]; path != "" {
		return fmt.Errorf("%s cannot serve as the %s model (%w); docs/recognition.md gives the form it needs", path, name, cause)
	}
	return fmt.Errorf("the %s model failed: %w", name, cause)
}
