package suite

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/blame"
)

func (t Test) beside(extension string) string {
	return strings.TrimSuffix(t.Path, filepath.Ext(t.Path)) + extension
}

// word reads a file that holds one word, however it was saved. It gives "" if there is none.
func (t Test) word(extension string) string {
	file, err := diag.ReadFile(t.beside(extension))
	if err != nil {
		return ""
	}
	word, _, _ := strings.Cut(strings.TrimSpace(file.Text), "\n")
	return word
}

// wantedStatus reads NAME.exit.
func (t Test) wantedStatus() (int, error) {
	word := cmp.Or(t.word(".exit"), "0")
	status, err := strconv.Atoi(word)
	if err != nil {
		return 0, failf(Error, "%s must hold only a number, and has %q", t.beside(".exit"), word)
	}
	return status, nil
}

// wantsError is true if the program must be rejected. An empty NAME.err beside
// NAME.out or NAME.ok says nothing: it is what 2> leaves of a run that went well.
func (t Test) wantsError() bool {
	compiles := exists(t.beside(".out")) || exists(t.beside(".ok"))
	return t.word(".err") != "" || exists(t.beside(".err")) && !compiles
}

// wantedClass reads NAME.err. It gives "" for any class.
func (t Test) wantedClass() (diag.Class, error) {
	word := t.word(".err")
	class := diag.Class(strings.ToLower(word))
	known := []diag.Class{"", diag.Lex, diag.Syntax, diag.Scope, diag.Type, diag.Input, diag.Dump, diag.Unreadable, diag.Invariant, diag.Size}
	if !slices.Contains(known, class) {
		return "", failf(Error, "%s must start with a line that is lex, syntax, scope or type, and has %q", t.beside(".err"), word)
	}
	return class, nil
}

// differs words a difference, and says so if a diff will hardly show it.
func differs(want, got string) string {
	if slices.Equal(strings.Fields(want), strings.Fields(got)) {
		return "the output differs, but only in spaces or line ends"
	}
	return "the output differs"
}

// diff leaves out the end of a flood, which would take long to compare and is never shown.
func diff(savedName, madeName, saved, made string) string {
	return blame.Diff(savedName, madeName, saved, made[:min(len(made), 2*len(saved)+maxText)])
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (a *attempt) write(path, text string) error {
	if old, err := os.ReadFile(path); err == nil && string(old) == text {
		return nil
	}
	a.result.Updated++
	return cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), atomicfile.Write(path, []byte(text)))
}

func (a *attempt) remove(path string) error {
	if !exists(path) {
		return nil
	}
	a.result.Updated++
	return os.Remove(path)
}
