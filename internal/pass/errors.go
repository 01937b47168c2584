package pass

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// Error says that a pass broke its contract: the fault is not the program's.
type Error struct {
	Pass string
	// What completes the sentence that the pass's name begins.
	What  string
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("pass %s %s: %v", e.Pass, e.What, e.Cause) }

// GaveInvalid tells a pass whose result is not of its dialect from one that gave none.
func (e *Error) GaveInvalid() bool { return strings.HasPrefix(e.What, "gave ") }

// Failed makes an error the fault of the running pass, though it points into a spec.
// It is for rules that loaded, and then went wrong on a program. It gives nil for nil.
func Failed(cause error) error {
	if len(diag.All(cause)) == 0 {
		return cause
	}
	return &Error{What: "failed", Cause: cause}
}

// Attribute wraps an internal error in an Error that names the pass.
// An error about the program or a spec stays as it is.
func Attribute(name string, err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	if broken, ok := errors.AsType[*Error](err); ok {
		return &Error{cmp.Or(broken.Pass, name), broken.What, broken.Cause}
	}
	if _, crashed := errors.AsType[*Panic](err); crashed {
		return &Error{name, "crashed", err}
	}
	diagnostics := diag.All(err)
	if len(diagnostics) > 0 && diagnostics[0].Class != diag.Invariant {
		return err
	}
	return &Error{name, "failed", err}
}

// Panic is a panic that was caught.
type Panic struct {
	Message string
	Stack   string
}

func (p *Panic) Error() string { return p.Message }

// Catch calls f, and returns a *Panic if it panics.
func Catch(f func() error) (err error) {
	defer func() {
		cause := recover()
		if cause != nil {
			err = &Panic{fmt.Sprint(cause), string(debug.Stack())}
		}
	}()
	return f()
}
