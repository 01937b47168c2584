package optimize

import (
	"math"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
)

// ranges is value range analysis. It walks the dominator tree, and keeps the facts that hold
// at each value: from the operators, from the branches and checks above, and from how loops count.
type ranges struct {
	facts
	length  int32  // the region of lengths
	reached []bool // by block: a predecessor that can run leads to it
	// atLoop and atValue, if set, are called once the facts are in. atValue may change the value.
	atLoop  func(ssa.Loop)
	atValue func(ssa.ID)
}

func newRanges(e *ssa.Editor, lengthRegion int32) *ranges {
	return &ranges{facts: facts{Editor: e}, length: lengthRegion}
}

func (r *ranges) walk() {
	r.reset()
	r.reached = slice.Zeroed(r.reached, len(r.Blocks))
	r.reached[0] = true
	r.Walk(func(b ssa.BlockID) int {
		mark := len(r.log)
		if r.reached[b] {
			r.enter(b)
			for v, end := r.Original.Range(b, b); v < end; v++ {
				r.visit(v)
			}
			r.leave(b)
		}
		return mark
	}, r.undo)
}

// enter learns what holds on the way into a block: of a loop's phis, or from the branch that leads to it.
func (r *ranges) enter(b ssa.BlockID) {
	block := &r.Blocks[b]
	if block.IsHeader() {
		r.enterLoop(r.LoopAt(b))
		return
	}
	if len(block.Preds) != 1 {
		return
	}
	pred := block.Preds[0]
	branch := r.ExitValue(pred)
	if branch.Op != ssa.Branch {
		return
	}
	test := branch.Test
	if r.Blocks[pred].Succs[0] != b {
		test = test.Negated()
	}
	r.assume(test, branch.Args[0], branch.Args[1])
}

// leave passes what is known of a jump's operands to the phis of a join.
func (r *ranges) leave(b ssa.BlockID) {
	for _, s := range r.Succs(b) {
		if !r.Blocks[s].IsHeader() {
			for _, phi := range r.Original.Phis(s) {
				v := r.Find(r.Original.Incoming(phi, b))
				k := valueFacts{interval: r.rangeOf(v), nonZero: r.isNonZero(v)}
				if r.reached[s] {
					old := r.known[phi]
					k = valueFacts{interval: k.union(old.interval), nonZero: k.nonZero && old.nonZero}
				}
				r.known[phi] = k
			}
		}
		r.reached[s] = true
	}
}

func (r *ranges) visit(v ssa.ID) {
	value := r.Refresh(v)
	switch {
	case value.Op.IsComparison():
		r.known[v].interval = interval{0, 1}
	case value.Op.IsOperator():
		r.define(v, value)
	case value.Op == ssa.LoadByte:
		r.known[v].interval = anyByte
	case value.Op == ssa.Load && value.Aux == r.length:
		r.known[v].interval = anyLength
	}
	if r.atValue != nil {
		r.atValue(v)
	}
	value = &r.Values[v] // atValue may have moved it
	switch {
	case value.Op == ssa.Check:
		r.assume(value.Test, value.Args[0], value.Args[1])
	case value.Op.IsAccess():
		// A pointer that has been dereferenced is not nil.
		base, _ := r.Offset(value.Args[0])
		isPointer := base != ssa.None && !r.Values[base].Op.IsOperator()
		if isPointer && !r.isNonZero(base) {
			r.modify(base).nonZero = true
		}
		if value.Op == ssa.Store && value.Aux == r.length {
			r.narrow(value.Args[1], anyLength)
		}
	}
}

// define learns an operator's interval, and how it compares with its operands.
func (r *ranges) define(v ssa.ID, value *ssa.Value) {
	x, y := value.Args[0], value.Args[1]
	a, b := r.rangeOf(x), r.rangeOf(y)
	r.known[v].interval = intervalOf(value.Op, a, b)
	switch {
	case b.lo < 0:
	case value.Op == ssa.Rem:
		r.assumeAtMost(v, y, -1)
	case value.Op == ssa.Div && a.lo >= 0:
		r.assumeAtMost(v, x, 0)
	case value.Op != ssa.Sub:
	case r.atMost(y, x, 0):
		r.narrow(v, nonNegative)
		r.assumeAtMost(v, x, -int64(b.lo))
	case a.lo >= 0:
		r.assumeAtMost(v, x, -int64(b.lo))
	}
}

// enterLoop learns what holds of a header's phis, by induction on the iterations.
func (r *ranges) enterLoop(loop ssa.Loop) {
	f := r.Original
	for _, phi := range f.Phis(loop.Header) {
		r.assumeInvariantRange(loop, phi)
	}
	if t, ok := findBottomTest(f, loop); ok {
		r.assumeTest(loop, t)
	}
	if c, ok := findCounter(f, loop); ok {
		r.assumeCounter(c)
	}
	if r.atLoop != nil {
		r.atLoop(loop)
	}
}

