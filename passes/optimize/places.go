package optimize

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/pass"
)

// maxPlaces is how many places of one function a dataflow problem follows: those in the deepest loops.
const maxPlaces = 64

// place is a word or a float in memory, at a constant offset from some value.
type place struct {
	region int32
	base   ssa.ID
	offset int32
	kind   kind.Kind
}

func placeOf(f *ssa.Func, access *ssa.Value) place {
	base, offset := f.Offset(access.Args[0])
	return place{access.Aux, base, offset, access.Op.Kind()}
}

// mayOverlap is the alias analysis. It is false of places that are sure to have no byte in common.
func mayOverlap(f *ssa.Func, a, b place) bool {
	if a.region != b.region {
		return false
	}
	if a.base == b.base {
		distance := a.offset - b.offset
		return -a.kind.Size() < distance && distance < b.kind.Size()
	}
	// No caller can have had the address of this frame.
	opA, opB := f.Values[a.base].Op, f.Values[b.base].Op
	isFrameAndParam := opA == ssa.Frame && opB == ssa.Param || opA == ssa.Param && opB == ssa.Frame
	return !isFrameAndParam
}

// places shows a function to the dataflow solver, with some of its places as the facts.
type places struct {
	*ssa.Editor
	*effects
	analysis.Hosted
	context *pass.Context
	program *ssa.Program
	// failure is set if a formula of the spec goes wrong.
	failure *atomic.Pointer[error]

	solver dataflow.Solver
	list   []place
	// private says that no callee and no pointer can have the address of the frame.
	private bool
	facts   []int32

	isBase []bool // by value
	// These have a bit for each place.
	inRegion     []uint64
	seenByFaults uint64
}

// withDataflow makes a pass that solves the problem of its entry's spec. builtin is the problem that the pass was written for.
func withDataflow(name, builtin string, run func(*places), summary string) pass.Pass {
	prepare := func(s *pass.Setup) (pass.Step, error) {
		hosted, err := analysis.LoadHosted(s, placeHost)
		return pass.Unary(func(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
			x := findEffects(p)
			var failure atomic.Pointer[error]
			result, err := eachFunc(c, p, nil, func(e *ssa.Editor) edit {
				worker := &places{Editor: e, effects: x, Hosted: hosted, context: c, program: p, failure: &failure}
				return func() { run(worker) }
			})
			if failure.Load() != nil {
				return nil, pass.Failed(*failure.Load())
			}
			return result, err
		}), err
	}
	lint := func(s *pass.Setup) error { return analysis.LintHosted(s, placeHost, builtin, name) }
	return pass.Pass{Name: name, Summary: summary, In: []string{"ssa"}, Out: "ssa", Prepare: prepare, Lint: lint}
}

// choose lists the places of the whole accesses that wanted accepts. It is told the access of the place before, if any.
func (p *places) choose(wanted func(access *ssa.Value, previous ssa.ID) bool) {
	f := p.Original
	for _, at := range p.list {
		p.inRegion[at.region] = 0
	}
	p.list = p.list[:0]
	p.private = f.Frame > 0 && !frameEscapes(f)
	p.Table.Reset(len(f.Values) / 8)
	depths := map[place]int32{} // of the deepest loop with a wanted access
	for v := range ssa.ID(len(f.Values)) {
		access := &p.Values[v]
		if !isWholeAccess(access) || p.isConstant(access.Aux) {
			continue
		}
		at := placeOf(f, access)
		latest := p.Table.At(ssa.Key{Op: loadOf(access.Op), Args: [2]ssa.ID{at.base, ssa.ID(at.offset)}, Aux: at.region})
		if wanted(access, *latest) {
			depth, isListed := depths[at]
			if !isListed {
				p.list = append(p.list, at)
			}
			depths[at] = max(depth, f.Blocks[access.Block].Depth)
		}
		*latest = v
	}
	p.list = best(p.list, maxPlaces, func(at place) float32 { return float32(depths[at]) })
}

// A whole access is of a word or a float, and not of a byte.
func isWholeAccess(v *ssa.Value) bool { return isWholeLoad(v) || isWholeStore(v) }
func isWholeLoad(v *ssa.Value) bool   { return v.Op.IsLoad() && v.Op != ssa.LoadByte }
func isWholeStore(v *ssa.Value) bool  { return v.Op.IsStore() && v.Op != ssa.StoreByte }

