package jvm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The types of the locals and of the stack at each label, found by dataflow as the JVM's
// specification describes it. The verifier needs them, and so do the stack maps of a class file.

// A type is a descriptor, or one of these.
const (
	top  = "unusable" // never set, or set to different types on different paths
	half = "half of a double"
	null = "null"
	// An object whose constructor has not run has this, and then the index of its new, or else "this".
	unborn = "new "
)

// frame has a type for each word.
type frame struct{ locals, stack []string }

func (f *frame) clone() *frame { return &frame{slices.Clone(f.locals), slices.Clone(f.stack)} }

// inference is what is known of one method.
type inference struct {
	*hierarchy
	class  *Class
	method *Method
	labels map[string]int
	// handlers has the catches that cover each instruction.
	handlers map[int][]Catch
	// frames has one for the start, at -1, and for each label that a branch or a catch goes to.
	frames    map[int]*frame
	isReached []bool
	needs     Limits

	pending []int
	at      int // the instruction being looked at
	current *frame
	err     error
}

func (h *hierarchy) infer(class *Class, m *Method) *inference {
	f := &inference{hierarchy: h, class: class, method: m, labels: m.labels(), isReached: make([]bool, len(m.Code))}
	f.frames = map[int]*frame{-1: f.firstFrame()}
	f.needs.Locals = len(f.frames[-1].locals)
	isTarget := f.findTargets()
	f.pending = []int{-1}
	for len(f.pending) > 0 && f.err == nil {
		// The earliest goes first, so that a join is seldom visited twice.
		start := slices.Min(f.pending)
		f.pending = slices.DeleteFunc(f.pending, func(i int) bool { return i == start })
		f.follow(start, isTarget)
	}
	return f
}

func (f *inference) fail(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

func (f *inference) firstFrame() *frame {
	name, descriptor := splitSignature(f.method.Signature)
	params, _, _ := splitDescriptor(descriptor)
	first := &frame{}
	if name == constructor {
		first.locals = []string{unborn + "this"}
	} else if !f.method.IsStatic() {
		first.locals = []string{typeOfClass(f.class.Name)}
	}
	for _, t := range params {
		first.locals = append(first.locals, wordsOf(t)...)
	}
	return first
}

// wordsOf gives the types of the words that hold a value. Integers of every size are alike there.
func wordsOf(t string) []string {
	switch t {
	case "B", "C", "Z":
		return []string{"I"}
	case "D", "J":
		return []string{t, half}
	}
	return []string{t}
}

func (f *inference) label(name string) int {
	index, ok := f.labels[name]
	if !ok {
		f.fail("there is no label %s", name)
	}
	return index
}

// findTargets also checks the labels, and fills in handlers.
func (f *inference) findTargets() map[int]bool {
	isTarget := map[int]bool{}
	for i, in := range f.method.Code {
		if f.err == nil {
			f.at = i
		}
		if in.IsBranch() {
			isTarget[f.label(in.Operands[0])] = true
		}
		if in.IsLabel() && f.label(in.Operands[0]) != i {
			f.fail("the label is defined twice")
		}
	}
	f.handlers = map[int][]Catch{}
	for _, c := range f.method.Catches {
		isTarget[f.label(c.Handler)] = true
		if !f.isSubtype(typeOfClass(c.Class), "Ljava/lang/Throwable;") {
			f.fail("%s cannot be caught", c.Class)
		}
		for i, end := f.label(c.From), f.label(c.To); i < end; i++ {
			f.handlers[i] = append(f.handlers[i], c)
		}
	}
	return isTarget
}

// follow goes on from a frame as far as the next label that has one.
func (f *inference) follow(start int, isTarget map[int]bool) {
	f.current = f.frames[start].clone()
	for i := start + 1; i < len(f.method.Code) && f.err == nil; i++ {
		f.at = i
		in := f.method.Code[i]
		if isTarget[i] {
			f.flowTo(i, f.current)
			return
		}
		if in.IsLabel() {
			continue
		}
		f.isReached[i] = true
		f.flowToHandlers(i)
		f.step(in)
		f.flowToHandlers(i)
		f.needs.Stack = max(f.needs.Stack, len(f.current.stack))
		if in.IsBranch() {
			f.flowTo(f.labels[in.Operands[0]], f.current)
		}
		if in.Op.Ends {
			return
		}
	}
	f.fail("the code runs off its end")
}

func (f *inference) flowToHandlers(i int) {
	for _, c := range f.handlers[i] {
		f.flowTo(f.labels[c.Handler], &frame{f.current.locals, []string{typeOfClass(c.Class)}})
		f.needs.Stack = max(f.needs.Stack, 1)
	}
}

// flowTo joins a frame with that of a label, and goes on from there if that changes it.
func (f *inference) flowTo(label int, from *frame) {
	if slices.Contains(from.locals, unborn+"this") {
		f.fail("a constructor branches before it has called its parent's")
	}
	old := f.frames[label]
	joined := from.clone()
	if old != nil {
		joined = &frame{f.joinAll(old.locals, from.locals), f.joinAll(old.stack, from.stack)}
		if len(old.stack) != len(from.stack) || slices.Contains(joined.stack, top) {
			f.fail("the stack at %s is %v on one path and %v on another", f.method.Code[label].Operands[0], old.stack, from.stack)
		}
		if slices.Equal(joined.locals, old.locals) && slices.Equal(joined.stack, old.stack) {
			return
		}
	}
	f.frames[label] = joined
	f.pending = append(f.pending, label)
}

func (f *inference) joinAll(a, b []string) []string {
	joined := make([]string, min(len(a), len(b)))
	for i := range joined {
		joined[i] = f.join(a[i], b[i])
	}
	return joined
}

// pop takes a value off the stack, and gives its type. A stands for any reference.
func (f *inference) pop(want string) string {
	stack := f.current.stack
	if len(stack) < Width(want) {
		f.fail("the stack has too few words")
		return top
	}
	found := stack[len(stack)-Width(want)]
	f.current.stack = stack[:len(stack)-Width(want)]
	f.expect(found, want)
	return found
}

func (f *inference) expect(found, want string) {
	want = wordsOf(want)[0]
	// Java's own classes are not all known here. The JVM checks those.
	areJavas := isPlatform(ClassOfType(found)) && isPlatform(ClassOfType(want))
	switch {
	case want == "A" && (isReference(found) || strings.HasPrefix(found, unborn)):
	case f.isSubtype(found, want) || areJavas:
	case want == "A":
		f.fail("it finds %s where a reference should be", found)
	default:
		f.fail("it finds %s where %s should be", found, want)
	}
}

func (f *inference) shuffle(s *Shuffle) {
	stack := f.current.stack
	base := len(stack) - len(s.Before)
	if base < 0 {
		f.fail("the stack has too few words")
		return
	}
	taken := slices.Clone(stack[base:])
	stack = stack[:base]
	for _, letter := range s.After {
		stack = append(stack, taken[letter-'a'])
	}
	f.current.stack = stack
	isWhole := taken[0] != half
	for i := base; i < len(stack); i++ {
		isFollowedByHalf := i+1 < len(stack) && stack[i+1] == half
		isWhole = isWhole && isFollowedByHalf == (Width(stack[i]) == 2) && stack[base] != half
	}
	if !isWhole {
		f.fail("it takes a double apart")
	}
}

// newIndex gives the index of the new that made an object whose constructor has not run.
func newIndex(t string) (index int, ok bool) {
	index, err := strconv.Atoi(strings.TrimPrefix(t, unborn))
	return index, err == nil
}
