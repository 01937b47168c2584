// Package ebnf turns the groups, options and repetitions of extended BNF into plain rules.
//
//	row -> cell { , cell }      becomes      row   -> cell row_1
//	                                         row_1 -> , cell row_1 | ε
//
// A repetition recurses to the right, so the result is LL(1) when the EBNF is.
package ebnf

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// MaxDepth is how deeply a reader lets brackets and operators nest.
const MaxDepth = 200

// Kind tells the forms of Expr apart.
type Kind uint8

// The kinds of Expr.
const (
	Symbol   Kind = iota
	Sequence      // with no parts, the empty string
	Choice
	Optional // this and those below have one part
	Star
	Plus
	Times // exactly Count times
)

// Expr is the right side of a rule, or a part of one.
type Expr struct {
	Kind  Kind
	Name  string // of a Symbol; for a Choice, what to call it, if it matters
	Count int
	Parts []*Expr
	Span  diag.Span
}

// Postfix applies ?, * or + to an expression.
func Postfix(operator string, e *Expr) *Expr {
	kinds := map[string]Kind{"?": Optional, "*": Star, "+": Plus}
	return &Expr{Kind: kinds[operator], Parts: []*Expr{e}, Span: e.Span}
}

// Expander adds a nonterminal to a draft for each part of a rule that is not a plain symbol.
// Equal parts share one, since two would give an LR parser a reduce/reduce conflict.
type Expander struct {
	draft    *grammar.Draft
	taken    map[string]bool
	helperOf map[string]string // by what it derives
	numbers  map[string]int    // the latest for each left side
	pending  []grammar.DraftRule
	left     string
}

// NewExpander makes an Expander whose names differ from those that are taken.
func NewExpander(draft *grammar.Draft, taken map[string]bool) *Expander {
	draft.Helpers = make(map[string]bool)
	return &Expander{draft: draft, taken: taken, helperOf: make(map[string]string), numbers: make(map[string]int)}
}

// Add adds a rule with e for its right side: one copy for each alternative of e.
func (x *Expander) Add(rule grammar.DraftRule, e *Expr) {
	x.left = rule.Left
	for _, right := range x.alternatives(e) {
		rule.Right = right
		x.draft.Rules = append(x.draft.Rules, rule)
	}
}

// Flush adds the rules of the helpers that have been made since it was last called.
func (x *Expander) Flush() {
	x.draft.Rules = append(x.draft.Rules, x.pending...)
	x.pending = nil
}

func (x *Expander) alternatives(e *Expr) [][]string {
	switch {
	case e.Kind == Sequence && len(e.Parts) == 1:
		return x.alternatives(e.Parts[0])
	case e.Kind == Choice:
		var all [][]string
		for _, part := range e.Parts {
			all = append(all, x.alternatives(part)...)
		}
		return all
	}
	return [][]string{x.symbols(e)}
}

// symbols gives a string of symbols that derives what e does.
func (x *Expander) symbols(e *Expr) []string {
	switch e.Kind {
	case Symbol:
		return []string{e.Name}
	case Sequence:
		var all []string
		for _, part := range e.Parts {
			all = append(all, x.symbols(part)...)
		}
		return all
	case Choice:
		alternatives := x.alternatives(e)
		if len(alternatives) == 1 {
			return alternatives[0]
		}
		return []string{x.helper(Choice, alternatives, e)}
	}
	body := x.alternatives(e.Parts[0])
	switch e.Kind {
	case Plus: // x+ is x x*
		return []string{x.oneSymbol(body, e), x.helper(Star, body, e)}
	case Times:
		return slices.Repeat([]string{x.oneSymbol(body, e)}, e.Count)
	}
	return []string{x.helper(e.Kind, body, e)}
}

func (x *Expander) oneSymbol(body [][]string, e *Expr) string {
	if len(body) == 1 && len(body[0]) == 1 {
		return body[0][0]
	}
	return x.helper(Choice, body, e)
}

// helper gives the nonterminal for a Choice, an Optional or a Star of some alternatives.
func (x *Expander) helper(kind Kind, body [][]string, e *Expr) string {
	key := fmt.Sprintf("%d %q", kind, body)
	if name, ok := x.helperOf[key]; ok {
		return name
	}
	name := x.freshName(preferredName(kind, body, e))
	x.helperOf[key] = name
	x.draft.Helpers[name] = true
	for _, right := range body {
		if kind == Star {
			right = slices.Concat(right, []string{name})
		}
		x.pending = append(x.pending, grammar.DraftRule{Left: name, Right: right, Span: e.Span})
	}
	if kind != Choice {
		x.pending = append(x.pending, grammar.DraftRule{Left: name, Span: e.Span})
	}
	return name
}

// preferredName is x? or x* for a single word x, as in a language's YAML. It may be empty.
func preferredName(kind Kind, body [][]string, e *Expr) string {
	if kind == Choice {
		return e.Name
	}
	if len(body) != 1 || len(body[0]) != 1 {
		return ""
	}
	item := body[0][0]
	_, isLiteral := grammar.LiteralText(item)
	if isLiteral || !strings.ContainsFunc(item, unicode.IsLetter) {
		return ""
	}
	if kind == Star {
		return item + "*"
	}
	return item + "?"
}

// freshName falls back on the rule's left side with a number.
func (x *Expander) freshName(name string) string {
	for name == "" || x.taken[name] {
		x.numbers[x.left]++
		name = fmt.Sprintf("%s_%d", x.left, x.numbers[x.left])
		if inner, isAngled := strings.CutSuffix(x.left, ">"); isAngled {
			name = fmt.Sprintf("%s_%d>", inner, x.numbers[x.left])
		}
	}
	x.taken[name] = true
	return name
}
