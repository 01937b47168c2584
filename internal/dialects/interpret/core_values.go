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
	f32Kind
	f64Kind
	stringKind
	recordKind
	arrayKind
	viewKind
	functionKind
)

func (k kind) String() string {
	return [...]string{"no value", "an integer", "a single", "a double", "a string", "a record", "an array", "a view", "a function"}[k]
}

// value is what an expression gives. The zero value is that of a valueless expression,
// and a nil has no object. A view is an array and the number of the element that it starts at.
type value struct {
	kind   kind
	number int32
	text   string
	object *object
}

func integer(n int32) value { return value{kind: intKind, number: n} }
func text(s string) value   { return value{kind: stringKind, text: s} }

// object is a record, an array or a function.
type object struct {
	items []value  // a record's fields
	made  *ir.Node // the form that made a record, which names its type and its fields

	length int32
	// isGone says that the let of a stack array has ended.
	isGone bool
	// pages holds an array's elements, each page up to the last that was assigned. So a huge array costs little.
	pages   [][]value
	initial value // of the other elements

	function *binding
}

const pageLength = 1024

func (o *object) get(index int32) value {
	page, offset := int(index/pageLength), int(index%pageLength)
	if page < len(o.pages) && offset < len(o.pages[page]) {
		return o.pages[page][offset]
	}
	return o.initial
}

func (m *coreMachine) set(array *object, index int32, v value) {
	page, offset := int(index/pageLength), int(index%pageLength)
	for len(array.pages) <= page {
		m.spendHostBytes(pageBytes)
		array.pages = append(array.pages, nil)
	}
	for len(array.pages[page]) <= offset {
		m.spendHostBytes(valueBytes)
		array.pages[page] = append(array.pages[page], array.initial)
	}
	array.pages[page][offset] = v
}

const (
	// maxArrayLength is the longest array whose size in bytes the run-time library can count.
	maxArrayLength = 1<<28 - 1

	valueBytes  = int64(unsafe.Sizeof(value{}))
	pageBytes   = int64(unsafe.Sizeof([]value{}))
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
	m.hostBytes += size
	if m.hostBytes > maxHostBytes {
		m.Stop(fmt.Errorf("%w: the program allocates too much", pass.ErrCannotRun))
	}
}

func (m *coreMachine) newRecord(n *ir.Node, s scope) value {
	inits := core.AsRecord(n).Inits()
	fields := make([]value, len(inits))
	var size int64
	for i, init := range inits {
		fields[i] = m.evaluate(core.AsInit(init).Value(), s)
		size += fields[i].size()
	}
	m.allocate(n, max(size, target.WordSize))
	m.spendHostBytes(objectBytes + valueBytes*int64(len(fields)))
	return value{kind: recordKind, object: &object{items: fields, made: n}}
}

func (m *coreMachine) newArray(n *ir.Node, s scope) value {
	length := m.expect(intKind, core.AsArray(n).Size(), s).number
	initial := m.evaluate(core.AsArray(n).Init(), s)
	switch {
	case length < 0:
		m.fault(n, "negative array size")
	case int64(length)*initial.size() > maxArrayLength*target.WordSize:
		m.fault(n, "out of memory")
	}
	m.allocate(n, target.WordSize+initial.size()*int64(length))
	m.spendHostBytes(objectBytes)
	return value{kind: arrayKind, object: &object{length: length, initial: initial}}
}

// record evaluates the record of a field, and checks it.
func (m *coreMachine) record(field, record *ir.Node, s scope) *object {
	o := m.expect(recordKind, record, s).object
	if o == nil && field.Op == core.OpField {
		m.fault(field, "nil record")
	}
	m.requireObject(field, o)
	return o
}

// field finds a name among the first count fields of a record. A later field hides an earlier one.
func (m *coreMachine) field(n *ir.Node, record *object, name ir.Name, count int) *value {
	inits := core.AsRecord(record.made).Inits()
	for i := min(count, len(inits)) - 1; i >= 0; i-- {
		if core.AsInit(inits[i]).Name() == name {
			return &record.items[i]
		}
	}
	m.broken(n, "the record has no field %s", name)
	return nil
}

// requireObject stops at a nil that compiled code would not notice.
func (m *coreMachine) requireObject(n *ir.Node, o *object) {
	if o == nil {
		m.broken(n, "%s does not check for nil, and is given it", n.Op)
	}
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
	m.requireObject(n, array)
	if index < 0 || index >= array.length {
		m.fault(n, "index out of range")
	}
	return array, index
}
