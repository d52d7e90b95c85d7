package textfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// IsLitter reports whether a name is that of a hidden file, or of one that systems and editors leave behind.
func IsLitter(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~") ||
		strings.HasPrefix(name, "#") && strings.HasSuffix(name, "#") ||
		slices.Contains([]string{"thumbs.db", "ehthumbs.db", "desktop.ini", "__macosx", "icon\r", "@eadir"}, strings.ToLower(name))
}

// Fold gives one spelling to names that differ only in capitals, width or how accents are
// stored. Some disks cannot tell such names apart.
func Fold(name string) string { return strings.ToLower(norm.NFKC.String(name)) }

// Find returns a path as the disk spells it, so that corrections.txt finds Corrections.TXT on
// every system. What is not there in any spelling stays as it was given.
func Find(path string) string {
	folder, name := filepath.Dir(path), filepath.Base(path)
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) || folder == path {
		return path
	}
	folder = Find(folder)
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed has no other spelling to offer
	if i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return Fold(e.Name()) == Fold(name) }); i >= 0 {
		name = entries[i].Name()
	}
	return filepath.Join(folder, name)
}
