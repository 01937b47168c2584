package invariant

import (
	"errors"
	"fmt"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/closures"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// typesAgree checks that the types written in a typed program are those that its parts have,
// and that each function can reach the variables that it uses. It relies on names being bound.
// Types are compared as they are written: nothing is converted without a cast.
func typesAgree(c *pass.Context, root *ir.Node) error {
	signatures, err := library.SignaturesOf(c.Settings)
	if err != nil {
		return err
	}
	routines, err := library.RoutinesOf(c.Settings)
	if err != nil {
		return err
	}
	k := &typeChecker{
		context: c, operators: operator.In(c), signatures: signatures, routines: routines,
		definitions: map[ir.Name]*ir.Node{}, variables: map[ir.Name]variable{}, functions: map[ir.Name]function{},
	}
	program := typed.AsProgram(root)
	k.defineTypes(program.Types())
	if k.err == nil {
		k.typeOf(program.Body())
	}
	if errors.Is(k.err, errForeignForm) {
		return nil
	}
	return k.err
}

// errForeignForm ends the check at a form that a derived dialect added, whose type cannot be known.
var errForeignForm = errors.New("foreign form")

var (
	intType, stringType = &ir.Node{Op: core.OpIntType}, &ir.Node{Op: core.OpStringType}
	unitType, nilType   = &ir.Node{Op: core.OpUnitType}, &ir.Node{Op: typed.OpNilType}
	// numberTypes are those that operators take and give.
	numberTypes = map[kind.Kind]*ir.Node{kind.Word: intType, kind.F32: {Op: typed.OpF32Type}, kind.F64: {Op: typed.OpF64Type}}
	// bottomType is that of a return, which gives no value to go wrong, and so fits every type.
	bottomType = &ir.Node{Op: typed.OpReturn}
)

type typeChecker struct {
	context    *pass.Context
	operators  *operator.Table
	signatures *library.Signatures
	routines   *library.Routines
	b          ir.Builder

	definitions map[ir.Name]*ir.Node // what each type's name means
	variables   map[ir.Name]variable
	functions   map[ir.Name]function

	surroundings
	// form is the innermost form being checked.
	form *ir.Node
	err  error
}

// surroundings says where the form being checked stands.
type surroundings struct {
	// inRoutine is true in a routine that has joined the program, where no operation is hidden.
	inRoutine bool
	// result is the function's, and nil in the main program.
	result *ir.Node
	// depth counts the functions around the form. Static links lead out as far as the one at depth reach.
	depth, reach int
	inLoop       bool
}

// fail keeps the first error. It gives a type so that checking can go on to its end.
func (k *typeChecker) fail(n *ir.Node, format string, args ...any) *ir.Node {
	if k.err == nil {
		cause := k.context.Broken(n.Span, "in %s: %s%s", treedialect.Excerpt(n), fmt.Sprintf(format, args...), k.builders(n))
		k.err = &pass.Malformed{Cause: cause, Form: n, Builder: n.Rule}
	}
	return bottomType
}

// builders names the rules that built a faulty node and the form that accepted it. One of them is unsound.
func (k *typeChecker) builders(n *ir.Node) (text string) {
	rules := k.context.Rules()
	isKnown := func(n *ir.Node) bool { return n != nil && n.Rule != 0 && int(n.Rule) <= len(rules) }
	if isKnown(n) {
		text = fmt.Sprintf("; the rule %s built it", rules[n.Rule-1])
	}
	if isKnown(k.form) && k.form.Rule != n.Rule {
		text += fmt.Sprintf("; the rule %s built the %s around it", rules[k.form.Rule-1], k.form.Op)
	}
	return text
}

func (k *typeChecker) stopAtForeignForm() *ir.Node {
	if k.err == nil {
		k.err = errForeignForm
	}
	return bottomType
}

func (k *typeChecker) fits(found, want *ir.Node) bool {
	isNilRecord := found.Op == typed.OpNilType && want.Op == core.OpNamed && k.isRecord(core.AsNamed(want).Name())
	return found == bottomType || found.Equal(want) || isNilRecord
}

func (k *typeChecker) want(n, want *ir.Node) {
	found := k.typeOf(n)
	if !k.fits(found, want) {
		k.misfitAt(n, found, "the type is %s, but %s is wanted", found, want)
	}
}

// misfitAt fails at a form whose type is wrong for its place, and keeps that type for blame.
func (k *typeChecker) misfitAt(n, found *ir.Node, format string, args ...any) {
	if k.err == nil {
		k.fail(n, format, args...)
		k.err = &pass.Misfit{Cause: k.err, Found: found}
	}
}

func (k *typeChecker) typeOf(n *ir.Node) *ir.Node {
	outer := k.form
	k.form = n
	found := k.typeOfForm(n)
	k.form = outer
	return found
}

func (k *typeChecker) typeOfForm(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpInt:
		return intType
	case typed.OpConstF32, typed.OpConstF64:
		return numberTypes[k.operators.KindOfForm(n.Op)]
	case core.OpString:
		return stringType
	case core.OpNil:
		return nilType
	case core.OpVar:
		return k.variable(n)
	case core.OpAssign:
		return k.assign(n)
	case core.OpLet:
		for _, declaration := range core.AsLet(n).Declarations() {
			k.declare(declaration)
		}
		return k.typeOf(core.AsLet(n).Body())
	case core.OpSeq:
		last := unitType
		for _, step := range core.AsSeq(n).Steps() {
			last = k.typeOf(step)
		}
		return last
	case typed.OpIf:
		e := typed.AsIf(n)
		k.want(e.Test(), intType)
		k.want(e.Then(), e.Type())
		k.want(e.Else(), e.Type())
		return e.Type()
	case core.OpWhile:
		return k.loop(core.AsWhile(n))
	case core.OpBreak, typed.OpContinue:
		if !k.inLoop {
			k.fail(n, "this is in no loop")
		}
		return unitType
	case typed.OpReturn:
		if k.result == nil {
			return k.fail(n, "this is in no function")
		}
		k.want(typed.AsReturn(n).Value(), k.result)
		return bottomType
	case core.OpCall:
		return k.call(n)
	case typed.OpLibrary:
		return k.operation(n)
	case typed.OpFunctionValue:
		return k.functionValue(n)
	case closures.OpClosure:
		return k.closure(n)
	case typed.OpCallValue:
		return k.callValue(n)
	}
	if core.IsArithmetic(n.Op) || core.IsComparison(n.Op) {
		return k.operator(n)
	}
	o := k.operators.Get(n.Op)
	if o != nil && o.IsInTyped() && len(o.Takes) == len(n.Kids) {
		return k.declaredOperator(n, o)
	}
	return k.typeOfData(n)
}

