package jvm

import (
	"slices"

	"github.com/nano/nano/internal/dialects/jvm"
)

// assembler collects the code of a method. It follows the stack, so that a jump can pop
// what is in its way, and it knows whether anything reaches the next instruction.
type assembler struct {
	code    []jvm.Instr
	catches []jvm.Catch
	// stack has for each word the width of the value that it is part of.
	stack     []int
	isReached bool
	// stackAt has the stack at each label that a branch has gone to.
	stackAt map[string][]int
}

func newAssembler() *assembler { return &assembler{isReached: true, stackAt: map[string][]int{}} }

func (a *assembler) add(in jvm.Instr) {
	if !a.isReached {
		return
	}
	a.code = append(a.code, in)
	shuffle := in.Op.Shuffle
	if shuffle != nil {
		taken := a.take(len(shuffle.Before))
		for _, letter := range shuffle.After {
			a.stack = append(a.stack, taken[letter-'a'])
		}
		return
	}
	pops, pushes := in.Effect()
	for _, popped := range pops {
		a.take(jvm.Width(popped))
	}
	for _, pushed := range pushes {
		for range jvm.Width(pushed) {
			a.stack = append(a.stack, jvm.Width(pushed))
		}
	}
	if in.IsBranch() {
		a.stackAt[in.Operands[0]] = slices.Clone(a.stack)
	}
	a.isReached = !in.Op.Ends
}

// take pops up to four words. If a wrong rule has left too few, the verifier will say so.
func (a *assembler) take(count int) (taken [4]int) {
	rest := max(len(a.stack)-count, 0)
	copy(taken[:], a.stack[rest:])
	a.stack = a.stack[:rest]
	return taken
}

func (a *assembler) popForTop() *jvm.Opcode {
	if a.stack[len(a.stack)-1] == 2 {
		return jvm.OpcodeNamed("pop2")
	}
	return jvm.OpcodeNamed("pop")
}

// placeLabel leaves out a label that no code so far can reach.
func (a *assembler) placeLabel(name string) {
	if stack, isTarget := a.stackAt[name]; isTarget {
		a.stack, a.isReached = stack, true
	}
	if a.isReached {
		a.code = append(a.code, jvm.Label(name))
	}
}

func (a *assembler) startHandler(label string) {
	a.stackAt[label] = []int{1}
	a.placeLabel(label)
}

func dropUnusedLabels(m *jvm.Method) {
	isUsed := map[string]bool{}
	for _, c := range m.Catches {
		isUsed[c.From], isUsed[c.To], isUsed[c.Handler] = true, true, true
	}
	for _, in := range m.Code {
		if in.IsBranch() {
			isUsed[in.Operands[0]] = true
		}
	}
	m.Code = slices.DeleteFunc(m.Code, func(in jvm.Instr) bool { return in.IsLabel() && !isUsed[in.Operands[0]] })
}
