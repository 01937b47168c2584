package regalloc

import (
	"math"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// Interference, from live to graph, joins what each instruction writes to all that is live after it.
//
//	addu %c, %a, %b   with %a still live
//	%c interferes: %a
//
// The two sides of a copy hold one value, so the copy alone does not join them. A function with
// far more live values than registers would have edges by the million, and most of those
// values must be spilled anyway: the cheapest go to memory first, and stay out of the graph.
func Interference(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	slow := p.Slow()
	return machine.Transform(c, p, machine.Graphed, func(b *builder, f *machine.Function) error {
		b.costs.slow = slow
		if f.Graph = b.build(p, f, nil, crowdLimit(p.Target)); f.Graph == nil {
			inMemory := b.thin(p, f)
			f.Graph = b.build(p, f, inMemory, math.MaxInt)
			f.Graph.InMemory = inMemory
		}
		return nil
	})
}

// builder is one worker's scratch space for making graphs.
type builder struct {
	live  liveSet
	edges machine.Edges
	costs costs
}

// build makes the graph of all but some virtual registers. It gives nil if more than limit are ever live at once.
func (b *builder) build(p *machine.Program, f *machine.Function, without []bool, limit int) *machine.Graph {
	g := &machine.Graph{Forbidden: make([]target.RegSet, registerCount(f))}
	b.edges.Reset()
	b.live.ignored, b.live.changed = without, nil
	fits := b.live.walk(p, f, func(in *machine.Instr, kind *target.Instruction) bool {
		twin := target.NoRegister
		if in.Op == target.Copy {
			twin = in.Args[1]
		}
		_, overwritten := p.Implicit(in)
		for _, operand := range kind.Writes {
			if written := in.Args[operand]; !isVirtual(written) {
				overwritten |= 1 << written
			} else if !b.live.isIgnored(written) {
				b.join(written, twin)
				g.Forbidden[written] |= b.live.fixed & p.Target.General &^ (1 << uint32(twin))
			}
		}
		if overwritten &= p.Target.General; overwritten != 0 {
			for _, r := range b.live.virtual {
				if r != twin {
					g.Forbidden[r] |= overwritten
				}
			}
		}
		return len(b.live.virtual) <= limit
	})
	if !fits {
		return nil
	}
	b.edges.MoveTo(g)
	return g
}

func (b *builder) join(written, twin reg) {
	for _, r := range b.live.virtual {
		if r != written && r != twin {
			b.edges.Add(written, r)
		}
	}
}

// crowdLimit is how many virtual registers may be live at once in a graph.
func crowdLimit(t *target.Target) int { return 2*t.Allocatable.Count() + 16 }

// longRange is how many instructions a virtual register must be live for to count as long.
const longRange = 400

// thin chooses the virtual registers that go to memory. Wherever too many are live, it takes the one that is
// used least for its length. Long ones make most of the edges, so they get only a part of the registers.
func (b *builder) thin(p *machine.Program, f *machine.Function) (inMemory []bool) {
	b.costs.measure(p, f)
	lengths := b.lengths(p, f)
	inMemory = make([]bool, registerCount(f))
	evict := func(shortest int) {
		cheapest, least := target.NoRegister, math.Inf(1)
		for _, r := range b.live.virtual {
			worth := float64(b.costs.temps[r].cost) / float64(lengths[r])
			if lengths[r] >= shortest && (worth < least || worth == least && r < cheapest) {
				cheapest, least = r, worth
			}
		}
		inMemory[cheapest] = true
		b.live.remove(cheapest)
	}
	long, longLimit, limit := 0, p.Target.Allocatable.Count()/4, crowdLimit(p.Target)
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
func (b *builder) lengths(p *machine.Program, f *machine.Function) []int {
	lengths, clock := make([]int, registerCount(f)), 0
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
