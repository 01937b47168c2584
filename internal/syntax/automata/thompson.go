package automata

import (
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// Thompson returns an NFA for the given rules, by Thompson's construction.
// States are numbered as the expressions are read, from left to right. If
// observe is not nil, it sees each node's fragment, children first.
//
// The construction has no case for & or ~. Such a part is built as a DFA, which
// is then wired in like any other fragment.
func Thompson(observe func(Fragment), rules ...*regex.Node) (*NFA, error) {
	t := &thompson{observe: observe}
	start := t.AddState()
	t.Starts = []State{start}
	for i, rule := range rules {
		from := start
		if len(rules) > 1 {
			from = t.after(start, nil)
		}
		end := t.fragment(rule, from)
		t.Accept[end] = Rule(i)
	}
	if t.err != nil {
		return nil, t.err
	}
	return &t.NFA, nil
}

// A Fragment is the part of an NFA that matches one node of a regex.
type Fragment struct {
	Node     *regex.Node
	From, To State
}

type thompson struct {
	NFA
	observe  func(Fragment)
	booleans booleanCache
	err      error
}

// after adds a state, and an edge that leads to it.
func (t *thompson) after(from State, on charset.Set) State {
	to := t.AddState()
	t.AddEdge(from, on, to)
	return to
}

// fragment adds the states that match node, starting at from, and returns the
// last. No edge leads back to from or out of the last, so fragments can share them.
func (t *thompson) fragment(node *regex.Node, from State) State {
	if t.err == nil && t.Len() > MaxNFAStates {
		t.err = &LimitError{"the NFA", MaxNFAStates, "states"}
	}
	if t.err != nil {
		return from
	}
	to := t.build(node, from)
	if t.observe != nil {
		t.observe(Fragment{node, from, to})
	}
	return to
}

func (t *thompson) build(node *regex.Node, from State) State {
	if node.IsNothing() {
		return t.AddState()
	}
	switch node.Op {
	case regex.OpEmpty, regex.OpChars:
		return t.after(from, node.Set)
	case regex.OpConcat:
		for _, sub := range node.Subs {
			from = t.fragment(sub, from)
		}
		return from
	case regex.OpAlt:
		ends := make([]State, len(node.Subs))
		for i, sub := range node.Subs {
			ends[i] = t.fragment(sub, t.after(from, nil))
		}
		return t.join(ends)
	case regex.OpRepeat:
		return t.repeat(node, from)
	}
	return t.boolean(node, from)
}

// join adds a state with an ε-edge from each of ends.
func (t *thompson) join(ends []State) State {
	joined := t.AddState()
	for _, end := range ends {
		t.AddEdge(end, nil, joined)
	}
	return joined
}

// repeat chains copies of the operand. Those past the minimum can be skipped,
// and with no maximum the last copy loops.
func (t *thompson) repeat(node *regex.Node, from State) State {
	copies := node.Copies()
	var ends []State
	for i := range copies {
		if i >= node.Min {
			ends = append(ends, from)
		}
		if node.Max == regex.Unbounded && i == copies-1 {
			loop := t.after(from, nil)
			from = t.fragment(node.Subs[0], loop)
			t.AddEdge(from, nil, loop)
		} else {
			from = t.fragment(node.Subs[0], from)
		}
	}
	if node.Min == node.Max && copies > 0 {
		return from
	}
	return t.join(append(ends, from))
}

// boolean copies in the DFA of an intersection or a complement.
func (t *thompson) boolean(node *regex.Node, from State) State {
	part, err := t.booleans.automaton(node)
	if err != nil {
		t.err = err
		return from
	}
	base := State(t.Len())
	var ends []State
	for s, edges := range part.Edges {
		copied := t.AddState()
		for _, e := range edges {
			t.AddEdge(copied, e.On, base+e.To)
		}
		if part.Accept[s] != Reject {
			ends = append(ends, copied)
		}
	}
	for _, start := range part.Starts {
		t.AddEdge(from, nil, base+start)
	}
	return t.join(ends)
}
