package regalloc

import (
	"math"
	"slices"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// color, from graph to allocated, gives each virtual register one of the target's.
//
//	addu %c, %a, %b
//	RELOAD $t4, [0]; addu $t4<c>, $t4<a>, $s0<b>
//
// It takes the graph apart (color_worklists.go) while coalescing copies (color_coalesce.go), and colours the nodes in
// reverse. Those that find no colour are spilled (color_spill.go), and the graph is built and coloured again.
// Each operand still says which virtual register it stands for, and a copy stays even
// when its two sides are one: that is what lets the result be checked on its own.
func color(c *pass.Context, p *machine.Program, shrinkWrap bool) (*machine.Program, error) {
	coldRoutines := p.ColdRoutines()
	return machine.Transform(c, p, machine.Allocated, func(a *allocator, f *machine.Function) error {
		a.costs.coldRoutines = coldRoutines
		a.shrinkWrap = shrinkWrap
		return a.allocate(p, f)
	})
}

// colorOptions are the keys of the pass's entry in a pipeline.
type colorOptions struct {
	ShrinkWrap spec.Text `spec:"shrink-wrap" doc:"When frame makes a frame only on the paths that need one, and color allocates to suit. The default is opt >= 1."`
}

func prepareColor(s *pass.Setup) (pass.Step, error) {
	var options colorOptions
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	shrinkWrap, err := s.Holds(options.ShrinkWrap, s.Opt >= 1)
	return pass.Unary(func(c *pass.Context, p *machine.Program) (*machine.Program, error) {
		return color(c, p, shrinkWrap)
	}), err
}

// allocator is one worker's state.
type allocator struct {
	graphBuilder
	coalescer
	spiller
	// shrinkWrap says that frame will leave paths without a frame if it can.
	shrinkWrap bool
	framed     []bool // by block
}

func (a *allocator) allocate(p *machine.Program, f *machine.Function) error {
	graph, temps := f.Graph, f.Temps
	a.costs.analyze(p, f)
	a.spiller.start(f)
	a.free = f.Clobbers & p.Target.Allocatable
	hasSpills := a.spillMarked(graph.InMemory, &a.costs)
	for {
		if hasSpills {
			a.rewrite(p, f, &a.costs)
			a.costs.count(p, f)
			graph = a.build(p, f, a.spilled, math.MaxInt)
		}
		if a.shrinkWrap {
			a.markBeforeFrame(p, f)
		}
		a.run(p.Target, graph, &a.costs, a.firstSpillTemp)
		allColoured := a.assignColours()
		if allColoured {
			break
		}
		hasSpills = a.spillUncoloured(&a.coalescer, &a.costs)
		if !hasSpills {
			return p.Target.File.Errorf("the target has too few registers for %s: an instruction's operands and a call's arguments must fit together", f.Name)
		}
	}
	f.Blocks = a.writeColours(p, f)
	f.Temps = temps
	f.Live = dataflow.Solution{}
	f.Graph = nil
	return nil
}

// markBeforeFrame finds the registers that are set on paths that could do without a frame.
// They must not be coalesced into a callee-saved register, which would bring the frame there.
func (a *allocator) markBeforeFrame(p *machine.Program, f *machine.Function) {
	a.framed = a.costs.findFrameRegion(p, f, a.framed)
	returnsWithoutFrame := func(b int32) bool { return !a.framed[b] && a.costs.returns(f, b) }
	if !slices.ContainsFunc(a.costs.Order, returnsWithoutFrame) {
		return
	}
	for b, block := range f.Blocks {
		if a.framed[b] {
			continue
		}
		for i := range block.Code {
			in := &block.Code[i]
			for _, operand := range p.Target.Instructions[in.Op].Writes {
				a.costs.temps[in.Args[operand]].beforeFrame = true
			}
		}
	}
}

// writeColours puts the colours into the code, and gives each operand back the name that it came with.
func (a *allocator) writeColours(p *machine.Program, f *machine.Function) []machine.Block {
	blocks := f.Blocks
	if len(a.originals) == 0 { // the code is still the input's
		blocks = a.writer.Clone(f)
	}
	for _, block := range blocks {
		for i := range block.Code {
			in := &block.Code[i]
			for k, operand := range p.Target.Instructions[in.Op].Operands {
				if operand.Kind == target.Register {
					a.colourOperand(in, k)
				}
			}
		}
	}
	return blocks
}

func (a *allocator) colourOperand(in *machine.Instr, operand int) {
	r := in.Args[operand]
	colour := a.nodes[a.find(r)].colour
	in.At[operand] = uint8(colour)
	if in.Op == target.Spill || in.Op == target.Reload {
		in.Args[operand] = colour
	} else if r >= a.firstSpillTemp {
		in.Args[operand] = a.originals[r-a.firstSpillTemp]
	}
}

// assignColours pops the stack, and gives each node a colour that its neighbours lack. It tells whether all found one.
func (c *coalescer) assignColours() (complete bool) {
	complete = true
	cheap := c.free // a callee-saved register joins these once it is in use
	for i := len(c.stack) - 1; i >= 0; i-- {
		r := c.stack[i]
		n := &c.nodes[r]
		allowed := c.palettes[n.class] &^ n.forbidden
		for _, neighbours := range c.neighbours(r) {
			for _, other := range neighbours {
				allowed &^= 1 << uint32(c.nodes[c.find(other)].colour)
			}
		}
		if allowed == 0 {
			complete = false
			continue
		}
		if n.beforeFrame {
			allowed = prefer(allowed, c.free)
		}
		n.colour = prefer(c.suggested(r, allowed), cheap).First()
		cheap |= 1 << n.colour
	}
	return complete
}

// suggested is biased colouring: it narrows a node's colours to those that would do away with a copy that could
// not be coalesced: the colour of its other side, or else one that the other side could take.
func (c *coalescer) suggested(r reg, allowed target.RegSet) target.RegSet {
	shared := allowed
	best := float32(0)
	colour := target.NoRegister
	for _, m := range c.nodes[r].moves {
		other := &c.nodes[c.otherEnd(m, r)]
		if other.colour == target.NoRegister {
			shared = prefer(shared, ^other.forbidden)
		} else if allowed.Has(other.colour) && c.moves[m].weight > best {
			best = c.moves[m].weight
			colour = other.colour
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
