package optimize

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/ir"
)

// effect is the regions that some code may read and write, with all that it calls.
type effect struct{ reads, writes dataflow.Set }

func (e effect) touches(region int32) bool { return e.reads.Has(region) || e.writes.Has(region) }

func (e *effect) add(other effect) {
	e.reads = e.reads.Union(other.reads)
	e.writes = e.writes.Union(other.writes)
}

// effects is a mod/ref analysis: it summarises what each function may write and read. What it does in its own frame is left out, and so is what
// it writes if it never returns, or to an object that it has itself allocated. A check counts as a call of its handler.
type effects struct {
	*callGraph
	allocators allocators
	of         []effect
	system     effect
	blockMove  effect
	// lengthParam has, for a function that makes an array, the parameter that is its length.
	lengthParam []ssa.ID
	// readAtFault is what the handlers of checks read, and readAnywhere what any function does, in its own frame too.
	readAtFault, readAnywhere dataflow.Set
	// These regions have a meaning of their own, and are -1 in a program that lacks them.
	length, bytes, buffer int32
	arraysMayBeNil        bool
}

func regionNamed(p *ssa.Program, name string) int32 {
	return int32(slices.Index(p.Regions, ir.NameOf(name)))
}

// nullableLength is the name of the region of lengths in a program whose arrays may be nil.
const nullableLength = "nullable-length"

func regionOfLengths(p *ssa.Program) int32 {
	return max(regionNamed(p, "length"), regionNamed(p, nullableLength))
}

// hasViews tells whether a program has views, which are addresses that it may keep anywhere.
func hasViews(p *ssa.Program) bool { return slices.ContainsFunc(p.Regions, isView) }

func isView(region ir.Name) bool { return strings.HasPrefix(region.Symbol.String(), "view/") }

func findEffects(p *ssa.Program) *effects {
	x := &effects{callGraph: newCallGraph(p), of: make([]effect, len(p.Funcs)), lengthParam: make([]ssa.ID, len(p.Funcs))}
	x.allocators = findAllocators(p)
	x.length = regionOfLengths(p)
	x.arraysMayBeNil = regionNamed(p, nullableLength) >= 0
	x.bytes = regionNamed(p, "bytes")
	x.buffer = regionNamed(p, "buffer")
	if x.buffer >= 0 {
		x.system = effect{dataflow.SetOf(x.buffer), dataflow.SetOf(x.buffer)}
	}
	if x.bytes >= 0 {
		x.system.reads = x.system.reads.With(x.bytes)
	}
	if slices.Contains(x.callsBlockMove, true) {
		x.blockMove = touchingAll(p)
	}
	x.summarise()
	x.addOverflowHandlers()
	for _, handlers := range x.handlers {
		for _, handler := range handlers {
			x.readAtFault = x.readAtFault.Union(x.of[handler].reads)
		}
	}
	return x
}

// touchingAll is the effect of what may read and write any region.
func touchingAll(p *ssa.Program) effect {
	var all dataflow.Set
	for region := range int32(len(p.Regions)) {
		all = all.With(region)
	}
	return effect{all, all}
}

// summarise goes up the call graph, callees first. The functions of a cycle share one summary.
func (x *effects) summarise() {
	calls := make(graph, len(x.Funcs))
	for i := range calls {
		calls[i] = append(slices.Clip(x.callees[i]), x.handlers[i]...)
	}
	for _, component := range calls.components() {
		var all effect
		for _, i := range component {
			all.add(x.own(i))
			for _, callee := range calls[i] {
				all.add(x.of[callee])
			}
		}
		for _, i := range component {
			x.of[i] = all
			if !x.returns[i] {
				x.of[i].writes = dataflow.Set{}
			}
		}
		x.readAnywhere = x.readAnywhere.Union(all.reads)
	}
}

// addOverflowHandlers lets each function read what the routines on.* do: any call may overflow the stack, and so start one.
func (x *effects) addOverflowHandlers() {
	for root, f := range x.Funcs {
		if isRoot(x.Program, f) && x.Names[f.Name] != mainName {
			for i := range x.of {
				x.of[i].reads = x.of[i].reads.Union(x.of[root].reads)
			}
		}
	}
}

