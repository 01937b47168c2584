package regalloc

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// narrowClobbers, from live to live, has each function promise to change only the registers that it needs.
//
//	function next.5 at 3:1 params 1 frame 0
//	function next.5 at 3:1 params 1 frame 0 clobbers $t4 $v0 $a0
//
// This is interprocedural register allocation: its callers can then keep values in the others.
// The promise comes before allocation, so functions are still
// coloured in parallel, and it cannot be broken: frame saves any further register that a function turns out to use.
func narrowClobbers(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	n := &narrower{coldRoutines: p.ColdRoutines(), seen: make([]bool, len(p.Functions))}
	demands := make([]demand, len(p.Functions))
	index := make(map[ir.Name]int, len(p.Functions))
	for i, f := range p.Functions {
		index[f.Name] = i
	}
	narrowed, err := machine.Transform(c, p, machine.Live, func(live *liveSet, f *machine.Function) error {
		demands[index[f.Name]] = demandOf(live, p, f)
		return nil
	})
	if err != nil {
		return nil, err
	}

	n.Program, n.demands = narrowed, demands
	for i := range p.Functions {
		n.narrow(int32(i))
	}
	return narrowed, nil
}

// demand is what a function asks of the registers.
type demand struct {
	named target.RegSet
	// pressure is the most values of each class that are live at once.
	pressure target.Counts
	calls    []crossing
}

// crossing is a call, and how many values are live across it.
type crossing struct {
	callee int32
	values target.Counts
}

func demandOf(live *liveSet, p *machine.Program, f *machine.Function) (d demand) {
	d.named = p.Target.ArgumentSet(f.Params) | target.SetOf(p.Target.Result)
	live.walk(p, f, func(in *machine.Instr, desc *target.Instruction) bool {
		if f.Blocks[live.block].EndsInUnreachable() {
			return true
		}
		for id, class := range p.Target.Classes {
			fixed := live.fixed & p.Target.General & class.Members
			d.pressure[id] = max(d.pressure[id], live.counts[id]+int32(fixed.Count()))
		}
		d.named |= live.fixed
		if in.Op == target.Call || in.Op == target.TailCall {
			d.named |= p.Target.ArgumentSet(in.Counts())
			d.calls = append(d.calls, crossing{in.Args[0], live.counts})
		}
		return true
	})
	return d
}

type narrower struct {
	*machine.Program
	coldRoutines []bool
	demands      []demand
	seen         []bool
}

// slack is for the registers that colouring loses to the fixed places of arguments.
const slack = 1

// narrow takes callees first. One that is still being visited has promised nothing yet, so recursive functions promise nothing.
func (n *narrower) narrow(symbol int32) {
	f := n.Function(symbol)
	if f == nil || n.seen[symbol] {
		return
	}
	n.seen[symbol] = true
	d := &n.demands[symbol]
	needed := d.named
	for _, call := range d.calls {
		n.narrow(call.callee)
		needed |= n.Clobbers(call.callee)
	}
	// A routine that seldom runs had better save its own registers than have its callers do without them.
	if !n.coldRoutines[symbol] {
		for class := range n.Target.Classes {
			needed |= n.temporaries(f, d, target.ClassID(class), needed)
		}
	}
	f.Clobbers &= needed
}

// temporaries picks the registers of a class that a function wants for its values, beyond those that it needs anyway.
func (n *narrower) temporaries(f *machine.Function, d *demand, class target.ClassID, needed target.RegSet) target.RegSet {
	if class != target.Words && d.pressure[class] == 0 {
		return 0
	}
	allocatable := n.Target.Allocatable & n.Target.Classes[class].Members
	count := int(d.pressure[class]) + slack
	for _, call := range d.calls {
		clobbered := n.Clobbers(call.callee) & allocatable
		count = max(count, clobbered.Count()+int(call.values[class]))
	}
	picked := needed & allocatable
	for r := range (f.Clobbers & allocatable &^ needed).All() {
		if picked.Count() >= count {
			break
		}
		picked |= target.SetOf(r)
	}
	return picked
}
