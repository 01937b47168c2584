package dataflow

import "slices"

// Map is an immutable map from names, which are numbered from 0, to the values of a lattice.
// In the zero Map every name has the top. It shares its subtrees as a Set does.
type Map struct {
	value Value
	// Name 0 has value; name n is name (n-1)/fanout of kid (n-1)%fanout.
	kids *[fanout]Map
}

var noMaps [fanout]Map

// Get gives a name's value.
func (m Map) Get(name int32) Value {
	for ; name > 0; name = (name - 1) / fanout {
		m = m.children()[(name-1)%fanout]
	}
	return m.value
}

// With gives the map in which one name has another value.
func (m Map) With(name int32, value Value) Map {
	if name == 0 {
		return Map{value, m.kids}
	}
	kids := *m.children()
	kids[(name-1)%fanout] = kids[(name-1)%fanout].With((name-1)/fanout, value)
	return m.rebuilt(m.value, kids)
}

// Meet meets the two values of each name.
func (m Map) Meet(other Map, l *Lattice) Map {
	value := l.Meet(m.value, other.value)
	switch {
	case other.kids == nil || m.kids == other.kids:
		return Map{value, m.kids}
	case m.kids == nil:
		return Map{value, other.kids}
	}
	var kids [fanout]Map
	for i := range kids {
		kids[i] = m.kids[i].Meet(other.kids[i], l)
	}
	return m.rebuilt(value, kids)
}

// Equal tells whether each name has the same value in both.
func (m Map) Equal(other Map) bool {
	if m.value != other.value || m.kids == other.kids {
		return m.value == other.value
	}
	return slices.EqualFunc(m.children()[:], other.children()[:], Map.Equal)
}

func (m Map) children() *[fanout]Map {
	if m.kids == nil {
		return &noMaps
	}
	return m.kids
}

// rebuilt keeps the kids of m if they are the same.
func (m Map) rebuilt(value Value, kids [fanout]Map) Map {
	if kids == *m.children() {
		return Map{value, m.kids}
	}
	return Map{value, new(kids)}
}
