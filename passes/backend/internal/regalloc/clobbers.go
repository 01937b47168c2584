package regalloc

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// NarrowClobbers, from live to live, has each function promise to change only the registers that it needs.
//
//	function next.5 at 3:1 params 1 frame 0
//	function next.5 at 3:1 params 1 frame 0 clobbers $t4 $v0 $a0
//
// Its callers can then keep values in the others. The promise comes before allocation, so functions are still
// coloured in parallel, and it cannot be broken: frame saves any further register that a function turns out to use.
func NarrowClobbers(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	n := &narrower{slow: p.Slow(), seen: make([]bool, len(p.Functions))}
	demands := make([]demand, len(p.Functions))
	index := make(map[ir.Name]int, len(p.Functions))
	for i, f := range p.Functions {
		index[f.Name] = i
	}
	narrowed, err := machine.Transform(c, p, machine.Live, func(live *liveSet, f *machine.Function) error {
		demands[index[f.Name]] = demandOf(live, p, f)
		return nil
	})
	n.Program, n.demands = narrowed, demands
	for i := 0; i < len(p.Functions) && err == nil; i++ {
		n.narrow(int32(i))
	}
	return narrowed, err
}

// demand is what a function asks of the registers.
type demand struct {
	named target.RegSet
	// most is the most values that are live at once.
	most  int
	calls []crossing
}

// crossing is a call, and how many values must outlive it.
type crossing struct {
	callee int32
	values int
}

func demandOf(live *liveSet, p *machine.Program, f *machine.Function) (d demand) {
	d.named = p.Target.ArgumentSet(f.Params) | target.SetOf(p.Target.Result)
	live.walk(p, f, func(in *machine.Instr, kind *target.Instruction) bool {
		if f.Blocks[live.block].IsDoomed() {
			return true
		}
		d.most, d.named = max(d.most, len(live.virtual)+(live.fixed&p.Target.General).Count()), d.named|live.fixed
		if in.Op == target.Call || in.Op == target.TailCall {
			d.named, d.calls = d.named|p.Target.ArgumentSet(int(in.Args[1])), append(d.calls, crossing{in.Args[0], len(live.virtual)})
		}
		return true
	})
	return d
}

type narrower struct {
	*machine.Program
	slow    []bool
	demands []demand
	seen    []bool
}

// slack is for the registers that colouring loses to the fixed places of arguments.
const slack = 1

// narrow takes callees first. One that is still in hand has promised nothing yet, so recursive functions promise nothing.
func (n *narrower) narrow(symbol int32) {
	f := n.Function(symbol)
	if f == nil || n.seen[symbol] {
		return
	}
	n.seen[symbol] = true
	d, t := &n.demands[symbol], n.Target
	needed, count := d.named, d.most+slack
	for _, call := range d.calls {
		n.narrow(call.callee)
		needed, count = needed|n.Clobbers(call.callee), max(count, (n.Clobbers(call.callee)&t.Allocatable).Count()+call.values)
	}
	// A routine that seldom runs had better save its own registers than have its callers do without them.
	for spare := f.Clobbers & t.Allocatable &^ needed; !n.slow[symbol] && spare != 0 && (needed&t.Allocatable).Count() < count; spare &= spare - 1 {
		needed |= 1 << spare.First()
	}
	f.Clobbers &= needed
}