// own gives the effect of a function without its callees.
func (x *effects) own(i int) (own effect) {
	if x.makesSystemCall[i] {
		own = x.system
	}
	if x.callsBlockMove[i] {
		own.add(x.blockMove)
	}
	f := x.Funcs[i]
	for v := range f.Values {
		value := &f.Values[v]
		switch {
		case !value.Op.IsAccess():
		case f.Frame > 0 && inFrame(f, value.Args[0]):
			if value.Op.IsLoad() {
				x.readAnywhere = x.readAnywhere.With(value.Aux)
			}
		case value.Op.IsLoad():
			own.reads = own.reads.With(value.Aux)
		case value.Aux != x.length && x.allocators.isCall(&f.Values[placeOf(f, value).base]):
		default:
			own.writes = own.writes.With(value.Aux)
			setsLengthToParam := value.Aux == x.length && f.Values[value.Args[1]].Op == ssa.Param
			if setsLengthToParam && f.Size() <= loopedSize && alwaysReturnsAddress(f, value) {
				x.lengthParam[i] = value.Args[1]
			}
		}
	}
	return own
}

// alwaysReturnsAddress tells whether a function always returns the address of a store, after that store.
func alwaysReturnsAddress(f *ssa.Func, store *ssa.Value) bool {
	for b := range ssa.BlockID(len(f.Blocks)) {
		exit := f.ExitValue(b)
		returnsIt := exit.Op == ssa.Return && exit.Args[0] == store.Args[0] && f.Dominates(store.Block, b)
		if exit.Op.IsReturn() && !returnsIt {
			return false
		}
	}
	return true
}

// lengthOfResult gives the argument that is the length of what a call returns, or None.
func (x *effects) lengthOfResult(f *ssa.Func, call *ssa.Value) ssa.ID {
	if call.Op != ssa.Call || x.index[call.Aux] < 0 {
		return ssa.None
	}
	param := x.lengthParam[x.index[call.Aux]]
	if param == ssa.None {
		return ssa.None
	}
	return f.Operands(call)[param-1]
}

// ofCall gives the effect of a call or a check.
func (x *effects) ofCall(v *ssa.Value) effect {
	if v.Op == ssa.Check {
		return x.of[x.index[x.Faults[v.Aux].Handler]]
	}
	switch {
	case x.index[v.Aux] >= 0:
		return x.of[x.index[v.Aux]]
	case movesBlocks(x.Names[v.Aux]):
		return x.blockMove
	}
	return x.system
}

// isConstant is true of the regions whose elements never change once they are accessed: the words of length, and the bytes of bytes.
func (x *effects) isConstant(region int32) bool { return region == x.length || region == x.bytes }

// inFrame tells whether an address is plainly in the function's own frame.
func inFrame(f *ssa.Func, address ssa.ID) bool {
	base, _ := f.Offset(address)
	return f.Values[base].Op == ssa.Frame
}

// frameEscapes tells whether a function does more with its frame's address than load and store there.
func frameEscapes(f *ssa.Func) bool {
	for v := range ssa.ID(len(f.Values)) {
		for i, operand := range f.Operands(&f.Values[v]) {
			isAddress := f.Values[v].Op.IsAccess() && i == 0
			if inFrame(f, operand) && !isAddress && !inFrame(f, v) {
				return true
			}
		}
	}
	return false
}

// isStaticOrFrame tells whether an address is that of a static or in the frame, and so is always safe to read.
func isStaticOrFrame(f *ssa.Func, address ssa.ID) bool {
	// A constant index that is never reached may lie outside the frame.
	_, offset := f.Offset(address)
	isWithinFrame := inFrame(f, address) && 0 <= offset && offset < f.Frame
	return f.Values[address].Op == ssa.Address || isWithinFrame
}

// loopEffect is what a loop does, with those in it.
type loopEffect struct {
	writes dataflow.Set
	calls  bool // cold ones aside
}

// ofLoops summarises each loop, by header.
func (x *effects) ofLoops(f *ssa.Func, loops []loopEffect) []loopEffect {
	loops = slice.Zeroed(loops, len(f.Blocks))
	for b := ssa.BlockID(len(f.Blocks) - 1); b > 0; b-- {
		if f.Blocks[b].Loop == 0 {
			continue
		}
		loop := &loops[f.Blocks[b].Loop]
		for v, end := f.Range(b, b); v < end; v++ {
			value := &f.Values[v]
			if value.Op.IsStore() {
				loop.writes = loop.writes.With(value.Aux)
			} else if value.Op == ssa.Call {
				loop.writes = loop.writes.Union(x.ofCall(value).writes)
				loop.calls = loop.calls || x.isHotCall(value)
			}
		}
		if f.Blocks[b].IsHeader() {
			outer := &loops[outerLoop(f, b)]
			outer.writes = outer.writes.Union(loop.writes)
			outer.calls = outer.calls || loop.calls
		}
	}
	return loops
}

// registerCost is what it costs, each time that a loop is entered, to have one more value in a register through it.
func (l loopEffect) registerCost() float32 {
	if l.calls {
		return 3 // the register has to be saved and restored
	}
	return 1
}
