package target

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
)

// Reg numbers a register: the target's own below MaxRegisters, and virtual ones from there up.
// It is the type of every operand, so it is no type of its own.
type Reg = int32

// Limits on the registers.
const (
	MaxRegisters = 64
	// MinRegisters is the fewest with which any instruction can be given its operands.
	MinRegisters = 4
	// NoRegister stands for none.
	NoRegister Reg = -1
)

// RegSet is a set of the target's own registers.
type RegSet uint64

// SetOf makes a set of some registers.
func SetOf(registers ...Reg) (s RegSet) {
	for _, r := range registers {
		s |= 1 << r
	}
	return s
}

// Has tells whether r is in the set.
func (s RegSet) Has(r Reg) bool { return s>>uint32(r)&1 != 0 }

// Count is the size of the set.
func (s RegSet) Count() int { return bits.OnesCount64(uint64(s)) }

// First is the set's most preferred register. The set must not be empty.
func (s RegSet) First() Reg { return Reg(bits.TrailingZeros64(uint64(s))) }

// All gives the registers in order of preference.
func (s RegSet) All() iter.Seq[Reg] {
	return func(yield func(Reg) bool) {
		for rest := s; rest != 0; rest &= rest - 1 { // which clears the lowest bit
			if !yield(rest.First()) {
				return
			}
		}
	}
}

// Registers are a target's registers and its calling convention. They are numbered class by class, in order of preference.
type Registers struct {
	Names   []string
	Classes []Class
	Aliases []*Alias
	// General is every register that is not reserved, and Allocatable those that --registers leaves to the allocator.
	General, Allocatable RegSet
	// CallerSaved is what a function may change, unless it promises less.
	CallerSaved RegSet
	// Invariant is the reserved registers that keep their value all through the body of a function.
	Invariant RegSet
	// Results holds the result of each class.
	Results RegSet
	// Links holds the link register, if there is one. Otherwise a call pushes so many bytes.
	Links  RegSet
	Pushed int32
	// Alignment divides the stack pointer at each call.
	Alignment int32
	// Arguments and Result are those of the class Words. Link and Zero may be NoRegister.
	Arguments                 []Reg
	Result, Stack, Link, Zero Reg
}

// Register finds a register by its name, or gives NoRegister.
func (r *Registers) Register(name string) Reg { return Reg(slices.Index(r.Names, name)) }

// NamesOf lists the names of some registers.
func (r *Registers) NamesOf(set RegSet) []string {
	names := make([]string, 0, set.Count())
	for register := range set.All() {
		names = append(names, r.Names[register])
	}
	return names
}

