package pass

import (
	"errors"
	"io"
)

// Process is the streams and the limits of a running program.
type Process struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// MaxSteps bounds the forms or instructions that run, unless it is 0.
	MaxSteps int64
	// MaxMemory bounds the bytes of the heap. 0 stands for DefaultMemory.
	MaxMemory int64
	// Steps is set to how many steps the run took.
	Steps int64
}

// DefaultMemory is the size of the heap unless a Process says otherwise.
const DefaultMemory = 1 << 30

// FaultStatus is the exit status of a program that meets a run-time fault.
const FaultStatus = 120

// The ways in which a run can end other than by the program's own doing. Any
// other error means that the program did what its dialect forbids, such as
// reading a temporary that has no value.
var (
	ErrSteps     = errors.New("step limit reached")
	ErrStack     = errors.New("stack overflow")
	ErrCannotRun = errors.New("there is no interpreter for this")
)

// Fault places an error that ended a run, such as ErrStack, in the source or in the assembly.
type Fault struct {
	// Where is FILE:LINE:COL.
	Where string
	Cause error
}

func (f *Fault) Error() string { return f.Where + ": " + f.Cause.Error() }

func (f *Fault) Unwrap() error { return f.Cause }
