package optimize

import (
	"cmp"

	"github.com/nano/nano/internal/dialects/ssa"
)

// induction is a basic induction variable: a header's phi to which each iteration adds the same stride.
//
//	phi = first on entry, and next after that;  next = phi + stride
type induction struct{ phi, first, next, stride ssa.ID }

// inductionOf describes a value, if it is a basic induction variable of the loop.
func inductionOf(f *ssa.Func, loop ssa.Loop, phi ssa.ID) (induction, bool) {
	if f.Values[phi].Op != ssa.Phi || f.Values[phi].Block != loop.Header {
		return induction{}, false
	}
	first := f.Incoming(phi, loop.Preheader)
	next := f.Incoming(phi, loop.Latch)
	sum := &f.Values[next]
	base, stride := sum.Args[0], sum.Args[1]
	if stride == phi {
		base, stride = stride, base
	}
	ok := sum.Op == ssa.Add && base == phi && isInvariant(f, loop, stride)
	return induction{phi, first, next, stride}, ok
}

// counter is a basic induction variable with a constant stride, which the bottom test compares with an invariant bound.
type counter struct {
	induction
	test bottomTest
	// step is the stride, as a number.
	step int32
	// The test compares phi + testOffset with the bound.
	testOffset int32
}

func findCounter(f *ssa.Func, loop ssa.Loop) (c counter, ok bool) {
	c.test, ok = findBottomTest(f, loop)
	if !ok || !isInvariant(f, loop, c.test.right) {
		return c, false
	}
	c.phi, c.testOffset = f.Offset(c.test.left)
	c.induction, ok = inductionOf(f, loop, c.phi)
	if !ok {
		return c, false
	}
	c.step, ok = f.Constant(c.stride)
	return c, ok && c.step != 0
}

func (c counter) hasUnitStep() bool { return c.step == 1 || c.step == -1 }

// isInclusive tells whether the bound itself passes the test.
func (c counter) isInclusive() bool { return c.test.op == ssa.Le || c.test.op == ssa.Ge }

// approachesBound tells whether the counter moves toward failing its test.
func (c counter) approachesBound() bool {
	switch c.test.op {
	case ssa.Lt, ssa.Le:
		return c.step > 0
	case ssa.Gt, ssa.Ge:
		return c.step < 0
	}
	return c.test.op == ssa.Ne
}

// overshoot gives how far beyond the bound a counter with a unit step is in the last iteration.
func (c counter) overshoot() int32 {
	if c.isInclusive() {
		return c.step - c.testOffset
	}
	return -c.testOffset
}

// maxDerivation is the most operators that may lead from a basic induction variable to a derived one.
const maxDerivation = 8

// inductions finds a loop's induction variables. A derived one is a linear function of a basic one,
// such as a + 4 * i, so each iteration adds the same amount to it too.
type inductions struct {
	*ssa.Editor
	loop        ssa.Loop
	derivations []derivation // by value, for those directly in the loop
}

// derivation says which basic induction variable a value is linear in, if any, and by way of how many operators.
type derivation struct {
	basic     ssa.ID
	operators int32
}

// analyze makes a loop the current one, and finds its induction variables.
func (iv *inductions) analyze(loop ssa.Loop) {
	f := iv.Original
	iv.loop = loop
	if len(iv.derivations) < len(f.Values) {
		iv.derivations = make([]derivation, len(f.Values))
	}
	for v, value := range valuesDirectlyIn(f, loop) {
		_, isBasic := inductionOf(f, loop, v)
		switch {
		case isBasic:
			iv.derivations[v] = derivation{basic: v}
		case value.Op.IsOperator():
			iv.derivations[v] = iv.derive(value)
		default:
			iv.derivations[v] = derivation{}
		}
	}
}

func (iv *inductions) derivationOf(v ssa.ID) derivation {
	f := iv.Original
	if f.Blocks[f.Values[v].Block].Loop != iv.loop.Header {
		return derivation{}
	}
	return iv.derivations[v]
}

