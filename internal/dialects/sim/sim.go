// Package sim assembles and runs MIPS programs in the dialect of the SPIM simulator:
// integer MIPS32, little-endian, without delay slots.
//
// Assemble decodes the text once into a compact form; there is no binary encoding, so a
// program cannot read or write its own instructions. A run reaches nothing outside its
// three streams, and its memory and steps are bounded by its Options.
package sim

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
)

// Limits on a run's memory, in bytes. Memory costs nothing until the program touches it.
const (
	DefaultHeapLimit  = 512 << 20
	DefaultStackLimit = 128 << 20
	// MaxHeapLimit and MaxStackLimit keep the two apart in the 2 GiB of user addresses.
	MaxHeapLimit  = 1 << 30
	MaxStackLimit = 512 << 20
)

// Program is an assembled program. It may be run many times, concurrently too.
type Program struct {
	code  []instruction
	lines []int32 // the assembly line of each instruction
	data  []byte  // the static data, from dataBase on
}

// Options are the streams and limits of a run. The zero value has empty input, discards
// output, and uses the default limits.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// HeapLimit bounds what sbrk hands out; past it sbrk answers -1.
	HeapLimit int64
	// StackLimit bounds the stack; past it the run ends in a StackExhausted fault.
	StackLimit int64
	// StepLimit bounds the instructions executed; 0 sets no bound.
	StepLimit int64
}

// Result is how a run ended.
type Result struct {
	// Exit is the program's exit status, from 0 to 255.
	Exit int
	// Steps counts the instructions executed. Most pseudo-instructions count as one.
	Steps int64
}

// FaultKind says why a run could not go on.
type FaultKind uint8

// The kinds of fault.
const (
	StackExhausted FaultKind = iota
	StepLimit
	BadAddress // unmapped or misaligned data, or a jump to no instruction
	Overflow   // of add, addi, sub, neg, abs or mulo
	Trap       // break, a trap instruction, or a zero divisor in three-operand div or rem
	BadSyscall
)

// Fault is the error of a run that the machine stopped.
type Fault struct {
	Kind    FaultKind
	Line    int // of the instruction, in the assembly text
	Message string
}

func (f *Fault) Error() string { return fmt.Sprintf("line %d: %s", f.Line, f.Message) }

// machine is the state of one run.
type machine struct {
	regs   [256]int32 // as many as a uint8 can name, so that indexing needs no check
	hi, lo int32
	pc     int   // index in code of the next instruction
	fuel   int64 // steps left
	*Program
	memory

	stdin  *bufio.Reader
	stdout *bufio.Writer
	stderr io.Writer
	exited bool
	status int
}

// Run calls the program's main and runs until it returns or exits. The error is a *Fault,
// or that of a stream. Whatever the program printed before it has been written.
func (p *Program) Run(options Options) (Result, error) {
	steps := cmp.Or(max(options.StepLimit, 0), math.MaxInt64)
	m := &machine{
		Program: p,
		memory:  newMemory(p.data, options),
		fuel:    steps,
		stdin:   bufio.NewReader(cmp.Or[io.Reader](options.Stdin, strings.NewReader(""))),
		stdout:  bufio.NewWriterSize(cmp.Or(options.Stdout, io.Discard), outputBufferSize),
		stderr:  cmp.Or(options.Stderr, io.Discard),
	}
	m.regs[regSP], m.regs[regGP] = initialSP, initialGP

	var err error
	for err == nil && !m.exited {
		m.runFast()
		err = m.stepSlowly()
	}
	if flushErr := m.stdout.Flush(); err == nil {
		err = flushErr
	}
	return Result{Exit: m.status, Steps: steps - m.fuel}, err
}

// fault reports that the instruction at pc cannot run.
func (m *machine) fault(kind FaultKind, format string, args ...any) error {
	return &Fault{Kind: kind, Line: int(m.lines[m.pc]), Message: fmt.Sprintf(format, args...)}
}
