package regalloc

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
)

type reg = machine.Reg

const firstVirtual = machine.FirstVirtual

func isVirtual(r reg) bool { return r >= firstVirtual }

// registerCount is the length of a slice with room for each register of a function.
func registerCount(f *machine.Function) int { return int(firstVirtual) + len(f.Temps) }

// liveSet follows which registers are live, from a function's last instruction back to its first.
type liveSet struct {
	virtual []reg
	fixed   target.RegSet // the target's own, which are never live from one block to another
	// classes is by register, and counts says how many of virtual are in each.
	classes []target.ClassID
	counts  target.Counts
	// ignored marks the virtual registers to leave out. It may be too short.
	ignored []bool
	// changed, if set, hears of each virtual register that comes or goes.
	changed func(r reg, live bool)

	// block and index say which instruction is being visited.
	block, index int32

	position []int32 // one more than the index in virtual, or 0
	facts    []int32
}

// walk calls visit on each instruction, last to first, while the set holds what is live after it or written
// by it. It stops early if visit says so. Between blocks it takes time only for what their sets differ in.
func (l *liveSet) walk(p *machine.Program, f *machine.Function, visit func(*machine.Instr, *target.Instruction) bool) bool {
	l.virtual = l.virtual[:0]
	l.classes = p.Classes(f, l.classes)
	l.counts = target.Counts{}
	l.position = slice.Zeroed(l.position, registerCount(f))
	var held dataflow.Set
	for b := len(f.Blocks) - 1; b >= 0; b-- {
		l.changeTo(held, f.Live.Out[b])
		code := f.Blocks[b].Code
		for i := len(code) - 1; i >= 0; i-- {
			in := &code[i]
			desc := p.Target.Instructions[code[i].Op]
			for _, operand := range desc.Writes {
				l.add(in.Args[operand])
			}
			l.block, l.index = int32(b), int32(i)
			if !visit(in, desc) {
				return false
			}
			for _, operand := range desc.Writes {
				l.remove(in.Args[operand])
			}
			reads, writes := p.Implicit(in)
			l.fixed = l.fixed&^writes | reads
			for _, operand := range desc.Reads {
				l.add(in.Args[operand])
			}
		}
		held = f.Live.In[b]
	}
	l.changeTo(held, dataflow.Set{})
	return true
}

func (l *liveSet) changeTo(held, wanted dataflow.Set) {
	l.fixed = 0
	l.facts = held.AppendMissing(l.facts[:0], wanted)
	for _, number := range l.facts {
		l.remove(firstVirtual + number)
	}
	l.facts = wanted.AppendMissing(l.facts[:0], held)
	for _, number := range l.facts {
		l.add(firstVirtual + number)
	}
}

func (l *liveSet) isIgnored(r reg) bool { return int(r) < len(l.ignored) && l.ignored[r] }

func (l *liveSet) add(r reg) {
	switch {
	case !isVirtual(r):
		l.fixed |= 1 << r
	case l.position[r] == 0 && !l.isIgnored(r):
		l.virtual = append(l.virtual, r)
		l.position[r] = int32(len(l.virtual))
		l.counts[l.classes[r]]++
		if l.changed != nil {
			l.changed(r, true)
		}
	}
}

func (l *liveSet) remove(r reg) {
	switch {
	case !isVirtual(r):
		l.fixed &^= 1 << r
	case l.position[r] != 0:
		last := l.virtual[len(l.virtual)-1]
		l.virtual[l.position[r]-1] = last
		l.position[last] = l.position[r]
		l.virtual = l.virtual[:len(l.virtual)-1]
		l.position[r] = 0
		l.counts[l.classes[r]]--
		if l.changed != nil {
			l.changed(r, false)
		}
	}
}
