package grammar

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// repetition is item?, item*, item+, item*(separator) or item+(separator).
type repetition struct {
	item      string // as written, so perhaps in quotes
	operator  byte
	separator string
}

// readMatch reads the right side of a rule. Each repetition in it becomes a nonterminal of that name.
func (r *specReader) readMatch(match spec.Text) ([]string, error) {
	words := wordsOf(match)
	if len(words) == 1 && (Field{Text: words[0].Value}).isEmpty() {
		return nil, nil
	}
	right := make([]string, len(words))
	for i, word := range words {
		right[i] = unquote(word.Value)
		isReserved := right[i] == "$" || looksLikeMarker(right[i])
		if isReserved || (Field{Text: word.Value}).isEmpty() {
			return nil, word.ErrorAt(0, len(word.Value), "%s cannot be a symbol of a rule", word.Value)
		}
		if list, ok := parseRepetition(word.Value); ok {
			right[i] = r.define(list, spanIn(word, 0, len(word.Value)))
		}
	}
	return right, nil
}

// parseRepetition takes only a word or a quoted token as the item, so that ++ and ** stay tokens.
func parseRepetition(word string) (repetition, bool) {
	for at := 1; at < len(word); at++ {
		list := repetition{item: word[:at], operator: word[at]}
		if !strings.Contains("?*+", word[at:at+1]) || !isWord(list.item) && !isQuoted(list.item) {
			continue
		}
		rest := word[at+1:]
		if len(rest) > len("()") && rest[0] == '(' && rest[len(rest)-1] == ')' && list.operator != '?' {
			list.separator, rest = rest[1:len(rest)-1], ""
		}
		if rest == "" {
			return list, true
		}
	}
	return repetition{}, false
}

func (list repetition) name() string {
	if list.separator == "" {
		return unquote(list.item) + string(list.operator)
	}
	return unquote(list.item) + string(list.operator) + "(" + unquote(list.separator) + ")"
}

// define adds the rules of a repetition, once, and returns its name. They are
// left-recursive, so that a list of any length needs no room on a parser's stack.
func (r *specReader) define(list repetition, at diag.Span) string {
	left := list.name()
	item := unquote(list.item)
	if slices.ContainsFunc(r.lists, func(rule DraftRule) bool { return rule.Left == left }) {
		return left
	}
	add := func(name, action string, right ...string) {
		attributes := Attributes{Name: left + "." + name, Action: fixedAction(action, at)}
		r.lists = append(r.lists, DraftRule{Left: left, Right: right, Span: at, Attributes: attributes})
	}
	switch list.operator {
	case '?':
		add("none", "[]")
		add("one", "[$1]", item)
	case '*':
		some := r.define(repetition{list.item, '+', list.separator}, at)
		add("none", "[]")
		add("some", "$1", some)
	case '+':
		add("one", "[$1]", item)
		if list.separator == "" {
			add("more", "[$1... $2]", left, item)
		} else {
			add("more", "[$1... $3]", left, unquote(list.separator), item)
		}
	}
	return left
}

// makeGreedy makes a symbol that ends a greedy rule greedy too, if it is a
// repetition, whose rules the author has no other way to reach.
func (r *specReader) makeGreedy(name string) {
	for i := range r.lists {
		rule := &r.lists[i]
		if rule.Left == name && !rule.Greedy {
			rule.Greedy = true
			if len(rule.Right) == 1 {
				r.makeGreedy(rule.Right[0]) // x* is made of x+
			}
		}
	}
}
