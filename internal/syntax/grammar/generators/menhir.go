package generators

import (
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// definition is a rule of Menhir, which may have parameters, and may be inlined where it is used.
type definition struct {
	name        grammar.Field
	parameters  []string
	productions []production
	isInline    bool
}

type production struct {
	right []term
	prec  string
	span  diag.Span
}

// term is a symbol with its arguments, such as separated_list(COMMA, exp).
type term struct {
	name      grammar.Field
	arguments []term
}

type menhir struct {
	*reader
	definitions map[string]*definition
	order       []*definition
	tokenOf     map[string]string // by its alias
	starts      []grammar.Field
	parameters  []string // of the definition being read
}

// ReadMenhir reads a .mly file, for ocamlyacc or for Menhir, whose notation includes ocamlyacc's.
func ReadMenhir(file *diag.File) (*grammar.Draft, error) {
	r := newMenhir(file)
	for !r.done() && !r.sees("%%") {
		r.declaration()
	}
	r.need("%%")
	r.rules()
	if r.err != nil {
		return nil, r.err
	}
	r.expand()
	r.draft.SetStarts(r.starts)
	r.uses = append(r.uses, r.starts...)
	return r.finish()
}

func newMenhir(file *diag.File) *menhir {
	r := &menhir{
		reader:      newReader(file, comments{c: true, ml: true}),
		definitions: make(map[string]*definition),
		tokenOf:     make(map[string]string),
	}
	r.isToken["error"] = true
	return r
}

func (r *menhir) declaration() {
	switch {
	case r.take(";"):
	case r.sees("%{"):
		r.code("%{", "%}")
	case r.take("%token"):
		r.tokens()
	case r.sees("%left", "%right", "%nonassoc"):
		r.take("%")
		assoc := r.name("").Text
		r.addLevel(assoc, r.symbols())
	case r.take("%start"):
		r.starts = append(r.starts, r.symbols()...)
	case r.take("%type", "%on_error_reduce", "%attribute", "%parameter"):
		r.skipType()
		for r.seesName() || r.sees(`"`) {
			r.term()
			r.take(",")
		}
	case r.sees("%[@"):
		r.take("%")
		r.skipAttributes()
	default:
		r.expected("a declaration such as %token or %left, or the %% that starts the rules")
	}
}

func (r *menhir) skipType() {
	if r.sees("<") {
		r.angles()
	}
}

func (r *menhir) skipAttributes() {
	for r.sees("[@") {
		r.code("[", "]")
	}
}

func (r *menhir) tokens() {
	r.skipType()
	for r.seesName() {
		token := r.name("a token").Text
		r.isToken[token] = true
		if r.sees(`"`) {
			r.tokenOf[r.quoted().Text] = token
		}
		r.skipAttributes()
		r.take(",")
	}
}

func (r *menhir) symbols() (symbols []grammar.Field) {
	r.skipType()
	for r.seesName() || r.sees(`"`) {
		symbols = append(symbols, r.symbol())
		r.take(",")
	}
	return symbols
}

// symbol reads a name, or the alias of a token.
func (r *menhir) symbol() grammar.Field {
	if !r.sees(`"`) {
		return r.name("a symbol")
	}
	alias := r.quoted()
	token, known := r.tokenOf[alias.Text]
	if !known {
		r.fail(alias.Span, "no token has the alias %q", alias.Text)
	}
	return grammar.Field{Text: token, Span: alias.Span}
}

func (r *menhir) rules() {
	for !r.done() && !r.sees("%%") {
		if !r.take(";") {
			r.rule()
		}
	}
}

// rule reads a definition in the old syntax, exp: …, or in the new one, let exp := ….
func (r *menhir) rule() {
	d := &definition{}
	for r.sees("%public", "%inline") {
		d.isInline = d.isInline || r.sees("%inline")
		r.take("%public", "%inline")
	}
	isNew := r.take("let")
	d.name = r.name("a rule, such as exp: exp PLUS term { $1 + $3 }")
	r.skipAttributes()
	if r.take("(") {
		for more := true; more; more = r.take(",") {
			d.parameters = append(d.parameters, r.name("a parameter").Text)
		}
		r.need(")")
	}
	switch {
	case !isNew:
		r.need(":")
	case r.take("=="):
		d.isInline = true
	default:
		r.need(":=")
	}
	r.parameters = d.parameters
	d.productions = r.productions()
	r.define(d)
}

// define adds to an earlier definition of the same name, as ocamlyacc does.
func (r *menhir) define(d *definition) {
	earlier := r.definitions[d.name.Text]
	switch {
	case earlier == nil:
		r.definitions[d.name.Text] = d
		r.order = append(r.order, d)
	case slices.Equal(earlier.parameters, d.parameters):
		earlier.productions = append(earlier.productions, d.productions...)
	default:
		r.fail(d.name.Span, "%s is defined already, with other parameters", d.name.Text)
	}
}

// productions reads alternatives. A bar before the first means nothing: an empty one would have an action.
func (r *menhir) productions() (all []production) {
	r.take("|")
	sharesFrom := 0 // productions with no action share the next one, and the %prec after it
	for more := true; more; more = r.take("|") {
		all = append(all, r.production())
		if !r.skipAction() {
			continue
		}
		if r.take("%prec") {
			prec := r.precedence()
			for i := sharesFrom; i < len(all); i++ {
				all[i].prec = prec
			}
		}
		r.skipAttributes()
		sharesFrom = len(all)
	}
	return all
}

func (r *menhir) production() (p production) {
	start := r.offset
	for {
		r.skipPattern()
		if !r.seesName() && !r.sees(`"`) || r.seesRule() {
			break
		}
		p.right = append(p.right, r.term())
		r.take(";")
	}
	p.span = r.since(start)
	if r.take("%prec") {
		p.prec = r.precedence()
	}
	return p
}

func (r *menhir) precedence() string {
	if r.sees(`"`) {
		return r.symbol().Text
	}
	return r.name("a token after %prec").Text
}

func (r *menhir) seesRule() bool { return r.sees("let") || r.seesNameThen(":") }

// skipPattern moves past x =, ~ = or (x, y) =, which name a symbol's value.
func (r *menhir) skipPattern() {
	switch {
	case r.seesNameThen("="):
		r.name("")
	case r.sees("("):
		r.code("(", ")")
	case !r.take("~"):
		return
	}
	r.need("=")
}

// skipAction moves past { code }, or the new syntax's <Constructor>.
func (r *menhir) skipAction() bool {
	switch {
	case r.sees("{"):
		r.code("{", "}")
	case r.sees("<"):
		r.angles()
	default:
		return false
	}
	return true
}

func (r *menhir) term() term {
	r.enter()
	defer r.leave()
	t := term{name: r.symbol()}
	if r.sees("(") {
		r.need("(")
		for more := true; more; more = r.take(",") {
			t.arguments = append(t.arguments, r.argument())
		}
		r.need(")")
	}
	shorthands := map[byte]string{'?': "option", '*': "list", '+': "nonempty_list"}
	for count := 0; r.sees("?", "*", "+"); count++ {
		if count == 2 {
			r.expected("at most two of ?, * and + in a row")
			break
		}
		t = term{name: grammar.Field{Text: shorthands[r.rest()[0]], Span: t.name.Span}, arguments: []term{t}}
		r.advance(1)
	}
	r.skipAttributes()
	return t
}

// argument reads a term, or productions with no name, which become an inline rule.
func (r *menhir) argument() term {
	start := r.offset
	productions := r.productions()
	if len(productions) == 1 && len(productions[0].right) == 1 && productions[0].prec == "" {
		return productions[0].right[0]
	}
	name := grammar.Field{Text: "anonymous@" + strconv.Itoa(len(r.order)), Span: r.since(start)}
	r.define(&definition{name: name, parameters: r.parameters, productions: productions, isInline: true})
	t := term{name: name}
	for _, parameter := range r.parameters {
		t.arguments = append(t.arguments, term{name: grammar.Field{Text: parameter, Span: name.Span}})
	}
	return t
}
