// Package network runs ONNX models, one thread to a call.
package network

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"

	ort "github.com/yalue/onnxruntime_go"
)

// starting guards the runtime, of which a process can load only one. It is never unloaded.
var starting sync.Mutex

// Start loads ONNX Runtime from a shared library, unless it is loaded already.
func Start(library string) error {
	starting.Lock()
	defer starting.Unlock()
	if ort.IsInitialized() {
		return nil
	}
	ort.SetSharedLibraryPath(library)
	if err := ort.InitializeEnvironment(ort.WithLogLevelFatal()); err != nil {
		return fmt.Errorf("cannot load ONNX Runtime from %q (%w); name the library of version 1.31 as tools.onnxruntime in config.yaml", library, err)
	}
	return ort.DisableTelemetry()
}

// Model is a loaded network with one input. It is safe for concurrent use.
type Model struct {
	// Labels names the classes, as the file's metadata does.
	Labels  []string
	session *ort.DynamicAdvancedSession
	outputs int
}

// Load reads a model from the bytes of its file.
func Load(file []byte, input string, outputs ...string) (*Model, error) {
	options, err := ort.NewSessionOptions()
	if err != nil {
		return nil, err
	}
	defer release(options)
	// The caller reads a page on each core. A memory pattern would be kept for every size of page.
	if err := errors.Join(options.SetIntraOpNumThreads(1), options.SetInterOpNumThreads(1), options.SetMemPattern(false)); err != nil {
		return nil, err
	}
	if len(file) == 0 {
		return nil, errors.New("the file is empty")
	}
	session, err := ort.NewDynamicAdvancedSessionWithONNXData(file, []string{input}, outputs, options)
	if err != nil {
		return nil, err
	}
	model := &Model{session: session, outputs: len(outputs)}
	if err := model.readLabels(); err != nil {
		release(session)
		return nil, err
	}
	return model, nil
}

func (m *Model) readLabels() error {
	metadata, err := m.session.GetModelMetadata()
	if err != nil {
		return err
	}
	defer release(metadata)
	format, _, err := metadata.LookupCustomMetadataMap("variorum.format")
	if err != nil || format != "1" {
		return errors.Join(err, fmt.Errorf("its metadata gives variorum.format as %q, and this release reads \"1\"", format))
	}
	labels, _, err := metadata.LookupCustomMetadataMap("variorum.labels")
	if err != nil || json.Unmarshal([]byte(labels), &m.Labels) != nil || len(m.Labels) == 0 {
		return errors.Join(err, errors.New("its metadata must give variorum.labels as a JSON list of spellings"))
	}
	return nil
}

// Run returns the values of each output.
func (m *Model) Run(values []float32, shape ...int64) ([][]float32, error) {
	input, err := ort.NewTensor(shape, values)
	if err != nil {
		return nil, err
	}
	defer release(input)
	outputs := make([]ort.Value, m.outputs)
	if err := m.session.Run([]ort.Value{input}, outputs); err != nil {
		return nil, err
	}
	results := make([][]float32, m.outputs)
	for i, output := range outputs {
		if tensor, ok := output.(*ort.Tensor[float32]); ok {
			results[i] = slices.Clone(tensor.GetData())
		} else {
			err = errors.New("its outputs must be 32-bit floats")
		}
		release(output)
	}
	return results, err
}

// Close frees the model.
func (m *Model) Close() error { return m.session.Destroy() }

// release frees memory that the runtime holds; a failure to do so leaves nothing to act on.
func release(held interface{ Destroy() error }) { _ = held.Destroy() }