// solve solves the problem, and then gives each access of a listed place,
// with whether the place is among the facts that reach it.
func (p *places) solve(do func(access ssa.ID, place int, holds bool)) {
	if len(p.list) == 0 {
		return
	}
	p.index()
	if p.Problem == nil {
		if err := p.solveByPatterns(do); err != nil {
			p.failure.Store(&err)
		}
		return
	}
	f := p.Original
	solution := p.solver.Solve(p.Problem, placeFlow{p})
	for b := range f.Blocks {
		code := f.Blocks[b].Code
		if !slices.ContainsFunc(code, p.isInListedRegion) {
			continue
		}
		arriving := solution.In[b]
		if p.Problem.Backward {
			arriving = solution.Out[b]
		}
		holding := uint64(0)
		p.facts = arriving.AppendMissing(p.facts[:0], dataflow.Set{})
		for _, fact := range p.facts {
			holding |= 1 << fact
		}
		for step := range code {
			if p.Problem.Backward {
				step = len(code) - 1 - step
			}
			if (placeFlow{p}).near(code[step]) == 0 {
				continue
			}
			if p.isInListedRegion(code[step]) {
				i := slices.Index(p.list, placeOf(f, &f.Values[code[step]]))
				if i >= 0 {
					do(code[step], i, holding>>i&1 != 0)
				}
			}
			transfer := p.Problem.Transfers[placeFlow{p}.Class(b, step)]
			holding &^= p.mask(b, step, transfer.Kill)
			holding |= p.mask(b, step, transfer.Gen)
		}
	}
}

// isInListedRegion is true of a whole access in the region of some listed place.
func (p *places) isInListedRegion(v ssa.ID) bool {
	value := &p.Original.Values[v]
	return isWholeAccess(value) && p.inRegion[value.Aux] != 0
}

func (p *places) mask(block, step int, properties []int) (mask uint64) {
	for _, property := range properties {
		p.facts = placeFlow{p}.AppendFacts(p.facts[:0], block, step, property)
		for _, fact := range p.facts {
			mask |= 1 << fact
		}
	}
	return mask
}

// placeFlow is the dataflow.Graph of the places.
type placeFlow struct{ *places }

func (p placeFlow) Size() (blocks, facts int) { return len(p.Original.Blocks), len(p.list) }
func (p placeFlow) Steps(block int) int       { return len(p.Original.Blocks[block].Code) }

func (p placeFlow) AppendSuccessors(blocks []int32, block int) []int32 {
	for _, s := range p.Original.Succs(ssa.BlockID(block)) {
		blocks = append(blocks, int32(s))
	}
	return blocks
}

func (p placeFlow) AppendFacts(facts []int32, block, step, property int) []int32 {
	v := p.Original.Blocks[block].Code[step]
	for mask := p.near(v); mask != 0; mask &= mask - 1 {
		i := bits.TrailingZeros64(mask)
		if p.has(v, property, p.list[i]) {
			facts = append(facts, int32(i))
		}
	}
	return facts
}

// near rules out quickly the places that a step can have nothing to do with.
func (p placeFlow) near(v ssa.ID) (mask uint64) {
	value := &p.Original.Values[v]
	switch {
	case p.isBase[v] || value.Op == ssa.Call || value.Op.IsReturn():
		return 1<<len(p.list) - 1
	case value.Op.IsAccess():
		return p.inRegion[value.Aux]
	case value.Op == ssa.Check:
		return p.seenByFaults
	}
	return 0
}

// index prepares for near.
func (p *places) index() {
	if p.inRegion == nil {
		p.inRegion = make([]uint64, len(p.Regions))
	}
	p.isBase = slice.Zeroed(p.isBase, len(p.Original.Values))
	p.seenByFaults = 0
	for i, at := range p.list {
		p.isBase[at.base] = true
		p.inRegion[at.region] |= 1 << i
		if p.readAtFault.Has(at.region) {
			p.seenByFaults |= 1 << i
		}
	}
}

// has tells whether a place is in one of a value's properties.
func (p placeFlow) has(v ssa.ID, property int, at place) bool {
	f := p.Original
	value := &f.Values[v]
	overlaps := func() bool {
		onlyOneIsInFrame := inFrame(f, value.Args[0]) != inFrame(f, at.base)
		if p.private && onlyOneIsInFrame {
			return false
		}
		return mayOverlap(f, placeOf(f, value), at)
	}
	op := value.Op
	callsOut := op == ssa.Call || op == ssa.Check
	switch {
	case property == loads:
		return isWholeLoad(value) && placeOf(f, value) == at
	case property == stores:
		return isWholeStore(value) && placeOf(f, value) == at
	case callsOut && p.private && inFrame(f, at.base):
		return false
	case property == mayWrite && op.IsCall():
		return p.ofCall(value).writes.Has(at.region)
	case property == mayWrite:
		return op.IsStore() && overlaps()
	// What is left is mayRead.
	case v == at.base:
		return true // in the iteration before, the address was that of some other word
	case op.IsReturn():
		return !inFrame(f, at.base)
	case callsOut:
		return p.ofCall(value).reads.Has(at.region)
	default:
		return op.IsLoad() && overlaps()
	}
}
