package workbench

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// maxListed is the most names that a warning lists.
const maxListed = 8

// warnOfUnreachable names the rules that the start symbol never leads to, which is how a misreading usually shows.
func (in *Input) warnOfUnreachable() {
	g := in.Grammar.AsWritten()
	isReached := grammar.Reachable(g)
	alternatives := g.Alternatives()
	lost := slices.DeleteFunc(g.Nonterminals(), func(a grammar.Symbol) bool { return isReached[a] || in.draft.Helpers[g.Name(a)] })
	if len(lost) == 0 {
		return
	}
	names := spelled(g, lost[:min(len(lost), maxListed)])
	if len(lost) > maxListed {
		names = append(names, diag.Count(len(lost)-maxListed, "other"))
	}
	firstRule := g.Rules[alternatives[lost[0]][0]]
	warning := g.Errorf(firstRule.Span, "the rules of %s are unreachable from the start symbol %s", diag.Join(names, "and"), g.Spell(g.Name(g.Start)))
	hint := whyUnreachable(g, lost)
	if hint != "" {
		warning = warning.Hint(hint)
	}
	in.Warnings = append(in.Warnings, warning.AsWarning())
}

// whyUnreachable looks for a better start symbol, or for a terminal that was meant to be the first of the lost.
func whyUnreachable(g *grammar.Grammar, lost []grammar.Symbol) string {
	for _, a := range lost[:min(len(lost), maxListed)] {
		fromThere := *g
		fromThere.Start = a
		if grammar.Reachable(&fromThere)[g.Start] {
			return "--start " + g.Spell(g.Name(a)) + " starts from a symbol that reaches more"
		}
	}
	name := g.Name(lost[0])
	for _, terminal := range g.Names[1:g.Terminals] {
		_, isLiteral := grammar.LiteralText(terminal)
		differsInCase := len(name) > 1 && strings.EqualFold(strings.Trim(terminal, "<>"), strings.Trim(name, "<>"))
		isMisspelt := len(name) > 4 && diag.DidYouMean(strings.Trim(name, "<>"), slices.Values([]string{strings.Trim(terminal, "<>")})) != ""
		isCapital := len(name) < 3 && strings.ToLower(name) != name
		switch {
		case isLiteral:
		case differsInCase, isMisspelt:
			return terminal + " has no rules, so it is a terminal; is it meant to be " + name + "?"
		case isCapital && strings.Contains(terminal, name):
			return terminal + " is read as one terminal; --notation textbook reads it as several symbols"
		}
	}
	return ""
}
