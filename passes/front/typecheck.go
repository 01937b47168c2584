package front

import (
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// typecheck, from bound to typed, checks a program's types and writes down those that matter later.
//
//	(lt (field (var p.2) name) (string "m"))
//	(lt (library compare-strings (int-type) [(field person.1 (var p.2) name) (string "m")]) (int 0))
//
// It puts every variable in its function's frame, which is always right. escape then frees most of them.
func typecheck(c *pass.Context, signatures *signatures, program *pass.Tree) (*pass.Tree, error) {
	k := &checker{mistakes: mistakes{source: c.Source}, signatures: signatures}
	body, _ := k.check(core.AsProgram(program.Root).Body())
	return &pass.Tree{Root: typed.NewProgram(k.b.From(program.Root), k.definitions, body)}, k.list.Err()
}

func prepareTypecheck(s *pass.Setup) (pass.Step, error) {
	signatures, err := loadSignatures(s.Settings)
	return pass.Unary(func(c *pass.Context, t *pass.Tree) (*pass.Tree, error) { return typecheck(c, signatures, t) }), err
}

type checker struct {
	mistakes
	*signatures
	b ir.Builder

	types     ir.Table[*dataType] // what a type's name means, or what type a variable has
	constant  ir.Table[bool]
	functions ir.Table[*signature]
	following ir.Table[bool] // the aliases on the way to the one being defined

	definitions []*ir.Node
}

func (k *checker) fail(at *ir.Node, format string, args ...any) *dataType {
	k.errorf(at, diag.Type, format, args...)
	return brokenType
}

// check gives an expression as typed has it, and its type.
func (k *checker) check(n *ir.Node) (*ir.Node, *dataType) {
	switch n.Op {
	case core.OpInt:
		return n, intType
	case core.OpString:
		return n, stringType
	case core.OpNil:
		return n, nilType
	case core.OpBreak:
		return n, unitType
	case core.OpVar:
		return n, k.types.Get(core.AsVar(n).Name())
	case core.OpField:
		return k.field(n)
	case core.OpIndex:
		return k.index(n)
	case core.OpAssign:
		return k.assign(n), unitType
	case core.OpCall:
		return k.call(n)
	case core.OpPrimitive:
		return k.primitive(n)
	case core.OpSeq:
		last := unitType
		return k.b.Map(n, func(step *ir.Node) (checked *ir.Node) {
			checked, last = k.check(step)
			return checked
		}), last
	case core.OpIf:
		return k.conditional(n)
	case core.OpWhile:
		test := k.want(core.AsWhile(n).Test(), intType, "as the test")
		body := k.want(core.AsWhile(n).Body(), unitType, "from the body of a loop")
		return core.NewWhile(k.b.From(n), test, body), unitType
	case core.OpLet:
		return k.let(n)
	case core.OpRecord:
		return k.record(n)
	case core.OpArray:
		return k.array(n)
	case core.OpExpect:
		t := k.stated(core.AsExpect(n).Type())
		return k.want(core.AsExpect(n).Value(), t, "here"), t
	}
	return k.operator(n), intType
}

// want checks an expression that must have a certain type. The role completes "expected an int ...".
func (k *checker) want(n *ir.Node, want *dataType, role string) *ir.Node {
	checked, found := k.check(n)
	if !found.fits(want) {
		k.mismatch(n, want, found, role)
	}
	return checked
}

func (k *checker) mismatch(n *ir.Node, want, found *dataType, role string) mistake {
	e := k.errorf(valueOf(n), diag.Type, "expected %s %s, but found %s", want, role, found)
	if want.String() == found.String() {
		e.hint("two declarations make two types, even with the same name and parts")
	}
	return e
}

// valueOf finds the part of a long expression that gives its value.
func valueOf(n *ir.Node) *ir.Node {
	for {
		switch {
		case n.Op == core.OpLet:
			n = core.AsLet(n).Body()
		case n.Op == core.OpSeq && len(core.AsSeq(n).Steps()) > 0:
			steps := core.AsSeq(n).Steps()
			n = steps[len(steps)-1]
		default:
			return n
		}
	}
}

func (k *checker) conditional(n *ir.Node) (*ir.Node, *dataType) {
	e := core.AsIf(n)
	test := k.want(e.Test(), intType, "as the test")
	then, thenType := k.check(e.Then())
	otherwise, elseType := k.check(e.Else())
	t := join(thenType, elseType)
	if t == nil {
		k.mismatch(e.Else(), thenType, elseType, "as in the other branch").also(valueOf(e.Then()).Span, "the other branch is here")
		t = brokenType
	}
	return typed.NewIf(k.b.From(n), t.spell(&k.b), test, then, otherwise), t
}

func (k *checker) assign(n *ir.Node) *ir.Node {
	e := core.AsAssign(n)
	place, t := k.check(e.Place())
	if place.Op == core.OpVar && k.constant.Get(core.AsVar(place).Name()) {
		k.fail(place, "%s cannot be assigned, as it is a constant or the index of a loop", core.AsVar(place).Name().Symbol)
	}
	value := k.want(e.Value(), t, "to assign")
	if place == e.Place() && value == e.Value() {
		return n
	}
	return core.NewAssign(k.b.From(n), place, value)
}

func (k *checker) let(n *ir.Node) (*ir.Node, *dataType) {
	var declarations []*ir.Node
	for _, d := range core.AsLet(n).Declarations() {
		switch d.Op {
		case core.OpTypes:
			k.defineTypes(core.AsTypes(d).Members())
		case core.OpFunctions:
			for _, f := range core.AsFunctions(d).Members() {
				k.declareFunction(f)
			}
			declarations = append(declarations, k.b.Map(d, k.function))
		case core.OpConstant:
			v := core.AsConstant(d)
			k.constant.Set(v.Name(), true)
			declarations = append(declarations, k.variable(d, v.Name(), v.Type(), v.Init()))
		default:
			v := core.AsVariable(d)
			declarations = append(declarations, k.variable(d, v.Name(), v.Type(), v.Init()))
		}
	}
	body, t := k.check(core.AsLet(n).Body())
	return core.NewLet(k.b.From(n), declarations, body), t
}

func (k *checker) variable(n *ir.Node, name ir.Name, declared, init *ir.Node) *ir.Node {
	t := k.meaning(declared)
	if t != nil {
		init = k.want(init, t, "here")
	} else if init, t = k.check(init); t == nilType {
		t = k.fail(nameIn(n), "nil does not say which record type %s has; declare its type", name.Symbol)
	}
	k.types.Set(name, t)
	b := k.b.From(n)
	return typed.NewVariable(b, name, t.spell(b), typed.NewInFrame(b), init)
}
