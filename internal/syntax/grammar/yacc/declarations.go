package yacc

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// directives are those of bison, byacc and goyacc. Most concern only code and types,
// but one that is none of them is refused: a misspelt %left would change the answer.
var directives = strings.Fields(`
	%token %term %nterm %start %left %right %nonassoc %binary %precedence %default-prec %no-default-prec
	%code %debug %define %defines %destructor %error %error-verbose %expect %expect-rr %file-prefix
	%fixed-output-files %glr-parser %header %ident %initial-action %language %lex-param %locations
	%name-prefix %no-lines %nondeterministic-parser %output %param %parse-param %printer %pure-parser
	%require %skeleton %token-table %type %union %verbose %yacc`)

func (r *reader) declarations() error {
	for !r.at(section) {
		if !r.at(directive, prologue, semicolon) {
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
	t := r.take()
	if t.kind != directive {
		return nil
	}
	switch keyword := strings.ReplaceAll(t.text, "_", "-"); keyword { // as old files spell them
	case "%token", "%term":
		r.tokenList(true)
	case "%left", "%right", "%nonassoc", "%precedence", "%binary":
		assoc := grammar.Assoc(strings.Replace(keyword[1:], "binary", "nonassoc", 1))
		r.Levels = append(r.Levels, grammar.Level{Assoc: assoc, Names: r.tokenList(false)})
		r.levelSpans = append(r.levelSpans, t.span)
	case "%start":
		if !r.at(name) {
			return r.expected("the start symbol")
		}
		r.starts = append(r.starts, r.names()...)
	case "%nterm":
		r.nonterminals = append(r.nonterminals, r.names()...)
	case "%default-prec", "%no-default-prec":
		r.noDefaultPrec = keyword == "%no-default-prec"
	default:
		if !slices.Contains(directives, keyword) {
			return r.File.Errorf(t.span, diag.Spec, "there is no declaration %s%s", t.text, diag.DidYouMean(keyword, slices.Values(directives)))
		}
		for r.atSymbol() || r.at(number, tag, code) {
			r.take()
		}
	}
	return nil
}

// names reads names among type tags.
func (r *reader) names() (names []token) {
	for r.at(name, tag) && !r.atLeftSide() {
		if t := r.take(); t.kind == name {
			names = append(names, t)
		}
	}
	return names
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
			r.addAlias(r.symbol(), declared)
		}
	}
	return names
}

// addAlias pairs a string with a token. As in bison, each keeps its first partner.
func (r *reader) addAlias(text, declared string) {
	if r.renamed[text] == "" && !r.hasAlias[declared] {
		r.renamed[text], r.hasAlias[declared] = declared, true
	}
}

// chooseStart applies %start. Several start symbols share one parser, which bison
// steers by a token in front of the input.
func (r *reader) chooseStart() {
	var starts []token
	for _, t := range r.starts {
		if !slices.ContainsFunc(starts, func(earlier token) bool { return earlier.text == t.text }) {
			starts = append(starts, t)
		}
	}
	switch {
	case len(starts) == 1:
		r.Start, r.StartSpan = starts[0].text, starts[0].span
	case len(starts) > 1:
		r.Start, r.uses = "$start", append(r.uses, starts...)
		for _, t := range starts {
			r.Rules = append(r.Rules, grammar.DraftRule{Left: r.Start, Right: []string{"YY_PARSE_" + t.text, t.text}, Span: t.span})
		}
	}
}

// resolveLevels replaces the aliases in the precedence table, where a token may stand only once.
func (r *reader) resolveLevels() error {
	ranked := map[string]bool{}
	for i, level := range r.Levels {
		r.resolveAll(level.Names)
		for _, name := range level.Names {
			if ranked[name] {
				return r.File.Errorf(r.levelSpans[i], diag.Spec, "%s has a precedence already", name)
			}
			ranked[name] = true
		}
	}
	r.Levels = slices.DeleteFunc(r.Levels, func(level grammar.Level) bool { return len(level.Names) == 0 })
	return nil
}
