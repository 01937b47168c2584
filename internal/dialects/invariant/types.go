package invariant

import (
	"cmp"
	"errors"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// typesAgree checks that the types written in a typed program are those that
// its parts have, and that no function uses another's register variable.
// It relies on names being bound. Types are compared as they are written.
func typesAgree(c *pass.Context, root *ir.Node) error {
	signatures, err := library.SignaturesOf(c.Settings)
	if err != nil {
		return err
	}
	k := &typing{context: c, signatures: signatures, declarations: map[ir.Name]*ir.Node{}, owners: map[ir.Name]*ir.Node{}}
	root.Walk(func(n *ir.Node) bool {
		if n.Op == core.OpType || n.Op == typed.OpFunction {
			k.declarations[n.Subject().Name()] = n
		}
		return true
	})
	if k.typeOf(typed.AsProgram(root).Body()); errors.Is(k.err, errForeignForm) {
		return nil
	}
	return k.err
}

// errForeignForm ends the check at a form that a derived dialect added, whose type cannot be known.
var errForeignForm = errors.New("foreign form")

var (
	intType, stringType = &ir.Node{Op: core.OpIntType}, &ir.Node{Op: core.OpStringType}
	unitType, nilType   = &ir.Node{Op: core.OpUnitType}, &ir.Node{Op: typed.OpNilType}
)

type typing struct {
	context    *pass.Context
	signatures *library.Signatures
	b          ir.Builder
	// declarations gives the definition of a type or a function, and the type of a variable.
	declarations map[ir.Name]*ir.Node
	owners       map[ir.Name]*ir.Node // of the variables in registers; nil stands for the main program
	function     *ir.Node
	err          error
}

func (k *typing) fail(n *ir.Node, format string, args ...any) *ir.Node {
	if k.err == nil {
		k.err = k.context.Broken(n.Span, "in %s: "+format, append([]any{treedialect.Excerpt(n)}, args...)...)
	}
	return unitType
}

func (k *typing) fits(found, want *ir.Node) bool {
	return found.Equal(want) || found.Op == typed.OpNilType && want.Op == core.OpNamed && k.meaning(want.Subject().Name()).Op == core.OpRecordType
}

func (k *typing) want(n, want *ir.Node) {
	if found := k.typeOf(n); !k.fits(found, want) {
		k.fail(n, "the type is %s, but %s is wanted", found, want)
	}
}

func (k *typing) meaning(name ir.Name) *ir.Node {
	if d := k.declarations[name]; d != nil && d.Op == core.OpType {
		return core.AsType(d).Meaning()
	}
	return unitType
}

func (k *typing) typeOf(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpInt:
		return intType
	case core.OpString:
		return stringType
	case core.OpNil:
		return nilType
	case core.OpVar:
		name := core.AsVar(n).Name()
		if owner, ok := k.owners[name]; ok && owner != k.function {
			k.fail(n, "the variable is in a register of another function")
		}
		return k.declarations[name]
	case typed.OpField, typed.OpIndex, core.OpRecord, core.OpArray:
		return k.data(n)
	case core.OpAssign:
		k.want(core.AsAssign(n).Value(), k.typeOf(core.AsAssign(n).Place()))
	case core.OpCall:
		return k.call(n)
	case typed.OpLibrary:
		return k.operation(n)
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
		k.want(core.AsWhile(n).Test(), intType)
		k.want(core.AsWhile(n).Body(), unitType)
	case core.OpLet:
		for _, d := range core.AsLet(n).Declarations() {
			k.declare(d)
		}
		return k.typeOf(core.AsLet(n).Body())
	case core.OpBreak:
	default:
		return k.operator(n)
	}
	return unitType
}

