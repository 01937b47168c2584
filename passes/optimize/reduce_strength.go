package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// maxReduced is how many induction variables a loop may gain, as each takes a register.
const maxReduced = 8

// reduceStrength, from ssa to ssa, gives an induction variable of its own to a value that is linear
// in another, and ends a counted loop on an equality, with a pointer if the counter then has no use.
//
//	for i := lo to hi do store(a + 4 * i)
//	p := a + 4 * lo; repeat (store(p); p := p + 4) until p = a + 4 * (hi + 1)
//
// Sums and products wrap alike either way, so only the test needs to know of ranges.
func reduceStrength(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	g, length := newCallGraph(p), regionNamed(p, "length")
	return eachFunc(c, p, hasLoops, func(e *ssa.Editor) edit {
		r := &reducer{chains: chains{Editor: e}, graph: g, ranges: ranges{facts: facts{Editor: e}, length: length}}
		r.ranges.atLoop = r.measure
		return r.run
	})
}

type reducer struct {
	chains
	graph   *callGraph
	ranges  ranges
	weights weights
	users   users
	// spans has, by header, how far a counter that meets its bound may travel, plus 1.
	spans  []int64
	roots  []root
	isRoot []bool // by value
}

// root is a linear value that something else than a linear value uses.
type root struct {
	value ssa.ID
	// gain is what each turn would save, before the step of the new variable.
	gain float32
}

func (r *reducer) run() {
	f := r.Original
	r.spans, r.isRoot = ssa.Zeroed(r.spans, len(f.Blocks)), ssa.Zeroed(r.isRoot, len(f.Values))
	r.ranges.walk()
	r.weights.weigh(r.graph, f)
	r.users.find(f)
	for loop := range f.Loops() {
		r.reduce(loop)
	}
}

func (r *reducer) measure(loop ssa.Loop) {
	if c, ok := findCounter(r.Original, loop); ok && (r.ranges.meetsBound(c) || c.isUnit() && c.test.op == ssa.Ne) {
		lo, hi := r.ranges.rangeOf(c.phi).ends()
		r.spans[loop.Header] = hi - lo + 1
	}
}

func (r *reducer) reduce(loop ssa.Loop) {
	f := r.Original
	r.follow(loop)
	// The steps go before the bottom test, so that it can branch straight to the header.
	stepAt := f.Exit(loop.Latch)
	if t, ok := findBottomTest(f, loop); ok {
		stepAt = f.Exit(t.block)
		r.emptyLatch(stepAt)
	}
	if c, _ := findCounter(f, loop); r.spans[loop.Header] > 0 && r.Values[r.Find(c.next)].Block != loop.Latch {
		r.findRoots(stepAt)
		r.replaceTest(c, stepAt)
	} else {
		r.findRoots(ssa.None)
	}
	added := 0
	for _, root := range r.roots {
		if root.gain > 1 && added < maxReduced && r.Values[root.value].Op != ssa.Removed {
			r.addVariable(root.value, stepAt)
			added++
		}
	}
}

// replaceTest ends a loop when the next value of its counter, or of the counter's heir, equals the one after the last.
func (r *reducer) replaceTest(c counter, test ssa.ID) {
	tested, end := c.next, r.before(ssa.Add, c.test.right, r.Int(c.pastBound()+c.step))
	if heir, others := r.findHeirs(c); heir != ssa.None {
		tested, end = r.addVariable(heir, test), r.valueAt(heir, end)
		for _, v := range others {
			r.addVariable(v, test)
		}
	}
	branch := &r.Values[test]
	if branch.Test, branch.Args = ssa.Ne, [2]ssa.ID{tested, end}; r.Blocks[c.test.block].Succs[0] == c.test.out {
		branch.Test = ssa.Eq
	}
	r.Touch()
}

// emptyLatch moves the latch's sums up, where they will be done once too often.
func (r *reducer) emptyLatch(before ssa.ID) {
	f := r.Original
	for v := firstStep(f, r.loop.Latch); f.Values[v].Op == ssa.Add; v++ {
		r.Move(v, before)
	}
}

