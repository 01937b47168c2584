package front

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// The typing rules of functions, operations and operators.

func (k *checker) declareFunction(n *ir.Node) {
	f := core.AsFunction(n)
	s := &signature{result: k.stated(f.Result()), declared: n}
	for _, param := range f.Params() {
		t := k.stated(core.AsMember(param).Type())
		s.params = append(s.params, t)
		k.types.Set(core.AsMember(param).Name(), t)
	}
	k.functions.Set(f.Name(), s)
}

func (k *checker) function(n *ir.Node) *ir.Node {
	f := core.AsFunction(n)
	s := k.functions.Get(f.Name())
	params := make([]*ir.Node, len(s.params))
	for i, param := range f.Params() {
		b := k.b.From(param)
		params[i] = typed.NewParam(b, core.AsMember(param).Name(), s.params[i].spell(b), typed.NewInFrame(b))
	}
	body, found := k.check(f.Body())
	if !found.fits(s.result) {
		e := k.mismatch(f.Body(), s.result, found, "as the result of "+f.Name().Symbol.String())
		if s.result == unitType {
			e.hint("a function that gives a value must declare its type")
		}
	}
	b := k.b.From(n)
	return typed.NewFunction(b, f.Name(), typed.NewLinked(b), params, s.result.spell(b), body)
}

func (k *checker) call(n *ir.Node) (*ir.Node, *dataType) {
	e := core.AsCall(n)
	s := k.functions.Get(e.Callee())
	args := k.arguments(n, e.Callee(), s, e.Args())
	return core.NewCall(k.b.From(n), e.Callee(), args), s.result
}

func (k *checker) primitive(n *ir.Node) (*ir.Node, *dataType) {
	e := core.AsPrimitive(n)
	s := k.operations[e.Operation()]
	if s == nil {
		return n, k.fail(n, "the run-time library has no operation %s", e.Operation())
	}
	args := k.arguments(n, e.Spelling(), s, e.Args())
	return typed.NewLibrary(k.b.From(n), e.Operation(), s.result.spell(&k.b), args), s.result
}

func (k *checker) arguments(call *ir.Node, callee ir.Name, s *signature, args []*ir.Node) []*ir.Node {
	counted := len(args) == len(s.params)
	if !counted {
		e := k.errorf(call, diag.Type, "%s takes %s, but is given %d", callee.Symbol, diag.Count(len(s.params), "argument"), len(args))
		if s.declared != nil {
			e.also(s.declared.Span, "it is declared here")
		}
	}
	checked := make([]*ir.Node, len(args))
	for i, arg := range args {
		var found *dataType
		if checked[i], found = k.check(arg); counted && !found.fits(s.params[i]) {
			k.mismatch(arg, s.params[i], found, fmt.Sprintf("as argument %d of %s", i+1, callee.Symbol))
		}
	}
	return checked
}

// operator checks arithmetic and comparisons, which have the same fields.
func (k *checker) operator(n *ir.Node) *ir.Node {
	e, overloads := core.AsArithmetic(n), k.operators[n.Op]
	left, leftType := k.check(e.Left())
	right, rightType := k.check(e.Right())
	overloadFor := func(t *dataType) int {
		return slices.IndexFunc(overloads, func(o overload) bool { return o.operands&t.kind != 0 })
	}
	switch t := join(leftType, rightType); {
	case t == brokenType:
	case overloadFor(leftType) < 0:
		k.fail(valueOf(e.Left()), "expected %s as this operand, but found %s", describeOperands(overloads), leftType)
	case t == nil && len(overloads) == 1:
		k.mismatch(e.Right(), leftType, rightType, "as this operand")
	case t == nil:
		k.mismatch(e.Right(), leftType, rightType, "to compare with").also(e.Left().Span, "the other side is here")
	case t == nilType:
		k.fail(n, "nil cannot be compared with nil, as neither says which record type is meant")
	case overloads[overloadFor(t)].by != ir.Name{}:
		b := k.b.From(n)
		left, right = typed.NewLibrary(b, overloads[overloadFor(t)].by, intType.spell(b), []*ir.Node{left, right}), core.NewInt(b, 0)
	}
	if left == e.Left() && right == e.Right() {
		return n
	}
	return core.NewArithmetic(k.b.From(n), n.Op, left, right)
}

func describeOperands(overloads []overload) string {
	var words []string
	for _, o := range overloads {
		if o.operands == referenceKind {
			words = append(words, "a record", "an array")
		} else {
			words = append(words, (&dataType{kind: o.operands}).String())
		}
	}
	return cmp.Or(diag.Join(words, "or"), "nothing")
}