func (k *typing) operator(n *ir.Node) *ir.Node {
	if !core.IsArithmetic(n.Op) && !core.IsComparison(n.Op) {
		k.err = cmp.Or(k.err, errForeignForm)
		return unitType
	}
	left, right := k.typeOf(core.AsArithmetic(n).Left()), k.typeOf(core.AsArithmetic(n).Right())
	integers := left.Op == core.OpIntType && right.Op == core.OpIntType
	references := left.Op == core.OpNamed && k.fits(right, left) || right.Op == core.OpNamed && k.fits(left, right)
	if !integers && (!references || n.Op != core.OpEq && n.Op != core.OpNe) {
		k.fail(n, "the operands are of types %s and %s", left, right)
	}
	return intType
}

func (k *typing) declare(d *ir.Node) {
	house := func(name ir.Name, of, home *ir.Node) {
		if k.declarations[name] = of; home.Op == typed.OpInRegister {
			k.owners[name] = k.function
		}
	}
	if d.Op == typed.OpVariable {
		v := typed.AsVariable(d)
		k.want(v.Init(), v.Type())
		house(v.Name(), v.Type(), v.Home())
		return
	}
	outer := k.function
	for _, k.function = range core.AsFunctions(d).Members() {
		f := typed.AsFunction(k.function)
		for _, param := range f.Params() {
			house(typed.AsParam(param).Name(), typed.AsParam(param).Type(), typed.AsParam(param).Home())
		}
		k.want(f.Body(), f.Result())
	}
	k.function = outer
}

func (k *typing) call(n *ir.Node) *ir.Node {
	callee, args := typed.AsFunction(k.declarations[core.AsCall(n).Callee()]), core.AsCall(n).Args()
	if len(args) != len(callee.Params()) {
		return k.fail(n, "the function has %d parameters", len(callee.Params()))
	}
	for i, param := range callee.Params() {
		k.want(args[i], typed.AsParam(param).Type())
	}
	return callee.Result()
}

var basicTypes = map[string]*ir.Node{"int": intType, "string": stringType, "unit": unitType}

func (k *typing) operation(n *ir.Node) *ir.Node {
	e := typed.AsLibrary(n)
	switch f, ok := k.signatures.Operations.Get(e.Operation().String()); {
	case !ok:
		return k.fail(n, "the run-time library has no operation %s", e.Operation())
	case len(e.Args()) != len(f.Takes) || !e.Result().Equal(basicTypes[f.Gives.Value]):
		return k.fail(n, "the operation takes %s and gives %s", diag.Count(len(f.Takes), "argument"), f.Gives.Value)
	default:
		for i, arg := range e.Args() {
			k.want(arg, basicTypes[f.Takes[i].Value])
		}
		return e.Result()
	}
}

// data types the forms that name a record or an array type.
func (k *typing) data(n *ir.Node) *ir.Node {
	name := n.Subject().Name()
	own, meaning := core.NewNamed(&k.b, name), k.meaning(name)
	switch isArray := meaning.Op == core.OpArrayType; {
	case n.Op == typed.OpIndex && isArray:
		k.want(typed.AsIndex(n).Array(), own)
		k.want(typed.AsIndex(n).Index(), intType)
		return core.AsArrayType(meaning).Element()
	case n.Op == core.OpArray && isArray:
		k.want(core.AsArray(n).Size(), intType)
		k.want(core.AsArray(n).Init(), core.AsArrayType(meaning).Element())
		return own
	case n.Op == typed.OpField && meaning.Op == core.OpRecordType:
		k.want(typed.AsField(n).Record(), own)
		for _, member := range core.AsRecordType(meaning).Fields() {
			if core.AsMember(member).Name() == typed.AsField(n).Name() {
				return core.AsMember(member).Type()
			}
		}
	case n.Op == core.OpRecord && meaning.Op == core.OpRecordType:
		if slices.EqualFunc(core.AsRecord(n).Inits(), core.AsRecordType(meaning).Fields(), func(init, member *ir.Node) bool {
			k.want(core.AsInit(init).Value(), core.AsMember(member).Type())
			return core.AsInit(init).Name() == core.AsMember(member).Name()
		}) {
			return own
		}
	}
	return k.fail(n, "this does not fit the type %s, which is %s", name, treedialect.Excerpt(meaning))
}
