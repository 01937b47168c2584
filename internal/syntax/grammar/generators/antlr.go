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
	isParser    bool // its lexer is in another file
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
	r.warnOfLiterals()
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
		r.isParser = r.isParser || r.sees("parser")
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
