// Package verovio runs Verovio in a Node process, to engrave MEI and to convert other formats to it.
package verovio

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"

	"variorum/internal/toolchain"
)

//go:embed worker.mjs
var workerScript string

// Worker is safe for concurrent use. It starts Node when it is first asked for something.
type Worker struct {
	// Modules returns the node_modules folder that holds Verovio.
	Modules func() (string, error)
	// Humdrum loads the larger build, which also reads kern.
	Humdrum bool

	mutex    sync.Mutex
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *json.Decoder
	stderr   bytes.Buffer
}

// Request is a document and what to do with it.
type Request struct {
	Data    string         `json:"data"`
	Options map[string]any `json:"options"`
	// Convert asks for MEI in place of an SVG for each page.
	Convert bool `json:"convert,omitempty"`
}

// Answer is what Verovio made, and what it said meanwhile.
type Answer struct {
	Results []string `json:"results"`
	Log     []string `json:"log"`
}

// Refusal says that Verovio ran, and could make nothing of the document.
type Refusal struct{ Log string }

func (r *Refusal) Error() string {
	const longest = 600
	return "Verovio failed: " + r.Log[max(0, len(r.Log)-longest):]
}

// Do returns at least one result, or an error.
func (w *Worker) Do(ctx context.Context, r Request) (Answer, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	var answer Answer
	request, err := json.Marshal(r)
	if err == nil && w.process == nil {
		err = w.start()
	}
	if err != nil {
		return answer, err
	}
	process := w.process.Process
	defer context.AfterFunc(ctx, func() { _ = process.Kill() })()
	if _, err = w.requests.Write(append(request, '\n')); err == nil {
		err = w.answers.Decode(&answer)
	}
	if err == nil && len(answer.Results) > 0 {
		return answer, nil
	}
	w.stop() // after a failure, Verovio's memory cannot be trusted
	switch {
	case ctx.Err() != nil:
		return answer, ctx.Err()
	case err != nil:
		const longest = 600
		said := strings.TrimSpace(w.stderr.String())
		return answer, fmt.Errorf("running Verovio in Node.js failed: %s", said[max(0, len(said)-longest):])
	}
	return answer, &Refusal{strings.TrimSpace(strings.Join(answer.Log, "\n"))}
}

// Close stops Node. The worker may be used again.
func (w *Worker) Close() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.stop()
}

func (w *Worker) start() error {
	modules, err := w.Modules()
	if err != nil {
		return err
	}
	node, err := toolchain.Node()
	if err != nil {
		return err
	}
	build := "verovio-module.mjs"
	if w.Humdrum {
		build = "verovio-module-hum.mjs"
	}
	process := exec.Command(node, "--input-type=module", "--eval", workerScript, modules, build)
	w.stderr.Reset()
	process.Stderr = &w.stderr
	if w.requests, err = process.StdinPipe(); err != nil {
		return err
	}
	answers, err := process.StdoutPipe()
	if err == nil {
		err = process.Start()
	}
	if err == nil {
		w.process, w.answers = process, json.NewDecoder(answers)
	}
	return err
}

func (w *Worker) stop() {
	if w.process != nil {
		// The process holds nothing that needs saving, so how it ends does not matter.
		_ = w.process.Process.Kill()
		_ = w.process.Wait()
		w.process = nil
	}
}
