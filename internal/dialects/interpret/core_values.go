package interpret

import (
	"fmt"
	"unsafe"

	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

type kind uint8

const (
	noKind kind = iota
	intKind
	stringKind
	recordKind
	arrayKind
)

func (k kind) String() string {
	return [...]string{"no value", "an integer", "a string", "a record", "an array"}[k]
}

// value is what an expression gives. The zero value is that of a valueless expression,
// and nil is a record with no object.
type value struct {
	kind   kind
	number int32
	text   string
	object *object
}

func integer(n int32) value { return value{kind: intKind, number: n} }
func text(s string) value   { return value{kind: stringKind, text: s} }

// object is a record or an array.
type object struct {
	// items holds a record's fields, or an array's elements up to the last that was assigned.
	items   []value
	inits   []*ir.Node // name a record's fields
	length  int32
	initial value // of the elements past items
}

func (o *object) get(index int32) value {
	if int(index) < len(o.items) {
		return o.items[index]
	}
	return o.initial
}

func (m *coreMachine) set(array *object, index int32, v value) {
	m.spendHostBytes(int64(max(0, int(index)+1-len(array.items))) * valueBytes)
	for len(array.items) <= int(index) {
		array.items = append(array.items, array.initial)
	}
	array.items[index] = v
}

const (
	// maxArrayLength is the longest array whose size in bytes the run-time library can count.
	maxArrayLength = 1<<28 - 1

	valueBytes  = int64(unsafe.Sizeof(value{}))
	objectBytes = int64(unsafe.Sizeof(object{}))
	// maxHostBytes stops a run before the interpreter's roomy values exhaust the real machine.
	maxHostBytes = 2 << 30
)

// allocate charges the program's heap for what compiled code would need.
func (m *coreMachine) allocate(n *ir.Node, size int64) {
	if !m.Claim(size) {
		m.fault(n, "out of memory")
	}
}

func (m *coreMachine) spendHostBytes(size int64) {
	if m.hostBytes += size; m.hostBytes > maxHostBytes {
		m.Stop(fmt.Errorf("%w: the program allocates too much", pass.ErrCannotRun))
	}
}

func (m *coreMachine) newRecord(n *ir.Node, s scope) value {
	inits := core.AsRecord(n).Inits()
	fields := make([]value, len(inits))
	for i, init := range inits {
		fields[i] = m.evaluate(core.AsInit(init).Value(), s)
	}
	m.allocate(n, target.WordSize*int64(max(1, len(fields))))
	m.spendHostBytes(objectBytes + valueBytes*int64(len(fields)))
	return value{kind: recordKind, object: &object{items: fields, inits: inits}}
}

func (m *coreMachine) newArray(n *ir.Node, s scope) value {
	length := m.expect(intKind, core.AsArray(n).Size(), s).number
	initial := m.evaluate(core.AsArray(n).Init(), s)
	switch {
	case length < 0:
		m.fault(n, "negative array size")
	case length > maxArrayLength:
		m.fault(n, "out of memory")
	}
	m.allocate(n, target.WordSize*(1+int64(length)))
	m.spendHostBytes(objectBytes)
	return value{kind: arrayKind, object: &object{length: length, initial: initial}}
}

func (m *coreMachine) field(n, record *ir.Node, name ir.Name, s scope) *value {
	o := m.expect(recordKind, record, s).object
	if o == nil {
		m.fault(n, "nil record")
		return nil
	}
	for i, init := range o.inits {
		if core.AsInit(init).Name() == name {
			return &o.items[i]
		}
	}
	m.broken(n, "the record has no field %s", name)
	return nil
}

// element evaluates an array and then an index, and checks the index.
func (m *coreMachine) element(n *ir.Node, s scope) (*object, int32) {
	var form interface {
		Array() *ir.Node
		Index() *ir.Node
	} = core.AsIndex(n)
	if m.typed {
		form = typed.AsIndex(n)
	}
	array := m.expect(arrayKind, form.Array(), s).object
	index := m.expect(intKind, form.Index(), s).number
	if index < 0 || index >= array.length {
		m.fault(n, "index out of range")
	}
	return array, index
}
