package target

import (
	"slices"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
)

// ClassID is an index in Registers.Classes.
type ClassID = uint8

const (
	// Words is the class that the key registers describes. The key classes adds the others.
	Words ClassID = 0
	// MaxClasses counts that one too. A call has an operand for each, beside its callee.
	MaxClasses = MaxOperands - 1
	// AnyClass is that of an operand that takes any register, and of a kind that no class holds.
	AnyClass ClassID = MaxClasses
)

// Class is a set of registers that can stand in for each other. No register is in two classes.
type Class struct {
	Name  string
	Holds []kind.Kind
	// Size is the bytes that one of its registers takes on the stack.
	Size      int32
	Members   RegSet
	Arguments []Reg
	Result    Reg
	// sequences holds the choices for Move, LoadSlot and StoreSlot. Those of Words are in Target.Sequences.
	sequences [StoreSlot + 1][][]Line
}

// Counts holds a number for each class, such as how many of a call's arguments are in it.
type Counts [MaxClasses]int32

// ClassOf gives the class of one of the target's own registers.
func (r *Registers) ClassOf(register Reg) ClassID {
	for id := len(r.Classes) - 1; id > 0; id-- {
		if r.Classes[id].Members.Has(register) {
			return ClassID(id)
		}
	}
	return Words
}

// ClassFor gives the class that holds a kind, or AnyClass if none does.
func (r *Registers) ClassFor(k kind.Kind) ClassID {
	for id := range r.Classes {
		if slices.Contains(r.Classes[id].Holds, k) {
			return ClassID(id)
		}
	}
	return AnyClass
}

// ClassNamed finds a class by its name, or gives AnyClass.
func (r *Registers) ClassNamed(name string) ClassID {
	for id := range r.Classes {
		if r.Classes[id].Name == name {
			return ClassID(id)
		}
	}
	return AnyClass
}

// SizeOf is the bytes that a register takes on the stack.
func (r *Registers) SizeOf(register Reg) int32 { return r.Classes[r.ClassOf(register)].Size }

// CountByClass counts the registers of a set.
func (r *Registers) CountByClass(set RegSet) (counts Counts) {
	for id := range r.Classes {
		counts[id] = int32((set & r.Classes[id].Members).Count())
	}
	return counts
}

// ArgumentSet is the registers that a call with so many arguments reads. Each class fills its own.
func (r *Registers) ArgumentSet(arguments Counts) (set RegSet) {
	for id := range r.Classes {
		registers := r.Classes[id].Arguments
		set |= SetOf(registers[:min(int(arguments[id]), len(registers))]...)
	}
	return set
}

// StackWords is the room that a call with so many arguments takes for those that find no register.
func (r *Registers) StackWords(arguments Counts) (words int32) {
	for id := range r.Classes {
		class := &r.Classes[id]
		words += max(0, arguments[id]-int32(len(class.Arguments))) * (class.Size / WordSize)
	}
	return words
}

// ResultSet is the registers that a return with so many results reads.
func (r *Registers) ResultSet(results Counts) (set RegSet) {
	for id := range r.Classes {
		if results[id] > 0 {
			set |= SetOf(r.Classes[id].Result)
		}
	}
	return set
}

// loadClass adds a class that the key classes declares, and gives its callee-saved registers.
func (l *loader) loadClass(name spec.Text, written *ClassSpec) (saved RegSet) {
	switch {
	case len(l.Classes) == MaxClasses:
		l.note(name.Errorf("a target has at most %d classes beside that of the key registers", MaxClasses-1))
	case !isName(name.Value) || l.ClassNamed(name.Value) != AnyClass || name.Value == "label" || name.Value == "symbol":
		l.note(name.Errorf("a class is named by a word other than %s, label and symbol", wordClassName))
	case len(written.Allocate) < MinRegisters:
		l.note(name.Errorf("a class needs at least %d registers under allocate", MinRegisters))
	}
	first := len(l.Names)
	joined := l.nameRegisters(slices.Concat(written.Allocate, written.Reserved), slices.Concat(written.CalleeSaved, written.Arguments, []spec.Text{written.Result}))
	if joined != nil {
		l.note(joined)
	}
	if l.err != nil {
		return 0
	}
	class := Class{Name: name.Value, Members: below(len(l.Names)) &^ below(first)}
	l.loadKinds(&class, name, written.Holds)
	class.Arguments = l.registerList(written.Arguments)
	class.Result = l.register(written.Result)
	saved = SetOf(l.registerList(written.CalleeSaved)...)
	passing := SetOf(class.Arguments...) | SetOf(class.Result)
	switch {
	case (saved|passing)&^class.Members != 0:
		l.note(name.Errorf("%s belongs to another class", l.Names[((saved|passing)&^class.Members).First()]))
	case saved&passing != 0:
		l.note(written.Result.Errorf("arguments and the result cannot be in a callee-saved register"))
	}
	allocatable := below(len(written.Allocate)) << first
	l.Allocatable |= allocatable
	l.General |= allocatable | passing
	l.Results |= SetOf(class.Result)
	l.Classes = append(l.Classes, class)
	return saved
}

// below is the set of the first n registers.
func below(n int) RegSet { return 1<<n - 1 }

func (l *loader) loadKinds(class *Class, name spec.Text, written []spec.Text) {
	for _, word := range written {
		k, known := kind.Named(word.Value)
		if !known || l.ClassFor(k) != AnyClass {
			l.note(word.Errorf("a class holds f32 or f64, which no other class holds"))
		}
		class.Holds = append(class.Holds, k)
		class.Size = max(class.Size, k.Size())
	}
	if len(written) == 0 {
		l.note(name.Errorf("a class holds f32, f64 or both"))
	}
}

// Alias is one way of naming registers other than by their own names, such as by the odd half of each pair.
type Alias struct {
	Name string
	// Names is indexed by register, and is empty for one that has no such name.
	Names [MaxRegisters]string
}

func (l *loader) loadAliases() {
	for _, entry := range l.File.Aliases {
		alias := &Alias{Name: entry.Key.Value}
		for _, pair := range entry.Value {
			register := l.register(pair.Key)
			if l.Register(pair.Value.Value) != NoRegister {
				l.note(pair.Value.Errorf("%s is a part of %s, so it cannot be a register of its own too", pair.Value.Value, pair.Key.Value))
			}
			alias.Names[register] = pair.Value.Value
		}
		l.Aliases = append(l.Aliases, alias)
	}
}

// Owner finds the register that has a name as an alias, or gives NoRegister.
func (r *Registers) Owner(name string) Reg {
	for _, alias := range r.Aliases {
		register := slices.Index(alias.Names[:], name)
		if register >= 0 && name != "" {
			return Reg(register)
		}
	}
	return NoRegister
}
