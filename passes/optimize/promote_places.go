package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// maxPromoted is how many places one loop may keep in registers.
const maxPromoted = 12

// promotePlaces, from ssa to ssa, is register promotion: it keeps in a register a word of memory that a loop reads and writes.
//
//	while test do seed := seed * 5 + 1
//	s := seed; while test do s := s * 5 + 1; seed := s
//
// The word is stored before a call that may touch it and reloaded afterwards, if such calls are rare enough.
func promotePlaces(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	return eachFunc(c, p, hasLoops, func(e *ssa.Editor) edit { return (&promoter{Editor: e, effects: x}).run })
}

type promoter struct {
	*ssa.Editor
	*effects
	frequency frequency
	// promoted has the places that the enclosing loops keep in registers, each with its loop.
	promoted []promotedPlace
}

type promotedPlace struct {
	place
	loop ssa.Loop
}

// storedPlace is a place that a loop writes, and how often it does.
type storedPlace struct {
	place
	firstStore ssa.ID
	frequency  float32
}

func (p *promoter) run() {
	f := p.Original
	p.frequency.estimate(p.callGraph, f)
	p.promoted = p.promoted[:0]
	heights := loopHeights(f)
	for loop := range f.Loops() {
		if heights[loop.Header] <= hotLevels {
			p.promoteIn(loop)
		}
	}
}

func (p *promoter) promoteIn(loop ssa.Loop) {
	p.promoted = slices.DeleteFunc(p.promoted, func(outer promotedPlace) bool { return !outer.loop.Has(loop.Header) })
	runs := func(c storedPlace) float32 { return c.frequency }
	for _, c := range best(p.findStoredPlaces(loop), maxPromoted, runs) {
		if p.canLoadBefore(loop, c.place) && p.isProfitable(loop, c.place) {
			p.promote(loop, c.firstStore)
			p.promoted = append(p.promoted, promotedPlace{c.place, loop})
		}
	}
}

// findStoredPlaces lists the places at invariant addresses that a loop writes, but for those that are in registers already.
func (p *promoter) findStoredPlaces(loop ssa.Loop) (stored []storedPlace) {
	f := p.Original
	index := map[place]int{} // in stored
	for v, store := range valuesIn(f, loop) {
		if !isWholeStore(store) || p.isConstant(store.Aux) || !isInvariant(f, loop, store.Args[0]) {
			continue
		}
		at := placeOf(f, store)
		isPromoted := slices.ContainsFunc(p.promoted, func(outer promotedPlace) bool { return outer.place == at })
		if isPromoted {
			continue
		}
		if _, ok := index[at]; !ok {
			index[at] = len(stored)
			stored = append(stored, storedPlace{place: at, firstStore: v})
		}
		stored[index[at]].frequency += p.frequency[store.Block]
	}
	return stored
}

// canLoadBefore tells whether a place can be read before a loop. It can if it is a variable,
// or is accessed shortly before, or in the header before anything can fault.
func (p *promoter) canLoadBefore(loop ssa.Loop, at place) bool {
	f := p.Original
	b, v := loop.Header, firstNonPhi(f, loop.Header)
	for !f.Values[v].Op.HasEffect() || f.Values[v].Op.IsStore() {
		v++
	}
	for range 4 * maxLookBack {
		if f.Values[v].Op.IsAccess() && placeOf(f, &f.Values[v]) == at {
			return true
		}
		v--
		if v < f.Blocks[b].Code[0] {
			b = f.Blocks[b].Dom
			v = f.Exit(b)
		}
	}
	isWithinFrame := inFrame(f, at.base) && 0 <= at.offset && at.offset <= f.Frame-at.kind.Size()
	return isStaticOrFrame(f, at.base) && (at.offset == 0 || isWithinFrame)
}

// isProfitable weighs the accesses that would go against those that would come. Nothing else in the loop may overlap the place.
func (p *promoter) isProfitable(loop ssa.Loop, at place) bool {
	f := p.Original
	gain := -2 * p.frequency[loop.Preheader] // a load before the loop, and a store after it
	for _, value := range valuesIn(f, loop) {
		frequency := p.frequency[value.Block]
		switch {
		case value.Op == ssa.Check && p.readAtFault.Has(at.region):
			return false
		case value.Op == ssa.Call:
			effect := p.ofCall(value)
			stores := boolToInt(effect.touches(at.region))
			reloads := boolToInt(effect.writes.Has(at.region))
			gain -= frequency * float32(stores+reloads)
		case !value.Op.IsAccess() || value.Aux != at.region:
		case placeOf(f, value) == at && isWholeAccess(value):
			gain += frequency
		case mayOverlap(f, placeOf(f, value), at):
			return false
		}
	}
	return gain > 0
}

func (p *promoter) promote(loop ssa.Loop, someStore ssa.ID) {
	f := p.Original
	at := placeOf(f, &f.Values[someStore])
	variable := p.NewVariable(0)
	address := f.Values[someStore].Args[0]
	load := func(before ssa.ID) {
		loaded := p.Insert(before, ssa.Value{Op: ssa.LoadOf(at.kind), Args: [2]ssa.ID{address}, Aux: at.region, Span: f.Values[before].Span})
		p.Assign(before, variable, loaded)
	}
	store := func(before ssa.ID) {
		p.Insert(before, ssa.Value{Op: ssa.StoreOf(at.kind), Args: [2]ssa.ID{address, variable}, Aux: at.region, Span: f.Values[someStore].Span})
	}
	load(f.Exit(loop.Preheader))
	for v, value := range valuesIn(f, loop) {
		switch {
		case value.Op == ssa.Call && p.ofCall(value).touches(at.region):
			store(v)
			if p.ofCall(value).writes.Has(at.region) {
				load(v + 1)
			}
		case !value.Op.IsAccess() || placeOf(f, value) != at:
		case value.Op.IsLoad():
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
