package edition

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/go-viper/mapstructure/v2"
	"github.com/spf13/viper"

	"variorum/internal/textfile"
)

// ConfigFile is the name of an edition's settings.
const ConfigFile = "config.yaml"

// Majority is the value of follow that prints what most witnesses have.
const Majority = "majority"

// Config is an edition's config.yaml.
type Config struct {
	Format      int      `yaml:"format"`
	Title       string   `yaml:"title"`
	Subtitle    string   `yaml:"subtitle"`
	Description string   `yaml:"description"`
	Editors     []string `yaml:"editors"`
	Publisher   string   `yaml:"publisher"`
	// Version and Date are the edition's own, as citations give them.
	Version string `yaml:"version"`
	Date    string `yaml:"date"`
	License string `yaml:"license"`
	// Language is that of the site's interface.
	Language string `yaml:"language"`
	BaseURL  string `yaml:"base_url"`
	// Repository is the web address of the edition's git repository, and Branch the one published.
	Repository string `yaml:"repository"`
	Branch     string `yaml:"branch"`
	// Follow is the id of the base witness, or [Majority].
	Follow string `yaml:"follow"`

	Pitch struct {
		// Huangzhong is the pitch of 黃鐘, and Qin that of the qin's lowest string.
		Huangzhong string `yaml:"huangzhong"`
		Qin        string `yaml:"qin"`
	} `yaml:"pitch"`
	Playback struct {
		// Tempo is in quarter notes a minute.
		Tempo int `yaml:"tempo"`
		// Durations gives editorial lengths in quarter notes: "plain", and each secondary sign.
		Durations map[string]float64 `yaml:"durations"`
	} `yaml:"playback"`
	Recognition struct {
		// DoubtBelow is the confidence under which an unchecked reading is shown as doubtful.
		DoubtBelow float64 `yaml:"doubt_below"`
		// Models names the edition's own ONNX file for a notation.
		Models map[string]string `yaml:"models"`
	} `yaml:"recognition"`
	Markdown struct {
		RawHTML bool `yaml:"raw_html"`
	} `yaml:"markdown"`
	Tools struct {
		ONNXRuntime string `yaml:"onnxruntime"`
		Packages    string `yaml:"packages"`
	} `yaml:"tools"`
	// Params is free for themes. Its keys are lower-cased.
	Params map[string]any `yaml:"params"`
}

// DefaultConfig returns the settings of an edition whose config.yaml says nothing.
func DefaultConfig() Config {
	config := Config{Format: Format, Title: "Untitled edition", Language: "en", Branch: "main", Follow: Majority}
	config.Pitch.Huangzhong, config.Pitch.Qin = "C4", "C2"
	config.Playback.Tempo = 72
	config.Playback.Durations = map[string]float64{"plain": 1, "折": 1.5, "拽": 1.5, "丁住": 2, "小住": 2, "大頓": 3, "大住": 4}
	config.Recognition.DoubtBelow = 0.9
	return config
}

// loadConfig reads config.yaml over the defaults. The document says where each key stands.
func loadConfig(dir string, faults *Faults) (Config, *yamlDocument) {
	config := DefaultConfig()
	text := readConfig(dir, faults)
	// Viper knows no line numbers, so the document is checked first, into a copy.
	doc := decodeYAML(text, Location{ConfigFile, 1}, new(DefaultConfig()), faults)
	if doc.root == nil || !doc.sound {
		return config, doc
	}
	settings := viper.New()
	var values map[string]any
	err := doc.root.Decode(&values)
	if err == nil {
		err = errors.Join(settings.MergeConfigMap(values), settings.Unmarshal(&config, func(c *mapstructure.DecoderConfig) { c.TagName = "yaml" }))
	}
	if err != nil {
		faults.Add(Location{File: ConfigFile}, "%v", err)
	}
	config.validate(dir, doc, faults)
	return config, doc
}

func readConfig(dir string, faults *Faults) string {
	exact := filepath.Join(dir, ConfigFile)
	if _, err := os.Lstat(exact); !errors.Is(err, fs.ErrNotExist) {
		if refuseLinks(dir, ConfigFile, faults) {
			return ""
		}
		text, _ := readText(dir, ConfigFile, faults)
		return text
	}
	for _, name := range []string{ConfigFile, "config.yml", ConfigFile + ".txt"} {
		if info, err := os.Lstat(textfile.Find(filepath.Join(dir, name))); err == nil {
			faults.Add(Location{File: exact}, "there is no edition here; if %s holds its settings, rename it to %s", info.Name(), ConfigFile)
			return ""
		}
	}
	faults.Add(Location{File: exact}, "there is no edition here; name one with --source, or start one with `variorum init`")
	return ""
}

func (c *Config) validate(dir string, doc *yamlDocument, faults *Faults) {
	for key, name := range map[string]string{"huangzhong": c.Pitch.Huangzhong, "qin": c.Pitch.Qin} {
		if pitch, err := ParsePitch(name); err != nil {
			faults.Add(doc.at("pitch", key), "%v", err)
		} else if pitch.Octave < 1 || pitch.Octave > 5 {
			faults.Add(doc.at("pitch", key), "%s is too far from the middle of the range; use an octave from 1 to 5", name)
		}
	}
	if c.Playback.Tempo < 10 || c.Playback.Tempo > 400 {
		faults.Add(doc.at("playback", "tempo"), "the tempo is %d; give 10 to 400 quarter notes a minute", c.Playback.Tempo)
	}
	known := sortedKeys(DefaultConfig().Playback.Durations)
	for sign, quarters := range c.Playback.Durations {
		at := doc.at("playback", "durations", sign)
		if checkWord(at, "key", sign, known, faults) && !(quarters >= 0.125 && quarters <= 16) {
			faults.Add(at, "%s lasts %v quarter notes; give 0.125 to 16", sign, quarters)
		}
	}
	if !(c.Recognition.DoubtBelow >= 0 && c.Recognition.DoubtBelow <= 1) {
		faults.Add(doc.at("recognition", "doubt_below"), "doubt_below is a probability; give 0 to 1, such as 0.9")
	}
	for notation, path := range c.Recognition.Models {
		if !filepath.IsLocal(path) {
			faults.Add(doc.at("recognition", "models", notation), "%q lies outside the edition; copy the model into its folder", path)
		} else {
			refuseLinks(dir, path, faults)
		}
	}
}
