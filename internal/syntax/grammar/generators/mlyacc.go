package generators

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// mlyaccOthers are the declarations that concern only code, types and the repair of errors.
var mlyaccOthers = strings.Fields(`
	%arg %change %header %footer %keyword %name %nodefault %noshift %pos %prefer %pure %subst %token_sig_info %value %verbose`)

type mlyacc struct {
	*reader
	endsOfParse []grammar.Field
}

// ReadMLYacc reads a .grm file: ML code, %%, declarations, %%, and rules with their actions in parentheses.
func ReadMLYacc(file *diag.File) (*grammar.Draft, error) {
	r := mlyacc{reader: newReader(file, comments{ml: true})}
	for !r.done() && !r.sees("%%") {
		r.skipCodeElement()
	}
	r.need("%%")
	for !r.done() && !r.sees("%%") {
		r.declaration()
	}
	r.need("%%")
	for !r.done() {
		r.rule()
	}
	r.checkEndsOfParse()
	return r.finish()
}

func (r *mlyacc) declaration() {
	start := r.offset
	if !r.take("%") {
		r.expected("a declaration, or the %% that starts the rules")
	}
	keyword := "%" + r.name("a declaration").Text
	switch keyword {
	case "%term":
		r.constructors(r.isToken)
	case "%nonterm":
		r.constructors(r.isNonterminal)
	case "%left", "%right", "%nonassoc":
		r.addLevel(keyword[1:], r.names())
	case "%eop":
		r.endsOfParse = r.names()
	case "%start":
		symbol := r.name("the start symbol")
		r.draft.Start, r.draft.StartSpan = symbol.Text, symbol.Span
	default:
		if !slices.Contains(mlyaccOthers, keyword) {
			all := slices.Concat(mlyaccOthers, []string{"%term", "%nonterm", "%left", "%right", "%nonassoc", "%eop", "%start"})
			r.fail(r.since(start), "there is no declaration %s%s", keyword, diag.DidYouMean(keyword, slices.Values(all)))
		}
		r.skipUpTo("%")
	}
}

// constructors reads A of int | B, as in a datatype.
func (r *mlyacc) constructors(declared map[string]bool) {
	for more := true; more; more = r.take("|") {
		declared[r.name("a name").Text] = true
		if r.take("of") {
			r.skipUpTo("|", "%")
		}
	}
}

func (r *mlyacc) skipUpTo(stops ...string) {
	for !r.done() && !r.sees(stops...) {
		if r.sees("(") {
			r.code("(", ")")
		} else {
			r.advance(1)
		}
	}
}

func (r *mlyacc) names() (names []grammar.Field) {
	for r.seesName() {
		names = append(names, r.name("a name"))
	}
	return names
}

func (r *mlyacc) rule() {
	left := r.name("a rule, such as exp : exp PLUS term (exp + term)")
	r.need(":")
	for more := true; more; more = r.take("|") {
		rule := grammar.DraftRule{Left: left.Text, Span: left.Span}
		for r.seesName() && !r.seesNameThen(":") {
			r.addSymbol(&rule)
		}
		if r.take("%prec") {
			rule.Prec = r.precName()
		}
		if !r.sees("(") {
			r.expected("an action in parentheses, such as ()")
		}
		r.code("(", ")")
		r.draft.Rules = append(r.draft.Rules, rule)
	}
}

// checkEndsOfParse warns of an %eop token inside a rule. One that is in no rule is just another name for $.
func (r *mlyacc) checkEndsOfParse() {
	for _, end := range r.endsOfParse {
		isInside := func(rule grammar.DraftRule) bool {
			i := slices.Index(rule.Right, end.Text)
			return i >= 0 && i < len(rule.Right)-1
		}
		if slices.ContainsFunc(r.draft.Rules, isInside) {
			r.draft.Warnf(end.Span, "here only $ ends the input, so ML-Yacc may find more conflicts on %s", end.Text)
		}
	}
}
