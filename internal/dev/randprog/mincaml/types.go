package mincaml

type kind int

const (
	unitKind kind = iota
	boolKind
	intKind
	floatKind
	tupleKind
	arrayKind
	functionKind
)

// typ is a type of MinCaml, and what else the generator must know of a value. Two are the same only if they are one pointer.
type typ struct {
	kind    kind
	parts   []*typ // of a tuple, or the parameters of a function
	element *typ   // of an array, or the result of a function
	length  int    // of an array
	// cost bounds the calls that one call of a function comes to, itself among them.
	cost       int
	hasEffects bool
}

var unitType, boolType, intType, floatType = &typ{kind: unitKind}, &typ{kind: boolKind}, &typ{kind: intKind}, &typ{kind: floatKind}

// newType builds on the types so far.
func (g *generator) newType() *typ {
	switch g.rand.IntN(7) {
	case 0, 1:
		return &typ{kind: tupleKind, parts: g.someTypes(g.between(2, 4))}
	case 2:
		return &typ{kind: arrayKind, element: pick(g, g.types...), length: g.between(1, 4)}
	}
	f := &typ{kind: functionKind, cost: pick(g, 1, 5, 20, 80), hasEffects: g.oneIn(2)}
	f.parts, f.element = g.someTypes(g.between(1, 3)), pick(g, g.types...)
	other := pick(g, g.types...)
	switch {
	case other.kind == functionKind: // one type to MinCaml, so that its closures can call each other
		f.parts, f.element = other.parts, other.element
	case g.oneIn(6): // more than any target has registers for
		f.parts = nil
		for range g.between(6, 26) {
			f.parts = append(f.parts, pick(g, intType, floatType))
		}
	case g.oneIn(6):
		f.parts, f.element = []*typ{floatType}, floatType
	}
	return f
}

func (g *generator) someTypes(count int) (types []*typ) {
	for range count {
		types = append(types, pick(g, g.types...))
	}
	return types
}
