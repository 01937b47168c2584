package optimize

import (
	"math"
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
)

// maxProofSteps bounds the search for one proof.
const maxProofSteps = 24

// facts is what is known at one point of a walk down the dominator tree: an interval for each value,
// and inequalities between values, which it chains on demand (after Bodík, Gupta and Sarkar, 2000).
// An inequality is between true integers, so a sum counts only where it is known not to wrap.
type facts struct {
	*ssa.Editor
	known  []knowledge // by value
	limits []limit     // the list starts at 1
	log    []revision
	steps  int
}

type knowledge struct {
	interval
	nonZero bool
	// latest is the last of its limits.
	latest int32
}

// limit says of some value that it is at most other + slack.
type limit struct {
	other    ssa.ID
	slack    int64
	previous int32
}

type revision struct {
	value ssa.ID
	old   knowledge
}

func (s *facts) reset() {
	s.known, s.limits, s.log = ssa.Zeroed(s.known, len(s.Values)), append(s.limits[:0], limit{}), s.log[:0]
	for v := range s.known {
		s.known[v].interval = anyWord
	}
}

// revise gives a value's entry, for a change that undo will take back.
func (s *facts) revise(v ssa.ID) *knowledge {
	s.log = append(s.log, revision{v, s.known[v]})
	return &s.known[v]
}

func (s *facts) undo(mark int) {
	for _, r := range slices.Backward(s.log[mark:]) {
		s.known[r.value] = r.old
	}
	s.log = s.log[:mark]
}

func (s *facts) rangeOf(v ssa.ID) interval {
	switch base, k := s.Offset(v); base {
	case ssa.None:
		return interval{k, k}
	case v:
		return s.known[v].interval
	default:
		if s.Values[base].Op == ssa.Const {
			return s.known[v].interval
		}
		return s.known[v].within(s.known[base].plus(int64(k)))
	}
}

func (s *facts) isNonZero(v ssa.ID) bool {
	r := s.rangeOf(v)
	return r.lo > 0 || r.hi < 0 || s.Values[v].Op != ssa.Const && s.known[v].nonZero
}

// sum parts v into a value and a constant, and tells whether adding them is sure not to wrap.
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

func (s *facts) search(a, b ssa.ID, slack int64) bool {
	alo, ahi := s.rangeOf(a).ends()
	blo, bhi := s.rangeOf(b).ends()
	switch s.steps--; {
	case a == b:
		return slack >= 0
	case ahi <= blo+slack:
		return true
	case alo > bhi+slack || s.steps < 0 || s.Values[a].Op == ssa.Const:
		return false
	}
	// Adding a positive number can only wrap to less than the true sum, and a negative one to more.
	if base, k, exact := s.sum(a); (exact || k > 0) && s.search(base, b, slack-k) {
		return true
	}
	for i := s.known[a].latest; i != 0 && s.steps > 0; i = s.limits[i].previous {
		if s.search(s.limits[i].other, b, slack-s.limits[i].slack) {
			return true
		}
	}
	base, k, exact := s.sum(b)
	return (exact || k < 0) && s.search(a, base, slack+k)
}

// decide gives the outcome of a comparison, if the facts settle it.
func (s *facts) decide(op ssa.Op, a, b ssa.ID) (holds, known bool) {
	holds = s.proves(op, a, b)
	return holds, holds || s.proves(op.Negated(), a, b)
}

func (s *facts) proves(op ssa.Op, a, b ssa.ID) bool {
	switch op {
	case ssa.Eq:
		return s.atMost(a, b, 0) && s.atMost(b, a, 0)
	case ssa.Ne:
		return s.rangeOf(b) == interval{} && s.isNonZero(a) || s.atMost(a, b, -1) || s.atMost(b, a, -1)
	case ssa.Lt, ssa.Le:
		return s.atMost(a, b, slackOf(op))
	case ssa.Ult, ssa.Ule:
		return s.rangeOf(a).lo >= 0 && s.atMost(a, b, slackOf(op)) || op == ssa.Ule && s.rangeOf(a) == interval{}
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
	if s.rangeOf(b) == (interval{}) && s.Values[a].Op != ssa.Const {
		s.revise(a).nonZero = true
	}
	if s.atMost(a, b, 0) {
		s.assumeAtMost(a, b, -1)
	} else if s.atMost(b, a, 0) {
		s.assumeAtMost(b, a, -1)
	}
}

func (s *facts) assumeAtMost(a, b ssa.ID, slack int64) {
	s.narrow(a, between(math.MinInt32, max(int64(s.rangeOf(b).hi)+slack, math.MinInt32)))
	s.narrow(b, between(min(int64(s.rangeOf(a).lo)-slack, math.MaxInt32), math.MaxInt32))
	if s.Values[a].Op == ssa.Const || s.Values[b].Op == ssa.Const {
		return
	}
	if base, k, exact := s.sum(a); exact && s.Values[base].Op != ssa.Const {
		a, slack = base, slack-k
	}
	entry := s.revise(a)
	s.limits, entry.latest = append(s.limits, limit{b, slack, entry.latest}), int32(len(s.limits))
}

// narrow learns that a value lies in an interval, and so where the base of a sum does.
func (s *facts) narrow(v ssa.ID, to interval) {
	old := s.rangeOf(v)
	if to = old.within(to); to == old || s.Values[v].Op == ssa.Const {
		return
	}
	s.revise(v).interval = to
	if base, k, _ := s.sum(v); k != 0 && s.Values[base].Op != ssa.Const {
		s.revise(base).interval = s.rangeOf(base).within(to.plus(-k))
	}
}
