// Package exec lets any program be a pass.
package exec

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["exec"] = pass.Phase{Passes: []pass.Pass{execPass}} }

// execPass is `use: exec`. The program gets its input's dump on standard input and answers on standard output.
var execPass = pass.Pass{Name: "exec", Summary: "Run another program on the dump", Prepare: prepare, Foreign: true}

// options are the keys of an exec entry.
type options struct {
	Command []string  `spec:"command,required" doc:"The program and its arguments. No shell reads them."`
	Format  spec.Text `spec:"format" doc:"text, the default, or json."`
	Timeout *int      `spec:"timeout" doc:"The seconds that it may take. The default is 20."`
}

const (
	defaultTimeout = 20 * time.Second
	// An answer may be maxGrowth times the size of the input, and spareBytes more.
	maxGrowth, spareBytes = 8, 32 << 20
	// shownStderr is how much of a failing program's complaint is passed on.
	shownStderr = 2000
	// keptStderr is how much of it is searched for diagnostics.
	keptStderr = 1 << 20
)

type command struct {
	*pass.Setup
	words   []string
	format  pass.Format
	timeout time.Duration
}

func prepare(s *pass.Setup) (pass.Step, error) {
	var options options
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	c := &command{s, options.Command, pass.Format(cmp.Or(options.Format.Value, "text")), defaultTimeout}
	if options.Timeout != nil {
		c.timeout = time.Duration(min(*options.Timeout, 1<<20)) * time.Second
	}
	switch {
	case len(c.words) == 0 || len(s.In) > 1 || c.timeout <= 0:
		return nil, s.Entry().Errorf("an exec pass needs a command, at most one input dialect, and a positive timeout")
	case c.format != pass.Text && c.format != pass.JSON:
		return nil, options.Format.Errorf("the format must be text or json")
	case !s.Entry().IsOnDisk():
		return nil, s.Entry().Errorf("pass %s runs a command in its pipeline's folder, and this pipeline is not on the disk", s.Name)
	case !s.AllowExec:
		return nil, s.Entry().Errorf("pass %s would run %q; allow that with --allow-exec", s.Name, strings.Join(c.words, " "))
	}
	return c.step, nil
}

func (c *command) step(ctx *pass.Context, in []pass.Value) (pass.Value, error) {
	input, err := c.input(ctx, in)
	if err != nil {
		return nil, err
	}
	answer, err := c.run(ctx, input)
	if err != nil {
		return nil, err
	}
	file, err := diag.Decode("<answer of "+c.Name+">", answer)
	var value pass.Value
	if err == nil {
		value, err = c.Out.Read(ctx, file)
	}
	if err != nil {
		return nil, &pass.Error{Pass: c.Name, What: "gave an answer that is not valid " + c.Out.Name(), Cause: c.explain(answer, err)}
	}
	return value, nil
}

// explain adds the likely cause to a reader's complaint: no answer at all, or tracing that went to the wrong stream.
func (c *command) explain(answer []byte, err error) error {
	answer = bytes.TrimSpace(answer)
	start := bytes.Index(answer, []byte(`{"nano"`))
	switch {
	case len(answer) == 0:
		return fmt.Errorf("%s wrote nothing to standard output", c.words[0])
	case c.format == pass.JSON && start > 0:
		firstLine, _, _ := bytes.Cut(answer[:start], []byte("\n"))
		return fmt.Errorf("%.60q stands before the answer; standard output is for the answer alone, so trace to standard error", firstLine)
	}
	return err
}

// input is empty for a pass that takes no dialect, as one that reads a grammar does.
func (c *command) input(ctx *pass.Context, in []pass.Value) ([]byte, error) {
	if len(in) == 0 {
		return nil, nil
	}
	return c.In[0].Write(ctx, in[0], c.format, c.Name)
}

func (c *command) run(parent *pass.Context, input []byte) ([]byte, error) {
	limited, cancel := context.WithTimeout(parent, c.timeout)
	defer cancel()
	stdout := &capped{limit: min(maxGrowth*len(input)+spareBytes, diag.MaxFileSize), onFull: cancel}
	stderr := &tail{}
	process := exec.CommandContext(limited, c.words[0], c.words[1:]...)
	process.Dir = cmp.Or(c.Submission, filepath.Dir(c.Entry().File.Name))
	process.Stdin, process.Stdout, process.Stderr = bytes.NewReader(input), stdout, stderr
	process.WaitDelay = 100 * time.Millisecond // for a child that keeps the pipes open
	defer isolate(process)()
	err := process.Run()
	switch {
	case parent.Err() != nil:
		return nil, parent.Err()
	case stdout.full:
		return nil, fmt.Errorf("%s wrote more than the limit of %d MiB", c.words[0], stdout.limit>>20)
	case limited.Err() != nil:
		return nil, timeoutError(fmt.Sprintf("%s did not finish in %v; the entry's key timeout sets the limit", c.words[0], c.timeout))
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return nil, c.failure(parent.Source, err, string(stderr.data))
	}
	return stdout.data, nil
}

// failure tells a command that rejects the program from one that crashed.
func (c *command) failure(source *diag.File, err error, stderr string) error {
	exit, exited := errors.AsType[*exec.ExitError](err)
	if exited && exit.ExitCode() == rejectedStatus && source != nil {
		mistakes := readDiagnostics(stderr, source).Err()
		if mistakes != nil {
			return mistakes
		}
	}
	shown := stderr[max(0, len(stderr)-shownStderr):]
	message := strings.TrimSpace(fmt.Sprintf("%s: %v\n%s", c.words[0], err, shown))
	if source != nil && strings.Contains(shown, ": error: ") {
		message += "\nnote: " + howToReject
	}
	return errors.New(message)
}

// timeoutError says that a command was ended for taking too long.
type timeoutError string

func (e timeoutError) Error() string { return string(e) }

func (timeoutError) Unwrap() error { return context.DeadlineExceeded }

// capped keeps what is written to it, up to a limit.
type capped struct {
	data   []byte
	limit  int
	full   bool
	onFull func()
}

func (c *capped) Write(p []byte) (int, error) {
	c.full = c.full || len(c.data)+len(p) > c.limit
	if c.full {
		c.onFull()
	} else {
		c.data = append(c.data, p...)
	}
	return len(p), nil
}

// tail keeps the end of what is written to it, where a traceback has its cause.
type tail struct{ data []byte }

func (t *tail) Write(p []byte) (int, error) {
	t.data = append(t.data, p...)
	t.data = t.data[max(0, len(t.data)-keptStderr):]
	return len(p), nil
}
