// Package yacc reads the grammar of a yacc or bison file: its rules, start symbol
// and precedence. Code is skipped, but an action in the middle of a rule becomes
// an empty rule, as in yacc, since it can cause conflicts.
package yacc

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/grammar"
)

// Read reads a .y file.
func Read(file *diag.File) (*grammar.Grammar, error) {
	tokens, err := scan(file)
	if err != nil {
		return nil, err
	}
	r := reader{
		Draft:   grammar.Draft{File: file},
		tokens:  tokens,
		isToken: map[string]bool{"error": true, "$": true, "YYUNDEF": true},
		renamed: map[string]string{"YYEOF": "$", "YYerror": "error"},
	}
	if err := r.declarations(); err != nil {
		return nil, err
	}
	if err := r.rules(); err != nil {
		return nil, err
	}
	if err := r.resolveNames(); err != nil {
		return nil, err
	}
	return r.Build()
}

type reader struct {
	grammar.Draft
	tokens        []token // those not yet read; the last is always end
	isToken       map[string]bool
	renamed       map[string]string // an alias to its token, and token 0 to $
	uses          []token           // each name in a right side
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
		if c, _, tail, err := strconv.UnquoteChar(t.text[1:], '\''); err == nil && tail == "'" {
			if t.text = strconv.QuoteRune(c); strings.ContainsRune("!%&()*+,-/:;<=>?@[]^`{|}~", c) {
				t.text = string(c)
			}
		}
	default:
		return t.text
	}
	r.isToken[t.text] = true
	return t.text
}

func (r *reader) declarations() error {
	for !r.at(section) {
		if !r.at(directive, semicolon) {
			return r.expected("a declaration, or the %% that starts the rules")
		}
		if err := r.declaration(); err != nil {
			return err
		}
	}
	r.take()
	return nil
}

func (r *reader) declaration() error {
	switch keyword := r.take().text; keyword {
	case "%token", "%term":
		r.tokenList(true)
	case "%left", "%right", "%nonassoc", "%precedence", "%binary":
		assoc := grammar.Assoc(strings.Replace(keyword[1:], "binary", "nonassoc", 1))
		r.Levels = append(r.Levels, grammar.Level{Assoc: assoc, Names: r.tokenList(false)})
	case "%start":
		if !r.at(name) {
			return r.expected("the start symbol")
		}
		r.StartSpan, r.Start = r.tokens[0].span, r.tokens[0].text
		if r.take(); r.atSymbol() {
			return r.expected("only one start symbol")
		}
	case "%default-prec", "%no-default-prec":
		r.noDefaultPrec = keyword == "%no-default-prec"
	case ";":
	default: // the rest concern code and types
		for r.atSymbol() || r.at(number, tag, code) {
			r.take()
		}
	}
	return nil
}

// tokenList reads tokens, each perhaps with a number and an alias, among type tags.
func (r *reader) tokenList(withAliases bool) (names []string) {
	for r.atSymbol() || r.at(tag) {
		if r.at(tag) {
			r.take()
			continue
		}
		declared := r.symbol()
		r.isToken[declared], names = true, append(names, declared)
		if r.at(number) && strings.Trim(r.take().text, "0x") == "" {
			r.renamed[declared] = "$"
		}
		if withAliases && r.at(alias) {
			r.renamed[r.symbol()] = declared
		}
	}
	return names
}

func (r *reader) rules() (err error) {
	left := ""
	for err == nil && !r.at(end) {
		switch {
		case r.atLeftSide():
			if left = r.tokens[0].text; r.Start == "" {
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
	for r.atSymbol() || r.at(code, tag) || r.atRuleDirective() {
		t := r.tokens[0]
		if action != nil && t.kind != directive && t.kind != tag {
			rule.Right, action = append(rule.Right, r.midRule(action.span)), nil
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
			rule.Right, rule.Span.End = append(rule.Right, r.symbol()), t.span.End
		}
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
	switch keyword := r.take().text; {
	case keyword == "%prec" && !r.atSymbol():
		return r.expected("a token after %prec")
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
	for _, use := range r.uses {
		if !known[r.resolve(use.text)] {
			return r.File.Errorf(use.span, diag.Spec, "%s is not declared as a token and has no rules%s", use.text, diag.DidYouMean(use.text, maps.Keys(known)))
		}
	}
	r.Levels = slices.DeleteFunc(r.Levels, func(level grammar.Level) bool { return len(level.Names) == 0 })
	for _, level := range r.Levels {
		r.resolveAll(level.Names)
	}
	for i := range r.Rules {
		rule := &r.Rules[i]
		r.resolveAll(rule.Right)
		if rule.Prec = r.resolve(rule.Prec); rule.Prec == "" {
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