// assumeInvariantRange learns of an interval that holds a phi's first value, and that an iteration cannot take it out of.
func (r *ranges) assumeInvariantRange(loop ssa.Loop, phi ssa.ID) {
	first := r.rangeOf(r.Find(r.Original.Incoming(phi, loop.Preheader)))
	if first == anyWord {
		return
	}
	afterIteration := func(now interval) interval {
		r.steps = maxProofSteps
		return first.union(r.predictRange(loop, r.Original.Incoming(phi, loop.Latch), phi, now))
	}
	closed := afterIteration(anyWord)
	if first.lo >= 0 {
		// Guess that it stays non-negative, and see whether an iteration bears that out.
		guess := closed.intersect(nonNegative)
		next := afterIteration(guess)
		if next.union(guess) == guess {
			closed = next
		}
	}
	r.narrow(phi, closed)
}

// predictRange bounds a value that a loop is yet to compute, by its operators alone, if one phi lies in an interval.
func (r *ranges) predictRange(loop ssa.Loop, v, phi ssa.ID, now interval) interval {
	f := r.Original
	r.steps--
	value := &f.Values[v]
	block := &f.Blocks[value.Block]
	switch {
	case v == phi:
		return now
	case isInvariant(f, loop, v):
		return r.rangeOf(r.Find(v))
	case r.steps < 0:
	case value.Op.IsComparison():
		return interval{0, 1}
	case value.Op.IsOperator():
		left := r.predictRange(loop, value.Args[0], phi, now)
		right := r.predictRange(loop, value.Args[1], phi, now)
		return intervalOf(value.Op, left, right)
	case value.Op == ssa.LoadByte:
		return anyByte
	case value.Op == ssa.Phi && !block.IsHeader() && len(block.Preds) <= r.steps:
		preds := block.Preds
		all := r.predictRange(loop, f.Incoming(v, preds[0]), phi, now)
		for _, pred := range preds[1:] {
			all = all.union(r.predictRange(loop, f.Incoming(v, pred), phi, now))
		}
		return all
	}
	return anyWord
}

// assumeTest learns that the bottom test holds of the phis. It holds of their next values, so it is enough to prove it of their first.
func (r *ranges) assumeTest(loop ssa.Loop, t bottomTest) {
	f := r.Original
	var now, first [2]ssa.ID
	for i, v := range [...]ssa.ID{t.left, t.right} {
		if isInvariant(f, loop, v) {
			now[i], first[i] = r.Find(v), r.Find(v)
			continue
		}
		for _, phi := range f.Phis(loop.Header) {
			if f.Incoming(phi, loop.Latch) == v {
				now[i] = phi
				first[i] = r.Find(f.Incoming(phi, loop.Preheader))
			}
		}
		if now[i] == ssa.None {
			return
		}
	}
	if r.proves(t.op, first[0], first[1]) {
		r.assume(t.op, now[0], now[1])
	}
}

// assumeCounter bounds a counter on both sides, where it cannot wrap.
func (r *ranges) assumeCounter(c counter) {
	first, bound := r.Find(c.first), r.Find(c.test.right)
	stopsAtBound := r.reachesBoundExactly(c) && !c.isInclusive() && c.testOffset == 0
	if stopsAtBound {
		r.assumeInOrder(c, c.phi, bound)
		r.assumeInOrder(c, first, c.phi)
		return
	}
	testsNextValue := c.test.op != ssa.Ne && c.approachesBound() && c.testOffset == c.step
	mayWrap := r.known[c.phi].plus(int64(c.step)) == anyWord
	if testsNextValue && !mayWrap {
		r.assumeInOrder(c, first, c.phi)
	}
}

// reachesBoundExactly tells whether the tested value is sure to come, by steps of one, to the first value that fails the test.
func (r *ranges) reachesBoundExactly(c counter) bool {
	testsPhiOrNext := c.testOffset == 0 || c.testOffset == c.step
	if !c.hasUnitStep() || !c.approachesBound() || !testsPhiOrNext {
		return false
	}
	first, bound := r.Find(c.first), r.Find(c.test.right)
	slack := -int64(c.testOffset * c.step)
	if c.isInclusive() {
		bounds := r.rangeOf(bound)
		mayNeverFail := c.step > 0 && bounds.hi == math.MaxInt32 || c.step < 0 && bounds.lo == math.MinInt32
		if mayNeverFail {
			return false
		}
		slack++
	}
	if c.step > 0 {
		return r.atMost(first, bound, slack)
	}
	return r.atMost(bound, first, slack)
}

// assumeInOrder learns that a counter passes a no later than b.
func (r *ranges) assumeInOrder(c counter, a, b ssa.ID) {
	if c.step < 0 {
		a, b = b, a
	}
	r.assumeAtMost(a, b, 0)
}
