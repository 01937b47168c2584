package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// regroupAddresses, from ssa to ssa, is reassociation: it writes the address of an element in a loop
// as a part that the loop does not change, a part that it does, and a constant.
//
//	a + 4 * (100 * (i - 1) + (j + 1))
//	(a + 400 * i) + 4 * j - 396
//
// Then a[i - 1][j + 1] and its neighbours differ only in the constant, which an access adds for free.
// number-values shares the rest among them, and hoist-invariants takes the first part out of the loop.
// Arithmetic that wraps is distributive, so the address is the same even if the index overflows.
func regroupAddresses(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	return perFunction(hasLoops, func(e *ssa.Editor) {
		f := e.Original
		for v := range ssa.ID(len(f.Values)) {
			access := &f.Values[v]
			header := f.Blocks[access.Block].Loop
			if access.Op.IsAccess() && header != 0 && isView(p.Regions[access.Aux]) {
				regrouper{e, f.LoopAt(header), v}.regroup()
			}
		}
	})(c, p)
}

// regrouper works on one access, and puts new operators just before it.
type regrouper struct {
	*ssa.Editor
	loop   ssa.Loop
	access ssa.ID
}

// parts is the sum of two values and a constant. A value that is None counts as 0.
type parts struct {
	invariant, varying ssa.ID
	constant           int32
}

// maxRegrouped is how many operators deep an address is taken apart.
const maxRegrouped = 8

func (r regrouper) regroup() {
	p := r.split(r.Original.Values[r.access].Args[0], maxRegrouped)
	address := r.combine(ssa.Add, p.invariant, p.varying)
	if address == ssa.None {
		return
	}
	if p.constant != 0 {
		address = r.Compute(r.access, ssa.Add, address, r.Int(p.constant))
	}
	r.Values[r.access].Args[0] = address
	r.MarkChanged()
}

func (r regrouper) split(v ssa.ID, depth int) parts {
	f := r.Original
	value := &f.Values[v]
	isScaling := (value.Op == ssa.Mul || value.Op == ssa.Shl) && f.Values[value.Args[1]].Op == ssa.Const
	switch {
	case value.Op == ssa.Const:
		return parts{constant: value.Aux}
	case depth > 0 && (value.Op == ssa.Add || value.Op == ssa.Sub):
		left, right := r.split(value.Args[0], depth-1), r.split(value.Args[1], depth-1)
		constant, _ := fold(value.Op, left.constant, right.constant)
		return parts{r.combine(value.Op, left.invariant, right.invariant), r.combine(value.Op, left.varying, right.varying), constant}
	case depth > 0 && isScaling:
		left := r.split(value.Args[0], depth-1)
		constant, _ := fold(value.Op, left.constant, f.Values[value.Args[1]].Aux)
		return parts{r.scale(left.invariant, value), r.scale(left.varying, value), constant}
	case r.staysTheSame(v, depth):
		return parts{invariant: v}
	}
	return parts{varying: v}
}

// staysTheSame is true of an invariant, and of a product of invariants that hoist-invariants has left in the loop.
func (r regrouper) staysTheSame(v ssa.ID, depth int) bool {
	value := &r.Original.Values[v]
	if isInvariant(r.Original, r.loop, v) {
		return true
	}
	return depth > 0 && value.Op == ssa.Mul && r.staysTheSame(value.Args[0], depth-1) && r.staysTheSame(value.Args[1], depth-1)
}

// combine adds or subtracts two values, of which either may be None.
func (r regrouper) combine(op ssa.Op, left, right ssa.ID) ssa.ID {
	switch {
	case right == ssa.None:
		return left
	case left == ssa.None && op == ssa.Add:
		return right
	case left == ssa.None:
		left = r.Int(0)
	}
	return r.Compute(r.access, op, left, right)
}

// scale multiplies or shifts a value, which may be None, by the constant of another.
func (r regrouper) scale(v ssa.ID, like *ssa.Value) ssa.ID {
	if v == ssa.None {
		return v
	}
	return r.Compute(r.access, like.Op, v, like.Args[1])
}
