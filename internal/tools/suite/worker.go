package suite

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
)

// Each submission is tested by a nano process of its own, the worker. Whatever a student's spec or answer
// does to that process, the grader goes on; and what the worker has loaded is freed when it ends.
// They speak JSON: the grader sends a Submission and then each Test, and the worker answers each with a Result.

// WorkerArgument, as nano's only argument, makes it call Serve.
const WorkerArgument = "--serve-tests"

// Submission is a student's folder, and how to test it.
type Submission struct {
	// Folder is an absolute path.
	Folder string
	// Pipeline is the teacher's. Only the files of its own entries come from the student.
	Pipeline string
	Options  bridge.Options
	// Rules must have a time limit.
	Rules Rules
}

// mapPaths is for quoting and unquoting. A path travels quoted, since it need not be UTF-8, and JSON would change it.
func (s Submission) mapPaths(change func(string) string) Submission {
	s.Folder, s.Pipeline, s.Options.Target = change(s.Folder), change(s.Pipeline), change(s.Options.Target)
	return s
}

func unquote(quoted string) string {
	text, _ := strconv.Unquote(quoted) // the grader has quoted it
	return text
}

// Serve is the worker's side. It returns when its input ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	requests, answers := json.NewDecoder(in), json.NewEncoder(out)
	var s Submission
	if err := requests.Decode(&s); err != nil {
		return err
	}
	s = s.mapPaths(unquote)
	p, loadError := builtin.LoadSubmission(s.Pipeline, s.Folder, s.Options)
	for requests.More() {
		var t Test
		if err := requests.Decode(&t); err != nil {
			return err
		}
		t.Path = unquote(t.Path)
		var result Result
		if loadError != nil {
			result = t.Failed(Error, diag.Printable(loadError.Error()))
		} else {
			result = t.Run(ctx, p, s.Rules)
		}
		if err := answers.Encode(result); err != nil {
			return err
		}
	}
	return nil
}

// Grade runs the tests one after another, since a student's program may keep scratch files in its folder.
func (s Submission) Grade(ctx context.Context, tests []Test, progress func()) (sheet Sheet) {
	var w *worker
	for _, t := range tests {
		if ctx.Err() != nil {
			break
		}
		if w == nil {
			w = s.startWorker(ctx)
		}
		result, isSound := w.run(t)
		if !isSound {
			w.stop()
			w = nil
		}
		sheet.Add(result)
		progress()
	}
	if w != nil {
		w.stop()
	}
	return sheet
}

// worker is the grader's side.
type worker struct {
	process  *exec.Cmd
	cancel   context.CancelFunc
	requests io.WriteCloser
	answers  *json.Decoder
	stderr   firstLine
	patience time.Duration
	err      error // why it did not start
}

// startUp is the time that a worker gets to load its pipeline, on top of its first test's.
const startUp = 5 * time.Second

func (s Submission) startWorker(ctx context.Context) *worker {
	// A test has its time limit, and so has the search for the pass to blame.
	w := &worker{patience: 2*(s.Rules.TimeLimit+grace) + startUp}
	ctx, w.cancel = context.WithCancel(ctx)
	self, err := os.Executable()
	w.process = exec.CommandContext(ctx, self, WorkerArgument)
	// SIGTERM lets it end the student's processes. If that does not end it, it is killed.
	w.process.Cancel = func() error { return w.process.Process.Signal(syscall.SIGTERM) }
	w.process.WaitDelay = time.Second
	w.process.Stderr = &w.stderr
	requests, inError := w.process.StdinPipe()
	answers, outError := w.process.StdoutPipe()
	w.err = errors.Join(err, inError, outError)
	if w.err == nil {
		w.err = w.process.Start()
	}
	if w.err == nil {
		w.requests, w.answers = requests, json.NewDecoder(bufio.NewReader(answers))
		_ = json.NewEncoder(requests).Encode(s.mapPaths(strconv.Quote)) // if it has died already, run finds that out
	}
	return w
}

// run also tells whether the worker is fit for another test.
func (w *worker) run(t Test) (result Result, isSound bool) {
	if w.err != nil {
		return t.Failed(Error, "cannot start a process for the submission: "+w.err.Error()), false
	}
	watchdog := time.AfterFunc(w.patience, w.cancel)
	request := t
	request.Path = strconv.Quote(t.Path)
	err := json.NewEncoder(w.requests).Encode(request)
	if err == nil {
		err = w.answers.Decode(&result)
	}
	inTime := watchdog.Stop()
	if !inTime {
		return t.Failed(Timeout, fmt.Sprintf("the compiler did not answer in %v", w.patience)), false
	}
	if err != nil {
		w.stop()
		return t.Failed(Crash, fmt.Sprintf("the compiler died: %v\n%s", w.process.ProcessState, w.stderr.text)), false
	}
	result.Name = t.Name
	// After a timeout, a pass that could not be stopped may still be running in it.
	return result, result.Verdict != Timeout
}

func (w *worker) stop() {
	defer w.cancel()
	if w.err != nil || w.process.ProcessState != nil {
		return
	}
	_ = w.requests.Close()
	watchdog := time.AfterFunc(time.Second, w.cancel)
	defer watchdog.Stop()
	_ = w.process.Wait() // its results are in, or its death has been reported
}

// firstLine keeps the line in which Go's run-time says why it gave up.
type firstLine struct{ text string }

func (f *firstLine) Write(p []byte) (int, error) {
	if !strings.Contains(f.text, "\n") && len(f.text) < maxText {
		line, _, ended := strings.Cut(string(p), "\n")
		f.text += line
		if ended {
			f.text += "\n"
		}
	}
	return len(p), nil
}
