package analysis

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// opDefinition pairs a name with the number of a step. It belongs to no dialect.
var opDefinition = ir.OpNamed("name at step")

// terms numbers the facts of one function, and their parts, so that equal trees have one number.
type terms struct {
	nodes []*ir.Node
	// parents lists the terms of which each is a field or an item.
	parents [][]int32
	byKey   map[termKey]int32
	byNode  map[*ir.Node]int32

	// facts are the terms that a set may hold, or that a map gives values.
	facts dataflow.Set
	// containing remembers what factsWith found.
	containing map[int32]dataflow.Set
}

type termKey struct {
	op ir.Op
	// text is an atom as it is printed, or the numbers of a form's kids.
	text string
}

func newTerms() *terms {
	return &terms{byKey: map[termKey]int32{}, byNode: map[*ir.Node]int32{}, containing: map[int32]dataflow.Set{}}
}

func (t *terms) number(n *ir.Node) int32 {
	if number, ok := t.byNode[n]; ok {
		return number
	}
	var kids []byte
	for _, kid := range n.Kids {
		kids = binary.AppendVarint(kids, int64(t.number(kid)))
	}
	key := termKey{n.Op, string(kids)}
	if n.Op.IsAtom() {
		key = termKey{text: n.String()} // a formula sees a name as a string, which does not tell a local from a global
	}
	t.byNode[n] = t.numberOfKey(key, n)
	return t.byNode[n]
}

func (t *terms) numberOfKey(key termKey, n *ir.Node) int32 {
	if number, ok := t.byKey[key]; ok {
		return number
	}
	number := int32(len(t.nodes))
	t.nodes = append(t.nodes, n)
	t.parents = append(t.parents, nil)
	t.byKey[key] = number
	for _, kid := range n.Kids {
		part := t.byNode[kid]
		t.parents[part] = append(t.parents[part], number)
	}
	return number
}

// setOf takes what a formula gives as a set: a set, a name, a tree, or a list of those.
func (t *terms) setOf(value any) (set dataflow.Set, err error) {
	switch value := value.(type) {
	case dataflow.Set:
		return value, nil
	case string:
		name := ir.NameOf(value)
		return set.With(t.numberOfKey(termKey{text: value}, &ir.Node{Op: ir.OpName, Symbol: name.Symbol, Int: name.ID})), nil
	case *ir.Node:
		if value.Op == ir.OpList {
			return t.setOfNodes(value.Kids), nil
		}
		return set.With(t.number(value)), nil
	case []any:
		for _, item := range value {
			more, err := t.setOf(item)
			if err != nil {
				return set, err
			}
			set = set.Union(more)
		}
		return set, nil
	}
	return set, fmt.Errorf("a name, a tree or a set is wanted here, not %s", describe(value))
}

func (t *terms) setOfNodes(nodes []*ir.Node) (set dataflow.Set) {
	for _, n := range nodes {
		set = set.With(t.number(n))
	}
	return set
}

// describe words what a formula gave, for an error.
func describe(value any) string {
	switch value := value.(type) {
	case int, float64, bool, string:
		return fmt.Sprint(value)
	case *ir.Node:
		return "the tree " + treedialect.Excerpt(value)
	case dataflow.Set, []any:
		return "a set"
	case nil:
		return "nil"
	}
	return "a function"
}

// factsWith gives the facts that have a term in them. All the facts must be known by now.
func (t *terms) factsWith(part int32) dataflow.Set {
	found, ok := t.containing[part]
	if ok {
		return found
	}
	if t.facts.Has(part) {
		found = found.With(part)
	}
	for _, parent := range t.parents[part] {
		found = found.Union(t.factsWith(parent))
	}
	t.containing[part] = found
	return found
}

// factsWithAny gives the facts that have any of some terms in them.
func (t *terms) factsWithAny(parts dataflow.Set) (found dataflow.Set) {
	if parts == t.facts {
		return parts
	}
	for _, part := range parts.Sorted() {
		found = found.Union(t.factsWith(part))
	}
	return found
}

// maxFactText is how many bytes of one fact are shown.
const maxFactText = 200

// text spells a fact. To be short, it leaves out the forms around temporaries and constants.
func (t *terms) text(fact int32) string {
	var out strings.Builder
	writeFact(&out, t.nodes[fact])
	return out.String()
}

// inFull spells a term as a pattern would, which tells (temp x) from x.
func (t *terms) inFull(term int32) string {
	if t.nodes[term].Op == opDefinition {
		return t.text(term)
	}
	return treedialect.Excerpt(t.nodes[term])
}

func writeFact(out *strings.Builder, n *ir.Node) {
	switch {
	case n.Op.IsAtom() || n.Op == ir.OpList:
		out.WriteString(n.String())
	case n.Op == tree.OpTemp || n.Op == tree.OpConst:
		writeFact(out, n.Kids[0])
	case n.Op == opDefinition:
		writeFact(out, n.Kids[0])
		out.WriteString("@" + n.Kids[1].String())
	case out.Len() > maxFactText:
		out.WriteString("...")
	default:
		out.WriteString("(" + n.Op.String())
		for _, kid := range n.Kids {
			out.WriteByte(' ')
			writeFact(out, kid)
		}
		out.WriteByte(')')
	}
}
