package grammar

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// lineWidth is how long the alternatives of a nonterminal may be and still share a line.
const lineWidth = 72

// Spell writes a name so that DraftPlain takes it for that name.
func Spell(name string) string {
	if strings.HasPrefix(name, " ") { // a quote with a space after it would be a terminal itself
		return `"\x20` + strconv.Quote(name[1:])[1:]
	}
	if name == "" || isNotation(name) || strings.ContainsFunc(name, isOdd) || strings.ContainsAny(name[:1], `"'#`) {
		return strconv.Quote(name)
	}
	return name
}

func isOdd(r rune) bool { return r == ' ' || r == utf8.RuneError || !unicode.IsPrint(r) }

// Spell writes a name of g. A literal such as 'i' needs no more quotes, unless to read it back
// as i would merge it with another terminal, or part it from the token of a language's scanner.
func (g *Grammar) Spell(name string) string {
	text, isLiteral := LiteralText(name)
	if !isLiteral || strings.ContainsFunc(text, isOdd) || g.HasActions() {
		return Spell(name)
	}
	other, exists := g.Lookup(text)
	if exists && g.IsTerminal(other) {
		return Spell(name)
	}
	return name
}

// SpellAll writes names of g with spaces between them.
func (g *Grammar) SpellAll(names []string) string { return join(names, g.Spell) }

// Text writes a string of symbols, or ε.
func (g *Grammar) Text(symbols []Symbol) string {
	if len(symbols) == 0 {
		return "ε"
	}
	return g.SpellAll(g.NamesOf(symbols))
}

// SpellAll writes names with spaces between them.
func SpellAll(names []string) string { return join(names, Spell) }

func join(names []string, spell func(string) string) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = spell(name)
	}
	return strings.Join(words, " ")
}

// RuleText writes a rule as A -> α.
func (g *Grammar) RuleText(r *Rule) string { return g.leftText(r) + " -> " + g.Text(r.Right) }

// leftText quotes a name, such as ;?, that would make its line a comment.
func (g *Grammar) leftText(r *Rule) string {
	name := g.Names[r.Left]
	if strings.HasPrefix(name, ";") {
		return strconv.Quote(name)
	}
	return Spell(g.Names[r.Left])
}

// String writes the grammar in the notation that DraftPlain reads.
func (g *Grammar) String() string {
	return g.Declarations() + g.RulesText(g.Rules)
}

// Declarations writes all of the grammar but its rules.
func (g *Grammar) Declarations() string {
	var out strings.Builder
	if len(g.Rules) > 0 && g.Rules[0].Left != g.Start {
		fmt.Fprintf(&out, "%%start %s\n", Spell(g.Names[g.Start]))
	}
	for _, level := range g.Levels {
		fmt.Fprintf(&out, "%%%s %s\n", level.Assoc, g.SpellAll(level.Names))
	}
	for _, word := range g.Words {
		fmt.Fprintf(&out, "%%word %s %q\n", Spell(word.Symbol), word.Called)
	}
	if g.Optional != nil {
		fmt.Fprintf(&out, "%%optional %s\n", g.SpellAll(g.Optional))
	}
	precedence := NewPrecedence(g)
	for i := range g.Written {
		r := &g.Written[i]
		fmt.Fprintf(&out, "%%rule %s %s%s", Spell(r.Name), g.RuleText(r), precedenceText(r, precedence))
		if r.Action != nil {
			fmt.Fprintf(&out, " => %s", r.Action)
		}
		out.WriteByte('\n')
	}
	if out.Len() > 0 {
		out.WriteByte('\n')
	}
	return out.String()
}

// RulesText writes rules in order, with neighbours that share a left side as alternatives.
func (g *Grammar) RulesText(rules []Rule) string {
	var out strings.Builder
	precedence := NewPrecedence(g)
	for len(rules) > 0 {
		n := slices.IndexFunc(rules, func(r Rule) bool { return r.Left != rules[0].Left })
		if n < 0 {
			n = len(rules)
		}
		left := g.leftText(&rules[0])
		alternatives := make([]string, n)
		for i := range alternatives {
			alternatives[i] = g.Text(rules[i].Right) + precedenceText(&rules[i], precedence)
		}
		right := strings.Join(alternatives, " | ")
		if utf8.RuneCountInString(right) > lineWidth {
			right = strings.Join(alternatives, "\n"+strings.Repeat(" ", utf8.RuneCountInString(left))+"  | ")
		}
		fmt.Fprintf(&out, "%s -> %s\n", left, right)
		rules = rules[n:]
	}
	return out.String()
}

// precedenceText writes what a rule says about precedence beyond what its symbols imply.
func precedenceText(r *Rule, precedence Precedence) string {
	implied := precedence.Implied(r)
	switch {
	case r.Greedy:
		return " %greedy"
	case r.Prec != "" && r.Prec != implied && (implied != "" || precedence.Ranks(r.Prec)):
		return " %prec " + precedence.g.Spell(r.Prec)
	}
	return ""
}

// DottedText writes two strings of symbols with a dot between them.
func (g *Grammar) DottedText(before, after []Symbol) string {
	return strings.TrimSpace(g.SpellAll(g.NamesOf(before)) + " • " + g.SpellAll(g.NamesOf(after)))
}
