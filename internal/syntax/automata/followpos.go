package automata

import (
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// maxFollowPairs bounds the followpos relation, which can be quadratic in the regex.
const maxFollowPairs = 5_000_000

// Positions are the leaves of some rules, numbered from 0, left to right. Each
// rule is followed by an end marker, and counted repeats are written out.
type Positions struct {
	Chars  []charset.Set // that each position matches; none for an end marker
	Ends   []Rule        // the rule that each position is the end marker of, or Reject
	Follow [][]State     // followpos of each position
	First  []State       // firstpos of the whole, end markers included
}

// Facts are nullable, firstpos and lastpos of a part of a regex.
type Facts struct {
	Nullable    bool
	First, Last []State // in no particular order
}

// Followpos numbers the positions of the given rules and works out which may
// follow which. If observe is not nil, it sees each node's facts, children first.
func Followpos(observe func(*regex.Node, Facts), rules ...*regex.Node) (*Positions, error) {
	b := &positionBuilder{observe: observe}
	for i, rule := range rules {
		whole := b.facts(rule)
		marker := b.leaf(nil)
		b.Ends[marker.First[0]] = Rule(i)
		b.First = append(b.First, b.concat(whole, marker).First...)
	}
	if b.err != nil {
		return nil, b.err
	}
	slices.Sort(b.First)
	for p, follow := range b.Follow {
		slices.Sort(follow)
		b.Follow[p] = slices.Compact(follow)
	}
	return &b.Positions, nil
}

// DFA builds the automaton whose states are sets of positions, and returns
// those sets. On a character, a set goes to the followpos of its members that
// match: the subset construction, with positions for states.
func (p *Positions) DFA() (*DFA, [][]State, error) {
	n := &NFA{Starts: p.First, Accept: p.Ends, Edges: make([][]Edge, len(p.Follow))}
	for from, follow := range p.Follow {
		for _, to := range follow {
			n.AddEdge(State(from), p.Chars[from], to)
		}
	}
	return Subset(n)
}

type positionBuilder struct {
	Positions
	observe  func(*regex.Node, Facts)
	booleans booleanCache
	pairs    int
	err      error
}

func (b *positionBuilder) facts(node *regex.Node) (f Facts) {
	switch {
	case b.err != nil || node.IsNothing():
	case node.Op == regex.OpEmpty:
		f.Nullable = true
	case node.Op == regex.OpChars:
		f = b.leaf(node.Set)
	case node.Op == regex.OpConcat:
		f.Nullable = true
		for _, sub := range node.Subs {
			f = b.concat(f, b.facts(sub))
		}
	case node.Op == regex.OpAlt:
		for _, sub := range node.Subs {
			g := b.facts(sub)
			f = Facts{f.Nullable || g.Nullable, merge(f.First, g.First), merge(f.Last, g.Last)}
		}
	case node.Op == regex.OpRepeat:
		f = b.repeat(node)
	default:
		f = b.boolean(node)
	}
	if b.observe != nil {
		b.observe(node, f)
	}
	return f
}

func (b *positionBuilder) leaf(set charset.Set) Facts {
	p := State(len(b.Chars))
	if p == MaxNFAStates {
		b.err = &LimitError{"followpos", MaxNFAStates, "positions"}
	}
	b.Chars = append(b.Chars, set)
	b.Ends = append(b.Ends, Reject)
	b.Follow = append(b.Follow, nil)
	return Facts{First: []State{p}, Last: []State{p}}
}

// link records that each of next may follow each of last.
func (b *positionBuilder) link(last, next []State) {
	if len(last) > 0 && len(next) > (maxFollowPairs-b.pairs)/len(last) {
		b.err = &LimitError{"followpos", maxFollowPairs, "pairs of positions"}
		return
	}
	b.pairs += len(last) * len(next)
	for _, p := range last {
		b.Follow[p] = append(b.Follow[p], next...)
	}
}

func (b *positionBuilder) concat(left, right Facts) Facts {
	b.link(left.Last, right.First)
	if b.err != nil {
		return Facts{}
	}
	f := Facts{left.Nullable && right.Nullable, left.First, right.Last}
	if left.Nullable {
		f.First = merge(left.First, right.First)
	}
	if right.Nullable {
		f.Last = merge(left.Last, right.Last)
	}
	return f
}

// merge unites two disjoint sets that are not needed again, in time proportional to the smaller.
func merge(a, b []State) []State {
	if len(a) < len(b) {
		return append(b, a...)
	}
	return append(a, b...)
}

// repeat treats r{1,3} as r(r(r)?)?, whose followpos is linear where that of
// rr?r? is quadratic, and r{2,} as rr+. If r is nullable, its empty copies
// may as well come last, so (r?){3} is as linear as r{0,3}.
func (b *positionBuilder) repeat(node *regex.Node) Facts {
	copies := make([]Facts, node.Copies())
	for i := range copies {
		copies[i] = b.facts(node.Subs[0])
	}
	if node.Max == regex.Unbounded {
		last := copies[len(copies)-1]
		b.link(last.Last, last.First)
	}
	f := Facts{Nullable: true}
	for i, operand := range slices.Backward(copies) {
		optional := operand.Nullable || i >= node.Min
		operand.Nullable = false
		f = b.concat(operand, f)
		f.Nullable = optional
	}
	return f
}

// boolean gives positions to an intersection or a complement, whose own leaves
// will not do. Each edge of its DFA is one, followed by the edges out of its target.
func (b *positionBuilder) boolean(node *regex.Node) Facts {
	part, err := b.booleans.automaton(node)
	if err != nil {
		b.err = err
		return Facts{}
	}
	out := make([][]State, part.Len())
	for s, edges := range part.Edges {
		for _, e := range edges {
			out[s] = append(out[s], b.leaf(e.On).First...)
		}
	}
	f := Facts{Nullable: node.Nullable()}
	for s, edges := range part.Edges {
		for i, e := range edges {
			b.link(out[s][i:i+1], out[e.To])
			if part.Accept[e.To] != Reject {
				f.Last = append(f.Last, out[s][i])
			}
		}
	}
	for _, start := range part.Starts {
		f.First = out[start]
	}
	return f
}
