package build

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"variorum/edition"
	"variorum/internal/importer/kuiscima"
	"variorum/internal/testenv"
	"variorum/internal/textfile"
)

// BenchmarkScale runs the program itself on the real edition and on ten times it: a cold build, a
// rebuild with nothing changed, and one after a correction. Hugo builds as many pages beside it.
func BenchmarkScale(b *testing.B) {
	variorum, hugo := testenv.Variorum(b), testenv.Program(b, "hugo")
	for _, volumes := range []int{1, 10} {
		b.Run(fmt.Sprintf("volumes=%d", volumes), func(b *testing.B) {
			dir := realEdition(b, kuiscima.Options{ZonesOnly: []string{"zhu"}}).Source
			addVolumes(b, dir, volumes-1)
			build := func() cost { return measured(b, variorum, "build", "--source", dir) }
			cold := build()
			time.Sleep(3 * time.Second) // files this fresh are hashed again, as in no rebuild of a person's
			build()
			peer, pages := hugoSite(b, filepath.Join(dir, "public"))
			var unchanged, corrected, peers []cost
			for _, sign := range []string{"合", "四", "一", "六", "五"} {
				unchanged, peers = append(unchanged, build()), append(peers, measured(b, hugo, "--quiet", "--source", peer))
				if err := textfile.Append(filepath.Join(dir, edition.CorrectionsFile("lu")), "", "049@730,120 "+sign); err != nil {
					b.Fatal(err)
				}
				corrected = append(corrected, build())
			}
			b.Logf("%d HTML pages\ncold       %v\ncorrected  %v\nunchanged  %v\nHugo       %v", pages, cold, median(corrected), median(unchanged), median(peers))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(cold.elapsed/median(corrected).elapsed, "cold/corrected")
			b.ReportMetric(median(peers).elapsed/median(unchanged).elapsed, "hugo/unchanged")
		})
	}
}

// addVolumes repeats every work and scan under new names. Each scan gets a tail, so that the cache
// cannot tell that it has been read before.
func addVolumes(b *testing.B, dir string, n int) {
	places := regexp.MustCompile(`\S+@\d`)
	for file, text := range testenv.Tree(b, dir) {
		folder, name := path.Split(file)
		for v := range n {
			prefix := fmt.Sprintf("v%d-", v+2)
			switch path.Base(folder) {
			case "pages":
				testenv.WriteFile(b, filepath.Join(dir, folder, prefix+name), text+prefix)
			case "works":
				testenv.WriteFile(b, filepath.Join(dir, folder, prefix+name), places.ReplaceAllString(text, prefix+"$0"))
			}
		}
	}
}

// hugoSite has a page of three short paragraphs, in the barest layout, for each page of a site.
func hugoSite(b *testing.B, site string) (dir string, pages int) {
	dir = testenv.Files(b, `
-- config.toml --
disableKinds = ["taxonomy", "term", "rss"]
-- layouts/_default/single.html --
<!doctype html><title>{{ .Title }}</title><h1>{{ .Title }}</h1>{{ .Content }}
-- layouts/_default/list.html --
<!doctype html><title>Pages</title>{{ range .Pages }}<a href="{{ .RelPermalink }}">{{ .Title }}</a>{{ end }}
`)
	if err := filepath.WalkDir(site, func(file string, _ fs.DirEntry, err error) error {
		if filepath.Ext(file) == ".html" {
			pages++
			text := fmt.Sprintf("---\ntitle: Page %d\n---\n", pages) + strings.Repeat(strings.Repeat("Some *words* on a page. ", 12)+"\n\n", 3)
			testenv.WriteFile(b, filepath.Join(dir, "content", fmt.Sprintf("%d.md", pages)), text)
		}
		return err
	}); err != nil {
		b.Fatal(err)
	}
	return dir, pages
}

// cost is in seconds and megabytes, and takes in the processes that a program starts.
type cost struct{ elapsed, processor, memory float64 }

func (c cost) String() string {
	return fmt.Sprintf("%7.3f s, %7.3f s of processor time, %5.0f MB", c.elapsed, c.processor, c.memory)
}

func median(costs []cost) cost {
	slices.SortFunc(costs, func(a, b cost) int { return int(1e6 * (a.elapsed - b.elapsed)) })
	return costs[len(costs)/2]
}

func measured(b *testing.B, program string, args ...string) cost {
	var out bytes.Buffer
	cmd, start := exec.Command(program, args...), time.Now()
	cmd.Stdout, cmd.Stderr = &out, &out
	if err := cmd.Start(); err != nil {
		b.Fatal(err)
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	peak := 0
	for {
		select {
		case <-time.After(min(20*time.Millisecond+time.Since(start)/10, 100*time.Millisecond)):
			peak = max(peak, resident(fmt.Sprint(cmd.Process.Pid)))
		case err := <-done:
			if err != nil {
				b.Fatal(err, out.String())
			}
			state := cmd.ProcessState
			return cost{time.Since(start).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), float64(peak*syscall.Getpagesize()) / 1e6}
		}
	}
}

// resident counts the memory pages of a process and its children.
func resident(pid string) (pages int) {
	const parentField, pagesField = 1, 21 // counted from after the program's name
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		stat, _ := os.ReadFile("/proc/" + entry.Name() + "/stat") // a process may end at any time
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if len(fields) > pagesField && (entry.Name() == pid || fields[parentField] == pid) {
			n, _ := strconv.Atoi(fields[pagesField])
			pages += n
		}
	}
	return pages
}
