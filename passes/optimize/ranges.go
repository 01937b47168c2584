package optimize

import (
	"math"

	"github.com/nano/nano/internal/dialects/ssa"
)

// ranges walks a function, and keeps the facts that hold at each value: from
// the operators, from the branches and checks above, and from how loops count.
type ranges struct {
	facts
	length int32  // the region of lengths
	dead   []bool // by block: the facts rule every way to it out
	met    []bool // by block: its phis have heard from a predecessor
	// atLoop and atValue, if set, are called once the facts are in. atValue may change the value.
	atLoop  func(ssa.Loop)
	atValue func(ssa.ID)
}

func (r *ranges) walk() {
	r.reset()
	r.dead, r.met = ssa.Zeroed(r.dead, len(r.Blocks)), ssa.Zeroed(r.met, len(r.Blocks))
	r.Walk(func(b ssa.BlockID) int {
		mark := len(r.log)
		if r.dead[b] = b != 0 && !r.met[b]; !r.dead[b] {
			r.enter(b)
			for v, end := r.Original.Range(b, b); v < end; v++ {
				r.visit(v)
			}
			r.leave(b)
		}
		return mark
	}, r.undo)
}

func (r *ranges) enter(b ssa.BlockID) {
	switch block := &r.Blocks[b]; {
	case block.End != 0:
		r.enterLoop(r.LoopAt(b))
	case len(block.Preds) == 1:
		if branch := &r.Values[r.Exit(block.Preds[0])]; branch.Op != ssa.Branch {
		} else if r.Blocks[block.Preds[0]].Succs[0] == b {
			r.assume(branch.Test, branch.Args[0], branch.Args[1])
		} else {
			r.assume(branch.Test.Negated(), branch.Args[0], branch.Args[1])
		}
	}
}

// leave hands what is known of a jump's operands to the phis of a join.
func (r *ranges) leave(b ssa.BlockID) {
	for _, s := range r.Succs(b) {
		if r.Blocks[s].End == 0 {
			for _, phi := range r.Original.Phis(s) {
				v := r.Find(r.Original.Incoming(phi, b))
				k := knowledge{interval: r.rangeOf(v), nonZero: r.isNonZero(v)}
				if old := r.known[phi]; r.met[s] {
					k = knowledge{interval: k.union(old.interval), nonZero: k.nonZero && old.nonZero}
				}
				r.known[phi] = k
			}
		}
		r.met[s] = true
	}
}

func (r *ranges) visit(v ssa.ID) {
	switch value := r.Refresh(v); {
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
	switch value := &r.Values[v]; {
	case value.Op == ssa.Check:
		r.assume(value.Test, value.Args[0], value.Args[1])
	case value.Op.IsAccess():
		// Nothing lives at nil.
		if base, _ := r.Offset(value.Args[0]); base != ssa.None && !r.Values[base].Op.IsOperator() && !r.isNonZero(base) {
			r.revise(base).nonZero = true
		}
		if value.Op == ssa.Store && value.Aux == r.length {
			r.narrow(value.Args[1], anyLength)
		}
	}
}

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

// enterLoop learns what holds of a header's phis, by induction on the turns.
func (r *ranges) enterLoop(loop ssa.Loop) {
	f := r.Original
	for _, phi := range f.Phis(loop.Header) {
		r.assumeClosed(loop, phi)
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

// assumeClosed learns of an interval that holds a phi's first value, and that a turn cannot take it out of.
func (r *ranges) assumeClosed(loop ssa.Loop, phi ssa.ID) {
	first := r.rangeOf(r.Find(r.Original.Incoming(phi, loop.Preheader)))
	if first == anyWord {
		return
	}
	afterTurn := func(now interval) interval {
		r.steps = maxProofSteps
		return first.union(r.foresee(loop, r.Original.Incoming(phi, loop.Latch), phi, now))
	}
	closed := afterTurn(anyWord)
	if guess := closed.within(nonNegative); first.lo >= 0 {
		if next := afterTurn(guess); next.union(guess) == guess {
			closed = next
		}
	}
	r.narrow(phi, closed)
}

// foresee bounds a value that a loop is yet to compute, by its operators alone, if one phi lies in an interval.
func (r *ranges) foresee(loop ssa.Loop, v, phi ssa.ID, now interval) interval {
	f := r.Original
	r.steps--
	switch value := &f.Values[v]; {
	case v == phi:
		return now
	case isInvariant(f, loop, v):
		return r.rangeOf(r.Find(v))
	case r.steps < 0:
	case value.Op.IsComparison():
		return interval{0, 1}
	case value.Op.IsOperator():
		return intervalOf(value.Op, r.foresee(loop, value.Args[0], phi, now), r.foresee(loop, value.Args[1], phi, now))
	case value.Op == ssa.LoadByte:
		return anyByte
	case value.Op == ssa.Phi && f.Blocks[value.Block].End == 0 && len(f.Blocks[value.Block].Preds) <= r.steps:
		preds := f.Blocks[value.Block].Preds
		all := r.foresee(loop, f.Incoming(v, preds[0]), phi, now)
		for _, pred := range preds[1:] {
			all = all.union(r.foresee(loop, f.Incoming(v, pred), phi, now))
		}
		return all
	}
	return anyWord
}

// assumeTest learns of the phis what the bottom test says of their next values, if it is so of their first.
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
				now[i], first[i] = phi, r.Find(f.Incoming(phi, loop.Preheader))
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
	first, bound, step := r.Find(c.first), r.Find(c.test.right), int64(c.step)
	switch {
	case r.meetsBound(c) && (c.test.op == ssa.Lt || c.test.op == ssa.Gt || c.test.op == ssa.Ne) && c.lead == 0:
		r.assumeInOrder(c, c.phi, bound)
	case c.test.op == ssa.Ne || !c.approaches() || c.lead != c.step:
		return
	case r.known[c.phi].plus(step) == anyWord:
		return
	}
	r.assumeInOrder(c, first, c.phi)
}

// meetsBound tells whether what a counter's test sees is sure to come, by steps of one, to exactly the first value that fails it.
func (r *ranges) meetsBound(c counter) bool {
	if !c.isUnit() || !c.approaches() || c.lead != 0 && c.lead != c.step {
		return false
	}
	bound, slack := r.Find(c.test.right), -int64(c.lead*c.step)
	if c.isInclusive() {
		if limits := r.rangeOf(bound); c.step > 0 && limits.hi == math.MaxInt32 || c.step < 0 && limits.lo == math.MinInt32 {
			return false
		}
		slack++
	}
	if c.step > 0 {
		return r.atMost(r.Find(c.first), bound, slack)
	}
	return r.atMost(bound, r.Find(c.first), slack)
}

// assumeInOrder learns that a counter passes a no later than b.
func (r *ranges) assumeInOrder(c counter, a, b ssa.ID) {
	if c.step < 0 {
		a, b = b, a
	}
	r.assumeAtMost(a, b, 0)
}
