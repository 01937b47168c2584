package tokenspec

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// A Flaw is something wrong with a rule of a lexicon, or with a whole mode if
// Rule is -1. Each reader knows how to turn it into a place in its own file.
type Flaw struct {
	Mode, Rule int
	Message    string
}

// Check returns the first flaw of a lexicon that has at least one mode, or nil.
func (l *Lexicon) Check() *Flaw {
	c := checker{Lexicon: l, kinds: map[string]Actions{}, inText: l.textModes()}
	for m, mode := range l.Modes {
		if mode.Name == "" || l.ModeIndex(mode.Name) != m {
			return &Flaw{m, -1, fmt.Sprintf("each mode needs a name of its own, and %q is not one", mode.Name)}
		}
		named := map[string]bool{"": true}
		for r, rule := range mode.Rules {
			if named[rule.Name] {
				return &Flaw{m, r, fmt.Sprintf("each rule of a mode needs a name of its own, and %q is not one", rule.Name)}
			}
			named[rule.Name] = true
			for _, check := range []func(int, Actions) string{c.checkToken, c.checkModes, c.checkText} {
				if message := check(m, rule.Actions); message != "" {
					return &Flaw{m, r, message}
				}
			}
		}
	}
	return nil
}

type checker struct {
	*Lexicon
	kinds  map[string]Actions // the first rule for each kind of token
	inText []bool             // whether each mode can be in force inside a text
}

// textModes finds the modes that a rule which opens a text leads to, directly or not.
func (l *Lexicon) textModes() []bool {
	inText := make([]bool, len(l.Modes))
	var enter func(from int, inside bool)
	enter = func(from int, inside bool) {
		for _, rule := range l.Modes[from].Rules {
			if to := l.ModeIndex(rule.Push); to >= 0 && !inText[to] && (inside || rule.OpensText()) {
				inText[to] = true
				enter(to, true)
			}
		}
	}
	for m := range l.Modes {
		enter(m, false)
	}
	return inText
}

func (c checker) checkToken(_ int, a Actions) string {
	if a.Token == "" {
		if a.Value != "" || a.Show != "" {
			return "value and show describe a token, so this rule needs the key token"
		}
		return ""
	}
	first, seen := c.kinds[a.Token]
	switch {
	case a.Error != "":
		return "a rule makes a token or reports an error, not both"
	case a.Value != "" && !slices.Contains(Values, a.Value):
		return notAmong("value", a.Value, Values)
	case seen && first.Value != a.Value:
		return fmt.Sprintf("an earlier rule gives token %s another kind of value", a.Token)
	case !seen:
		c.kinds[a.Token] = a
	}
	return ""
}

func (c checker) checkModes(mode int, a Actions) string {
	if a.Push != "" && c.ModeIndex(a.Push) < 0 {
		var names []string
		for _, m := range c.Modes {
			names = append(names, m.Name)
		}
		return notAmong("push", a.Push, names)
	}
	pushed := func(m Mode) bool {
		return slices.ContainsFunc(m.Rules, func(r Rule) bool { return r.Push == c.Modes[0].Name })
	}
	if a.Pop && mode == 0 && !slices.ContainsFunc(c.Modes, pushed) {
		return fmt.Sprintf("there is nothing to pop: no rule pushes mode %s", c.Modes[0].Name)
	}
	return ""
}

func (c checker) checkText(mode int, a Actions) string {
	switch adds := a.Append != "" || a.Insert != ""; {
	case a.Append != "" && !slices.Contains(Appends, a.Append):
		return notAmong("append", a.Append, Appends)
	case a.Append != "" && a.Insert != "":
		return "a rule has append or insert, not both"
	case adds && !c.inText[mode]:
		return "there is no text to add to: no rule with value: text pushes this mode"
	case a.Token != "" && c.inText[mode]:
		return "a rule with value: text pushes this mode, so it cannot make tokens of its own"
	}
	return ""
}

func notAmong(key, value string, choices []string) string {
	return fmt.Sprintf("%s is one of %s, not %s%s",
		key, diag.Join(choices, "or"), value, diag.DidYouMean(value, slices.Values(choices)))
}
