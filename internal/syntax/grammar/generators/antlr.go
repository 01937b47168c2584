package generators

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ebnf"
)

// parserRule is a rule of ANTLR whose name starts with a small letter.
type parserRule struct {
	name         grammar.Field
	alternatives []alternative
}

type alternative struct {
	*ebnf.Expr         // a Sequence
	isRightAssociative bool
}

// complement is ~x or the wildcard. Its choices are filled in once all the tokens are known.
type complement struct {
	choice   *ebnf.Expr
	excluded *ebnf.Expr
}

type antlr struct {
	*reader
	rules       []parserRule
	symbols     []*ebnf.Expr      // all those in parser rules. At first a literal is named with its quotes
	lexerTokens []string          // those that reach the parser
	tokenOf     map[string]string // by the literal that is all of its lexer rule
	complements []complement
	imports     bool
	predicates  int
}

// ReadANTLR reads the parser rules of a .g4 file, or of ANTLR 3's .g. The lexer rules only name its tokens.
func ReadANTLR(file *diag.File) (*grammar.Draft, error) {
	r := antlr{reader: newReader(file, comments{c: true}), tokenOf: make(map[string]string)}
	for !r.done() {
		r.definition()
	}
	if len(r.rules) == 0 {
		r.fail(diag.Span{}, "this ANTLR grammar has no parser rules, whose names start with a small letter")
	}
	r.resolveSymbols()
	r.fillComplements()
	if r.err != nil {
		return nil, r.err
	}
	r.chooseStart()
	return r.draft, r.addRules()
}

func isTokenName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

func (r *antlr) definition() {
	switch {
	case r.take(";"):
	case r.sees("lexer", "parser", "tree", "grammar", "import", "mode") && !r.seesNameThen(":", "[", "returns", "locals", "@"):
		r.imports = r.imports || r.sees("import")
		for !r.done() && !r.take(";") {
			r.advance(1)
		}
	case r.sees("tokens") && r.seesNameThen("{"):
		r.tokensSection()
	case r.sees("@"), r.seesNameThen("{"), r.sees("catch") && r.seesNameThen("["), r.sees("scope") && !r.seesNameThen(":"):
		for !r.done() && !r.sees("{") {
			r.advance(1)
		}
		r.code("{", "}")
	default:
		r.rule()
	}
}

// tokensSection reads tokens { A, B }, or ANTLR 3's tokens { PLUS = '+'; }.
func (r *antlr) tokensSection() {
	r.take("tokens")
	r.need("{")
	for r.seesName() {
		token := r.name("a token").Text
		r.lexerTokens = append(r.lexerTokens, token)
		if r.take("=") && r.sees("'") {
			r.tokenOf[r.literal()] = token
		}
		r.take(",", ";")
	}
	r.need("}")
}

func (r *antlr) rule() {
	isFragment := r.take("fragment")
	if !r.seesNameThen(":") {
		r.take("public", "private", "protected")
	}
	name := r.name("a rule, such as sum : NUM ('+' NUM)* ;")
	r.skipUpToColon()
	if isTokenName(name.Text) {
		r.lexerRule(name.Text, isFragment)
		return
	}
	r.isNonterminal[name.Text] = true
	r.rules = append(r.rules, parserRule{name, r.alternatives()})
	r.need(";")
}

// skipUpToColon moves past a rule's arguments, results, locals, options and actions.
func (r *antlr) skipUpToColon() {
	for !r.done() && !r.sees(":") {
		switch {
		case r.sees("["):
			r.code("[", "]")
		case r.sees("{"):
			r.code("{", "}")
		case r.take("@", "throws", "scope", ",", "."):
			r.advance(len(r.nextName()))
			r.take(";")
		case !r.take("returns", "locals", "options", "!"):
			r.expected(":")
		}
	}
	r.need(":")
}

func (r *antlr) lexerRule(token string, isFragment bool) {
	onlyLiteral := ""
	if r.sees("'") {
		onlyLiteral = r.literal()
	}
	if !r.sees(";", "->") {
		onlyLiteral = ""
	}
	isHidden, inCommands := isFragment, false
	for !r.done() && !r.sees(";") {
		switch {
		case r.sees("'"):
			r.quoted()
		case r.sees("{"):
			r.code("{", "}")
		case r.sees("["):
			r.skipCharacterSet()
		case r.take("->"):
			inCommands = true
		default:
			isHidden = isHidden || inCommands && r.sees("skip", "channel", "more", "type")
			r.advance(max(1, len(r.nextName())))
		}
	}
	r.need(";")
	if isHidden {
		return
	}
	r.lexerTokens = append(r.lexerTokens, token)
	if onlyLiteral != "" && r.tokenOf[onlyLiteral] == "" {
		r.tokenOf[onlyLiteral] = token
	}
}

