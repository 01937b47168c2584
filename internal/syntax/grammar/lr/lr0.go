package lr

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// closure appends to items the kernel, and then B -> • γ for each B that follows a dot.
func (a *Automaton) closure(items, kernel []Item) []Item {
	items = append(items, kernel...)
	added := grammar.NewSet(len(a.Grammar.Names))
	for i := 0; i < len(items); i++ {
		rest := a.rest(items[i])
		if len(rest) > 0 && a.Grammar.IsNonterminal(rest[0]) && !added.Has(rest[0]) {
			added.Add(rest[0])
			for _, r := range a.alternatives[rest[0]] {
				items = append(items, Item{int32(r), 0})
			}
		}
	}
	return items
}

// lr0Builder holds the work space that all states share.
type lr0Builder struct {
	*Automaton
	byFirstRule [][]int32 // the states, by the rule of their first kernel item
	items       []Item
	symbols     []grammar.Symbol // those after a dot, in the order in which they appear
	kernels     [][]Item         // for each of them, the items with the dot moved past it
	targets     []int32
}

// buildLR0 makes the canonical collection of LR(0) item sets, numbered as textbooks do.
func (a *Automaton) buildLR0() error {
	symbols := len(a.Grammar.Names)
	b := lr0Builder{Automaton: a, byFirstRule: make([][]int32, len(a.Grammar.Rules)), kernels: make([][]Item, symbols), targets: make([]int32, symbols)}
	a.States = make([]State, 1, 2*len(a.Grammar.Rules)) // the usual ratio
	a.States[0].Kernel = []Item{{a.startRule(), 0}}
	for s := 0; s < len(a.States); s++ {
		b.advanceItems(&a.States[s])
		edges, err := b.edges()
		if err != nil {
			return err
		}
		a.States[s].Edges = edges
	}
	return nil
}

// advanceItems sorts the items of a state into reductions and the kernels of its successors.
func (b *lr0Builder) advanceItems(s *State) {
	b.items = b.closure(b.items[:0], s.Kernel)
	b.symbols = b.symbols[:0]
	for _, item := range b.items {
		rest := b.rest(item)
		switch {
		case len(rest) > 0:
			if len(b.kernels[rest[0]]) == 0 {
				b.symbols = append(b.symbols, rest[0])
			}
			b.kernels[rest[0]] = append(b.kernels[rest[0]], Item{item.Rule, item.Dot + 1})
		case item.Rule == b.startRule():
			s.Accepts = true
		default:
			s.Reductions = append(s.Reductions, Reduction{item.Rule, grammar.NewSet(b.Grammar.Terminals)})
		}
	}
	slices.SortFunc(s.Reductions, func(x, y Reduction) int { return cmp.Compare(x.Rule, y.Rule) })
}

// edges finds or makes the state of each kernel that advanceItems gathered.
func (b *lr0Builder) edges() (edges []Edge, err error) {
	sorted := grammar.NewSet(len(b.kernels))
	for _, x := range b.symbols {
		b.targets[x], err = b.stateOf(b.kernels[x])
		if err != nil {
			return nil, err
		}
		b.kernels[x] = b.kernels[x][:0]
		sorted.Add(x)
	}
	edges = make([]Edge, 0, len(b.symbols))
	b.transitions += len(b.symbols)
	for x := range sorted.All() {
		edges = append(edges, Edge{x, b.targets[x]})
	}
	return edges, nil
}

func (b *lr0Builder) stateOf(kernel []Item) (int32, error) {
	slices.SortFunc(kernel, compareItems)
	similar := &b.byFirstRule[kernel[0].Rule]
	for _, s := range *similar {
		if slices.Equal(b.States[s].Kernel, kernel) {
			return s, nil
		}
	}
	s, err := b.addState(State{Kernel: slices.Clone(kernel)})
	*similar = append(*similar, s)
	return s, err
}

// compareItems puts the items that are furthest along first.
func compareItems(x, y Item) int {
	return cmp.Or(cmp.Compare(y.Dot, x.Dot), cmp.Compare(x.Rule, y.Rule))
}

// reduceAlways gives the lookaheads of LR(0): every terminal.
func (a *Automaton) reduceAlways() {
	all := grammar.NewSet(a.Grammar.Terminals)
	for t := range grammar.Symbol(a.Grammar.Terminals) {
		all.Add(t)
	}
	a.reduceOn(func(grammar.Symbol) grammar.Set { return all })
}

// reduceOnFollow gives the lookaheads of SLR(1): FOLLOW of the rule's left side.
func (a *Automaton) reduceOnFollow() {
	a.reduceOn(func(left grammar.Symbol) grammar.Set { return a.sets.Follow[left] })
}

func (a *Automaton) reduceOn(lookaheads func(left grammar.Symbol) grammar.Set) {
	for _, s := range a.States {
		for _, r := range s.Reductions {
			r.Lookaheads.AddAll(lookaheads(a.Grammar.Rules[r.Rule].Left))
		}
	}
}
