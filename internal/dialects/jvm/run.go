package jvm

import (
	"fmt"
	"math"
	"slices"

	"github.com/nano/nano/internal/dialects/interpret/host"
	"github.com/nano/nano/internal/pass"
)

// word is a local, or one place on the stack. A double is in the first of its two.
type word struct {
	bits uint64
	ref  *object
}

func intWord(n int32) word      { return word{bits: uint64(uint32(n))} }
func floatWord(x float32) word  { return word{bits: uint64(math.Float32bits(x))} }
func doubleWord(x float64) word { return word{bits: math.Float64bits(x)} }

func (w word) int() int32      { return int32(w.bits) }
func (w word) float() float32  { return math.Float32frombits(uint32(w.bits)) }
func (w word) double() float64 { return math.Float64frombits(w.bits) }

// object is an instance of a class, or an array.
type object struct {
	descriptor string
	fields     []word   // or the elements of an array of references
	numbers    []uint64 // the elements of any other array
	text       string   // of a string
	number     int      // the file of a stream, or the line at which an exception was thrown
}

func (o *object) length() int { return len(o.fields) + len(o.numbers) }

// machine is a running program.
type machine struct {
	*host.World
	*hierarchy
	statics  map[Member]*word
	strings  map[string]*object // equal constants are one object
	linked   map[*Method]*linkedMethod
	isLoaded map[string]bool
	// thrown is the exception that is on its way to a handler, if one is.
	thrown *object
}

// linkedMethod has a function for each instruction, in which names have been looked up already.
type linkedMethod struct {
	*inference
	steps []func(*activation)
}

// activation is one call of a method.
type activation struct {
	locals, stack []word
	next          int
}

const returned = -1

func (a *activation) push(w word, width int) {
	a.stack = append(a.stack, w)
	if width == 2 {
		a.stack = append(a.stack, word{})
	}
}

// popAll takes some words off the stack. They are good until the next push.
func (a *activation) popAll(count int) []word {
	words := a.stack[len(a.stack)-count:]
	a.stack = a.stack[:len(a.stack)-count]
	return words
}

func (a *activation) pop(width int) word { return a.popAll(width)[0] }

func run(c *pass.Context, p *Program, process *pass.Process) (int, error) {
	if err := verify(c, p); err != nil {
		return 0, err
	}
	return host.Run(c, process, func(w *host.World) {
		m := &machine{
			World: w, hierarchy: newHierarchy(p),
			statics: map[Member]*word{}, strings: map[string]*object{}, linked: map[*Method]*linkedMethod{}, isLoaded: map[string]bool{},
		}
		name, descriptor := splitSignature(mainSignature)
		m.callee(Member{MainClass, name, descriptor})([]word{{ref: &object{descriptor: "[" + stringType}}})
		if m.thrown != nil {
			m.Broken("nothing catches %s", ClassOfType(m.thrown.descriptor))
		}
	})
}

// callee finds a method, of the program or of Java's library.
func (m *machine) callee(named Member) func(args []word) word {
	member, isOwn := m.resolve(named)
	if !isOwn {
		return m.native(member)
	}
	m.load(member.Class)
	method := m.methods[member]
	if method.isAbstract() {
		m.Broken("the method %s/%s is abstract", member.Class, member.Name)
	}
	linked := m.linked[method]
	if linked == nil {
		linked = &linkedMethod{m.infer(m.classes[member.Class], method), make([]func(*activation), len(method.Code))}
		m.linked[method] = linked
	}
	return func(args []word) word { return m.call(linked, args) }
}

// load runs a class's initializer, and first those of its ancestors, unless they have run.
func (m *machine) load(class string) {
	if m.isLoaded[class] || m.classes[class] == nil {
		return
	}
	m.isLoaded[class] = true
	m.load(m.parent(class))
	name, descriptor := splitSignature(initialization)
	initializer := (Member{class, name, descriptor})
	if m.methods[initializer] != nil {
		m.callee(initializer)(nil)
	}
}

// wordsPerLevel makes a call with a large frame count for more than one level of recursion.
const wordsPerLevel = 32

func (m *machine) call(method *linkedMethod, args []word) (result word) {
	words := make([]word, method.needs.Locals+method.needs.Stack)
	levels := 1 + len(words)/wordsPerLevel
	m.Descend(levels)
	a := &activation{locals: words, stack: words[method.needs.Locals:method.needs.Locals]}
	copy(a.locals, args)
	for a.next != returned {
		at := a.next
		a.next++
		if method.method.Code[at].IsLabel() {
			continue
		}
		if method.steps[at] == nil {
			method.steps[at] = m.link(method.method.Code[at], method.labels)
		}
		m.Step()
		method.steps[at](a)
		if m.thrown != nil {
			m.catch(method, a, at)
		}
	}
	m.Ascend(levels)
	if len(a.stack) > 0 {
		return a.stack[0]
	}
	return word{}
}

// catch goes to the handler of the exception that an instruction has thrown, or else leaves the method.
func (m *machine) catch(method *linkedMethod, a *activation, at int) {
	if m.thrown.number == 0 {
		m.thrown.number = method.method.Code[at].Line
	}
	a.next = returned
	for _, c := range method.handlers[at] {
		if m.isSubtype(m.thrown.descriptor, typeOfClass(c.Class)) {
			a.stack = append(a.stack[:0], word{ref: m.thrown})
			a.next, m.thrown = method.labels[c.Handler], nil
			return
		}
	}
}

// require throws an exception of the package java.lang unless a condition holds, which it gives back.
func (m *machine) require(holds bool, exception string) bool {
	if !holds {
		m.thrown = &object{descriptor: typeOfClass("java/lang/" + exception)}
	}
	return holds
}

func (m *machine) isObject(w word) bool { return m.require(w.ref != nil, "NullPointerException") }

func (m *machine) claim(bytes int) bool { return m.require(m.Claim(int64(bytes)), "OutOfMemoryError") }

func (m *machine) intern(text string) word {
	if m.strings[text] == nil {
		m.strings[text] = &object{descriptor: stringType, text: text}
	}
	return word{ref: m.strings[text]}
}

func (m *machine) static(named Member) *word {
	member, isOwn := m.resolve(named)
	if !isOwn {
		return m.nativeField(member)
	}
	m.load(member.Class)
	if m.statics[member] == nil {
		m.statics[member] = &word{}
		if text, ok := unquote(m.fields[member].Initial); ok {
			*m.statics[member] = m.intern(text)
		}
	}
	return m.statics[member]
}

// layout lists the fields of a class's objects, the inherited ones first.
func (m *machine) layout(class string) (fields []Member) {
	for _, ancestor := range slices.Backward(m.lineage(class)) {
		if m.classes[ancestor] == nil {
			continue
		}
		for _, f := range m.classes[ancestor].Fields {
			if !f.IsStatic() {
				fields = append(fields, Member{ancestor, f.Name, f.Descriptor})
			}
		}
	}
	return fields
}

// lacks stops at a part of Java's library that the interpreter does not have.
func (m *machine) lacks(member Member) {
	m.Stop(fmt.Errorf("%w: %s/%s %s", pass.ErrCannotRun, member.Class, member.Name, member.Descriptor))
}
