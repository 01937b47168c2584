// Package grammar holds context-free grammars and what every parsing method
// needs of them: nullable, FIRST and FOLLOW, precedence, left-recursion removal,
// left factoring, derivations, and a parser loop with error recovery.
// The methods themselves are in the packages ll and lr.
//
// Tree-building actions survive the transformations as markers. Marking turns
// the rule add, E -> E + T, into E -> E + T {add}. The transformations move a
// marker like any other symbol, so this later becomes E' -> + T {add} E'. A
// top-down parser therefore meets the markers in the very order in which a
// bottom-up parser reduces by the rules as written, and both yield one Derivation.
package grammar

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
)

// Symbol is a terminal, a nonterminal or a marker. Terminals are numbered from
// zero, nonterminals follow them, and markers are negative.
type Symbol int32

// End is the terminal for the end of the input, written $.
const End Symbol = 0

// Marker returns the symbol that stands where a written rule is complete.
func Marker(written int) Symbol { return Symbol(^written) }

// IsMarker reports whether s is a marker.
func (s Symbol) IsMarker() bool { return s < 0 }

// Completes returns the index of the written rule that the marker s stands for.
func (s Symbol) Completes() int { return int(^s) }

// Rule is one alternative of a nonterminal.
type Rule struct {
	Left  Symbol
	Right []Symbol
	Span  diag.Span // where it, or the rule it was made from, is written
	Attributes
}

// Attributes is what the author of a rule may say beyond its symbols.
type Attributes struct {
	Name   string
	Prec   string      // the entry of the precedence table that it ranks with
	Greedy bool        // it is completed only when the next token cannot extend it
	Action *sexpr.Term // what it builds, with offsets into the grammar's file; may be nil
}

// Grammar is a context-free grammar. It is not changed once built: each
// transformation returns a new one.
type Grammar struct {
	File      *diag.File // what its spans point into
	Names     []string   // of the terminals, then of the nonterminals
	Terminals int        // how many of Names are terminals
	Start     Symbol
	Rules     []Rule
	Written   []Rule  // the rules that markers stand for; nil without markers
	Levels    []Level // the precedence table, loosest first
	Words     []Word
	Optional  []string // the terminals that a token spec may lack
}

// Word is what syntax errors call a symbol, such as "an expression".
type Word struct {
	Symbol string `json:"symbol"`
	Called string `json:"called"`
}

// Errorf makes an error at a place in the grammar's file.
func (g *Grammar) Errorf(span diag.Span, format string, args ...any) *diag.Error {
	return g.File.Errorf(span, diag.Spec, format, args...)
}

// HintAtGroups adds advice to an error if a token is spelled like the end of one of EBNF's groups, which may be its cause.
func (g *Grammar) HintAtGroups(err *diag.Error) *diag.Error {
	for _, name := range g.Names[:g.Terminals] {
		if strings.HasSuffix(name, ")*") || strings.HasSuffix(name, ")+") || strings.HasSuffix(name, ")?") {
			return err.Hint(name + " is read as a token, since a rule has no groups; write x*(,) for a list with commas, or else a nonterminal")
		}
	}
	return err
}

// IsOptional is true of a terminal that a token spec may lack.
func (g *Grammar) IsOptional(s Symbol) bool {
	return g.IsTerminal(s) && slices.Contains(g.Optional, g.Names[s])
}

// HasActions tells a language's grammar from one that only recognises.
func (g *Grammar) HasActions() bool {
	written := g.AsWritten().Rules
	return len(written) > 0 && written[0].Action != nil
}

// Size counts the rules.
func (g *Grammar) Size() int { return len(g.Rules) }

// IsTerminal reports whether s is a terminal.
func (g *Grammar) IsTerminal(s Symbol) bool { return s >= 0 && int(s) < g.Terminals }

// IsNonterminal reports whether s is a nonterminal.
func (g *Grammar) IsNonterminal(s Symbol) bool { return int(s) >= g.Terminals }

// Name returns the name of s. A marker has that of its rule, in braces.
func (g *Grammar) Name(s Symbol) string {
	if s.IsMarker() {
		return "{" + g.Written[s.Completes()].Name + "}"
	}
	return g.Names[s]
}

// NamesOf returns the name of each symbol.
func (g *Grammar) NamesOf(symbols []Symbol) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = g.Name(s)
	}
	return names
}

// Lookup finds a terminal or a nonterminal by name.
func (g *Grammar) Lookup(name string) (Symbol, bool) {
	i := slices.Index(g.Names, name)
	return Symbol(i), i >= 0
}

// Nonterminals lists the symbols that have rules, in the order of their first rule.
func (g *Grammar) Nonterminals() []Symbol {
	var order []Symbol
	seen := make([]bool, len(g.Names))
	for i := range g.Rules {
		a := g.Rules[i].Left
		if !seen[a] {
			seen[a] = true
			order = append(order, a)
		}
	}
	return order
}

// Alternatives returns, for each symbol, the indexes of its rules.
func (g *Grammar) Alternatives() [][]int {
	alternatives := make([][]int, len(g.Names))
	for i := range g.Rules {
		a := g.Rules[i].Left
		alternatives[a] = append(alternatives[a], i)
	}
	return alternatives
}

// Marked returns g with a marker at the end of each rule, unless it has markers already.
// A rule that has no name gets its number for one.
func (g *Grammar) Marked() *Grammar {
	if g.Written != nil {
		return g
	}
	marked := *g
	marked.Written = slices.Clone(g.Rules)
	marked.Rules = make([]Rule, len(g.Rules))
	for i, r := range g.Rules {
		if r.Name == "" {
			marked.Written[i].Name = strconv.Itoa(i + 1)
		}
		marked.Rules[i] = Rule{Left: r.Left, Right: slices.Concat(r.Right, []Symbol{Marker(i)}), Span: r.Span}
	}
	return &marked
}

// AsWritten returns g as it was before it was marked and transformed.
func (g *Grammar) AsWritten() *Grammar {
	if g.Written == nil {
		return g
	}
	written := *g
	written.Rules, written.Written = g.Written, nil
	return &written
}

// WithoutMarkers returns the symbols that are not markers.
func WithoutMarkers(symbols []Symbol) []Symbol {
	return slices.DeleteFunc(slices.Clone(symbols), Symbol.IsMarker)
}
