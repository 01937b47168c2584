package suite

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// IsLitter is true of what macOS and Emacs leave beside a file, under a name with the same ending.
func IsLitter(path string) bool {
	name := filepath.Base(path)
	return strings.HasPrefix(name, "._") || strings.HasPrefix(name, ".#")
}

// Doubts warns of those among a suite's files that do not do what they seem meant to, since that changes the marks.
// sought has the paths that nano looks for, beside those of the tests.
func Doubts(tests []Test, sought, files []string) (doubts diag.List) {
	byLooseName := map[string]string{}
	for _, file := range files {
		byLooseName[looseName(file)] = file
	}
	lookFor := func(path string, spellings ...string) {
		for _, spelling := range slices.Concat([]string{path}, spellings) {
			other, ok := byLooseName[looseName(spelling)]
			if ok && !exists(path) {
				doubts = append(doubts, doubtf("%s is not read; did you mean to name it %s?", other, filepath.Base(path)))
			}
		}
	}
	for _, path := range sought {
		lookFor(path)
	}
	for _, t := range tests {
		for _, extension := range []string{".in", ".out", ".exit", ".err", ".ok"} {
			lookFor(t.beside(extension), t.Path+extension)
		}
		if exists(t.beside(".ok")) && exists(t.beside(".out")) {
			doubts = append(doubts, doubtf("%s is not compared, since %s says not to run the program", t.beside(".out"), t.beside(".ok")))
		}
		marked := MarkedInput(t.beside(".in"), firstBytes(t.beside(".in")))
		if marked != nil {
			doubts = append(doubts, marked)
		}
	}
	return doubts
}

// looseName is the same for a name and for the ways that people and their editors miss it.
func looseName(path string) string {
	name := strings.ToLower(filepath.Base(path))
	name = strings.TrimSuffix(name, ".txt")
	if stem, ok := strings.CutSuffix(name, ".yml"); ok {
		name = stem + ".yaml"
	}
	if filepath.Ext(name) == ".yaml" {
		name = strings.ReplaceAll(name, "_", "-")
	}
	return filepath.Join(filepath.Dir(path), name)
}

// MarkedInput warns of a program's input that starts with a byte-order mark, or gives nil. No language reads a number past one.
func MarkedInput(name string, start []byte) *diag.Error {
	encoding := diag.ByteOrderMark(start)
	if encoding == "" {
		return nil
	}
	return doubtf("%s starts with the byte-order mark of %s, which the program reads as it stands; save it as UTF-8 without one", name, encoding)
}

func firstBytes(path string) []byte {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = f.Close() }()
	start, _ := io.ReadAll(io.LimitReader(f, 3)) // the test will say if it cannot be read
	return start
}

func doubtf(format string, args ...any) *diag.Error {
	return &diag.Error{Class: diag.Input, Message: fmt.Sprintf(format, args...)}
}