// isInduction is true of the induction variables, basic and derived.
func (iv *inductions) isInduction(v ssa.ID) bool { return iv.derivationOf(v).basic != ssa.None }

// basicOf gives the basic induction variable that v is linear in.
func (iv *inductions) basicOf(v ssa.ID) induction {
	basic, _ := inductionOf(iv.Original, iv.loop, iv.derivationOf(v).basic)
	return basic
}

// derive gives an operator's derivation from those of its operands.
func (iv *inductions) derive(value *ssa.Value) derivation {
	left, right := iv.derivationOf(value.Args[0]), iv.derivationOf(value.Args[1])
	onlyLeftVaries := left.basic != ssa.None && isInvariant(iv.Original, iv.loop, value.Args[1])
	onlyRightVaries := right.basic != ssa.None && isInvariant(iv.Original, iv.loop, value.Args[0])
	bothVaryTogether := left.basic != ssa.None && left.basic == right.basic

	isLinear := false
	switch value.Op {
	case ssa.Add, ssa.Sub:
		isLinear = onlyLeftVaries || onlyRightVaries || bothVaryTogether
	case ssa.Mul:
		isLinear = onlyLeftVaries || onlyRightVaries
	case ssa.Shl:
		isLinear = onlyLeftVaries
	}
	operators := left.operators + right.operators + 1
	if !isLinear || operators > maxDerivation {
		return derivation{}
	}
	return derivation{cmp.Or(left.basic, right.basic), operators}
}

// valueAt computes, in the preheader, what v is when its basic induction variable has the value basic.
func (iv *inductions) valueAt(v, basic ssa.ID) ssa.ID {
	value := &iv.Original.Values[v]
	if !iv.isInduction(v) {
		return v
	}
	if value.Op == ssa.Phi {
		return basic
	}
	left := iv.valueAt(value.Args[0], basic)
	right := iv.valueAt(value.Args[1], basic)
	return iv.inPreheader(value.Op, left, right)
}

// strideOf computes, in the preheader, what each iteration adds to v.
func (iv *inductions) strideOf(v ssa.ID) ssa.ID {
	value := &iv.Original.Values[v]
	left, right := value.Args[0], value.Args[1]
	switch {
	case !iv.isInduction(v):
		return iv.Int(0)
	case value.Op == ssa.Phi:
		return iv.basicOf(v).stride
	case value.Op == ssa.Add || value.Op == ssa.Sub:
		return iv.inPreheader(value.Op, iv.strideOf(left), iv.strideOf(right))
	case iv.isInduction(left): // a product or a shift, by an invariant
		return iv.inPreheader(value.Op, iv.strideOf(left), right)
	default:
		return iv.inPreheader(value.Op, iv.strideOf(right), left)
	}
}

// inPreheader computes an operator before the loop. It folds constants, which keeps sums in a form that prove-ranges can read.
func (iv *inductions) inPreheader(op ssa.Op, left, right ssa.ID) ssa.ID {
	a, leftIsConstant := iv.Constant(left)
	b, rightIsConstant := iv.Constant(right)
	base, offset := iv.Offset(left)
	isIdentity := op == ssa.Add && b == 0 || op == ssa.Mul && b == 1
	switch {
	case leftIsConstant && rightIsConstant:
		k, _ := fold(op, a, b)
		return iv.Int(k)
	case leftIsConstant && op.IsCommutative():
		return iv.inPreheader(op, right, left)
	case rightIsConstant && op == ssa.Sub:
		return iv.inPreheader(ssa.Add, left, iv.Int(-b))
	case rightIsConstant && op == ssa.Add && base != left:
		return iv.inPreheader(ssa.Add, base, iv.Int(offset+b))
	case rightIsConstant && isIdentity:
		return left
	}
	return iv.Compute(iv.Exit(iv.loop.Preheader), op, left, right)
}
