// Package suite tests a pipeline on a folder of programs. Beside NAME.tig may stand:
//
//	NAME.out     its exact output            NAME.in    its input
//	NAME.exit    its exit status, if not 0   NAME.err   the class of error that rejects it
//	NAME.ok      it compiles and is not run  NAME.snap/ its dump after each pass
package suite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
)

// Test is one program and the files beside it.
type Test struct {
	Path     string
	Pipeline *bridge.Pipeline
	MaxSteps int64
	// Update makes the files say what the pipeline does, and lists in Written those that changed.
	Update  bool
	Written []string
}

// Run gives nil if the program does as its files say, and otherwise the first difference.
func (t *Test) Run(ctx context.Context) error {
	source, err := diag.ReadFile(t.Path)
	if err != nil {
		return err
	}
	// The name goes into fault messages, and must not depend on where the test is run from.
	start := t.Pipeline.Start(ctx, diag.NewFile(filepath.Base(t.Path), source.Text))
	snapshots := t.snapshots(t.beside(".snap"))
	var runnable []bridge.Result
	_, err = t.Pipeline.Continue(start, bridge.Job{Verify: true, Observe: func(r bridge.Result) error {
		if r.Dialect().CanRun() {
			runnable = append(runnable[max(len(runnable)-1, 0):], r)
		}
		if r.Stage.Fixed {
			return nil
		}
		return snapshots.compare(r)
	}})
	if mistakes := diag.All(err); len(mistakes) > 0 && mistakes[0].Class != diag.Spec {
		return cmp.Or(t.rejected(mistakes), snapshots.finish())
	}
	if err != nil {
		return err
	}
	return cmp.Or(snapshots.finish(), t.accepted(runnable))
}

// RunFixed compares the dumps that do not depend on any program with those in a folder.
func (t *Test) RunFixed(ctx context.Context) error {
	snapshots, last := t.snapshots(t.Path), ""
	for _, stage := range t.Pipeline.Stages {
		if !stage.Fixed {
			break
		}
		last = stage.Name
	}
	if last == "" {
		return nil
	}
	start := t.Pipeline.Start(ctx, diag.NewFile("", ""))
	if _, err := t.Pipeline.Continue(start, bridge.Job{StopAfter: last, Verify: true, Observe: snapshots.compare}); err != nil {
		return err
	}
	return snapshots.finish()
}

func (t *Test) beside(extension string) string {
	return strings.TrimSuffix(t.Path, filepath.Ext(t.Path)) + extension
}

// word reads a file that holds one word, however it was saved. It gives "" if there is none.
func (t *Test) word(extension string) string {
	file, err := diag.ReadFile(t.beside(extension))
	if err != nil {
		return ""
	}
	word, _, _ := strings.Cut(strings.TrimSpace(file.Text), "\n")
	return word
}

func (t *Test) rejected(mistakes diag.List) error {
	class := string(mistakes[0].Class)
	switch want := t.word(".err"); {
	case want == class, want == "" && exists(t.beside(".err")) && !t.Update:
		return nil
	// A program that used to run and is now rejected is far more often a fault than a plan.
	case t.Update && !exists(t.beside(".out")):
		return t.write(t.beside(".err"), class+"\n")
	case want != "":
		return fmt.Errorf("expected a %s error, but got:\n%s", want, mistakes.Render(diag.Style{}))
	}
	return errors.New(mistakes.Render(diag.Style{}))
}

func (t *Test) accepted(runnable []bridge.Result) error {
	if want := t.word(".err"); want != "" {
		return fmt.Errorf("expected a %s error, but the program compiles; delete %s if it should", want, t.beside(".err"))
	}
	if exists(t.beside(".err")) {
		return fmt.Errorf("expected an error, but the program compiles; delete %s if it should", t.beside(".err"))
	}
	if exists(t.beside(".ok")) {
		return nil
	}
	input, _ := os.ReadFile(t.beside(".in")) // without one, the input is empty
	// The assembly of some targets has no simulator; then the form before it is run.
	got := blame.Behaviour{Stopped: pass.ErrCannotRun}
	for i := len(runnable) - 1; i >= 0 && errors.Is(got.Stopped, pass.ErrCannotRun); i-- {
		got = blame.Observe(runnable[i], bytes.NewReader(input), t.MaxSteps)
	}
	if got.Stopped != nil {
		return fmt.Errorf("the program did not run to its end: %w", got.Stopped)
	}
	status := strconv.Itoa(got.Status)
	if t.Update && got.Status == 0 {
		return cmp.Or(t.write(t.beside(".out"), got.Stdout), t.remove(t.beside(".exit")))
	} else if t.Update {
		return cmp.Or(t.write(t.beside(".out"), got.Stdout), t.write(t.beside(".exit"), status+"\n"))
	}
	want, err := os.ReadFile(t.beside(".out"))
	switch wantStatus := cmp.Or(t.word(".exit"), "0"); {
	case err != nil:
		return fmt.Errorf("there is no %s; --update writes it", t.beside(".out"))
	case !sameText(string(want), got.Stdout):
		return errors.New("the output differs\n" + blame.Diff(t.beside(".out"), "output", string(want), got.Stdout) + got.Stderr)
	case wantStatus != status:
		return fmt.Errorf("the exit status is %s, not %s\n%s", status, wantStatus, got.Stderr)
	}
	return nil
}

// sameText allows for a file whose line ends were changed by a checkout on Windows.
func sameText(saved, made string) bool {
	return saved == made || !strings.Contains(made, "\r") && strings.ReplaceAll(saved, "\r\n", "\n") == made
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (t *Test) write(path, text string) error {
	if old, err := os.ReadFile(path); err == nil && string(old) == text {
		return nil
	}
	t.Written = append(t.Written, path)
	return cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), atomicfile.Write(path, []byte(text)))
}

func (t *Test) remove(path string) error {
	if !exists(path) {
		return nil
	}
	t.Written = append(t.Written, path)
	return os.Remove(path)
}
