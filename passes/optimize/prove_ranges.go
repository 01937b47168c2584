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
// It also knows which records are not nil, and spares a division the care that a negative dividend needs.
func proveRanges(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	length := regionNamed(p, "length")
	return eachFunc(c, p, nil, func(e *ssa.Editor) edit {
		r := &ranges{facts: facts{Editor: e}, length: length}
		r.atValue = r.prove
		return r.walk
	})
}

func (s *facts) prove(v ssa.ID) {
	switch value := s.Values[v]; {
	case value.Op == ssa.Check || value.Op == ssa.Branch:
		if holds, known := s.decide(value.Test, value.Args[0], value.Args[1]); known {
			settleTest(s.Editor, v, holds)
		}
	case value.Op.IsComparison():
		if holds, known := s.decide(value.Op, value.Args[0], value.Args[1]); known {
			s.Replace(v, s.Int(truth(holds)))
		}
	case !value.Op.IsOperator() && value.Op != ssa.Phi:
	case s.known[v].lo == s.known[v].hi:
		s.Replace(v, s.Int(s.known[v].lo))
	case value.Op == ssa.Div || value.Op == ssa.Rem:
		s.cheapenDivision(v)
	}
}

func (s *facts) cheapenDivision(v ssa.ID) {
	value := s.Values[v]
	d, ok := s.Constant(value.Args[1])
	if !ok || d <= 0 || d&(d-1) != 0 || s.rangeOf(value.Args[0]).lo < 0 {
		return
	}
	if value.Op == ssa.Div {
		value.Op, value.Args[1] = ssa.Sar, s.Int(int32(bits.TrailingZeros32(uint32(d))))
	} else {
		value.Op, value.Args[1] = ssa.And, s.Int(d-1)
	}
	s.Values[v] = value
	s.Touch()
}
