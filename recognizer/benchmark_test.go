//go:build unix

package recognizer_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"variorum/internal/recognize"
	"variorum/internal/testenv"
	"variorum/recognizer"
)

// BenchmarkPagesBesideTesseract reads twelve real pages from their files, half with each of two
// workers. Both sides load their models inside the timing, once for all pages. Tesseract's own
// threads only slow it down when pages run side by side, so it is given one for each worker.
func BenchmarkPagesBesideTesseract(b *testing.B) {
	tesseract := testenv.Program(b, "tesseract")
	var jobs []recognize.Job
	var lists [2][]string
	for _, name := range []string{"01_lu_edition", "02_zhang_edition", "03_siku_quanshu_edition", "04_zhu_edition"} {
		for _, number := range []int{30, 60, 80} {
			file := must(filepath.Glob(fmt.Sprintf("%s/*_%03d.png", realPage(b, name+"/images"), number)))[0]
			jobs, lists[len(jobs)%2] = append(jobs, recognize.Job{File: file}), append(lists[len(jobs)%2], file)
		}
	}
	var ours, theirs, ourWork, theirWork time.Duration
	for b.Loop() {
		start, worked := time.Now(), processorTime()
		for result := range recognize.Read(context.Background(), openWith(b, recognizer.Options{}), jobs, recognizer.PageOptions{Notations: allNotations}) {
			if result.Err != nil {
				b.Fatal(result.Err)
			}
		}
		ours, ourWork = ours+time.Since(start), ourWork+processorTime()-worked

		start = time.Now()
		var group sync.WaitGroup
		var commands []*exec.Cmd
		for _, list := range lists {
			cmd := exec.Command(tesseract, "-", "-", "-l", "chi_tra_vert", "--psm", "5")
			cmd.Env, cmd.Stdin = append(os.Environ(), "OMP_THREAD_LIMIT=1"), strings.NewReader(strings.Join(list, "\n")+"\n")
			commands = append(commands, cmd)
			group.Go(func() {
				if out, err := cmd.Output(); err != nil || len(out) < 100*len(list) {
					b.Errorf("tesseract wrote %d bytes: %v", len(out), err)
				}
			})
		}
		group.Wait()
		theirs += time.Since(start)
		for _, cmd := range commands {
			theirWork += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
		}
	}
	b.ReportMetric(ours.Seconds()/theirs.Seconds(), "time/tesseract")
	b.ReportMetric(ourWork.Seconds()/theirWork.Seconds(), "cpu/tesseract")
	b.ReportMetric(ourWork.Seconds()/float64(b.N*len(jobs)), "cpu-s/page")
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
