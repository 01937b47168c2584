package lower

import (
	"github.com/nano/nano/internal/engine/rulepass"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// How translate reaches variables and records. A record is its fields, inherited ones first. nil is 0.

var objectTemp = ir.Intern("new")

// place is somewhere that holds a value: a temporary, or else an address in a region.
type place struct {
	kind    kind.Kind
	temp    ir.Name
	region  ir.Name
	address *ir.Node
}

func (t *translator) load(p place) *ir.Node {
	if p.address == nil {
		return t.temp(p.temp)
	}
	return tree.NewLoading(&t.b, operator.FormsOf(p.kind).Load, p.region, p.address)
}

func (t *translator) store(p place, value *ir.Node) {
	value = t.ofKind(p.kind, value)
	if p.address == nil {
		t.emit(tree.NewMove(&t.b, p.temp, value))
	} else {
		t.emit(tree.NewStoring(&t.b, operator.FormsOf(p.kind).Store, p.region, p.address, value))
	}
}

// place emits the checks that a variable, a field or an element needs, and gives its place.
func (t *translator) place(n *ir.Node) place {
	switch n.Op {
	case typed.OpField:
		e := typed.AsField(n)
		record := t.hold(t.operand(e.Record()))
		t.check(n, tree.OpNe, record, t.constant(0), nilFault)
		return t.field(record, t.records[e.Type()].find(e.Name()))
	case typed.OpUncheckedField:
		e := typed.AsUncheckedField(n)
		record := t.operand(e.Record())
		t.at(n)
		return t.field(record, t.records[e.Type()].find(e.Name()))
	case typed.OpIndex:
		return t.checkedElement(n)
	case typed.OpUncheckedIndex:
		e := typed.AsUncheckedIndex(n)
		address := t.uncheckedElement(n, e.Type(), e.Array(), e.Index())
		return place{kind: kindOf(t.elementOf(e.Type())), region: t.regionOfElements(e.Array(), e.Type()), address: address}
	}
	t.at(n)
	return t.variable(core.AsVar(n).Name())
}

// variableValue reads a variable. The value of a stack or static array is its address.
func (t *translator) variableValue(n *ir.Node) *ir.Node {
	p := t.place(n)
	if t.variables.Get(core.AsVar(n).Name()).isArray {
		return p.address
	}
	return t.load(p)
}

func (t *translator) variable(name ir.Name) place {
	v := t.variables.Get(name)
	switch v.home {
	case typed.OpInFrame:
		return place{kind: v.kind, region: name, address: t.offset(t.frameOf(v.owner), v.offset)}
	case typed.OpInStatic:
		return place{kind: v.kind, region: name, address: tree.NewAddress(&t.b, name)}
	default:
		return place{kind: v.kind, temp: v.temp}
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

func (t *translator) field(record *ir.Node, f field) place {
	return place{kind: kindOf(f.of), region: f.region, address: t.offset(record, f.offset)}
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
	record := t.save(objectTemp, t.allocateRecord(n))
	for i, init := range e.Inits() {
		value := t.operand(core.AsInit(init).Value())
		t.at(init)
		t.store(t.field(record, t.records[e.Type()][i]), value)
	}
	return record
}

// check emits a run-time check whose fault names the position of at.
func (t *translator) check(at *ir.Node, comparison ir.Op, left, right *ir.Node, handler ir.Name) {
	line, column := t.position(at)
	b := t.at(at)
	t.emit(tree.NewCheck(b, tree.NewComparison(b, comparison, left, right), tree.NewFault(b, t.need(handler), line, column)))
}

// save evaluates a value now, into a new temporary.
func (t *translator) save(spelling ir.Symbol, value *ir.Node) *ir.Node {
	name := t.freshOfKind(spelling, t.operators.KindOf(value))
	t.emit(tree.NewMove(t.at(value), name, value))
	return t.temp(name)
}

// hold makes a value cheap and safe to use twice, as long as nothing is assigned in between.
func (t *translator) hold(value *ir.Node) *ir.Node {
	if value.Op == tree.OpTemp || value.Op == tree.OpConst || tree.IsFloatConst(value.Op) {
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
