package lower

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// translate, from typed to tree, turns a program into words, memory and jumps (Appel, chapter 7).
//
//	(field point.1 (var p.2) y)
//	(eseq (check (ne (temp p.1) (const 0)) (fault rt.nil_record 3 9))
//	      (load point/y.1 (add (temp p.1) (const 4))))
//
// An expression is translated for what its place needs of it: its value, its
// effect alone, or a branch on it. These are the book's Ex, Nx and Cx.
func translate(c *pass.Context, library *runtimeLibrary, program *pass.Tree) (*pass.Tree, error) {
	l := layOut(program.Root)
	functions, translators := make([]*ir.Node, len(l.levels)), make([]translator, c.Workers())
	err := c.Each(len(l.levels), func(worker, i int) error {
		t := &translators[worker]
		t.layout, t.library, t.source = l, library, c.Source
		functions[i] = t.function(l.levels[i])
		return nil
	})
	if err != nil {
		return nil, err
	}
	var needs []ir.Name
	for _, v := range l.levels {
		needs = append(needs, v.needs...)
	}
	root, err := library.link(functions, l.data, needs, c.Source.Name)
	return &pass.Tree{Root: root}, err
}

func prepareTranslate(s *pass.Setup) (pass.Step, error) {
	library, err := loadRuntime(s)
	return pass.Unary(func(c *pass.Context, t *pass.Tree) (*pass.Tree, error) { return translate(c, library, t) }), err
}

// translator translates one function at a time.
type translator struct {
	*layout
	library *runtimeLibrary
	source  *diag.File
	b       ir.Builder

	level     *level
	link      ir.Name    // the temporary with the static link
	loopExit  ir.Name    // where break goes
	lastLocal int32      // the number of the latest temporary or label
	code      []*ir.Node // the statements so far
}

// The spellings of what translate makes up.
var (
	mainName   = ir.NameOf("main")
	linkRegion = ir.NameOf("link")

	linkTemp, valueTemp, resultTemp = ir.Intern("link"), ir.Intern("t"), ir.Intern("result")
	thenLabel, elseLabel, joinLabel = ir.Intern("then"), ir.Intern("else"), ir.Intern("join")
	testLabel, bodyLabel, doneLabel = ir.Intern("test"), ir.Intern("body"), ir.Intern("done")
)

func (t *translator) function(v *level) *ir.Node {
	t.level, t.lastLocal, t.code = v, 0, t.code[:0]
	name, params := mainName, []*ir.Node(nil)
	if v.parent == nil {
		t.effect(typed.AsProgram(v.node).Body())
		t.emit(tree.NewDoCall(t.at(v.node), t.need(exitRoutine), []*ir.Node{t.constant(0)}), tree.NewUnreachable(&t.b))
	} else {
		f := typed.AsFunction(v.node)
		name, params = f.Name(), t.receive(f.Params())
		if f.Result().Op == core.OpUnitType {
			t.effect(f.Body())
			t.emit(tree.NewLeave(t.at(v.node)))
		} else {
			t.deliver(f.Body(), func(value *ir.Node) { t.emit(tree.NewReturn(t.at(value), value)) })
		}
	}
	line, column := t.position(v.node)
	return tree.NewFunction(t.at(v.node), name, tree.NewAt(&t.b, line, column), params, v.frameSize, t.code)
}

// receive names the incoming arguments, and stores those that live in memory.
func (t *translator) receive(params []*ir.Node) (incoming []*ir.Node) {
	if b := t.at(t.level.node); t.level.linked {
		t.link = t.fresh(linkTemp)
		incoming = append(incoming, b.Local(t.link))
		if t.level.savesLink {
			t.emit(tree.NewStoring(b, tree.OpStore, linkRegion, tree.NewFrame(b), t.temp(t.link)))
		}
	}
	for _, param := range params {
		name := typed.AsParam(param).Name()
		v := t.variables.Get(name)
		v.temp = t.fresh(name.Symbol)
		incoming = append(incoming, t.at(param).Local(v.temp))
		if v.home != typed.OpInRegister {
			t.store(t.variable(name), t.temp(v.temp))
		}
	}
	return incoming
}

// value translates an expression that has a value.
func (t *translator) value(n *ir.Node) *ir.Node {
	start := len(t.code)
	value := t.operand(n)
	if len(t.code) == start {
		return value
	}
	effect := t.code[start]
	if len(t.code) > start+1 {
		effect = tree.NewSeq(t.at(n), t.code[start:])
	}
	t.code = t.code[:start]
	return tree.NewEseq(t.at(n), effect, value)
}

// operand is value, but emits the statements that must come first. It suits
// an expression that nothing still unevaluated stands to the left of.
func (t *translator) operand(n *ir.Node) *ir.Node {
	switch n = t.prelude(n); n.Op {
	case core.OpInt:
		return tree.NewConst(t.at(n), core.AsInt(n).Value())
	case core.OpNil:
		return tree.NewConst(t.at(n), 0)
	case core.OpString:
		return tree.NewAddress(t.at(n), t.strings[core.AsString(n).Value()])
	case core.OpVar, typed.OpField, typed.OpIndex:
		return t.load(t.place(n))
	case core.OpCall, typed.OpLibrary:
		return t.call(n, tree.NewCall)
	case typed.OpIf:
		result := t.fresh(resultTemp)
		t.choose(n, func(arm *ir.Node) {
			t.deliver(arm, func(value *ir.Node) { t.emit(tree.NewMove(t.at(value), result, value)) })
		})
		return tree.NewTemp(t.at(n), result)
	case core.OpRecord:
		return t.record(n)
	case core.OpArray:
		return t.array(n)
	}
	return t.operator(n)
}

