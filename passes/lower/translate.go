package lower

import (
	"cmp"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/prefetch"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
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
//
// Before that it adds the routines that are written in typed, and makes every call direct.
func translate(c *pass.Context, runtime *runtimeLibrary, routines *library.Routines, program *pass.Tree) (*pass.Tree, error) {
	routineNames := linkedFunctions{}
	root := linkRoutines(program.Root, routines, ir.Span{}, routineNames)
	l := layOut(root)
	shared, err := sharedRoutinesFor(c, l.operations, runtime)
	if err != nil {
		return nil, err
	}
	for _, file := range shared {
		root = linkRoutines(root, file, ir.Span{}, routineNames)
		l = layOut(root)
	}
	if l.usesFunctionValues {
		l = layOut(defunctionalize(root))
		// Code that names a static may now be inlined into what runs before the static is set.
		l.hasNilArrays = l.hasNilArrays || l.hasLengthInStatic
	}
	if l.tooLarge != nil {
		return nil, l.sizeError(c.Source)
	}
	if len(l.views) > 0 {
		l.separateArrays(l.levels[0].node)
	}
	runtime, err = runtime.choose(root, l, c.GC)
	if err != nil {
		return nil, err
	}
	functions := make([]*ir.Node, len(l.levels))
	translators := make([]translator, c.Workers())
	err = c.Each(len(l.levels), func(worker, i int) error {
		t := &translators[worker]
		t.layout, t.library, t.source, t.routineNames = l, runtime, c.Source, routineNames
		t.operators = operator.In(c)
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
	root, err = runtime.link(functions, l.data, needs, c.Source.Name)
	if err != nil { // a library lacks the routines for floats mostly because its target has none
		own := tree.NewProgram(new(ir.Builder), functions, nil)
		return nil, cmp.Or(target.RefuseFloats(c, own), err)
	}
	if l.hasNilArrays {
		root = markLengthsNullable(new(ir.Builder), root)
	}
	return &pass.Tree{Root: root}, nil
}

func prepareTranslate(s *pass.Setup) (pass.Step, error) {
	runtime, err := loadRuntime(s)
	if err != nil {
		return nil, err
	}
	routines, err := library.RoutinesOf(s.Settings)
	if err != nil {
		return nil, err
	}
	step := pass.Unary(func(c *pass.Context, t *pass.Tree) (*pass.Tree, error) { return translate(c, runtime, routines, t) })
	return step, verifyRoutines(s, routines)
}

// translator translates one function at a time.
type translator struct {
	*layout
	library      *runtimeLibrary
	operators    *operator.Table
	source       *diag.File
	routineNames linkedFunctions // of the routines that are written in typed
	b            ir.Builder

	level     *level
	link      ir.Name    // the temporary with the static link
	loop      loopLabels // of the innermost loop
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
	t.level = v
	t.lastLocal = 0
	t.code = t.code[:0]
	var params []*ir.Node
	if v.parent == nil {
		t.fillStaticArrays()
		t.effect(typed.AsProgram(v.node).Body())
		t.emit(tree.NewDoCall(t.at(v.node), t.need(exitRoutine), []*ir.Node{t.constant(0)}), tree.NewUnreachable(&t.b))
	} else {
		f := typed.AsFunction(v.node)
		params = t.receive(f.Params())
		t.leave(v.node, f.Body())
	}
	line, column := t.position(v.node)
	return tree.NewFunction(t.at(v.node), v.name, tree.NewAt(&t.b, line, column), params, v.frameSize, t.code)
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
	prefetch.After(n, n.Kids)
	n = t.prelude(n)
	switch n.Op {
	case core.OpInt:
		return tree.NewConst(t.at(n), core.AsInt(n).Value())
	case typed.OpConstF32, typed.OpConstF64:
		return tree.NewFloatConst(t.at(n), n.Op, typed.AsFloatConst(n).Value())
	case core.OpNil, typed.OpNilOf:
		return tree.NewConst(t.at(n), 0)
	case core.OpString:
		return tree.NewAddress(t.at(n), t.strings[core.AsString(n).Value()])
	case core.OpVar:
		return t.variableValue(n)
	case typed.OpField, typed.OpIndex, typed.OpUncheckedField, typed.OpUncheckedIndex:
		return t.load(t.place(n))
	case typed.OpUpcast, typed.OpDowncast:
		return t.operand(typed.AsCast(n).Value())
	case typed.OpNonNil:
		value := t.hold(t.operand(typed.AsNonNil(n).Value()))
		t.check(n, tree.OpNe, value, t.constant(0), t.library.nonNilFault())
		return value
	case typed.OpLength:
		array := t.operand(typed.AsLength(n).Array())
		return t.length(n, array)
	case typed.OpView:
		e := typed.AsView(n)
		return t.uncheckedElement(n, e.Type(), e.Array(), e.Start())
	case typed.OpReturn:
		t.leave(n, typed.AsReturn(n).Value())
		return t.constant(0) // never reached
	case core.OpCall, typed.OpLibrary:
		return t.call(n, tree.NewCall)
	case typed.OpIf:
		k := kindOf(typed.AsIf(n).Type())
		result := t.freshOfKind(resultTemp, k)
		t.choose(n, func(arm *ir.Node) {
			t.deliver(arm, func(value *ir.Node) { t.emit(tree.NewMove(t.at(value), result, t.ofKind(k, value))) })
		})
		return tree.NewTemp(t.at(n), result)
	case core.OpRecord:
		return t.record(n)
	case core.OpArray:
		return t.array(n)
	}
	if !core.IsArithmetic(n.Op) && !core.IsComparison(n.Op) {
		return t.declaredOperator(n)
	}
	return t.operator(n)
}

// deliver hands an expression's value on in each arm of an if, so that the arms need no temporary to meet in.
func (t *translator) deliver(n *ir.Node, take func(value *ir.Node)) {
	n = t.prelude(n)
	switch n.Op {
	case typed.OpIf:
		t.choose(n, func(arm *ir.Node) { t.deliver(arm, take) })
	case typed.OpReturn:
		t.effect(n)
	default:
		take(t.operand(n))
	}
}

// operator translates arithmetic and comparisons, which core and tree spell alike.
func (t *translator) operator(n *ir.Node) *ir.Node {
	e := core.AsArithmetic(n)
	left := t.operand(e.Left())
	right := t.value(e.Right())
	divides := n.Op == core.OpDiv || n.Op == core.OpRem
	mayBeZero := right.Op != tree.OpConst || isZero(right)
	if divides && mayBeZero {
		start := len(t.code)
		divisor := t.hold(right)
		t.check(n, tree.OpNe, divisor, t.constant(0), divisionFault)
		right = tree.NewEseq(&t.b, tree.NewSeq(&t.b, t.code[start:]), divisor)
		t.code = t.code[:start]
	}
	return tree.NewArithmetic(t.at(n), n.Op, left, right)
}

func (t *translator) position(n *ir.Node) (line, column int32) {
	if t.level.parent != nil {
		routine, isRoutine := t.routineNames[typed.AsFunction(t.level.node).Name()]
		if isRoutine && !routine.isPlaced {
			return 0, 0 // it serves all its calls, and so is nowhere in the source
		}
	}
	p := t.source.Position(n.Span.Start)
	return int32(p.Line), int32(p.Column)
}

// at makes new nodes take the position of n.
func (t *translator) at(n *ir.Node) *ir.Builder { return t.b.From(n) }

func (t *translator) emit(statements ...*ir.Node) { t.code = append(t.code, statements...) }

func (t *translator) constant(value int32) *ir.Node { return tree.NewConst(&t.b, value) }

// isZero is true of a constant with no bit set, and so not of -0.0.
func isZero(n *ir.Node) bool {
	bits, isConstant := operator.ConstantBits(n)
	return isConstant && bits == 0
}

func (t *translator) temp(name ir.Name) *ir.Node { return tree.NewTemp(&t.b, name) }

func (t *translator) fresh(spelling ir.Symbol) ir.Name {
	t.lastLocal++
	return ir.Name{Symbol: spelling, ID: t.lastLocal}
}
