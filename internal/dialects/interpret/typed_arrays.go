package interpret

import (
	"github.com/nano/nano/internal/dialects/interpret/host"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/typed"
)

// Stack arrays, static arrays and views.

func isStackArray(declaration *ir.Node) bool { return declaration.Op == typed.OpStackArray }

func (m *coreMachine) declareFixedArray(n *ir.Node, s scope) scope {
	name := typed.AsFixedArray(n).Name()
	if n.Op == typed.OpStaticArray {
		if m.statics[name] == nil {
			m.statics[name] = &value{kind: viewKind, object: m.newFixedArray(n, s)}
		}
		return s.with(&binding{name: name, home: typed.OpInStatic, cell: m.statics[name]})
	}
	array := m.newFixedArray(n, s)
	m.stackArrays = append(m.stackArrays, array)
	m.stackBytes += array.initial.size() * int64(array.length)
	if m.stackBytes > host.StackSize {
		m.Stop(pass.ErrStack)
	}
	return s.with(&binding{name: name, home: typed.OpInFrame, cell: &value{kind: viewKind, object: array}})
}

// newFixedArray starts an uninitialized array at zero, which is one of the things that compiled code may find there.
func (m *coreMachine) newFixedArray(n *ir.Node, s scope) *object {
	declared := typed.AsFixedArray(n)
	array := &object{length: declared.Length(), initial: m.zeroOf(declared.Element())}
	if declared.Contents().Op != typed.OpZeroed {
		return array
	}
	for _, item := range typed.AsZeroed(declared.Contents()).Entries() {
		entry := typed.AsEntry(item)
		m.requireInRange(item, array, entry.Index())
		m.set(array, entry.Index(), m.evaluate(entry.Value(), s))
	}
	return array
}

// popStackArrays ends the life of all but the oldest count stack arrays.
func (m *coreMachine) popStackArrays(count int) {
	for _, array := range m.stackArrays[count:] {
		m.stackBytes -= array.initial.size() * int64(array.length)
		for _, page := range array.pages {
			m.hostBytes -= pageBytes + valueBytes*int64(len(page))
		}
		array.pages = nil
		array.isGone = true
	}
	m.stackArrays = m.stackArrays[:count]
}

// view evaluates an array or a view, and then the index at which the new view starts.
func (m *coreMachine) view(n, array, start *ir.Node, s scope) value {
	whole := m.evaluate(array, s)
	if whole.kind != arrayKind && whole.kind != viewKind {
		m.wrongKind(array, whole.kind, viewKind)
	}
	offset := m.expect(intKind, start, s).number
	m.requireObject(n, whole.object)
	return value{kind: viewKind, object: whole.object, number: whole.number + offset}
}

func (m *coreMachine) uncheckedElement(n *ir.Node, s scope) (*object, int32) {
	element := m.view(n, typed.AsUncheckedIndex(n).Array(), typed.AsUncheckedIndex(n).Index(), s)
	if element.object.isGone {
		m.broken(n, "the view has outlived its stack array")
	}
	m.requireInRange(n, element.object, element.number)
	return element.object, element.number
}

func (m *coreMachine) requireInRange(n *ir.Node, array *object, index int32) {
	if index < 0 || index >= array.length {
		m.broken(n, "an unchecked index reaches element %d of an array of %d", index, array.length)
	}
}
