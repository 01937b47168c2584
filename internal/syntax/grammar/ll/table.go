// Package ll builds LL(1) tables and parses with them.
//
// A grammar such as exp -> exp + exp | if exp then exp is ambiguous, and stays so
// without its left recursion: in exp' -> + exp {add} exp' | ε the parser may read
// the + or leave it to an enclosing rule. This is what yacc calls a shift/reduce
// conflict, and the same declarations settle it. Such a cell keeps both rules.
// The parser looks down its stack for the next marker, which is the rule that yacc
// would reduce by, and compares that rule's precedence with the token's.
package ll

import (
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// Table is an LL(1) table.
type Table struct {
	g     *grammar.Grammar
	cells []Cell // by nonterminal, then by terminal

	pushes       []grammar.Stack     // each right side, reversed
	firstMarkers []grammar.Symbol    // for each symbol, what findFirstMarkers finds
	verdicts     [][]grammar.Verdict // by written rule, then by terminal
}

// None stands for no rule in a Cell.
const None = -1

// Cell says which rule to expand a nonterminal by, given the next terminal.
type Cell struct {
	Rule  int32
	Yield int32 // the empty rule to take instead where precedence says so, or None
}

// Choice is a cell of the table before conflicts are settled: every rule that it could hold.
type Choice struct {
	Nonterminal, Lookahead grammar.Symbol
	Rules                  []int
}

// Conflict is a choice among several rules that the grammar does not settle.
type Conflict struct {
	Choice
	// Undeclared, if not nil, is a written rule whose precedence against the
	// lookahead would help to settle it.
	Undeclared *grammar.Rule
}

// Choices lists the cells that are not empty. A -> α is in the cell of each
// terminal of FIRST(α) and, if α is nullable, of FOLLOW(A).
func Choices(g *grammar.Grammar, sets *grammar.Sets) []Choice {
	var choices []Choice
	alternatives := g.Alternatives()
	row := make([][]int, g.Terminals)
	for _, a := range g.Nonterminals() {
		for _, r := range alternatives[a] {
			for t := range Predicts(&g.Rules[r], sets).All() {
				row[t] = append(row[t], r)
			}
		}
		for t, rules := range row {
			if rules != nil {
				choices = append(choices, Choice{a, grammar.Symbol(t), rules})
			}
		}
		clear(row)
	}
	return choices
}

// Predicts returns the terminals on which a parser may choose r.
func Predicts(r *grammar.Rule, sets *grammar.Sets) grammar.Set {
	predicts := sets.FirstOf(r.Right)
	if sets.AllNullable(r.Right) {
		predicts.AddAll(sets.Follow[r.Left])
	}
	return predicts
}

// Build makes the table of g. The cell of a conflict holds the first of its rules.
func Build(g *grammar.Grammar) (*Table, []Conflict) {
	sets := grammar.Analyze(g)
	t := newTable(g, sets)
	var conflicts []Conflict
	resolver := newResolver(t, sets)
	for _, choice := range Choices(g, sets) {
		cell, conflict := resolver.cellFor(choice)
		t.Set(choice.Nonterminal, choice.Lookahead, cell)
		if conflict != nil {
			conflicts = append(conflicts, *conflict)
		}
	}
	return t, conflicts
}

// Empty returns a table for g with no rule in any cell, for a reader to fill.
func Empty(g *grammar.Grammar) *Table { return newTable(g, grammar.Analyze(g)) }

func newTable(g *grammar.Grammar, sets *grammar.Sets) *Table {
	t := &Table{
		g:            g,
		cells:        slices.Repeat([]Cell{{None, None}}, (len(g.Names)-g.Terminals)*g.Terminals),
		pushes:       make([]grammar.Stack, len(g.Rules)),
		firstMarkers: findFirstMarkers(g, sets),
		verdicts:     decideAll(g),
	}
	for i, r := range g.Rules {
		t.pushes[i] = make(grammar.Stack, 0, len(r.Right))
		for _, x := range slices.Backward(r.Right) {
			t.pushes[i] = append(t.pushes[i], int32(x))
		}
	}
	return t
}

// Grammar returns the grammar whose rules the cells name.
func (t *Table) Grammar() *grammar.Grammar { return t.g }

// At returns the cell of a nonterminal and a terminal.
func (t *Table) At(a, next grammar.Symbol) Cell { return t.cells[t.index(a, next)] }

// Set fills the cell of a nonterminal and a terminal.
func (t *Table) Set(a, next grammar.Symbol, cell Cell) { t.cells[t.index(a, next)] = cell }

func (t *Table) index(a, next grammar.Symbol) int {
	return (int(a)-t.g.Terminals)*t.g.Terminals + int(next)
}
