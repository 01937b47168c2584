package lower

import (
	"math/bits"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
	"github.com/nano/nano/ir/dialects/typed"
)

// How translate reaches arrays. An array on the heap is its length, then its elements.
// A stack or static array is just its elements, and a view is the address of its first.

var (
	lengthRegion, nullableLengthRegion = ir.NameOf("length"), ir.NameOf("nullable-length")

	cursorTemp, endTemp = ir.Intern("cursor"), ir.Intern("end")
)

func (t *translator) length(at, array *ir.Node) *ir.Node {
	return tree.NewLoading(t.at(at), tree.OpLoad, lengthRegion, array)
}

// markLengthsNullable renames the region of lengths, in the library too. That tells
// the optimiser that an array may be nil, so that it loads no length ahead of a test for nil.
func markLengthsNullable(b *ir.Builder, n *ir.Node) *ir.Node {
	n = b.Map(n, func(kid *ir.Node) *ir.Node { return markLengthsNullable(b, kid) })
	isAccess := tree.IsLoading(n.Op) || tree.IsStoring(n.Op)
	if isAccess && n.Subject().Name() == lengthRegion {
		return b.WithSubject(n, nullableLengthRegion)
	}
	return n
}

func (t *translator) checkedElement(n *ir.Node) place {
	e := typed.AsIndex(n)
	array := t.operand(e.Array())
	index := t.value(e.Index())
	array = t.holdAcross(array, index)
	index = t.hold(index)
	// Unsigned, a negative index is larger than any length.
	t.check(n, tree.OpUlt, index, t.length(n, array), indexFault)
	k := kindOf(t.elementOfNamed(e.Type()))
	return place{kind: k, region: t.regionOfNamed(e.Type()), address: t.element(array, index, k, target.WordSize)}
}

// uncheckedElement gives the address of an element of an array or a view.
func (t *translator) uncheckedElement(at, arrayType, array, index *ir.Node) *ir.Node {
	array = t.operand(array)
	index = t.value(index)
	t.at(at)
	k := kindOf(t.elementOf(arrayType))
	if arrayType.Op == typed.OpViewType {
		return t.element(array, index, k, 0)
	}
	return t.element(array, index, k, target.WordSize)
}

// element gives the address of an element, where header bytes come before the first.
func (t *translator) element(array, index *ir.Node, k kind.Kind, header int32) *ir.Node {
	if index.Op == tree.OpConst {
		return t.offset(array, header+tree.AsConst(index).Value()*k.Size())
	}
	shift := bits.TrailingZeros32(uint32(k.Size()))
	scaled := tree.NewArithmetic(&t.b, tree.OpShl, index, t.constant(int32(shift)))
	return t.offset(tree.NewArithmetic(&t.b, tree.OpAdd, array, scaled), header)
}

// array fills the elements here and not in the library, so that the stores name their region.
func (t *translator) array(n *ir.Node) *ir.Node {
	e := core.AsArray(n)
	size := t.operand(e.Size())
	k := kindOf(t.elementOfNamed(e.Type()))
	init := t.ofKind(k, t.value(e.Init()))
	size = t.holdAcross(size, init)
	init = t.hold(init)
	t.check(n, tree.OpGe, size, t.constant(0), sizeFault)
	array := t.save(objectTemp, t.allocateArray(n, size, k))
	if !isZero(init) { // new memory is zero already
		t.fill(t.regionOfNamed(e.Type()), t.offset(array, target.WordSize), t.element(array, size, k, target.WordSize), init)
	}
	return array
}

// fill emits a loop that stores a value in each element from one address up to another.
func (t *translator) fill(region ir.Name, from, to, value *ir.Node) {
	test, body, done := t.fresh(testLabel), t.fresh(bodyLabel), t.fresh(doneLabel)
	cursor := t.save(cursorTemp, from)
	end := t.save(endTemp, to)
	k := t.operators.KindOf(value)
	b := &t.b
	t.emit(
		tree.NewLabel(b, test),
		tree.NewBranch(b, tree.NewComparison(b, tree.OpNe, cursor, end), body, done),
		tree.NewLabel(b, body),
		tree.NewStoring(b, operator.FormsOf(k).Store, region, cursor, value),
		tree.NewMove(b, tree.AsTemp(cursor).Name(), t.offset(cursor, k.Size())),
		tree.NewJump(b, test),
		tree.NewLabel(b, done),
	)
}

// fillStaticArrays stores their entries as the program starts. So the data holds only zeros, which take no space.
func (t *translator) fillStaticArrays() {
	for _, n := range t.staticArrays {
		t.fillFixedArray(n)
	}
}

// fillFixedArray gives a stack or static array its contents.
func (t *translator) fillFixedArray(n *ir.Node) {
	array := typed.AsFixedArray(n)
	if array.Contents().Op != typed.OpZeroed {
		return
	}
	entries := typed.AsZeroed(array.Contents()).Entries()
	region := t.variables.Get(array.Name()).region
	k := kindOf(array.Element())
	addressOf := func(index int32) *ir.Node { return t.offset(t.variable(array.Name()).address, index*k.Size()) }

	isZeroed := n.Op == typed.OpStaticArray
	if !isZeroed && len(entries) < int(array.Length()) {
		t.at(n)
		t.fill(region, addressOf(0), addressOf(array.Length()), operator.NewConstant(&t.b, k, 0))
		isZeroed = true
	}
	for _, item := range entries {
		entry := typed.AsEntry(item)
		value := t.operand(entry.Value())
		if !isZeroed || !isZero(value) {
			t.at(item)
			t.store(place{kind: k, region: region, address: addressOf(entry.Index())}, value)
		}
	}
}
