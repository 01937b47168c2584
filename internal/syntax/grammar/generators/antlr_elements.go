package generators

import (
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar/ebnf"
)

// alternatives reads the right side of a parser rule, or the inside of a group, by recursive descent.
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