func (r *antlr) skipCharacterSet() {
	set := r.rest()
	for i := 1; i < len(set); i++ {
		switch set[i] {
		case '\\':
			i++
		case ']':
			r.advance(i + 1)
			return
		}
	}
	r.unclosed(r.offset)
}

// literal reads 'text', and gives it with its quotes and without its escapes.
func (r *antlr) literal() string {
	quoted := r.quoted()
	if quoted.Text == "" {
		r.fail(quoted.Span, "a literal cannot be empty")
	}
	var text strings.Builder
	for rest := quoted.Text; rest != ""; {
		c, _, tail, err := strconv.UnquoteChar(rest, '\'')
		if err != nil { // an escape that Go lacks stays as it is written
			c, tail = rune(rest[0]), rest[1:]
		}
		text.WriteRune(c)
		rest = tail
	}
	return grammar.Literal(text.String())
}

func (r *antlr) alternatives() (all []alternative) {
	r.enter()
	defer r.leave()
	for more := true; more; more = r.take("|") {
		all = append(all, r.alternative())
	}
	return all
}

func (r *antlr) alternative() alternative {
	a := alternative{Expr: &ebnf.Expr{Kind: ebnf.Sequence}}
	start := r.offset
	for !r.done() && !r.sees("|", ")", ";") {
		from := r.offset
		switch {
		case r.sees("<"):
			r.angles()
			options := strings.Join(strings.Fields(r.file.Text[from:max(from, r.lastEnd)]), "")
			a.isRightAssociative = a.isRightAssociative || strings.Contains(options, "assoc=right")
		case r.sees("{"):
			r.code("{", "}")
			if r.take("?") {
				r.take("=>")
				r.ignorePredicate(r.since(from))
			}
		case r.take("#"):
			r.name("a label")
		case r.take("->"):
			r.skipRewrite()
		case r.seesNameThen(":"):
			r.expected("; before the next rule")
		default:
			element := r.element()
			if r.take("=>") {
				r.ignorePredicate(r.since(from))
			} else {
				a.Parts = append(a.Parts, element)
			}
		}
	}
	a.Span = r.since(start)
	return a
}

func (r *antlr) ignorePredicate(at diag.Span) {
	r.predicates++
	if r.predicates == 1 {
		r.draft.Warnf(at, "predicates are ignored, so the grammar may accept more than ANTLR's parser does")
	}
}

// skipRewrite moves past the tree that an alternative of ANTLR 3 builds.
func (r *antlr) skipRewrite() {
	for !r.done() && !r.sees("|", ")", ";") {
		switch {
		case r.sees("("):
			r.code("(", ")")
		case r.sees("{"):
			r.code("{", "}")
		case r.sees("'", `"`):
			r.quoted()
		default:
			r.advance(1)
		}
	}
}

func (r *antlr) element() *ebnf.Expr {
	if r.seesNameThen("=", "+=") && !r.seesNameThen("=>") {
		r.name("a label")
		r.take("=", "+=")
	}
	e := r.atom()
	r.take("^", "!") // ANTLR 3's marks for its trees
	if r.sees("?", "*", "+") {
		e = ebnf.Postfix(r.rest()[:1], e)
		r.advance(1)
		r.take("?") // to be greedy or not does not change the language
	}
	return e
}

func (r *antlr) atom() *ebnf.Expr {
	start := r.offset
	e := &ebnf.Expr{Kind: ebnf.Choice}
	switch {
	case r.take("("):
		if r.sees("options") && r.seesNameThen("{") || r.sees(":") {
			r.skipUpToColon()
		}
		for _, a := range r.alternatives() {
			e.Parts = append(e.Parts, a.Expr)
		}
		r.need(")")
	case r.take("."):
		r.complements = append(r.complements, complement{choice: e, excluded: &ebnf.Expr{Kind: ebnf.Choice}})
	case r.take("~"):
		r.enter()
		r.complements = append(r.complements, complement{choice: e, excluded: r.atom()})
		r.leave()
	case r.sees("'"):
		e.Kind, e.Name = ebnf.Symbol, r.literal()
		r.symbols = append(r.symbols, e)
	default:
		e.Kind, e.Name = ebnf.Symbol, r.name("a symbol, a 'literal' or a group").Text
		r.symbols = append(r.symbols, e)
		if r.sees("[") {
			r.code("[", "]")
		}
	}
	e.Span = r.since(start)
	return e
}
