package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxPromoted is how many places one loop may keep in registers.
const maxPromoted = 12

// promotePlaces, from ssa to ssa, keeps in a register a word of memory that a loop both reads and writes.
//
//	while test do seed := seed * 5 + 1
//	s := seed; while test do s := s * 5 + 1; seed := s
//
// It goes back to memory around a call that may touch it, if that is rare enough.
func promotePlaces(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	return eachFunc(c, p, hasLoops, func(e *ssa.Editor) edit { return (&promoter{Editor: e, effects: x}).run })
}

type promoter struct {
	*ssa.Editor
	*effects
	weights weights
	// taken has the regions that the loops around the one at hand keep, each with that loop.
	taken []takenPlace
	tried []place
}

type takenPlace struct {
	place
	loop ssa.Loop
}

func (p *promoter) run() {
	f := p.Original
	p.weights.weigh(p.callGraph, f)
	p.taken = p.taken[:0]
	for loop := range f.Loops() {
		if f.Blocks[loop.Header].Depth > maxLoopDepth {
			continue
		}
		p.taken = slices.DeleteFunc(p.taken, func(t takenPlace) bool { return !t.loop.Has(loop.Header) })
		p.tried = p.tried[:0]
		for v, value := range valuesIn(f, loop) {
			if value.Op != ssa.Store {
				continue
			}
			at := placeOf(f, value)
			if p.isConstant(at.region) || !isInvariant(f, loop, value.Args[0]) || len(p.tried) == maxPromoted ||
				slices.Contains(p.tried, at) || slices.ContainsFunc(p.taken, func(t takenPlace) bool { return t.place == at }) {
				continue
			}
			if p.tried = append(p.tried, at); p.isReadable(loop, at) && p.pays(loop, at) {
				p.promote(loop, v)
				p.taken = append(p.taken, takenPlace{at, loop})
			}
		}
	}
}

// isReadable tells whether a place can be read before a loop. It can if it is a variable,
// or is accessed shortly before, or in the header before anything can fault.
func (p *promoter) isReadable(loop ssa.Loop, at place) bool {
	f := p.Original
	b, v := loop.Header, firstStep(f, loop.Header)
	for f.Values[v].Op < ssa.Call {
		v++
	}
	for range 4 * lookBack {
		if f.Values[v].Op.IsAccess() && placeOf(f, &f.Values[v]) == at {
			return true
		}
		if v--; v < f.Blocks[b].Code[0] {
			b = f.Blocks[b].Dom
			v = f.Exit(b)
		}
	}
	return isSlot(f, at.base) && (at.offset == 0 || inFrame(f, at.base))
}

// pays weighs the accesses that would go against those that would come. Nothing else in the loop may overlap the place.
func (p *promoter) pays(loop ssa.Loop, at place) bool {
	f := p.Original
	gain := -2 * p.weights[loop.Preheader]
	for _, value := range valuesIn(f, loop) {
		switch weight := p.weights[value.Block]; {
		case value.Op == ssa.Check && p.atFault.Has(at.region):
			return false
		case value.Op == ssa.Call:
			effect := p.ofCall(value)
			gain -= weight * float32(truth(effect.touches(at.region))+truth(effect.writes.Has(at.region)))
		case !value.Op.IsAccess() || value.Aux != at.region:
		case placeOf(f, value) == at && loadOf(value.Op) == ssa.Load:
			gain += weight
		case mayOverlap(f, placeOf(f, value), at):
			return false
		}
	}
	return gain > 0
}

func (p *promoter) promote(loop ssa.Loop, someStore ssa.ID) {
	f := p.Original
	at, variable := placeOf(f, &f.Values[someStore]), p.NewVariable(0)
	address := f.Values[someStore].Args[0]
	load := func(before ssa.ID) {
		p.Assign(before, variable, p.Insert(before, ssa.Value{Op: ssa.Load, Args: [2]ssa.ID{address}, Aux: at.region, Span: f.Values[before].Span}))
	}
	store := func(before ssa.ID) {
		p.Insert(before, ssa.Value{Op: ssa.Store, Args: [2]ssa.ID{address, variable}, Aux: at.region, Span: f.Values[someStore].Span})
	}
	load(f.Exit(loop.Preheader))
	for v, value := range valuesIn(f, loop) {
		switch {
		case value.Op == ssa.Call && p.ofCall(value).touches(at.region):
			if store(v); p.ofCall(value).writes.Has(at.region) {
				load(v + 1)
			}
		case !value.Op.IsAccess() || placeOf(f, value) != at:
		case value.Op == ssa.Load:
			p.Read(v, variable)
		default:
			p.Assign(v, variable, value.Args[1])
			p.Remove(v)
		}
	}
	for out := range exits(f, loop) {
		store(f.Blocks[out].Code[0])
	}
}
