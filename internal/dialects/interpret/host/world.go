// Package host is what surrounds an interpreted program, whatever its dialect: the streams,
// the budgets, the ways to stop, and for the lower dialects memory and system calls.
//
// Whatever ends a run unwinds the interpreter, so that interpreters read as plain
// definitions of their dialects, with no error to pass up from every step.
package host

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/nano/nano/internal/pass"
)

// MaxDepth is how deeply an interpreter may recurse, counting both the program's calls and
// the nesting of its forms. It keeps Go's own stack well below its limit.
const MaxDepth = 1_000_000

// interruptPeriod is how many steps pass between looks at whether the run was interrupted.
const interruptPeriod = 1 << 16

// World is the surroundings of one run.
type World struct {
	context *pass.Context
	process *pass.Process
	stdin   *bufio.Reader
	stdout  *bufio.Writer
	steps   int64
	pause   int64 // the count of steps at which to look at the budget next
	depth   int
	heap    int64 // bytes still to be had
}

// ending is the panic that ends a run.
type ending struct {
	status int
	err    error
}

// Run calls interpret in a new world, and gives the exit status, which is 0 if it returns.
func Run(c *pass.Context, p *pass.Process, interpret func(*World)) (status int, err error) {
	w := &World{
		context: c,
		process: p,
		stdin:   bufio.NewReader(cmp.Or[io.Reader](p.Stdin, strings.NewReader(""))),
		stdout:  bufio.NewWriter(cmp.Or(p.Stdout, io.Discard)),
		heap:    cmp.Or(p.MaxMemory, pass.DefaultMemory),
	}
	defer func() {
		cause := recover()
		end, ok := cause.(ending)
		if cause != nil && !ok {
			panic(cause)
		}
		p.Steps = w.steps
		status = end.status
		err = cmp.Or(end.err, w.stdout.Flush())
	}()
	interpret(w)
	return 0, nil
}

// Exit ends the run as the program asks.
func (w *World) Exit(status int32) { panic(ending{status: int(uint8(status))}) }

// Stop ends the run with an error, unless that is nil.
func (w *World) Stop(err error) {
	if err != nil {
		panic(ending{err: err})
	}
}

// Broken ends the run because the program did what its dialect forbids.
func (w *World) Broken(format string, args ...any) { w.Stop(fmt.Errorf(format, args...)) }

// Step counts one form or instruction against the budget.
func (w *World) Step() {
	if w.steps >= w.pause {
		w.checkBudget()
	}
	w.steps++
}

func (w *World) checkBudget() {
	w.pause = w.steps + interruptPeriod
	limit := w.process.MaxSteps
	if limit > 0 {
		if w.steps >= limit {
			w.Stop(pass.ErrSteps)
		}
		w.pause = min(w.pause, limit)
	}
	w.Flush() // so that a program that never ends shows what it has printed
	if w.context.Context != nil {
		w.Stop(w.context.Err())
	}
}

// Descend counts levels of recursion against MaxDepth, until Ascend gives them back.
func (w *World) Descend(levels int) {
	w.depth += levels
	if w.depth > MaxDepth {
		panic(ending{err: pass.ErrStack})
	}
	if runtime.GOARCH == "wasm" && w.depth%yieldPeriod < levels {
		runtime.Gosched()
	}
}

// In a browser each call also takes room on the browser's own stack, which holds only a few
// thousand. Go empties that stack whenever a goroutine yields, so one does every so many levels.
const yieldPeriod = 128

// Depth is how many levels of recursion are being counted.
func (w *World) Depth() int { return w.depth }

// Ascend undoes Descend.
func (w *World) Ascend(levels int) { w.depth -= levels }

// Claim takes bytes from the heap's budget, and tells whether there were that many.
func (w *World) Claim(size int64) bool {
	if size < 0 || size > w.heap {
		return false
	}
	w.heap -= size
	return true
}

// Print writes to standard output.
func (w *World) Print(text string) {
	_, err := w.stdout.WriteString(text)
	w.Stop(err)
}

// Flush makes the output so far appear.
func (w *World) Flush() { w.Stop(w.stdout.Flush()) }

// Complain writes to standard error, after the output so far.
func (w *World) Complain(text string) {
	w.Flush()
	_, err := io.WriteString(cmp.Or(w.process.Stderr, io.Discard), text)
	w.Stop(err)
}

// Read gives up to limit bytes of standard input, and none only at its end.
func (w *World) Read(limit int) string {
	if w.stdin.Buffered() == 0 {
		w.Flush()
		_, err := w.stdin.Peek(1)
		if !errors.Is(err, io.EOF) {
			w.Stop(err)
		}
	}
	text := make([]byte, min(limit, w.stdin.Buffered()))
	_, err := io.ReadFull(w.stdin, text)
	w.Stop(err)
	return string(text)
}
