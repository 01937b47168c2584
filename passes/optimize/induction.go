package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// induction is a header's phi to which each turn adds the same stride.
type induction struct{ phi, first, next, stride ssa.ID }

func inductionOf(f *ssa.Func, loop ssa.Loop, phi ssa.ID) (induction, bool) {
	if f.Values[phi].Op != ssa.Phi || f.Values[phi].Block != loop.Header {
		return induction{}, false
	}
	next := f.Incoming(phi, loop.Latch)
	base, stride := f.Values[next].Args[0], f.Values[next].Args[1]
	if stride == phi {
		base, stride = stride, base
	}
	return induction{phi, f.Incoming(phi, loop.Preheader), next, stride}, f.Values[next].Op == ssa.Add && base == phi && isInvariant(f, loop, stride)
}

// counter is an induction variable with a constant step, which the bottom test compares with an invariant bound.
type counter struct {
	induction
	test bottomTest
	// The test sees phi + lead.
	step, lead int32
}

func findCounter(f *ssa.Func, loop ssa.Loop) (c counter, ok bool) {
	if c.test, ok = findBottomTest(f, loop); !ok || !isInvariant(f, loop, c.test.right) {
		return c, false
	}
	c.phi, c.lead = f.Offset(c.test.left)
	if c.induction, ok = inductionOf(f, loop, c.phi); ok {
		c.step, ok = f.Constant(c.stride)
	}
	return c, ok && c.step != 0
}

func (c counter) isUnit() bool { return c.step == 1 || c.step == -1 }

// isInclusive tells whether the bound itself passes the test.
func (c counter) isInclusive() bool { return c.test.op == ssa.Le || c.test.op == ssa.Ge }

// approaches tells whether the counter moves toward failing its test.
func (c counter) approaches() bool {
	switch c.test.op {
	case ssa.Lt, ssa.Le:
		return c.step > 0
	case ssa.Gt, ssa.Ge:
		return c.step < 0
	}
	return c.test.op == ssa.Ne
}

// pastBound gives how far beyond the bound a counter that steps by one is in the turn that fails the test.
func (c counter) pastBound() int32 {
	if c.isInclusive() {
		return c.step - c.lead
	}
	return -c.lead
}

// maxChain is the most operators that may lead from an induction variable to a value that follows it.
const maxChain = 8

// chains finds the values of a loop that are linear in one of its induction variables.
type chains struct {
	*ssa.Editor
	loop  ssa.Loop
	links []link // by value, for the loop's own blocks
}

// link says which phi a value follows, if any, and by way of how many operators.
type link struct {
	phi    ssa.ID
	length int32
}

// follow turns to a loop.
func (ch *chains) follow(loop ssa.Loop) {
	f := ch.Original
	if ch.loop = loop; len(ch.links) < len(f.Values) {
		ch.links = make([]link, len(f.Values))
	}
	for v, value := range ownValues(f, loop) {
		ch.links[v] = link{}
		if _, ok := inductionOf(f, loop, v); ok {
			ch.links[v] = link{phi: v}
		} else if value.Op.IsOperator() {
			ch.links[v] = ch.extend(value)
		}
	}
}

func (ch *chains) of(v ssa.ID) link {
	if ch.Original.Blocks[ch.Original.Values[v].Block].Loop != ch.loop.Header {
		return link{}
	}
	return ch.links[v]
}

func (ch *chains) extend(value *ssa.Value) link {
	a, b := ch.of(value.Args[0]), ch.of(value.Args[1])
	l := link{max(a.phi, b.phi), a.length + b.length + 1}
	left := a.phi != ssa.None && isInvariant(ch.Original, ch.loop, value.Args[1])
	right := b.phi != ssa.None && isInvariant(ch.Original, ch.loop, value.Args[0])
	switch op := value.Op; {
	case l.length > maxChain || l.phi == ssa.None:
	case (op == ssa.Add || op == ssa.Sub) && (left || right || a.phi == b.phi), op == ssa.Mul && (left || right), op == ssa.Shl && left:
		return l
	}
	return link{}
}

func (ch *chains) induction(v ssa.ID) induction {
	i, _ := inductionOf(ch.Original, ch.loop, ch.of(v).phi)
	return i
}

// valueAt computes, before the loop, what v is when its induction variable has some value.
func (ch *chains) valueAt(v, variable ssa.ID) ssa.ID {
	switch value := &ch.Original.Values[v]; {
	case ch.of(v).phi == ssa.None:
		return v
	case value.Op == ssa.Phi:
		return variable
	default:
		return ch.before(value.Op, ch.valueAt(value.Args[0], variable), ch.valueAt(value.Args[1], variable))
	}
}

// strideOf computes, before the loop, what each turn adds to v.
func (ch *chains) strideOf(v ssa.ID) ssa.ID {
	value := &ch.Original.Values[v]
	left, right := value.Args[0], value.Args[1]
	switch {
	case ch.of(v).phi == ssa.None:
		return ch.Int(0)
	case value.Op == ssa.Phi:
		return ch.induction(v).stride
	case value.Op == ssa.Add || value.Op == ssa.Sub:
		return ch.before(value.Op, ch.strideOf(left), ch.strideOf(right))
	case ch.of(left).phi == ssa.None:
		left, right = right, left
	}
	return ch.before(value.Op, ch.strideOf(left), right)
}

// before computes an operator in the preheader, in a form that prove-ranges can read.
func (ch *chains) before(op ssa.Op, left, right ssa.ID) ssa.ID {
	a, leftIsConstant := ch.Constant(left)
	b, rightIsConstant := ch.Constant(right)
	base, offset := ch.Offset(left)
	switch {
	case leftIsConstant && rightIsConstant:
		k, _ := fold(op, a, b)
		return ch.Int(k)
	case leftIsConstant && op.Commutes():
		return ch.before(op, right, left)
	case rightIsConstant && op == ssa.Sub:
		return ch.before(ssa.Add, left, ch.Int(-b))
	case rightIsConstant && op == ssa.Add && base != left:
		return ch.before(op, base, ch.Int(offset+b))
	case rightIsConstant && (op == ssa.Add && b == 0 || op == ssa.Mul && b == 1):
		return left
	}
	return ch.Compute(ch.Exit(ch.loop.Preheader), op, left, right)
}
