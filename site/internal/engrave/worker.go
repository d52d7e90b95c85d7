package engrave

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
)

//go:embed worker.mjs
var workerScript string

// worker is a Node process that has Verovio loaded.
type worker struct {
	process  *exec.Cmd
	requests io.WriteCloser
	answers  *json.Decoder
	log      bytes.Buffer
}

func startWorker(modules string) (*worker, error) {
	node, err := exec.LookPath("node")
	if err != nil {
		return nil, errors.New("scores are engraved with Node.js, which is not installed; get version 20 or later from nodejs.org")
	}
	w := &worker{process: exec.Command(node, "--input-type=module", "--eval", workerScript, modules)}
	w.process.Stderr = &w.log
	if w.requests, err = w.process.StdinPipe(); err != nil {
		return nil, err
	}
	answers, err := w.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	w.answers = json.NewDecoder(answers)
	return w, w.process.Start()
}

// render returns an SVG for each page. After an error the worker has stopped.
func (w *worker) render(ctx context.Context, request []byte) ([]string, error) {
	defer context.AfterFunc(ctx, func() { _ = w.process.Process.Kill() })()
	var pages []string
	_, err := w.requests.Write(append(request, '\n'))
	if err == nil {
		err = w.answers.Decode(&pages)
	}
	if err == nil && len(pages) > 0 {
		return pages, nil
	}
	w.stop()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	const longest = 600
	log := strings.TrimSpace(w.log.String())
	return nil, fmt.Errorf("engraving with Verovio failed: %s", log[max(0, len(log)-longest):])
}

func (w *worker) stop() {
	// The process holds nothing that needs saving, so how it ends does not matter.
	_ = w.process.Process.Kill()
	_ = w.process.Wait()
}
