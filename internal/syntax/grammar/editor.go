package grammar

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// MaxRules bounds what a transformation may make of a grammar. Substitution can
// double the rules with each nonterminal.
const MaxRules = 100_000

// Edit is one step of a transformation, for those who show the working.
type Edit struct {
	What    string   // such as "substitute S in A"
	Changed []Symbol // the nonterminals whose rules are new
	After   *Grammar
}

// editor is a grammar under transformation, with its rules kept by nonterminal.
type editor struct {
	Grammar
	order  []Symbol
	rules  [][]Rule
	size   int
	taken  map[string]bool
	onEdit func(Edit) // may be nil
}

func newEditor(g *Grammar, onEdit func(Edit)) *editor {
	e := &editor{Grammar: *g, order: g.Nonterminals(), rules: make([][]Rule, len(g.Names)), size: len(g.Rules), onEdit: onEdit}
	e.Names = slices.Clone(g.Names)
	e.taken = make(map[string]bool, len(g.Names))
	for _, name := range g.Names {
		e.taken[name] = true
	}
	for _, r := range g.Rules {
		e.rules[r.Left] = append(e.rules[r.Left], r)
	}
	return e
}

// fresh makes a nonterminal whose name is a's and a suffix, with primes to make
// it new. It is listed after a and what has been made from a.
func (e *editor) fresh(a Symbol, suffix string) Symbol {
	name := e.Names[a] + suffix
	for e.taken[name] {
		name += "'"
	}
	b := Symbol(len(e.Names))
	at := slices.Index(e.order, a) + 1
	for at < len(e.order) && e.order[at] > a && strings.HasPrefix(e.Names[e.order[at]], e.Names[a]) {
		at++
	}
	e.taken[name] = true
	e.Names = append(e.Names, name)
	e.rules = append(e.rules, nil)
	e.order = slices.Insert(e.order, at, b)
	return b
}

// set gives a nonterminal new rules.
func (e *editor) set(a Symbol, rules []Rule) {
	e.size += len(rules) - len(e.rules[a])
	e.rules[a] = rules
}

// substitute replaces each rule A -> B γ by A -> δ γ for every rule B -> δ.
func (e *editor) substitute(a, b Symbol) error {
	var rules []Rule
	for _, r := range e.rules[a] {
		if !startsWith(r, b) {
			rules = append(rules, r)
			continue
		}
		for _, inner := range e.rules[b] {
			rules = append(rules, derived(a, inner.Span, inner.Right, r.Right[1:]))
		}
		if e.size+len(rules) > MaxRules {
			return e.Errorf(r.Span, "substituting %s in %s makes more than %d rules", e.Names[b], e.Names[a], MaxRules)
		}
	}
	e.set(a, rules)
	e.edited("substitute "+e.Names[b]+" in "+e.Names[a], a)
	return nil
}

func (e *editor) edited(what string, changed ...Symbol) {
	if e.onEdit != nil {
		e.onEdit(Edit{what, changed, e.current()})
	}
}

func (e *editor) current() *Grammar {
	g := e.Grammar
	g.Rules = make([]Rule, 0, e.size)
	for _, a := range e.order {
		g.Rules = append(g.Rules, e.rules[a]...)
	}
	return &g
}

// finish returns the result, less the nonterminals that substitution left without a use.
func (e *editor) finish() *Grammar {
	roots, wasReached := []Symbol{e.Start}, Reachable(&e.Grammar)
	for _, a := range e.Nonterminals() {
		if !wasReached[a] {
			roots = append(roots, a)
		}
	}
	g := e.current()
	reached := reachableFrom(g, roots)
	g.Rules = slices.DeleteFunc(g.Rules, func(r Rule) bool { return !reached[r.Left] })
	return g
}

// derived makes a rule of some pieces.
func derived(left Symbol, from diag.Span, pieces ...[]Symbol) Rule {
	return Rule{Left: left, Right: slices.Concat(pieces...), Span: from}
}

func startsWith(r Rule, x Symbol) bool { return len(r.Right) > 0 && r.Right[0] == x }
