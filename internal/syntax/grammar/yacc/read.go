// Package yacc reads the grammar of a yacc or bison file: its rules, start symbol
// and precedence. Code is skipped, but an action in the middle of a rule becomes
// an empty rule, as in yacc, since it can cause conflicts.
package yacc

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// Read reads a .y file.
func Read(file *diag.File) (*grammar.Draft, error) {
	tokens, err := scan(file)
	if err != nil {
		return nil, err
	}
	r := reader{
		Draft:    grammar.Draft{File: file},
		tokens:   tokens,
		isToken:  map[string]bool{"error": true, "$": true, "YYUNDEF": true},
		renamed:  map[string]string{"YYEOF": "$", "YYerror": "error"},
		hasAlias: map[string]bool{},
	}
	if err := r.declarations(); err != nil {
		return nil, err
	}
	if err := r.rules(); err != nil {
		return nil, err
	}
	r.chooseStart()
	if err := r.resolveLevels(); err != nil {
		return nil, err
	}
	if err := r.resolveNames(); err != nil {
		return nil, err
	}
	return &r.Draft, nil
}

type reader struct {
	grammar.Draft
	tokens        []token // those not yet read; the last is always end
	isToken       map[string]bool
	renamed       map[string]string // an alias to its token, and token 0 to $
	hasAlias      map[string]bool
	starts        []token
	nonterminals  []token // named by %nterm
	levelSpans    []diag.Span
	uses          []token // each name in a right side
	midRules      int
	noDefaultPrec bool
}

func (r *reader) at(kinds ...kind) bool { return slices.Contains(kinds, r.tokens[0].kind) }

func (r *reader) take() token {
	t := r.tokens[0]
	if t.kind != end {
		r.tokens = r.tokens[1:]
	}
	return t
}

func (r *reader) atLeftSide() bool { return r.at(name) && r.tokens[1].kind == colon }
func (r *reader) atSymbol() bool   { return r.at(name, character, alias) && !r.atLeftSide() }

func (r *reader) expected(what string) error {
	return r.File.Errorf(r.tokens[0].span, diag.Spec, "expected %s", what)
}

// symbol reads a name or a literal. A character such as '+' is named without its quotes, where that is clear.
func (r *reader) symbol() string {
	t := r.take()
	switch t.kind {
	case alias:
		t.text = strings.TrimSuffix(strings.TrimPrefix(t.text, "_("), ")")
	case character:
		c, _, tail, err := strconv.UnquoteChar(t.text[1:], '\'')
		if err == nil && tail == "'" {
			t.text = strconv.QuoteRune(c)
			if strings.ContainsRune("!%&()*+,-/:;<=>?@[]^`{|}~", c) {
				t.text = string(c)
			}
		}
	default:
		return t.text
	}
	r.isToken[t.text] = true
	return t.text
}

func (r *reader) rules() (err error) {
	left := ""
	for err == nil && !r.at(end) {
		switch {
		case r.atLeftSide():
			left = r.tokens[0].text
			if r.Start == "" {
				r.Start = left // its rule is not the first if it has a mid-rule action
			}
			r.take()
			err = r.alternative(left)
		case r.at(bar) && left != "":
			err = r.alternative(left)
		case r.at(directive, semicolon):
			err = r.declaration()
		default:
			err = r.expected("a rule, such as exp : exp '+' term ;")
		}
	}
	return err
}

// alternative reads a colon or a bar, and one right side.
func (r *reader) alternative(left string) error {
	rule := grammar.DraftRule{Left: left, Span: r.take().span}
	var action *token // the latest, unless a symbol has come since
	var empty *token
	for r.atSymbol() || r.at(code, tag) || r.atRuleDirective() {
		t := r.tokens[0]
		if t.text == "%empty" {
			empty = &t
		}
		if action != nil && t.kind != directive && t.kind != tag {
			rule.Right = append(rule.Right, r.midRule(action.span))
			action = nil
		}
		switch t.kind {
		case code:
			action = new(r.take())
		case tag:
			r.take()
		case directive:
			if err := r.ruleDirective(&rule); err != nil {
				return err
			}
		default:
			if t.kind == name {
				r.uses = append(r.uses, t)
			}
			if len(rule.Right) == 0 {
				rule.Span = t.span
			}
			rule.Right = append(rule.Right, r.symbol())
			rule.Span.End = t.span.End
		}
	}
	if empty != nil && len(rule.Right) > 0 {
		return r.File.Errorf(empty.span, diag.Spec, "this rule is not empty; is a | missing?")
	}
	r.Rules = append(r.Rules, rule)
	return nil
}

func (r *reader) midRule(span diag.Span) string {
	r.midRules++
	left := "$@" + strconv.Itoa(r.midRules)
	r.Rules = append(r.Rules, grammar.DraftRule{Left: left, Span: span})
	return left
}

func (r *reader) atRuleDirective() bool {
	return r.at(directive) && slices.Contains([]string{"%prec", "%empty", "%dprec", "%merge", "%expect", "%expect-rr"}, r.tokens[0].text)
}

func (r *reader) ruleDirective(rule *grammar.DraftRule) error {
	keyword := r.take().text
	switch {
	case keyword == "%prec" && !r.atSymbol():
		return r.expected("a token after %prec")
	case keyword == "%prec" && rule.Prec != "":
		return r.File.Errorf(r.tokens[0].span, diag.Spec, "this rule has a %%prec already")
	case keyword == "%prec":
		rule.Prec = r.symbol()
		r.isToken[rule.Prec] = true
	case keyword != "%empty" && r.at(number, tag):
		r.take()
	}
	return nil
}

// resolveNames replaces aliases, checks that each name is either a token or has
// rules, and gives each rule the precedence of its last token.
func (r *reader) resolveNames() error {
	known := maps.Clone(r.isToken)
	for _, rule := range r.Rules {
		if r.isToken[r.resolve(rule.Left)] {
			return r.File.Errorf(rule.Span, diag.Spec, "%s is a token, so it cannot have rules", rule.Left)
		}
		known[rule.Left] = true
	}
	for _, t := range r.nonterminals {
		if !known[t.text] { // it derives nothing, and with no rule it would be taken for a token
			known[t.text] = true
			r.Rules = append(r.Rules, grammar.DraftRule{Left: t.text, Right: []string{t.text}, Span: t.span})
		}
	}
	for _, use := range r.uses {
		if !known[r.resolve(use.text)] {
			return r.File.Errorf(use.span, diag.Spec, "%s is not declared as a token and has no rules%s", use.text, diag.DidYouMean(use.text, maps.Keys(known)))
		}
	}
	for i := range r.Rules {
		rule := &r.Rules[i]
		r.resolveAll(rule.Right)
		rule.Prec = r.resolve(rule.Prec)
		if rule.Prec == "" {
			rule.Prec = r.defaultPrec(rule.Right)
		}
	}
	return nil
}

// defaultPrec is the last token, even if it has no precedence and an earlier one has.
func (r *reader) defaultPrec(right []string) string {
	if r.noDefaultPrec {
		return "no-default-prec"
	}
	for _, symbol := range slices.Backward(right) {
		if r.isToken[symbol] {
			return symbol
		}
	}
	return ""
}

// resolve takes two steps, for the alias of token 0.
func (r *reader) resolve(symbol string) string {
	for range 2 {
		if other, ok := r.renamed[symbol]; ok {
			symbol = other
		}
	}
	return symbol
}

func (r *reader) resolveAll(symbols []string) {
	for i, symbol := range symbols {
		symbols[i] = r.resolve(symbol)
	}
}
