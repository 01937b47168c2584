package tokenspec

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// A Problem is something wrong with a lexicon. Each reader knows how to turn it
// into a place in its own file.
type Problem struct {
	Mode    int // None if the problem is with the indentation
	Rule    int // None if it is not with one rule
	Message string
}

// None stands for the mode or the rule of a Problem that has none.
const None = -1

// maxBase is the largest base that the digits and the letters can write.
const maxBase = 36

// Check returns the first problem of a lexicon that has at least one mode, or nil.
func (l *Lexicon) Check() *Problem {
	c := checker{Lexicon: l, firstRule: map[string]Actions{}, claimed: map[string]bool{}, inText: l.textModes()}
	c.spelled = map[[2]string]bool{}
	for m := range l.Modes {
		problem := c.checkMode(m)
		if problem != nil {
			return problem
		}
	}
	// Keywords and indentation come last, since they must not clash with any rule's token.
	for m, mode := range l.Modes {
		for r, rule := range mode.Rules {
			message := c.checkKeywords(rule)
			if message != "" {
				return &Problem{m, r, message}
			}
		}
	}
	if l.Indentation == nil {
		return nil
	}
	message := c.checkIndentation(l.Indentation)
	if message != "" {
		return &Problem{None, None, message}
	}
	return nil
}

// A checker's methods return a message, or "" if all is well.
type checker struct {
	*Lexicon
	firstRule map[string]Actions // for each kind of token that rules make
	claimed   map[string]bool    // the kinds of token that no rule makes
	spelled   map[[2]string]bool // the contextual keywords, by the name's token and spelling
	inText    []bool             // whether each mode can be in force inside a text
}

// claim reserves a kind of token that no rule makes, and reports whether its name was free.
func (c checker) claim(token string) bool {
	_, made := c.firstRule[token]
	if token == "" || made || c.claimed[token] {
		return false
	}
	c.claimed[token] = true
	return true
}

// textModes finds the modes that a rule which opens a text leads to, directly or not.
func (l *Lexicon) textModes() []bool {
	inText := make([]bool, len(l.Modes))
	var visit func(mode int, insideText bool)
	visit = func(mode int, insideText bool) {
		for _, rule := range l.Modes[mode].Rules {
			pushed := l.ModeIndex(rule.Push)
			if pushed < 0 || inText[pushed] {
				continue
			}
			if insideText || rule.OpensText() {
				inText[pushed] = true
				visit(pushed, true)
			}
		}
	}
	for m := range l.Modes {
		visit(m, false)
	}
	return inText
}

func (c checker) checkMode(m int) *Problem {
	mode := c.Modes[m]
	if mode.Name == "" || c.ModeIndex(mode.Name) != m {
		return &Problem{m, None, fmt.Sprintf("each mode needs a name of its own, and %q is not one", mode.Name)}
	}
	checks := []func(mode int, a Actions) string{c.checkToken, c.checkInteger, c.checkPushAndPop, c.checkText, c.checkJoin}
	named := map[string]bool{}
	for r, rule := range mode.Rules {
		if rule.Name == "" || named[rule.Name] {
			return &Problem{m, r, fmt.Sprintf("each rule of a mode needs a name of its own, and %q is not one", rule.Name)}
		}
		named[rule.Name] = true
		for _, check := range checks {
			message := check(m, rule.Actions)
			if message != "" {
				return &Problem{m, r, message}
			}
		}
	}
	return nil
}

func (c checker) checkToken(_ int, a Actions) string {
	if a.Token == "" {
		if a.Value != "" || a.Show != "" {
			return "value and show describe a token, so this rule needs the key token"
		}
		return ""
	}
	first, seen := c.firstRule[a.Token]
	switch {
	case a.Error != "":
		return "a rule makes a token or reports an error, not both"
	case a.Value != "" && !slices.Contains(Values, a.Value):
		return notAmong("value", a.Value, Values)
	case !seen:
		c.firstRule[a.Token] = a
	case first.carriesInteger() && a.carriesInteger(), first.carriesFloat() && a.carriesFloat():
	case first.Value != a.Value:
		return fmt.Sprintf("an earlier rule gives token %s another kind of value", a.Token)
	}
	return ""
}

func (c checker) checkInteger(_ int, a Actions) string {
	switch {
	case a.Base != 0 && a.Value != ValueInteger:
		return "base is for a rule with value: integer"
	case a.Wrap && a.Value != ValueInteger && !a.carriesFloat():
		return "wrap is for a rule with value: integer, f32 or f64"
	case a.Base < 0 || a.Base == 1 || a.Base > maxBase:
		return fmt.Sprintf("a base goes from 2 to %d", maxBase)
	case a.Value == ValueCharacter && a.Push == "":
		return "value: character needs push: the rules of that mode spell the character out, as they would a text"
	}
	return ""
}

func (c checker) checkPushAndPop(mode int, a Actions) string {
	if a.Push != "" && c.ModeIndex(a.Push) < 0 {
		var names []string
		for _, m := range c.Modes {
			names = append(names, m.Name)
		}
		return notAmong("push", a.Push, names)
	}
	first := c.Modes[0].Name
	if a.Pop && mode == 0 && !c.isPushed(first) {
		return fmt.Sprintf("there is nothing to pop: no rule pushes mode %s", first)
	}
	return ""
}

func (c checker) isPushed(name string) bool {
	for _, mode := range c.Modes {
		for _, rule := range mode.Rules {
			if rule.Push == name {
				return true
			}
		}
	}
	return false
}

func (c checker) checkText(mode int, a Actions) string {
	addsToText := a.Append != "" || a.Insert != ""
	switch {
	case a.Append != "" && !slices.Contains(Appends, a.Append):
		return notAmong("append", a.Append, Appends)
	case a.Append != "" && a.Insert != "":
		return "a rule has append or insert, not both"
	case addsToText && !c.inText[mode]:
		return "there is no text to add to: no rule with value: text pushes this mode"
	case a.Token != "" && c.inText[mode]:
		return "a rule with value: text pushes this mode, so it cannot make tokens of its own"
	}
	return ""
}

func (c checker) checkJoin(_ int, a Actions) string {
	if a.JoinLines && c.Indentation == nil {
		return "join-lines needs the key indentation; without it, the ends of lines never count"
	}
	return ""
}

func (c checker) checkKeywords(rule Rule) string {
	carriesName := rule.Value == ValueName || rule.Value == ValueFolded
	if len(rule.Keywords) > 0 && !carriesName {
		return "contextual-keywords is for a rule with value: name or folded-name"
	}
	for _, keyword := range rule.Keywords {
		if !c.claim(keyword.Token) {
			return fmt.Sprintf("each contextual keyword needs a token that nothing else makes, and %q is not one", keyword.Token)
		}
		word := [2]string{rule.Token, keyword.Literal}
		if keyword.Literal == "" || c.spelled[word] {
			return fmt.Sprintf("each contextual keyword needs a spelling of its own, and %q is not one", keyword.Literal)
		}
		c.spelled[word] = true
	}
	return ""
}

func notAmong(key, value string, choices []string) string {
	return fmt.Sprintf("%s is one of %s, not %s%s",
		key, diag.Join(choices, "or"), value, diag.DidYouMean(value, slices.Values(choices)))
}
