package regalloc

import (
	"math"
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// Color, from graph to allocated, gives each virtual register one of the target's.
//
//	addu %c, %a, %b
//	RELOAD $t4, [0]; addu $t4<c>, $t4<a>, $s0<b>
//
// Those that find no register are spilled, and the graph is built and coloured again.
// Each operand still says which virtual register it stands for, and a copy stays even
// when its two sides are one: that is what lets the result be checked on its own.
func Color(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	slow := p.Slow()
	return machine.Transform(c, p, machine.Allocated, func(a *allocator, f *machine.Function) error {
		a.costs.slow, a.wraps = slow, c.Opt > 0
		return a.allocate(p, f)
	})
}

// allocator is one worker's state.
type allocator struct {
	builder
	coalescer
	spiller
	// wraps says that frame will leave paths without a frame if it can.
	wraps  bool
	framed []bool // by block
}

func (a *allocator) allocate(p *machine.Program, f *machine.Function) error {
	graph, temps := f.Graph, f.Temps
	a.costs.measure(p, f)
	a.spiller.start(f)
	spilled := a.takeEach(graph.InMemory, &a.costs)
	for {
		if spilled {
			a.rewrite(p, f, &a.costs)
			a.costs.count(p, f)
			graph = a.build(p, f, a.gone, math.MaxInt)
		}
		a.free = f.Clobbers & p.Target.Allocatable
		if a.wraps {
			a.markEarly(p, f)
		}
		a.run(p.Target, graph, &a.costs, a.firstCarrier)
		if a.assign() {
			break
		}
		if spilled = a.takeUncoloured(&a.coalescer, &a.costs); !spilled {
			return p.Target.File.Errorf("the target has too few registers for %s: an instruction's operands and a call's arguments must fit together", f.Name)
		}
	}
	f.Blocks, f.Temps, f.Live, f.Graph = a.place(p, f), temps, dataflow.Solution{}, nil
	return nil
}

// markEarly finds the registers that are set on paths that could do without a frame.
// They must not be drawn into a callee-saved register, which would bring the frame there.
func (a *allocator) markEarly(p *machine.Program, f *machine.Function) {
	a.framed = a.costs.findFramed(p, f, a.framed)
	if !slices.ContainsFunc(a.costs.Order, func(b int32) bool { return !a.framed[b] && len(a.costs.Successors(b)) == 0 && !f.Blocks[b].IsDoomed() }) {
		return
	}
	for b, block := range f.Blocks {
		for i := 0; i < len(block.Code) && !a.framed[b]; i++ {
			for _, operand := range p.Target.Instructions[block.Code[i].Op].Writes {
				a.costs.temps[block.Code[i].Args[operand]].early = true
			}
		}
	}
}

// place writes the colours into the code, and gives each operand back the name that it came with.
func (a *allocator) place(p *machine.Program, f *machine.Function) []machine.Block {
	blocks := f.Blocks
	if len(a.carried) == 0 { // the code is still the input's
		blocks = a.writer.Clone(f)
	}
	for _, block := range blocks {
		for i := range block.Code {
			in, kind := &block.Code[i], p.Target.Instructions[block.Code[i].Op]
			for operand := range kind.Operands {
				if kind.Operands[operand].Kind != target.Register {
					continue
				}
				r := in.Args[operand]
				colour := a.nodes[a.find(r)].colour
				if in.At[operand] = uint8(colour); in.Op == target.Spill || in.Op == target.Reload {
					in.Args[operand] = colour
				} else if r >= a.firstCarrier {
					in.Args[operand] = a.carried[r-a.firstCarrier]
				}
			}
		}
	}
	return blocks
}

// assign pops the stack, and gives each node a colour that its neighbours lack. It tells whether all found one.
func (c *coalescer) assign() (complete bool) {
	cheap, complete := c.free, true // a callee-saved register costs no more once it is in use
	for i := len(c.stack) - 1; i >= 0; i-- {
		r := c.stack[i]
		n := &c.nodes[r]
		allowed := c.allocatable &^ n.forbidden
		for _, neighbours := range c.neighbours(r) {
			for _, other := range neighbours {
				allowed &^= 1 << uint32(c.nodes[c.find(other)].colour)
			}
		}
		if allowed == 0 {
			complete = false
			continue
		}
		if n.early {
			allowed = prefer(allowed, c.free)
		}
		n.colour = prefer(c.suggested(r, allowed), cheap).First()
		cheap |= 1 << n.colour
	}
	return complete
}

// suggested narrows a node's colours to those that would do away with a copy that could
// not be coalesced: the colour of its other side, or else one that the other side could take.
func (c *coalescer) suggested(r reg, allowed target.RegSet) target.RegSet {
	shared, best, colour := allowed, float32(0), target.NoRegister
	for _, m := range c.nodes[r].moves {
		other := &c.nodes[c.otherEnd(m, r)]
		if other.colour == target.NoRegister {
			shared = prefer(shared, ^other.forbidden)
		} else if allowed.Has(other.colour) && c.moves[m].weight > best {
			best, colour = c.moves[m].weight, other.colour
		}
	}
	if colour != target.NoRegister {
		return target.SetOf(colour)
	}
	return prefer(allowed, shared)
}

// prefer narrows a set to the wanted registers, if it has any.
func prefer(set, wanted target.RegSet) target.RegSet {
	if set&wanted != 0 {
		return set & wanted
	}
	return set
}
