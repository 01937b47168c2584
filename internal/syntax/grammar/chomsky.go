package grammar

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
)

// Unrestricted is a grammar whose left sides may have several symbols.
type Unrestricted struct {
	Start        string
	Productions  []Production
	nonterminals map[string]bool
}

// Production is a rule of an Unrestricted grammar.
type Production struct{ Left, Right []string }

func (p Production) String() string {
	if len(p.Right) == 0 {
		return SpellAll(p.Left) + " -> ε"
	}
	return SpellAll(p.Left) + " -> " + SpellAll(p.Right)
}

// IsContextFree reports whether every left side is one symbol.
func (d *Draft) IsContextFree() bool {
	return !slices.ContainsFunc(d.Rules, func(r DraftRule) bool { return r.Context != nil })
}

// Unrestricted builds a grammar that need not be context-free. If it is not, its nonterminals
// are the names that start with a capital, and any other that is a whole left side.
func (d *Draft) Unrestricted() (*Unrestricted, error) {
	if d.IsContextFree() {
		g, err := d.Build()
		if err != nil {
			return nil, err
		}
		return g.Unrestricted(), nil
	}
	u := &Unrestricted{Start: d.Rules[0].Left, nonterminals: make(map[string]bool)}
	for _, r := range d.Rules {
		p := Production{Left: Texts(r.Context), Right: r.Right}
		if r.Context == nil {
			p.Left = []string{r.Left}
			u.nonterminals[r.Left] = true
		}
		for _, name := range slices.Concat(p.Left, p.Right) {
			first, _ := utf8.DecodeRuneInString(name)
			if unicode.IsUpper(first) {
				u.nonterminals[name] = true
			}
		}
		u.Productions = append(u.Productions, p)
	}
	for i, p := range u.Productions {
		if u.countNonterminals(p.Left) == 0 {
			return nil, d.File.Errorf(SpanOfFields(d.Rules[i].Context), diag.Spec, "a left side needs a nonterminal, which is a name that starts with a capital")
		}
	}
	return u, nil
}

// Unrestricted returns the rules of g as they were written.
func (g *Grammar) Unrestricted() *Unrestricted {
	u := &Unrestricted{Start: g.Names[g.Start], nonterminals: make(map[string]bool)}
	for _, r := range g.AsWritten().Rules {
		u.nonterminals[g.Names[r.Left]] = true
		u.Productions = append(u.Productions, Production{[]string{g.Names[r.Left]}, g.NamesOf(r.Right)})
	}
	return u
}

// Chomsky is the place of a grammar's form, not of its language, in Chomsky's hierarchy.
type Chomsky struct {
	Type      int
	Strict    bool       // type 3 in the narrow form: all A -> a B | a | ε, or all A -> B a | a | ε
	Obstacles []Obstacle // what keeps it out of the next class
}

// Obstacle is a rule that does not fit a class, and the reason.
type Obstacle struct {
	Rule   Production
	Reason string
}

// Classify finds the first of types 3, 2, 1 and 0 that the rules fit.
func (u *Unrestricted) Classify() Chomsky {
	notFree := u.find("has more than one symbol on its left", func(p Production) bool { return len(p.Left) > 1 })
	if notFree != nil {
		shrinking := u.find("has a right side shorter than its left", u.shrinks)
		if shrinking != nil {
			return Chomsky{Type: 0, Obstacles: shrinking}
		}
		return Chomsky{Type: 1, Obstacles: notFree}
	}
	notRight := u.find("is not right-linear", func(p Production) bool { return u.countNonterminals(p.Right[:max(0, len(p.Right)-1)]) > 0 })
	notLeft := u.find("is not left-linear", func(p Production) bool { return u.countNonterminals(p.Right[min(1, len(p.Right)):]) > 0 })
	if notRight != nil && notLeft != nil {
		return Chomsky{Type: 2, Obstacles: append(notRight, notLeft...)}
	}
	loose := u.find("does not have exactly one terminal", func(p Production) bool {
		return len(p.Right) > 0 && len(p.Right)-u.countNonterminals(p.Right) != 1
	})
	return Chomsky{Type: 3, Strict: loose == nil, Obstacles: loose}
}

// find returns the first rule that fails to fit, if there is one.
func (u *Unrestricted) find(reason string, fails func(Production) bool) []Obstacle {
	i := slices.IndexFunc(u.Productions, fails)
	if i >= 0 {
		return []Obstacle{{u.Productions[i], reason}}
	}
	return nil
}

// shrinks lets S -> ε pass if S is on no right side.
func (u *Unrestricted) shrinks(p Production) bool {
	if len(p.Right) == 0 && slices.Equal(p.Left, []string{u.Start}) {
		return slices.ContainsFunc(u.Productions, func(q Production) bool { return slices.Contains(q.Right, u.Start) })
	}
	return len(p.Right) < len(p.Left)
}

func (u *Unrestricted) countNonterminals(names []string) int {
	n := 0
	for _, name := range names {
		if u.nonterminals[name] {
			n++
		}
	}
	return n
}
