package regalloc

import (
	"math"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// interference, from live to graph, joins what each instruction writes to all of its class that is live after it.
//
//	addu %c, %a, %b   with %a still live
//	%c interferes: %a
//
// The two sides of a copy hold one value, so the copy alone does not join them. A function with
// far more live values than registers would have edges by the million, and most of those
// values must be spilled anyway: the cheapest go to memory first, and stay out of the graph.
func interference(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	coldRoutines := p.ColdRoutines()
	return machine.Transform(c, p, machine.Graphed, func(b *graphBuilder, f *machine.Function) error {
		b.costs.coldRoutines = coldRoutines
		f.Graph = b.build(p, f, nil, pressureLimit(p.Target))
		if f.Graph == nil {
			inMemory := b.preSpill(p, f)
			f.Graph = b.build(p, f, inMemory, math.MaxInt)
			f.Graph.InMemory = inMemory
		}
		return nil
	})
}

// graphBuilder is one worker's scratch space for making graphs.
type graphBuilder struct {
	live  liveSet
	edges machine.Edges
	costs costs
}

// build makes the graph of all but some virtual registers. It gives nil if more than limit are ever live at once.
func (b *graphBuilder) build(p *machine.Program, f *machine.Function, without []bool, limit int) *machine.Graph {
	g := &machine.Graph{Forbidden: make([]target.RegSet, registerCount(f))}
	b.edges.Reset(len(g.Forbidden))
	b.live.ignored = without
	b.live.changed = nil
	fits := b.live.walk(p, f, func(in *machine.Instr, desc *target.Instruction) bool {
		copySource := target.NoRegister
		if in.Op == target.Copy {
			copySource = in.Args[1]
		}
		_, overwritten := p.Implicit(in)
		for _, operand := range desc.Writes {
			written := in.Args[operand]
			if !isVirtual(written) {
				overwritten |= 1 << written
			} else if !b.live.isIgnored(written) {
				b.join(written, copySource)
				g.Forbidden[written] |= b.live.fixed & p.Target.General &^ (1 << uint32(copySource)) // NoRegister shifts out
			}
		}
		overwritten &= p.Target.General
		if overwritten != 0 {
			for _, r := range b.live.virtual {
				if r != copySource {
					g.Forbidden[r] |= overwritten
				}
			}
		}
		return len(b.live.virtual) <= limit
	})
	if !fits {
		return nil
	}
	if len(p.Target.Classes) > 1 {
		for r, class := range b.live.classes {
			g.Forbidden[r] &= p.Target.Classes[class].Members
		}
	}
	b.edges.CopyTo(g)
	return g
}

func (b *graphBuilder) join(written, copySource reg) {
	classes := b.live.classes
	class := classes[written]
	for _, r := range b.live.virtual {
		if classes[r] == class && r != written && r != copySource {
			b.edges.Add(written, r)
		}
	}
}

// pressureLimit is how many virtual registers may be live at once in a graph.
func pressureLimit(t *target.Target) int { return 2*t.Allocatable.Count() + 16 }

// longRange is how many instructions a virtual register must be live for to count as long.
const longRange = 400

// preSpill chooses the virtual registers that go to memory. Wherever too many are live, it takes the one that is
// used least for its length. Long ones make most of the edges, so they get only a part of the registers.
func (b *graphBuilder) preSpill(p *machine.Program, f *machine.Function) (inMemory []bool) {
	b.costs.analyze(p, f)
	lengths := b.lengths(p, f)
	inMemory = make([]bool, registerCount(f))
	evict := func(shortest int) {
		cheapest := target.NoRegister
		least := math.Inf(1)
		for _, r := range b.live.virtual {
			worth := float64(b.costs.temps[r].cost) / float64(lengths[r])
			isCheaper := worth < least || worth == least && r < cheapest
			if lengths[r] >= shortest && isCheaper {
				cheapest, least = r, worth
			}
		}
		inMemory[cheapest] = true
		b.live.remove(cheapest)
	}
	long := 0
	longLimit := p.Target.Allocatable.Count() / 4
	limit := pressureLimit(p.Target)
	b.live.ignored = inMemory
	b.live.changed = func(r reg, live bool) {
		if lengths[r] >= longRange && live {
			long++
		} else if lengths[r] >= longRange {
			long--
		}
		if live && long > longLimit {
			evict(longRange)
		} else if live && len(b.live.virtual) > limit {
			evict(0)
		}
	}
	b.live.walk(p, f, func(*machine.Instr, *target.Instruction) bool { return true })
	return inMemory
}

// lengths counts the instructions for which each virtual register is live, and one more.
func (b *graphBuilder) lengths(p *machine.Program, f *machine.Function) []int {
	lengths := make([]int, registerCount(f))
	clock := 0
	b.live.ignored = nil
	b.live.changed = func(r reg, live bool) {
		if live {
			lengths[r] -= clock
		} else {
			lengths[r] += clock + 1
		}
	}
	b.live.walk(p, f, func(*machine.Instr, *target.Instruction) bool {
		clock++
		return true
	})
	return lengths
}
