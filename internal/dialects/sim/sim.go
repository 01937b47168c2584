// Package sim assembles and runs MIPS programs written for the simulators SPIM and MARS:
// MIPS32 with its floating-point unit, little-endian, without delay slots.
//
// Assemble splits each line into tokens, expands macros, parses the operands, and decodes the
// instruction into a compact form. There is no binary encoding, so a program cannot read or
// write its own instructions. A run reaches nothing outside its three streams and the clock,
// and its memory and steps are bounded by its Options.
package sim

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"strings"

	"github.com/nano/nano/internal/base/diag"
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
	// Warnings are about the program's text.
	Warnings diag.List

	file  *diag.File
	rules Rules
	mars  bool // whether MARS's rules apply, by request or because SPIM would refuse the program

	code      []instruction
	places    []place // of each instruction; for one from a macro, of the call
	entry     int     // the index of the first to run
	callsMain bool    // whether that is start-up code, to which main can return
	handler   int     // the index of the program's exception handler, or none

	data       []byte // the static data, from dataBase on
	kernelData []byte // and from kernelDataBase on
	// These count the zeros at the end too, which are not stored.
	dataSize, kernelDataSize int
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
	// Interrupted, unless it is nil, is asked now and then. An error from it ends the run.
	Interrupted func() error
	// Warn, unless it is nil, is told of what the program asked for and did not get.
	Warn func(*diag.Error)
}

// Result is how a run ended.
type Result struct {
	// Exit is the program's exit status, from 0 to 255.
	Exit int
	// Steps counts the instructions executed. Most pseudo-instructions count as one.
	Steps int64
}

// machine is the state of one run.
type machine struct {
	regs   registerFile
	hi, lo int32
	pc     int   // index in code of the next instruction
	fuel   int64 // steps left until the next pause
	spare  int64 // steps left after those
	memory
	Program
	ownsCode     bool // whether code is this run's own copy
	coprocessor0 [32]int32
	floatStatus  int32
	generators   map[int32]*generator // of random numbers: those that the program has seeded

	stdin  *bufio.Reader
	stdout *bufio.Writer
	stderr io.Writer
	onWarn func(*diag.Error)
	warned map[string]bool
	exited bool
	status int
}

// Run runs the program until it ends. The error is a *Fault, or that of a stream.
// Whatever the program printed before it has been written.
func (p *Program) Run(options Options) (Result, error) {
	m := newMachine(p, options)
	steps := m.spare
	var err error
	for err == nil && !m.exited {
		m.runFast()
		if m.fuel <= 0 && m.spare > 0 {
			err = m.refuel(options.Interrupted)
			continue
		}
		err = m.stepSlowly()
		if err != nil {
			err = m.handleException(err)
		}
	}
	flushErr := m.stdout.Flush()
	return Result{Exit: m.status, Steps: steps - m.fuel - m.spare}, cmp.Or(err, flushErr)
}

// pausePeriod is how many steps a run takes between looks at whether it has been interrupted.
const pausePeriod = 1 << 22

func (m *machine) refuel(interrupted func() error) error {
	left := m.fuel + m.spare
	m.fuel = min(left, pausePeriod)
	m.spare = left - m.fuel
	err := m.stdout.Flush() // so that a program that never ends shows what it has printed
	if err != nil || interrupted == nil {
		return err
	}
	return interrupted()
}

func newMachine(p *Program, options Options) *machine {
	m := &machine{
		Program:    *p,
		memory:     newMemory(p, options),
		pc:         p.entry,
		spare:      cmp.Or(max(options.StepLimit, 0), math.MaxInt64),
		generators: map[int32]*generator{},
		stdin:      bufio.NewReader(cmp.Or[io.Reader](options.Stdin, strings.NewReader(""))),
		stdout:     bufio.NewWriterSize(cmp.Or(options.Stdout, io.Discard), outputBufferSize),
		stderr:     cmp.Or(options.Stderr, io.Discard),
		onWarn:     options.Warn,
		warned:     map[string]bool{},
	}
	m.regs[regSP], m.regs[regGP] = initialSP, initialGP
	m.coprocessor0[statusRegister] = spimStatus
	if p.mars {
		m.regs[regSP] = marsInitialSP
		m.coprocessor0[statusRegister] = marsStatus
	} else if p.rules == Either {
		m.passArguments()
	}
	return m
}

// warn gives a warning about the instruction at pc, once in a run.
func (m *machine) warn(message string) error {
	if m.onWarn == nil || m.warned[message] {
		return nil
	}
	m.warned[message] = true
	err := m.stdout.Flush()
	m.onWarn(m.places[m.pc].errorf("%s", message).AsWarning())
	return err
}
