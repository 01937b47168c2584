package regexlab

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// An attempt follows one match, to learn how far the text could still have matched.
type attempt struct {
	text  string
	chars []rune
	// viable counts the prefixes of the text, from the empty one, that left some way to go on.
	viable int
}

func (a *attempt) reached(alive bool) {
	if alive {
		a.viable++
	}
}

// Match answers whether all of text is in the language, by one of Matchers.
func (lab *Lab) Match(l *Language, text, method string) (*Report, error) {
	a := &attempt{text: text, chars: []rune(text)}
	if err := lab.canShow(len(a.chars), "characters"); err != nil {
		return nil, err
	}
	match := lab.matchByNFA
	switch {
	case method == "dfa":
		match = lab.matchByDFA
	// An NFA for & or ~ takes a DFA to build, which may explode. Derivatives never build one.
	case method == "derivatives" || method == "auto" && l.regex != nil && hasBooleans(l.regex):
		match = lab.matchByDerivatives
	}
	matches, err := match(l, a)
	switch {
	case err != nil:
		return nil, err
	case matches && l.rules != nil:
		first := slices.IndexFunc(l.rules, func(rule *regex.Node) bool { return regex.Match(rule, text, nil) })
		return lab.verdict(true, "the text matches rule %s", l.ruleNames[first]), nil
	case matches:
		return lab.verdict(true, "the text matches"), nil
	case a.viable == 0:
		return lab.verdict(false, "the language is empty"), nil
	case a.viable > len(a.chars):
		return lab.verdict(false, "the text ends where no match does"), nil
	}
	r := lab.verdict(false, "no match starts with %s: stuck at character %d", quoteEnd(a.chars[:a.viable]), a.viable)
	r.StuckAt = new(len(string(a.chars[:a.viable-1])))
	return r, nil
}

func hasBooleans(n *regex.Node) bool {
	return n.Op == regex.OpAnd || n.Op == regex.OpNot || slices.ContainsFunc(n.Subs, hasBooleans)
}

// quoteEnd quotes a text, or only the end of a long one.
func quoteEnd(chars []rune) string {
	const longest = 40
	if len(chars) > longest {
		return fmt.Sprintf("…%q", string(chars[len(chars)-longest:]))
	}
	return strconv.Quote(string(chars))
}

// showReading returns a function to call at the start and after each of chars,
// with the cells that describe the match at that point.
func (lab *Lab) showReading(chars []rune, columns ...string) func(cells func() []string) {
	if !lab.Steps {
		return func(func() []string) {}
	}
	t := lab.table("Reading the text", append([]string{"read"}, columns...)...)
	return func(cells func() []string) {
		read := ""
		i := len(t.Rows)
		if i > 0 {
			read = charset.Of(chars[i-1]).Label()
		}
		t.add(append([]string{read}, cells()...)...)
	}
}

func (lab *Lab) matchByNFA(l *Language, a *attempt) (bool, error) {
	n, err := lab.nfa(l)
	if err != nil {
		return false, err
	}
	show := lab.showReading(a.chars, "states")
	return n.Match(a.text, func(states []automata.State) {
		a.reached(len(states) > 0)
		show(func() []string { return []string{l.names.set(slices.Sorted(slices.Values(states)))} })
	}), nil
}

func (lab *Lab) matchByDFA(l *Language, a *attempt) (bool, error) {
	m, err := lab.minimal(l)
	if err == nil {
		err = lab.showTable("Minimal DFA", "", m)
	}
	if err != nil {
		return false, err
	}
	show, s := lab.showReading(a.chars, "state"), m.Start()
	for i := 0; ; i++ {
		a.reached(s != automata.Dead)
		show(func() []string { return []string{m.names.of(s)} })
		if i == len(a.chars) {
			return m.RuleAt(s) != automata.Reject, nil
		}
		s = m.Step(s, a.chars[i])
	}
}

func (lab *Lab) matchByDerivatives(l *Language, a *attempt) (bool, error) {
	if err := l.needRegex("derivatives"); err != nil {
		return false, err
	}
	show := lab.showDerivatives(l.regex, a.chars)
	a.reached(!l.regex.IsNothing())
	return regex.Match(l.regex, a.text, func(d *regex.Node) {
		a.reached(!d.IsNothing())
		show(d)
	}), nil
}
