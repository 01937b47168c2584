package optimize

import (
	"math"
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
)

// maxProofSteps bounds the search for one proof.
const maxProofSteps = 24

// facts is what is known at one point of a walk down the dominator tree: an interval for each value,
// and inequalities between values, which it chains on demand (after Bodík, Gupta and Sarkar, 2000).
// An inequality is between true integers, so a sum counts only where it is known not to wrap.
type facts struct {
	*ssa.Editor
	known  []valueFacts // by value
	bounds []upperBound // linked lists, which start at index 1
	log    []undoEntry
	steps  int // how many the current proof has left
}

type valueFacts struct {
	interval
	nonZero bool
	// latest is the head of its list of upper bounds.
	latest int32
}

// upperBound says of some value that it is at most other + slack.
type upperBound struct {
	other    ssa.ID
	slack    int64
	previous int32
}

type undoEntry struct {
	value ssa.ID
	old   valueFacts
}

func (s *facts) reset() {
	s.known = slice.Zeroed(s.known, len(s.Values))
	s.bounds = append(s.bounds[:0], upperBound{})
	s.log = s.log[:0]
	for v := range s.known {
		s.known[v].interval = anyWord
	}
}

// modify gives a value's entry, for a change that undo will take back.
func (s *facts) modify(v ssa.ID) *valueFacts {
	s.log = append(s.log, undoEntry{v, s.known[v]})
	return &s.known[v]
}

func (s *facts) undo(mark int) {
	for _, r := range slices.Backward(s.log[mark:]) {
		s.known[r.value] = r.old
	}
	s.log = s.log[:mark]
}

func (s *facts) rangeOf(v ssa.ID) interval {
	base, k := s.Offset(v)
	switch {
	case base == ssa.None:
		return interval{k, k}
	case base == v || s.isConst(base):
		return s.known[v].interval
	default:
		return s.known[v].intersect(s.known[base].plus(int64(k)))
	}
}

func (s *facts) isNonZero(v ssa.ID) bool {
	r := s.rangeOf(v)
	if r.lo > 0 || r.hi < 0 {
		return true
	}
	return !s.isConst(v) && s.known[v].nonZero
}

func (s *facts) isConst(v ssa.ID) bool { return s.Values[v].Op == ssa.Const }

func (s *facts) isZero(v ssa.ID) bool { return s.rangeOf(v) == interval{0, 0} }

// sum splits v into a value and a constant, and tells whether adding them is sure not to wrap.
// If v is no such sum, the constant is 0.
func (s *facts) sum(v ssa.ID) (base ssa.ID, k int64, exact bool) {
	base, offset := s.Offset(v)
	if base == ssa.None || offset == 0 {
		return v, 0, false
	}
	return base, int64(offset), s.rangeOf(base).plus(int64(offset)) != anyWord
}

// atMost tries to prove that a ≤ b + slack.
func (s *facts) atMost(a, b ssa.ID, slack int64) bool {
	s.steps = maxProofSteps
	return s.search(a, b, slack)
}

// search proves a ≤ b + slack from the intervals, or else by way of something that lies between the two.
func (s *facts) search(a, b ssa.ID, slack int64) bool {
	alo, ahi := s.rangeOf(a).ends()
	blo, bhi := s.rangeOf(b).ends()
	s.steps--
	switch {
	case a == b:
		return slack >= 0
	case ahi <= blo+slack:
		return true
	case alo > bhi+slack || s.steps < 0 || s.isConst(a):
		return false
	}
	// Adding a positive number can only wrap to less than the true sum, and a negative one to more.
	base, k, exact := s.sum(a)
	if (exact || k > 0) && s.search(base, b, slack-k) {
		return true
	}
	for i := s.known[a].latest; i != 0 && s.steps > 0; i = s.bounds[i].previous {
		bound := s.bounds[i]
		if s.search(bound.other, b, slack-bound.slack) {
			return true
		}
	}
	base, k, exact = s.sum(b)
	return (exact || k < 0) && s.search(a, base, slack+k)
}

// decide gives the outcome of a comparison, if the facts imply one.
func (s *facts) decide(op ssa.Op, a, b ssa.ID) (holds, known bool) {
	holds = s.proves(op, a, b)
	return holds, holds || s.proves(op.Negated(), a, b)
}

func (s *facts) proves(op ssa.Op, a, b ssa.ID) bool {
	switch op {
	case ssa.Eq:
		return s.atMost(a, b, 0) && s.atMost(b, a, 0)
	case ssa.Ne:
		if s.isZero(b) && s.isNonZero(a) {
			return true
		}
		return s.atMost(a, b, -1) || s.atMost(b, a, -1)
	case ssa.Lt, ssa.Le:
		return s.atMost(a, b, slackOf(op))
	case ssa.Ult, ssa.Ule:
		if op == ssa.Ule && s.isZero(a) {
			return true
		}
		return s.rangeOf(a).lo >= 0 && s.atMost(a, b, slackOf(op))
	}
	return s.proves(op.Mirrored(), b, a)
}

func slackOf(op ssa.Op) int64 {
	if op == ssa.Lt || op == ssa.Ult {
		return -1
	}
	return 0
}

// assume learns that a comparison holds.
func (s *facts) assume(op ssa.Op, a, b ssa.ID) {
	switch op {
	case ssa.Eq:
		s.assumeAtMost(a, b, 0)
		s.assumeAtMost(b, a, 0)
	case ssa.Ne:
		s.assumeUnequal(a, b)
	case ssa.Lt, ssa.Le:
		s.assumeAtMost(a, b, slackOf(op))
	case ssa.Ult, ssa.Ule:
		if s.rangeOf(b).lo >= 0 {
			s.narrow(a, nonNegative)
			s.assumeAtMost(a, b, slackOf(op))
		}
	default:
		s.assume(op.Mirrored(), b, a)
	}
}

func (s *facts) assumeUnequal(a, b ssa.ID) {
	if s.isZero(b) && !s.isConst(a) {
		s.modify(a).nonZero = true
	}
	if s.atMost(a, b, 0) {
		s.assumeAtMost(a, b, -1)
	} else if s.atMost(b, a, 0) {
		s.assumeAtMost(b, a, -1)
	}
}

func (s *facts) assumeAtMost(a, b ssa.ID, slack int64) {
	highest := max(int64(s.rangeOf(b).hi)+slack, math.MinInt32)
	s.narrow(a, between(math.MinInt32, highest))
	lowest := min(int64(s.rangeOf(a).lo)-slack, math.MaxInt32)
	s.narrow(b, between(lowest, math.MaxInt32))
	if s.isConst(a) || s.isConst(b) {
		return
	}
	base, k, exact := s.sum(a)
	if exact && !s.isConst(base) {
		a = base
		slack -= k
	}
	entry := s.modify(a)
	s.bounds = append(s.bounds, upperBound{b, slack, entry.latest})
	entry.latest = int32(len(s.bounds) - 1)
}

// narrow learns that a value lies in an interval, and so where the base of a sum does.
func (s *facts) narrow(v ssa.ID, to interval) {
	old := s.rangeOf(v)
	to = old.intersect(to)
	if to == old || s.isConst(v) {
		return
	}
	s.modify(v).interval = to
	base, k, _ := s.sum(v)
	if k != 0 && !s.isConst(base) {
		s.modify(base).interval = s.rangeOf(base).intersect(to.plus(-k))
	}
}
