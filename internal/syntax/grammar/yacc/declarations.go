package yacc

import (
	"slices"
	"strconv"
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
	keyword := strings.ReplaceAll(t.text, "_", "-") // as old files spell them
	switch keyword {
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
	case "%expect", "%expect-rr":
		return r.expect(keyword)
	case "%define":
		r.define()
	default:
		if !slices.Contains(directives, keyword) {
			return r.File.Errorf(t.span, diag.Spec, "there is no declaration %s%s", t.text, diag.DidYouMean(keyword, slices.Values(directives)))
		}
		r.arguments()
	}
	return nil
}

// arguments reads all that follows a directive.
func (r *reader) arguments() (arguments []token) {
	for r.atSymbol() || r.at(number, tag, code) {
		arguments = append(arguments, r.take())
	}
	return arguments
}

// expect reads a number of conflicts. As in bison, to give one kind is to expect none of the other.
func (r *reader) expect(keyword string) error {
	count, err := strconv.ParseInt(r.tokens[0].text, 0, 32)
	if err != nil {
		return r.expected("a number of conflicts")
	}
	r.take()
	if r.Expect == nil {
		r.Expect = new(grammar.Conflicts)
	}
	if keyword == "%expect" {
		r.Expect.ShiftReduce = int(count)
	} else {
		r.Expect.ReduceReduce = int(count)
	}
	return nil
}

// define notes lr.type. The other variables do not change the conflicts.
func (r *reader) define() {
	arguments := r.arguments()
	if len(arguments) == 2 && strings.Trim(arguments[0].text, `"`) == "lr.type" {
		value := arguments[1]
		r.LRType = grammar.Field{Text: strings.Trim(value.text, `"{} `), Span: value.span}
	}
}

// names reads names among type tags.
func (r *reader) names() (names []token) {
	for r.at(name, tag) && !r.atLeftSide() {
		t := r.take()
		if t.kind == name {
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
		r.isToken[declared] = true
		names = append(names, declared)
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

func (r *reader) chooseStart() {
	var starts []grammar.Field
	for _, t := range r.starts {
		starts = append(starts, grammar.Field{Text: t.text, Span: t.span})
	}
	r.SetStarts(starts)
	if len(starts) > 1 {
		r.uses = append(r.uses, r.starts...)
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
