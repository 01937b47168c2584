package optimize

import (
	"math"
	"math/bits"

	"github.com/nano/nano/internal/dialects/ssa"
)

// interval is the signed words from lo to hi.
type interval struct{ lo, hi int32 }

var (
	anyWord     = interval{math.MinInt32, math.MaxInt32}
	nonNegative = interval{0, math.MaxInt32}
	anyByte     = interval{0, math.MaxUint8}
	// No block of memory is over 1 GiB.
	anyLength = interval{0, 1 << 30}
)

// between gives the interval with these ends, or anyWord if one of them wraps.
func between(lo, hi int64) interval {
	if lo < math.MinInt32 || hi > math.MaxInt32 {
		return anyWord
	}
	return interval{int32(lo), int32(hi)}
}

func (a interval) ends() (lo, hi int64) { return int64(a.lo), int64(a.hi) }

func (a interval) plus(k int64) interval { return between(int64(a.lo)+k, int64(a.hi)+k) }

func (a interval) union(b interval) interval { return interval{min(a.lo, b.lo), max(a.hi, b.hi)} }

// intersect gives what two intervals have in common. Two with nothing in common arise only in code that never runs, where either will do.
func (a interval) intersect(b interval) interval {
	if a.lo > b.hi || b.lo > a.hi {
		return a
	}
	return interval{max(a.lo, b.lo), min(a.hi, b.hi)}
}

// intervalOf is interval arithmetic: it bounds an operator's result, given bounds on its operands.
func intervalOf(op ssa.Op, a, b interval) interval {
	alo, ahi := a.ends()
	blo, bhi := b.ends()
	switch {
	case isMonotonic(op, a, b):
		p, q := exactly(op, alo, blo), exactly(op, alo, bhi)
		r, s := exactly(op, ahi, blo), exactly(op, ahi, bhi)
		return between(min(p, q, r, s), max(p, q, r, s))
	case op == ssa.Shr && b.isShiftCount():
		return between(0, math.MaxUint32>>blo)
	case op == ssa.Div && blo == 0:
		return between(min(alo, 0), max(ahi, 0))
	case op == ssa.Rem:
		largest := max(-blo, bhi, 1) - 1
		return between(max(min(alo, 0), -largest), min(max(ahi, 0), largest))
	case op == ssa.And && (alo >= 0 || blo >= 0):
		return between(0, int64(min(unsignedMax(a), unsignedMax(b))))
	case (op == ssa.Or || op == ssa.Xor) && alo >= 0 && blo >= 0:
		return between(0, 1<<bits.Len64(uint64(ahi|bhi))-1)
	}
	return anyWord
}

// isMonotonic tells whether an operator has its least and its greatest result at the ends of its operands' intervals.
func isMonotonic(op ssa.Op, a, b interval) bool {
	switch op {
	case ssa.Add, ssa.Sub, ssa.Mul, ssa.Mulh:
		return true
	case ssa.Mulhu:
		return a.lo >= 0 && b.lo >= 0
	case ssa.Div:
		return b.lo > 0
	case ssa.Shl, ssa.Sar:
		return b.isShiftCount()
	case ssa.Shr:
		hasOneSign := a.lo >= 0 || a.hi < 0
		return hasOneSign && b.isShiftCount()
	}
	return false
}

func (a interval) isShiftCount() bool { return 0 <= a.lo && a.hi < 32 }

func unsignedMax(a interval) uint32 {
	if a.lo < 0 {
		return math.MaxUint32
	}
	return uint32(a.hi)
}

// exactly computes a monotonic operator without wrapping.
func exactly(op ssa.Op, a, b int64) int64 {
	switch op {
	case ssa.Add:
		return a + b
	case ssa.Sub:
		return a - b
	case ssa.Mul:
		return a * b
	case ssa.Shl:
		return a << b
	case ssa.Shr:
		return a & math.MaxUint32 >> b
	}
	result, _ := fold(op, int32(a), int32(b)) // the others cannot wrap where they are monotonic
	return int64(result)
}
