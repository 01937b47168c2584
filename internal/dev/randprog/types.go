package randprog

import (
	"fmt"
	"strings"
)

// typ is int, string, a record type if it has fields, or an array type if it has an element.
type typ struct {
	name    string
	fields  []field
	element *slot
	// Every array of the type has at least length elements. size names that number.
	length int
	size   string
}

var intType, stringType = &typ{name: "int"}, &typ{name: "string"}

func (t *typ) isRecord() bool { return t.fields != nil }
func (t *typ) isArray() bool  { return t.element != nil }

// slot is what a variable, field or element may hold. The zero slot is no value.
type slot struct {
	*typ
	nullable bool
}

var intSlot, stringSlot = slot{typ: intType}, slot{typ: stringType}

func (s slot) accepts(value slot) bool { return s.typ == value.typ && (s.nullable || !value.nullable) }

type field struct {
	name string
	slot slot
}

// anySlot picks a type among those declared so far.
func (g *generator) anySlot() slot {
	n := g.rand.IntN(10)
	switch {
	case n < 3 && len(g.types) > 0:
		t := pick(g, g.types...)
		return slot{t, t.isRecord() && g.oneIn(3)}
	case n == 3:
		return stringSlot
	default:
		return intSlot
	}
}

// declareTypes makes the program's one group of types, and the variables that size its arrays.
// Types often have the same shape, and still must not be taken for each other.
func (g *generator) declareTypes() []string {
	var sizes, declarations []string
	for i := range g.between(2, 5) {
		if i > 0 && g.oneIn(2) || i == 1 && g.types[0].isArray() {
			g.types = append(g.types, g.recordType())
			continue
		}
		element := g.anySlot()
		t := &typ{name: g.name("array"), element: &element, length: g.between(1, 12), size: g.name("n")}
		sizes = append(sizes, fmt.Sprintf("var %s := %s", t.size, g.disguise(t.length)))
		g.bind(known(t.size, t.length, t.length))
		g.types = append(g.types, t)
	}
	for _, t := range g.types {
		if t.isArray() {
			declarations = append(declarations, fmt.Sprintf("type %s = array of %s", t.name, t.element.name))
			continue
		}
		// Only a field that may be nil can close a cycle of types.
		other := pick(g, t, t, pick(g, g.types...))
		if other.isRecord() {
			t.fields = append(t.fields, field{"next", slot{other, true}})
		}
		declarations = append(declarations, fmt.Sprintf("type %s = {%s}", t.name, typedNames(t.fields)))
	}
	return append(declarations, sizes...)
}

func (g *generator) recordType() *typ {
	t := &typ{name: g.name("record"), fields: []field{{"key", intSlot}}}
	for _, name := range []string{"a", "b", "c"}[:g.between(0, 3)] {
		t.fields = append(t.fields, field{name, g.anySlot()})
	}
	return t
}

func typedNames(fields []field) string {
	parts := make([]string, len(fields))
	for i, f := range fields {
		parts[i] = f.name + ": " + f.slot.name
	}
	return strings.Join(parts, ", ")
}