// findRoots lists the roots. A constant that is added last is left to be, as it is often a free offset.
// going is the test that will be replaced, or None.
func (r *reducer) findRoots(going ssa.ID) {
	f := r.Original
	for user, value := range ownValues(f, r.loop) {
		if r.of(user).phi != ssa.None || user == going {
			continue
		}
		for i, v := range f.Operands(value) {
			if user != f.Exit(r.loop.Latch) || r.of(v).phi != f.Blocks[r.loop.Header].Code[i] {
				r.need(v)
			}
		}
	}
	isElsewhere := func(user ssa.ID) bool { return f.Blocks[f.Values[user].Block].Loop != r.loop.Header }
	for v := range ownValues(f, r.loop) {
		if r.of(v).phi != ssa.None && slices.ContainsFunc(r.users.of(v), isElsewhere) {
			r.need(v)
		}
	}
	r.roots = r.roots[:0]
	for v, value := range ownValues(f, r.loop) {
		if r.isRoot[v] {
			r.roots = append(r.roots, root{v, float32(r.savings(v)) * r.weights[value.Block] / r.weights[r.loop.Header]})
		}
	}
}

func (r *reducer) need(v ssa.ID) {
	if r.of(v).phi == ssa.None {
		return
	}
	if base, _ := r.Original.Offset(v); base != v {
		r.need(base)
	} else {
		r.isRoot[v] = true
	}
}

// savings counts the operators that go with v: those down to the induction variable, or to another root.
func (r *reducer) savings(v ssa.ID) int {
	f := r.Original
	if f.Values[v].Op == ssa.Phi || v == r.induction(v).next {
		return 0
	}
	count := 1
	for _, operand := range f.Values[v].Args {
		if r.of(operand).phi != ssa.None && !r.isRoot[operand] {
			count += r.savings(operand)
		}
	}
	return count
}

// findHeirs gives the counter's roots, if it pays to do without the counter and one of them can end the loop.
func (r *reducer) findHeirs(c counter) (heir ssa.ID, others []ssa.ID) {
	gain := float32(1)
	for _, root := range r.roots {
		if r.of(root.value).phi == c.phi {
			gain, others = gain+root.gain-1, append(others, root.value)
		}
	}
	if gain <= 0 || len(others) > maxReduced || r.isRoot[c.phi] {
		return ssa.None, nil
	}
	for i, v := range others {
		if r.neverRepeats(v) {
			return v, slices.Delete(others, i, i+1)
		}
	}
	return ssa.None, nil
}

// neverRepeats tells whether a root has a different value in each turn.
func (r *reducer) neverRepeats(v ssa.ID) bool {
	f := r.Original
	stride, ok := r.Constant(r.strideOf(v))
	size := max(int64(stride), -int64(stride))
	if !ok || size == 0 || size*(r.spans[r.loop.Header]-1) < 1<<32 {
		return ok && size != 0
	}
	// To come round, an address that each turn reads or writes would have to pass nil.
	return size <= target.WordSize && loopSize(f, r.loop) <= maxVersioned && hasOneExit(f, r.loop) &&
		!loopHas(f, r.loop, func(value *ssa.Value) bool { return value.Op == ssa.Check || value.Op == ssa.Call }) &&
		loopHas(f, r.loop, func(access *ssa.Value) bool {
			if !access.Op.IsAccess() {
				return false
			}
			base, _ := f.Offset(access.Args[0])
			return base == v && runsEachTurn(f, r.loop, access)
		})
}

// addVariable puts a new induction variable in place of v, and gives its next value.
func (r *reducer) addVariable(v, stepAt ssa.ID) (next ssa.ID) {
	first, stride := r.valueAt(v, r.induction(v).first), r.strideOf(v)
	r.Replace(v, r.AddPhi(r.loop.Header, 0, func(phi ssa.ID, pred ssa.BlockID) ssa.ID {
		if pred == r.loop.Preheader {
			return first
		}
		next = r.Compute(stepAt, ssa.Add, phi, stride)
		return next
	}))
	return next
}
