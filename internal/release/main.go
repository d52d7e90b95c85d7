// Release makes an archive of Variorum for this system. Run it at the top of the repository:
//
//	go run ./internal/release [-offline] [-out DIR]
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"variorum/internal/toolchain"
)

func main() {
	log.SetFlags(0)
	offline := flag.Bool("offline", false, "carry ONNX Runtime, Verovio and OpenSeadragon, so that no build needs npm or a network")
	out := flag.String("out", "dist", "the folder to write the archive to")
	flag.Parse()
	archive, err := release(*out, *offline)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(archive)
}

func release(out string, offline bool) (string, error) {
	scratch, err := os.MkdirTemp("", "variorum-release-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	program := filepath.Join(scratch, "variorum")
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	compile := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", program, ".")
	compile.Stderr = os.Stderr
	if err := compile.Run(); err != nil {
		return "", fmt.Errorf("compiling failed (%w); run this at the top of Variorum's repository", err)
	}
	said, err := exec.Command(program, "--version").Output()
	if err != nil {
		return "", err
	}
	name := strings.Join([]string{"variorum", strings.TrimSpace(strings.TrimPrefix(string(said), "variorum version")), runtime.GOOS, runtime.GOARCH}, "-")
	var tools *toolchain.Tools
	if offline {
		name, tools = name+"-offline", &toolchain.Tools{Progress: os.Stderr}
	}
	files, err := contents(".", program, tools)
	if err != nil {
		return "", err
	}
	archive := filepath.Join(out, name+".tar.gz")
	return archive, pack(archive, name, files)
}
