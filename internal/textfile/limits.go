package textfile

// Limits that all formats share. Each is far above real use: see docs/limits.md.
const (
	// MaxSize is the largest text file that is read, in bytes.
	MaxSize = 32 << 20
	// MaxNesting is how deep JSON, YAML and Markdown may nest.
	MaxNesting = 64
	// MaxTokens is how many syllables and notes one typed piece may have.
	MaxTokens = 100_000
	// MaxFaults is how many are reported in one file, since one of the wrong kind has a fault on every line.
	MaxFaults = 100
)

// Overflow says why a reader must stop, once it has so many tokens and faults. It is "" if it need not.
func Overflow(tokens, faults int) string {
	switch {
	case tokens > MaxTokens:
		return "a piece may have 100,000 syllables or notes at most; split it into several works"
	case faults >= MaxFaults:
		return "the rest was not read; correct the faults up to here first"
	}
	return ""
}
