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

// within narrows an interval. Two with nothing in common arise only in code that never runs, where either will do.
func (a interval) within(b interval) interval {
	if a.lo > b.hi || b.lo > a.hi {
		return a
	}
	return interval{max(a.lo, b.lo), min(a.hi, b.hi)}
}

// intervalOf gives what an arithmetic operator can make of its operands.
func intervalOf(op ssa.Op, a, b interval) interval {
	alo, ahi := a.ends()
	blo, bhi := b.ends()
	corners := func() interval {
		p, q, r, s := widened(op, alo, blo), widened(op, alo, bhi), widened(op, ahi, blo), widened(op, ahi, bhi)
		return between(min(p, q, r, s), max(p, q, r, s))
	}
	switch isCount := 0 <= blo && bhi < 32; {
	case op == ssa.Add, op == ssa.Sub, op == ssa.Mul, op == ssa.Mulh, op == ssa.Mulhu && alo >= 0 && blo >= 0,
		op == ssa.Div && blo > 0, isCount && (op == ssa.Shl || op == ssa.Sar || op == ssa.Shr && (alo >= 0 || ahi < 0)):
		return corners()
	case op == ssa.Shr && isCount:
		return between(0, math.MaxUint32>>blo)
	case op == ssa.Div && blo == 0:
		return between(min(alo, 0), max(ahi, 0))
	case op == ssa.Rem:
		largest := max(-blo, bhi, 1) - 1
		return between(max(min(alo, 0), -largest), min(max(ahi, 0), largest))
	case op == ssa.And && (alo >= 0 || blo >= 0):
		return between(0, int64(min(unsignedTop(a), unsignedTop(b))))
	case (op == ssa.Or || op == ssa.Xor) && alo >= 0 && blo >= 0:
		return between(0, 1<<bits.Len64(uint64(ahi|bhi))-1)
	}
	return anyWord
}

func unsignedTop(a interval) uint32 {
	if a.lo < 0 {
		return math.MaxUint32
	}
	return uint32(a.hi)
}
