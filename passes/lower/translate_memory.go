package lower

import (
	"github.com/nano/nano/internal/engine/rulepass"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// How translate reaches variables, records and arrays. A record is its fields,
// a word each. An array is its length, then its elements. nil is 0.

var (
	lengthRegion = ir.NameOf("length")

	objectTemp, cursorTemp, endTemp = ir.Intern("new"), ir.Intern("cursor"), ir.Intern("end")
)

// place is somewhere that holds a word: a temporary, or else an address in a region.
type place struct {
	temp    ir.Name
	region  ir.Name
	address *ir.Node
}

func (t *translator) load(p place) *ir.Node {
	if p.address == nil {
		return t.temp(p.temp)
	}
	return tree.NewLoading(&t.b, tree.OpLoad, p.region, p.address)
}

func (t *translator) store(p place, value *ir.Node) {
	if p.address == nil {
		t.emit(tree.NewMove(&t.b, p.temp, value))
	} else {
		t.emit(tree.NewStoring(&t.b, tree.OpStore, p.region, p.address, value))
	}
}

// place emits the checks that a variable, a field or an element needs, and gives its place.
func (t *translator) place(n *ir.Node) place {
	switch n.Op {
	case typed.OpField:
		e := typed.AsField(n)
		record := t.hold(t.operand(e.Record()))
		t.check(n, tree.OpNe, record, t.constant(0), nilFault)
		return t.field(record, e.Type(), e.Name())
	case typed.OpIndex:
		e := typed.AsIndex(n)
		array, index := t.operand(e.Array()), t.value(e.Index())
		array = t.holdAcross(array, index)
		index = t.hold(index)
		// Unsigned, a negative index is larger than any length.
		t.check(n, tree.OpUlt, index, tree.NewLoading(t.at(n), tree.OpLoad, lengthRegion, array), indexFault)
		return place{region: e.Type(), address: t.element(array, index)}
	}
	t.at(n)
	return t.variable(core.AsVar(n).Name())
}

func (t *translator) variable(name ir.Name) place {
	switch v := t.variables.Get(name); v.home {
	case typed.OpInFrame:
		return place{region: name, address: t.offset(t.frameOf(v.owner), v.offset)}
	case typed.OpInStatic:
		return place{region: name, address: tree.NewAddress(&t.b, name)}
	default:
		return place{temp: v.temp}
	}
}

// frameOf follows static links to the frame of the current function, or of one around it.
func (t *translator) frameOf(owner *level) *ir.Node {
	if owner == t.level {
		return tree.NewFrame(&t.b)
	}
	frame := t.temp(t.link)
	for v := t.level.parent; v != owner; v = v.parent {
		frame = tree.NewLoading(&t.b, tree.OpLoad, linkRegion, frame)
	}
	return frame
}

func (t *translator) field(record *ir.Node, of, name ir.Name) place {
	slot := t.fields[fieldKey{of, name}]
	return place{region: slot.region, address: t.offset(record, slot.offset)}
}

func (t *translator) element(array, index *ir.Node) *ir.Node {
	if index.Op == tree.OpConst {
		return t.offset(array, (tree.AsConst(index).Value()+1)*target.WordSize)
	}
	scaled := tree.NewArithmetic(&t.b, tree.OpShl, index, t.constant(2))
	return t.offset(tree.NewArithmetic(&t.b, tree.OpAdd, array, scaled), target.WordSize)
}

func (t *translator) offset(base *ir.Node, bytes int32) *ir.Node {
	if bytes == 0 {
		return base
	}
	return tree.NewArithmetic(&t.b, tree.OpAdd, base, t.constant(bytes))
}

// record takes a word even for no fields, so that two empty records differ.
func (t *translator) record(n *ir.Node) *ir.Node {
	e := core.AsRecord(n)
	t.at(n)
	size := t.constant(int32(max(len(e.Inits()), 1)) * target.WordSize)
	record := t.save(objectTemp, t.callLibrary(n, tree.NewCall, allocateRoutine, size))
	for _, init := range e.Inits() {
		value := t.operand(core.AsInit(init).Value())
		t.at(init)
		t.store(t.field(record, e.Type(), core.AsInit(init).Name()), value)
	}
	return record
}

// array fills the elements here and not in the library, so that the stores name their region.
func (t *translator) array(n *ir.Node) *ir.Node {
	e := core.AsArray(n)
	size, init := t.operand(e.Size()), t.value(e.Init())
	size = t.holdAcross(size, init)
	init = t.hold(init)
	t.check(n, tree.OpGe, size, t.constant(0), sizeFault)
	array := t.save(objectTemp, t.callLibrary(n, tree.NewCall, arrayRoutine, size))
	if init.Op == tree.OpConst && tree.AsConst(init).Value() == 0 {
		return array // new memory is zero already
	}
	b, test, body, done := &t.b, t.fresh(testLabel), t.fresh(bodyLabel), t.fresh(doneLabel)
	cursor := t.save(cursorTemp, t.offset(array, target.WordSize))
	end := t.save(endTemp, t.element(array, size))
	t.emit(
		tree.NewLabel(b, test),
		tree.NewBranch(b, tree.NewComparison(b, tree.OpNe, cursor, end), body, done),
		tree.NewLabel(b, body),
		tree.NewStoring(b, tree.OpStore, e.Type(), cursor, init),
		tree.NewMove(b, tree.AsTemp(cursor).Name(), t.offset(cursor, target.WordSize)),
		tree.NewJump(b, test),
		tree.NewLabel(b, done),
	)
	return array
}

// check emits a run-time check whose fault names the position of at.
func (t *translator) check(at *ir.Node, comparison ir.Op, left, right *ir.Node, handler ir.Name) {
	line, column := t.position(at)
	b := t.at(at)
	t.emit(tree.NewCheck(b, tree.NewComparison(b, comparison, left, right), tree.NewFault(b, t.need(handler), line, column)))
}

// save evaluates a value now, into a new temporary.
func (t *translator) save(spelling ir.Symbol, value *ir.Node) *ir.Node {
	name := t.fresh(spelling)
	t.emit(tree.NewMove(t.at(value), name, value))
	return t.temp(name)
}

// hold makes a value cheap and safe to use twice, as long as nothing is assigned in between.
func (t *translator) hold(value *ir.Node) *ir.Node {
	if value.Op == tree.OpTemp || value.Op == tree.OpConst {
		return value
	}
	return t.save(valueTemp, value)
}

// holdAcross is hold for a value that must outlast the evaluation of another, as a does in a[(a := b; 0)].
func (t *translator) holdAcross(value, next *ir.Node) *ir.Node {
	if rulepass.Commutes(next, value) {
		return t.hold(value)
	}
	return t.save(valueTemp, value)
}
