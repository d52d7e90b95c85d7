package scan

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

func sample(t *testing.T) []byte {
	t.Helper()
	img := image.NewGray(image.Rect(0, 0, 48, 32))
	for i := range img.Pix {
		img.Pix[i] = uint8(i%48*2 + i/48*5)
	}
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func convert(t *testing.T, input []byte, name string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	cmd := exec.Command(testenv.Program(t, "magick", "convert"), append(append([]string{"-"}, args...), path)...)
	cmd.Stdin = bytes.NewReader(input)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return path
}

func expectSame(t *testing.T, path, reference string) {
	t.Helper()
	got, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	want, err := Open(reference)
	if err != nil {
		t.Fatal(err)
	}
	if width, height, err := Size(path); err != nil || image.Pt(width, height) != want.Bounds().Size() || got.Bounds() != want.Bounds() {
		t.Fatalf("%s: Size gives %d by %d (%v) and Open %v; want %v", path, width, height, err, got.Bounds(), want.Bounds())
	}
	for y := range want.Bounds().Dy() {
		for x := range want.Bounds().Dx() {
			a, _, _, _ := got.At(x, y).RGBA()
			b, _, _, _ := want.At(x, y).RGBA()
			if max(a, b)-min(a, b) > 24<<8 {
				t.Fatalf("%s: pixel %d,%d is %d; want %d", path, x, y, a>>8, b>>8)
			}
		}
	}
}

func TestFormats(t *testing.T) {
	reference := convert(t, sample(t), "a.png")
	for _, name := range []string{"a.JPG", "a.tiff", "a.webp"} {
		if !IsImage(name) {
			t.Errorf("%s is not taken for an image", name)
		}
		expectSame(t, convert(t, sample(t), name), reference)
	}
}

func TestOrientationAgreesWithImageMagick(t *testing.T) {
	plain, err := os.ReadFile(convert(t, sample(t), "a.jpg"))
	if err != nil {
		t.Fatal(err)
	}
	for turn := range byte(8) {
		exif := "\xff\xd8\xff\xe1\x00\x22Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(rune(turn+1)) + "\x00\x00\x00\x00\x00\x00"
		turned := append([]byte(exif), plain[2:]...)
		path := filepath.Join(t.TempDir(), "turned.jpg")
		if err := os.WriteFile(path, turned, 0o644); err != nil {
			t.Fatal(err)
		}
		expectSame(t, path, convert(t, turned, "upright.png", "-auto-orient", "-strip"))
	}
	expectSame(t, convert(t, sample(t), "a.tif", "-orient", "RightTop"), convert(t, sample(t), "a.png", "-rotate", "90"))
}

func TestErrorsSayWhatToDo(t *testing.T) {
	huge := sample(t)
	binary.BigEndian.PutUint64(huge[16:], 50000<<32|50000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	for data, want := range map[string]string{
		"": "empty",
		"version https://git-lfs.github.com/spec/v1\n": "git lfs pull",
		"%PDF-1.4":             "variorum add",
		"a letter":             "not a PDF, PNG",
		string(sample(t)[:60]): "damaged",
		string(huge):           "megapixels",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want an error with %q", err, want)
		}
	}
}

func TestDamageGivesAnImageOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"a.png", "a.jpg", "a.tif", "a.webp"} {
		sound, err := os.ReadFile(convert(t, sample(t), name))
		if err != nil {
			t.Fatal(err)
		}
		for range 50 {
			data := bytes.Clone(sound)
			data[random.IntN(len(data))] ^= 1 << random.IntN(8)
			if img, err := Decode(data[:len(data)-random.IntN(2)*random.IntN(len(data))]); (img == nil) == (err == nil) {
				t.Fatalf("%s: got image %v with error %v", name, img != nil, err)
			}
		}
	}
}