// deliver hands an expression's value on in each arm of an if, so that the arms need no temporary to meet in.
func (t *translator) deliver(n *ir.Node, take func(value *ir.Node)) {
	if n = t.prelude(n); n.Op == typed.OpIf {
		t.choose(n, func(arm *ir.Node) { t.deliver(arm, take) })
	} else {
		take(t.operand(n))
	}
}

// prelude emits the declarations and the leading steps of a let or a seq, and gives what is left.
func (t *translator) prelude(n *ir.Node) *ir.Node {
	for {
		switch {
		case n.Op == core.OpLet:
			for _, declaration := range core.AsLet(n).Declarations() {
				t.declare(declaration)
			}
			n = core.AsLet(n).Body()
		case n.Op == core.OpSeq && len(core.AsSeq(n).Steps()) > 0:
			steps := core.AsSeq(n).Steps()
			for _, step := range steps[:len(steps)-1] {
				t.effect(step)
			}
			n = steps[len(steps)-1]
		default:
			return n
		}
	}
}

// declare has nothing to do for functions, which are levels of their own.
func (t *translator) declare(declaration *ir.Node) {
	if declaration.Op != typed.OpVariable {
		return
	}
	d := typed.AsVariable(declaration)
	if v := t.variables.Get(d.Name()); v.home == typed.OpInRegister {
		v.temp = t.fresh(d.Name().Symbol)
	}
	t.assignVariable(declaration, d.Name(), d.Init())
}

func (t *translator) assignVariable(at *ir.Node, name ir.Name, n *ir.Node) {
	if t.variables.Get(name).unit {
		t.effect(n)
		return
	}
	value := t.operand(n)
	t.at(at)
	t.store(t.variable(name), value)
}

// effect translates an expression whose value, if it has one, is not wanted.
func (t *translator) effect(n *ir.Node) {
	switch n = t.prelude(n); n.Op {
	case core.OpSeq, core.OpVar, core.OpInt, core.OpNil, core.OpString:
	case core.OpAssign:
		target, value := core.AsAssign(n).Place(), core.AsAssign(n).Value()
		if target.Op == core.OpVar {
			t.assignVariable(n, core.AsVar(target).Name(), value)
			break
		}
		place, word := t.place(target), t.value(value)
		t.at(n)
		t.store(place, word)
	case core.OpCall, typed.OpLibrary:
		t.emit(t.call(n, tree.NewDoCall))
	case typed.OpIf:
		t.choose(n, t.effect)
	case core.OpWhile:
		t.loop(n)
	case core.OpBreak:
		t.emit(tree.NewJump(t.at(n), t.loopExit))
	default:
		value := t.operand(n)
		t.emit(tree.NewDo(t.at(n), value))
	}
}

// operator translates arithmetic and comparisons, which core and tree spell alike.
func (t *translator) operator(n *ir.Node) *ir.Node {
	e := core.AsArithmetic(n)
	left, right := t.operand(e.Left()), t.value(e.Right())
	if (n.Op == core.OpDiv || n.Op == core.OpRem) && (right.Op != tree.OpConst || tree.AsConst(right).Value() == 0) {
		start := len(t.code)
		divisor := t.hold(right)
		t.check(n, tree.OpNe, divisor, t.constant(0), divisionFault)
		right, t.code = tree.NewEseq(&t.b, tree.NewSeq(&t.b, t.code[start:]), divisor), t.code[:start]
	}
	return tree.NewArithmetic(t.at(n), n.Op, left, right)
}

// callForm builds a call, or a do-call.
type callForm func(b *ir.Builder, callee ir.Name, args []*ir.Node) *ir.Node

// call translates a call of a function or of the library.
func (t *translator) call(n *ir.Node, build callForm) *ir.Node {
	var args []*ir.Node
	add := func(operands []*ir.Node) {
		for _, operand := range operands {
			args = append(args, t.value(operand))
		}
	}
	if n.Op == typed.OpLibrary {
		add(typed.AsLibrary(n).Args())
		return t.callLibrary(n, build, t.library.routineFor(typed.AsLibrary(n).Operation()), args...)
	}
	callee := core.AsCall(n).Callee()
	if v := t.functions.Get(callee); v.linked {
		t.at(n)
		args = append(args, t.frameOf(v.parent))
	}
	add(core.AsCall(n).Args())
	return build(t.at(n), callee, args)
}

// callLibrary passes the call's position too, if the routine can fault and so asks for it.
func (t *translator) callLibrary(at *ir.Node, build callForm, routine ir.Name, args ...*ir.Node) *ir.Node {
	if t.at(at); t.library.wantsPosition(routine) {
		line, column := t.position(at)
		args = append(args, t.constant(line), t.constant(column))
	}
	return build(&t.b, t.need(routine), args)
}

// need notes a routine for linking.
func (t *translator) need(routine ir.Name) ir.Name {
	if !slices.Contains(t.level.needs, routine) {
		t.level.needs = append(t.level.needs, routine)
	}
	return routine
}

func (t *translator) position(n *ir.Node) (line, column int32) {
	p := t.source.Position(n.Span.Start)
	return int32(p.Line), int32(p.Column)
}

// at makes new nodes take the position of n.
func (t *translator) at(n *ir.Node) *ir.Builder { return t.b.From(n) }

func (t *translator) emit(statements ...*ir.Node) { t.code = append(t.code, statements...) }

func (t *translator) constant(value int32) *ir.Node { return tree.NewConst(&t.b, value) }

func (t *translator) temp(name ir.Name) *ir.Node { return tree.NewTemp(&t.b, name) }

func (t *translator) fresh(spelling ir.Symbol) ir.Name {
	t.lastLocal++
	return ir.Name{Symbol: spelling, ID: t.lastLocal}
}
