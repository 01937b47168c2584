package automata

import (
	"encoding/binary"
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
)

// Subset makes n deterministic by the subset construction. It also returns the
// ε-closed set of n's states that each new state stands for. The empty set is Dead.
func Subset(n *NFA) (*DFA, [][]State, error) { return subsetFrom(n, [][]State{n.Starts}) }

// subsetFrom explores from several disjoint sets, which become the first states.
func subsetFrom(n *NFA, roots [][]State) (*DFA, [][]State, error) {
	classes := n.Classes()
	b := &subsetBuilder{
		nfa:      n,
		closures: newClosureFinder(n),
		classes:  classes,
		moves:    make([][]move, n.Len()),
		targets:  make([][]State, classes.Len()),
	}
	for _, root := range roots {
		b.closureState(root)
	}
	d, err := b.explore(classes, b.expand)
	return d, b.sets, err
}

// Classes returns the classes of characters that n's edges tell apart.
func (n *NFA) Classes() *charset.Classes {
	var labels []charset.Set
	seen := map[*charset.Range]bool{} // the copies that a counted repeat makes share their label
	for _, edges := range n.Edges {
		for _, e := range edges {
			if !e.IsEpsilon() && !seen[&e.On[0]] {
				seen[&e.On[0]] = true
				labels = append(labels, e.On)
			}
		}
	}
	return charset.Partition(labels)
}

type subsetBuilder struct {
	explorer[string]
	nfa      *NFA
	closures *closureFinder
	classes  *charset.Classes
	sets     [][]State // of each DFA state
	moves    [][]move  // out of each NFA state, once it has been met
	targets  [][]State // on each class, from the set being expanded
	key      []byte
}

// A move is an edge on a single class.
type move struct {
	class int32
	to    State
}

func (b *subsetBuilder) expand(s State, row []State) Rule {
	for class := range b.targets {
		b.targets[class] = b.targets[class][:0]
	}
	for _, member := range b.sets[s] {
		for _, m := range b.movesOf(member) {
			b.targets[m.class] = append(b.targets[m.class], m.to)
		}
	}
	for class, targets := range b.targets {
		b.work += len(targets)
		// Neighbouring classes often lead to the same place, as letters do inside a name.
		if class > 0 && slices.Equal(targets, b.targets[class-1]) {
			row[class] = row[class-1]
		} else {
			row[class] = b.closureState(targets)
		}
	}
	return b.nfa.winner(b.sets[s])
}

func (b *subsetBuilder) movesOf(s State) []move {
	if b.moves[s] == nil {
		for _, e := range b.nfa.Edges[s] {
			for _, class := range b.classes.Within(e.On) {
				b.moves[s] = append(b.moves[s], move{int32(class), e.To})
			}
		}
	}
	return b.moves[s]
}

// closureState returns the DFA state for the ε-closure of seeds.
func (b *subsetBuilder) closureState(seeds []State) State {
	if len(seeds) == 0 {
		return Dead
	}
	set := b.closures.closure(seeds)
	slices.Sort(set)
	// A member is handled, sorted and perhaps stored: it costs more than a table cell.
	b.work += 4 * len(set)
	b.key = b.key[:0]
	for _, member := range set {
		b.key = binary.AppendUvarint(b.key, uint64(member))
	}
	if s, known := b.states[string(b.key)]; known {
		return s
	}
	b.sets = append(b.sets, slices.Clone(set))
	return b.stateOf(string(b.key))
}