func (k *typeChecker) declaredOperator(n *ir.Node, o *operator.Operator) *ir.Node {
	for i, wanted := range o.Takes {
		k.want(n.Kids[i], numberTypes[wanted])
	}
	return numberTypes[o.Gives]
}

func (k *typeChecker) loop(while core.While) *ir.Node {
	k.want(while.Test(), intType)
	wasInLoop := k.inLoop
	k.inLoop = true
	k.want(while.Body(), unitType)
	k.inLoop = wasInLoop
	return unitType
}

func (k *typeChecker) assign(n *ir.Node) *ir.Node {
	place := core.AsAssign(n).Place()
	if place.Op == core.OpVar && k.variables[core.AsVar(place).Name()].isFixedArray {
		k.fail(n, "the name of a stack or static array cannot be assigned")
	}
	k.want(core.AsAssign(n).Value(), k.typeOf(place))
	return unitType
}

func (k *typeChecker) operator(n *ir.Node) *ir.Node {
	left := k.typeOf(core.AsArithmetic(n).Left())
	right := k.typeOf(core.AsArithmetic(n).Right())
	if k.fits(left, intType) && k.fits(right, intType) {
		return intType
	}
	// Records, arrays and functions have an identity to compare. Views do not.
	hasIdentity := func(t *ir.Node) bool { return t.Op == core.OpNamed || t.Op == typed.OpFunctionType }
	comparable := hasIdentity(left) && k.fits(right, left) || hasIdentity(right) && k.fits(left, right)
	isEquality := n.Op == core.OpEq || n.Op == core.OpNe
	if !comparable || !isEquality {
		operand, found := core.AsArithmetic(n).Left(), left
		if k.fits(left, intType) || hasIdentity(left) && isEquality {
			operand, found = core.AsArithmetic(n).Right(), right
		}
		k.misfitAt(operand, found, "the operands are of types %s and %s, which %s does not take", left, right, n.Op)
	}
	return intType
}