// Lookup is Register for a name in a spec.
func (r *Registers) Lookup(name spec.Text) (Reg, error) {
	register := r.Register(name.Value)
	if register == NoRegister {
		return 0, name.Errorf("there is no register %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(r.Names)))
	}
	return register, nil
}

func (l *loader) register(name spec.Text) Reg {
	register, err := l.Lookup(name)
	l.note(err)
	return max(register, 0)
}

func (l *loader) registerList(names []spec.Text) (registers []Reg) {
	for _, name := range names {
		register := l.register(name)
		if slices.Contains(registers, register) {
			l.note(name.Errorf("%s is listed twice", name.Value))
		}
		registers = append(registers, register)
	}
	return registers
}

// loadRegisters loads all the classes. Unless it is 0, limit is how many of each the allocator may use.
func (l *loader) loadRegisters(limit int) {
	saved := l.loadWords()
	for _, entry := range l.File.Classes {
		if l.err == nil {
			saved |= l.loadClass(entry.Key, &entry.Value)
		}
	}
	l.CallerSaved = l.General &^ saved
	if limit != 0 && limit < MinRegisters {
		l.note(spec.Place{}.Errorf("--registers must be at least %d", MinRegisters))
	}
	if limit != 0 {
		for _, class := range l.Classes {
			l.keepOnly(limit, class)
		}
	}
}

// wordClassName is what the key operands calls the class Words.
const wordClassName = "register"

// loadWords adds the class of the key registers, and gives those that a function must keep.
func (l *loader) loadWords() (saved RegSet) {
	written := &l.File.Registers
	if !written.Result.Given() || !written.Stack.Given() || written.Link.Given() == (written.Pushed != 0) || len(written.Arguments) < minArguments {
		l.note(l.File.Errorf("the key registers needs result, stack, one of link and pushed, and at least %d arguments", minArguments))
		return 0
	}
	joined := l.nameRegisters(slices.Concat(written.Allocate, written.Reserved),
		slices.Concat(written.CalleeSaved, written.Arguments, []spec.Text{written.Result, written.Stack, written.Link, written.Zero}))
	if joined != nil {
		l.settings.WarnOfSpec(joined) // no error, since such a target of version 1 must still open
	}
	l.Result = l.register(written.Result)
	l.Stack = l.register(written.Stack)
	l.loadCalls(written)
	l.Zero = NoRegister
	if written.Zero.Given() {
		l.Zero = l.register(written.Zero)
	}
	l.Arguments = l.registerList(written.Arguments)
	saved = SetOf(l.registerList(written.CalleeSaved)...) | l.Links
	l.Allocatable = below(len(written.Allocate))
	l.General = l.Allocatable | SetOf(l.Arguments...) | SetOf(l.Result) | l.Links
	l.Invariant = SetOf(l.Stack) | 1<<uint32(l.Zero)
	l.Results = SetOf(l.Result)
	l.Classes = []Class{{
		Name: wordClassName, Holds: []kind.Kind{kind.Word, kind.Reference}, Size: WordSize,
		Members: below(len(l.Names)), Arguments: l.Arguments, Result: l.Result,
	}}
	switch {
	case l.err != nil:
	case l.General.Has(l.Stack) || l.General.Has(l.Zero):
		l.note(written.Stack.Errorf("the stack pointer and the zero register can have no other use"))
	case saved&(SetOf(l.Arguments...)|SetOf(l.Result)) != 0:
		l.note(written.Result.Errorf("arguments and the result cannot be in a callee-saved register or the link"))
	case l.Allocatable.Count() < MinRegisters:
		l.note(l.File.Errorf("the key registers needs at least %d under allocate", MinRegisters))
	}
	return saved
}

// maxAlignment bounds the keys pushed and alignment.
const maxAlignment = 256

// loadCalls reads where a call leaves the address to return to, and how it wants the stack.
func (l *loader) loadCalls(written *RegistersSpec) {
	l.Link = NoRegister
	if written.Link.Given() {
		l.Link = l.register(written.Link)
		l.Links = SetOf(l.Link)
	}
	alignment := cmp.Or(written.Alignment, WordSize)
	for _, size := range []int{cmp.Or(written.Pushed, WordSize), alignment} {
		if size < WordSize || size > maxAlignment || size&(size-1) != 0 {
			l.note(written.Stack.Errorf("the keys pushed and alignment take a power of two from %d to %d", WordSize, maxAlignment))
		}
	}
	l.Pushed, l.Alignment = int32(written.Pushed), int32(alignment)
}

// AlignFrame rounds the size of a frame up, so that a call can be made from it.
func (r *Registers) AlignFrame(size int32) int32 {
	return (size+r.Pushed+r.Alignment-1)&^(r.Alignment-1) - r.Pushed
}

// minArguments is how many arguments a system routine may take, all of them in registers.
const minArguments = 3

// nameRegisters numbers the registers. One that the convention names need not be listed
// again, so taking a register out of allocate is all that it takes to leave it unused.
// It gives the first name that looks like two with no comma between them, or nil.
func (l *loader) nameRegisters(listed, ofConvention []spec.Text) (joined *diag.Error) {
	for i, name := range slices.Concat(listed, ofConvention) {
		known := l.Register(name.Value) != NoRegister
		switch {
		case known && i < len(listed):
			l.note(name.Errorf("%s is listed twice", name.Value))
		case known || !name.Given():
		case len(l.Names) == MaxRegisters:
			l.note(name.Errorf("a target has at most %d registers", MaxRegisters))
		default:
			l.Names = append(l.Names, name.Value)
			if len(strings.Fields(name.Value)) > 1 {
				joined = cmp.Or(joined, name.Errorf("a register's name is one word; put commas between names"))
			}
		}
	}
	return joined
}

// keepOnly leaves the allocator some registers of a class, callee-saved and caller-saved in turn.
// Arguments come last, so that some are free even when a call's arguments are all in place.
func (r *Registers) keepOnly(limit int, class Class) {
	all := r.Allocatable & class.Members
	saved := all &^ r.CallerSaved
	unsaved := all & r.CallerSaved
	kept := RegSet(0)
	for turn := 0; kept.Count() < limit && kept != all; turn++ {
		choices := [...]RegSet{saved, unsaved}[turn%2] &^ kept
		others := choices &^ SetOf(class.Arguments...)
		if others != 0 {
			choices = others
		}
		kept |= choices & -choices // the lowest bit, if there is one
	}
	r.Allocatable = r.Allocatable&^all | kept
}
