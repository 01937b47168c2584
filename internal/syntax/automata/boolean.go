package automata

import (
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// Compile returns the minimal DFA for the given rules.
func Compile(rules ...*regex.Node) (*DFA, error) {
	n, err := Thompson(nil, rules...)
	if err != nil {
		return nil, err
	}
	d, _, err := Subset(n)
	if err != nil {
		return nil, err
	}
	return Hopcroft(d, nil), nil
}

// A Connective says whether a string is in a combined language, given whether
// it is in the left one and in the right one. It must be false if it is in neither.
type Connective func(left, right bool) bool

// Either is the Connective of union.
func Either(left, right bool) bool { return left || right }

// Both is the Connective of intersection.
func Both(left, right bool) bool { return left && right }

// OnlyLeft is the Connective of difference.
func OnlyLeft(left, right bool) bool { return left && !right }

// A Pair is a state of each of two DFAs; either may be Dead.
type Pair struct{ Left, Right State }

// Product runs two DFAs side by side. It also returns the pair that each new
// state stands for. A pair that a dead side keeps from ever accepting is Dead.
func Product(left, right *DFA, accepts Connective) (*DFA, []Pair, error) {
	var e explorer[Pair]
	stateOf := func(p Pair) State {
		leftLives, rightLives := p.Left != Dead, p.Right != Dead
		mayAccept := accepts(leftLives, rightLives) || accepts(leftLives, false) || accepts(false, rightLives)
		if !mayAccept {
			return Dead
		}
		return e.stateOf(p)
	}
	stateOf(Pair{left.Start(), right.Start()})
	classes := charset.Partition(slices.Concat(left.Classes.Sets, right.Classes.Sets))
	d, err := e.explore(classes, func(s State, row []State) Rule {
		p := e.keys[s]
		for class, set := range classes.Sets {
			row[class] = stateOf(Pair{left.Step(p.Left, set.Min()), right.Step(p.Right, set.Min())})
		}
		if accepts(left.RuleAt(p.Left) != Reject, right.RuleAt(p.Right) != Reject) {
			return 0
		}
		return Reject
	})
	return d, e.keys, err
}

// Complement returns a DFA for the strings over alphabet that d rejects, and
// the state of d that each of its states stands for, as the Right of a pair.
//
// Swapping accepting and rejecting states is right only once the dead state is
// there to be swapped too. Subtracting d from the automaton of all strings does both.
func Complement(d *DFA, alphabet charset.Set) (*DFA, []Pair, error) {
	everything, err := Compile(regex.Star(regex.Chars(alphabet)))
	if err != nil {
		return nil, nil, err
	}
	return Product(everything, d, OnlyLeft)
}

// Shortest returns the shortest string that d accepts, and of those the first
// by code point. It reports false if d accepts nothing.
func (d *DFA) Shortest() (string, bool) {
	if d.Len() == 0 {
		return "", false
	}
	// Classes are in code point order, so breadth-first search meets strings in the order wanted.
	via := make([]transition, d.Len())
	seen := make([]bool, d.Len())
	seen[0] = true
	for queue := []State{0}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if d.Accept[s] != Reject {
			return d.stringTo(s, via), true
		}
		for class, to := range d.Row(s) {
			if to != Dead && !seen[to] {
				seen[to] = true
				via[to] = transition{s, int32(class)}
				queue = append(queue, to)
			}
		}
	}
	return "", false
}

// stringTo returns the string that leads to s along the given transitions.
func (d *DFA) stringTo(s State, via []transition) string {
	var chars []rune
	for ; s != 0; s = via[s].from {
		chars = append(chars, d.Classes.Sets[via[s].class].Min())
	}
	slices.Reverse(chars)
	return string(chars)
}

// A booleanCache holds the minimal DFAs, as graphs, of intersections and
// complements, so that the copies of a counted repeat share the work.
type booleanCache map[*regex.Node]*NFA

func (c *booleanCache) automaton(node *regex.Node) (*NFA, error) {
	if *c == nil {
		*c = booleanCache{}
	}
	if (*c)[node] == nil {
		d, err := compileBoolean(node)
		if err != nil {
			return nil, err
		}
		(*c)[node] = Hopcroft(d, nil).NFA()
	}
	return (*c)[node], nil
}

func compileBoolean(node *regex.Node) (*DFA, error) {
	d, err := Compile(node.Subs[0])
	if err != nil {
		return nil, err
	}
	if node.Op == regex.OpNot {
		d, _, err = Complement(d, charset.All())
		return d, err
	}
	for _, sub := range node.Subs[1:] {
		next, err := Compile(sub)
		if err != nil {
			return nil, err
		}
		d, _, err = Product(d, next, Both)
		if err != nil {
			return nil, err
		}
	}
	return d, nil
}
