package optimize

import (
	"math/bits"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// proveRanges, from ssa to ssa, drops the checks and branches that the ranges of values decide.
//
//	(check (ult (const 7) (temp n.2)) ...) (check (ult (const 3) (temp n.2)) ...)
//	(check (ult (const 7) (temp n.2)) ...)
//
// This is bounds-check and nil-check elimination, by value range analysis (ranges.go).
// It also divides by a power of two with a plain shift, where the dividend cannot be negative.
func proveRanges(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	length := regionOfLengths(p)
	return eachFunc(c, p, nil, func(e *ssa.Editor) edit {
		r := newRanges(e, length)
		r.atValue = r.prove
		return r.walk
	})
}

// prove simplifies a value by what is known where it stands.
func (s *facts) prove(v ssa.ID) {
	value := s.Values[v]
	switch {
	case value.Op == ssa.Check || value.Op == ssa.Branch:
		holds, known := s.decide(value.Test, value.Args[0], value.Args[1])
		if known {
			foldTest(s.Editor, v, holds)
		}
	case value.Op.IsComparison():
		holds, known := s.decide(value.Op, value.Args[0], value.Args[1])
		if known {
			s.Replace(v, s.Int(boolToInt(holds)))
		}
	case !value.Op.IsOperator() && value.Op != ssa.Phi:
	case s.known[v].lo == s.known[v].hi:
		s.Replace(v, s.Int(s.known[v].lo))
	case value.Op == ssa.Div || value.Op == ssa.Rem:
		s.divideByShifting(v)
	}
}

func (s *facts) divideByShifting(v ssa.ID) {
	value := s.Values[v]
	d, ok := s.Constant(value.Args[1])
	if !ok || !isPowerOfTwo(d) || s.rangeOf(value.Args[0]).lo < 0 {
		return
	}
	if value.Op == ssa.Div {
		value.Op = ssa.Sar
		value.Args[1] = s.Int(int32(bits.TrailingZeros32(uint32(d))))
	} else {
		value.Op = ssa.And
		value.Args[1] = s.Int(d - 1)
	}
	s.Values[v] = value
	s.MarkChanged()
}
