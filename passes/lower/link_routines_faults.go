package lower

import (
	"math"
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// A fault names a place in the source, and a routine has none. So each call of one that may fault gets its own copy,
// which stands where the call does. The other routines are shared, as are all the globals.

// faultingOperations are those of the run-time library that may fault whatever is known of their arguments.
var faultingOperations = []string{"runtime-error", "substring", "concat"}

// faultingRoutines finds, by name, those that may fault or that name one that may.
func faultingRoutines(functions []*ir.Node) map[ir.Name]*ir.Node {
	faulting := map[ir.Name]*ir.Node{}
	for hasGrown := true; hasGrown; {
		before := len(faulting)
		for _, f := range functions {
			f.Walk(func(n *ir.Node) bool {
				if mayFault(n) || faulting[n.Subject().Name()] != nil {
					faulting[typed.AsFunction(f).Name()] = f
				}
				return true
			})
		}
		hasGrown = len(faulting) > before
	}
	return faulting
}

// mayFault is about one form of a routine, which has no records or checked arrays.
func mayFault(n *ir.Node) bool {
	switch n.Op {
	case core.OpDiv, core.OpRem:
		low, high := valueRange(n.Kids[1])
		return low <= 0 && 0 <= high
	case typed.OpNonNil, typed.OpCallValue:
		return true
	case typed.OpLibrary:
		call := typed.AsLibrary(n)
		if call.Operation().String() == "chr" {
			low, high := valueRange(call.Args()[0])
			return low < 0 || high > math.MaxUint8
		}
		return slices.Contains(faultingOperations, call.Operation().String())
	}
	return false
}

// valueRange bounds an integer expression, by interval arithmetic on its constants, sums and remainders.
func valueRange(n *ir.Node) (low, high int64) {
	switch n.Op {
	case core.OpInt:
		value := int64(core.AsInt(n).Value())
		return value, value
	case core.OpAdd:
		leftLow, leftHigh := valueRange(n.Kids[0])
		rightLow, rightHigh := valueRange(n.Kids[1])
		low, high = leftLow+rightLow, leftHigh+rightHigh
		if low >= math.MinInt32 && high <= math.MaxInt32 {
			return low, high
		}
	case core.OpRem:
		leftLow, _ := valueRange(n.Kids[0])
		rightLow, rightHigh := valueRange(n.Kids[1])
		if rightLow > 0 {
			return max(min(leftLow, 0), 1-rightHigh), rightHigh - 1
		}
	}
	return math.MinInt32, math.MaxInt32
}

// callSite makes the copies that one call needs.
type callSite struct {
	*routineLinker
	at      ir.Span
	renamed map[ir.Name]ir.Name
}

// rename gives what a name of the routines is called in this site's copies.
func (s *callSite) rename(name ir.Name) ir.Name {
	if renamed, ok := s.renamed[name]; ok {
		return renamed
	}
	routine := s.faulting[name]
	if routine == nil && s.declarations[name] != nil {
		s.reach(name)
		return s.shifted(name)
	}
	s.lastID++
	renamed := ir.Name{Symbol: name.Symbol, ID: s.lastID}
	s.renamed[name] = renamed
	if routine != nil {
		copied := s.copy(routine, s.at, s.rename)
		s.placed = append(s.placed, copied)
	}
	return renamed
}
