package lower

import (
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// types says where each field lies, and which region of memory each field and element is in.
// The optimiser takes it that accesses to different regions never overlap.
type types struct {
	meanings map[ir.Name]*ir.Node
	records  map[ir.Name]fields
	// isExtended marks the records whose slice of fields a child has appended to.
	isExtended map[ir.Name]bool
	// viewed has the array types of which the program takes a view.
	viewed map[ir.Name]bool
}

// fields are those of a record type, in order. An inherited field keeps its offset and its region.
type fields []field

type field struct {
	name   ir.Name
	of     *ir.Node // its type
	offset int32
	region ir.Name
}

// index finds the last field of a name, which hides any others.
func (all fields) index(name ir.Name) int {
	for i, f := range slices.Backward(all) {
		if f.name == name {
			return i
		}
	}
	return -1
}

func (all fields) find(name ir.Name) field { return all[all.index(name)] }

// size is the bytes that the fields take. They lie end to end, since even a double need only be at a multiple of 4.
func (all fields) size() int32 {
	if len(all) == 0 {
		return 0
	}
	last := all[len(all)-1]
	return last.offset + kindOf(last.of).Size()
}

func layOutTypes(definitions []*ir.Node) types {
	t := types{meanings: map[ir.Name]*ir.Node{}, records: map[ir.Name]fields{},
		isExtended: map[ir.Name]bool{}, viewed: map[ir.Name]bool{}}
	for _, n := range definitions {
		t.meanings[core.AsType(n).Name()] = core.AsType(n).Meaning()
	}
	for _, n := range definitions {
		t.placeFields(core.AsType(n).Name())
	}
	return t
}

func (t types) placeFields(record ir.Name) fields {
	if placed, ok := t.records[record]; ok {
		return placed
	}
	t.records[record] = nil // so that a cycle in an unverified program ends
	var all fields
	var members []*ir.Node
	meaning := t.meanings[record]
	switch meaning.Op {
	case core.OpRecordType:
		members = core.AsRecordType(meaning).Fields()
	case typed.OpExtendedType:
		all = t.inheritFields(typed.AsExtendedType(meaning).Parent())
		members = typed.AsExtendedType(meaning).Fields()
	}
	for _, n := range members {
		member := core.AsMember(n)
		region := ir.Name{Symbol: ir.Intern(record.Symbol.String() + "/" + member.Name().String()), ID: record.ID}
		all = append(all, field{member.Name(), member.Type(), all.size(), region})
	}
	t.records[record] = all
	return all
}

// inheritFields lets the first child append in place, so that a long chain of extensions takes linear space.
func (t types) inheritFields(parent ir.Name) fields {
	inherited := t.placeFields(parent)
	if t.isExtended[parent] {
		return slices.Clip(inherited)
	}
	t.isExtended[parent] = true
	return inherited
}

func (t types) isArrayType(n *ir.Node) bool {
	return n.Op == core.OpNamed && t.meanings[core.AsNamed(n).Name()].Op == core.OpArrayType
}

// elementOf gives the type of the elements of an array or a view.
func (t types) elementOf(array *ir.Node) *ir.Node {
	if array.Op == typed.OpViewType {
		return typed.AsViewType(array).Element()
	}
	return t.elementOfNamed(core.AsNamed(array).Name())
}

func (t types) elementOfNamed(array ir.Name) *ir.Node {
	return core.AsArrayType(t.meanings[array]).Element()
}

func (t types) noteView(of *ir.Node) {
	if of.Op == core.OpNamed {
		t.viewed[core.AsNamed(of).Name()] = true
	}
}

// regionOf gives the region of the elements of an array or a view.
func (t types) regionOf(array *ir.Node) ir.Name {
	if array.Op == typed.OpViewType {
		return viewRegion(t.elementOf(array))
	}
	return t.regionOfNamed(core.AsNamed(array).Name())
}

// regionOfNamed gives an array type a region to itself, unless a view may reach its elements.
func (t types) regionOfNamed(array ir.Name) ir.Name {
	if t.viewed[array] {
		return viewRegion(t.elementOfNamed(array))
	}
	return array
}

var (
	intViews, referenceViews = ir.NameOf("view/int"), ir.NameOf("view/reference")
	f32Views, f64Views       = ir.NameOf("view/f32"), ir.NameOf("view/f64")
)

// viewRegion holds all that a view of some type of element may reach.
func viewRegion(element *ir.Node) ir.Name {
	switch element.Op {
	case core.OpIntType:
		return intViews
	case typed.OpF32Type:
		return f32Views
	case typed.OpF64Type:
		return f64Views
	}
	return referenceViews
}
