package generators

import (
	"maps"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

type cup struct {
	*reader
	midRules int
}

// ReadCUP reads a .cup file: declarations, and then rules with their actions between {: and :}.
func ReadCUP(file *diag.File) (*grammar.Draft, error) {
	r := cup{reader: newReader(file, comments{c: true})}
	r.isToken["error"], r.isToken["EOF"] = true, true
	for !r.done() {
		if r.seesNameThen("::=") {
			r.rule()
		} else {
			r.declaration()
		}
	}
	draft, err := r.finish()
	r.rankTheRest()
	return draft, err
}

func (r *cup) declaration() {
	switch {
	case r.take(";"):
	case r.take("package", "import", "class"):
		for !r.done() && !r.take(";") {
			r.advance(1)
		}
	case r.take("action", "parser", "init", "scan", "after"):
		if !r.take("code", "with", "reduce") || !r.sees("{:") {
			r.expected("code between {: and :}")
		}
		r.action()
	case r.take("terminal"):
		r.declare(r.isToken)
	case r.take("nonterminal"):
		r.declare(r.isNonterminal)
	case r.take("non"):
		r.need("terminal")
		r.declare(r.isNonterminal)
	case r.take("precedence"):
		if !r.sees("left", "right", "nonassoc") {
			r.expected("left, right or nonassoc")
		}
		assoc := r.name("").Text
		r.addLevel(assoc, r.names())
	case r.take("start"):
		r.need("with")
		symbol := r.name("the start symbol")
		r.draft.Start, r.draft.StartSpan = symbol.Text, symbol.Span
	default:
		r.expected("a declaration, or a rule such as exp ::= exp PLUS term ;")
	}
}

// declare reads a Java type, if there is one, and names.
func (r *cup) declare(declared map[string]bool) {
	if !r.seesNameThen(",", ";") {
		r.javaType()
	}
	for _, name := range r.names() {
		declared[name.Text] = true
	}
}

func (r *cup) javaType() {
	for more := true; more; more = r.take(".") {
		r.name("a type or a name")
		if r.sees("<") {
			r.angles()
		}
	}
	for r.take("[") {
		r.need("]")
	}
}

// names reads a, b, c;
func (r *cup) names() (names []grammar.Field) {
	for more := true; more; more = r.take(",") {
		names = append(names, r.name("a name"))
	}
	r.need(";")
	return names
}

// action ends at the first :}, even one in a string, as in CUP.
func (r *cup) action() {
	if r.sees("{:") {
		r.skipThrough("{:", ":}")
		r.advance(0)
	}
}

func (r *cup) rule() {
	left := r.name("a rule")
	if r.draft.Start == "" {
		r.draft.Start = left.Text // its rule is not the first if it has a mid-rule action
	}
	r.need("::=")
	for more := true; more; more = r.take("|") {
		r.alternative(left)
	}
	r.need(";")
}

func (r *cup) alternative(left grammar.Field) {
	rule := grammar.DraftRule{Left: left.Text, Span: left.Span}
	followsAction := false
	for {
		switch {
		case r.sees("{:"):
			r.action()
			followsAction = true
		case r.take("%prec"):
			rule.Prec = r.precName()
		case r.seesName() && !r.seesNameThen("::="):
			if followsAction {
				rule.Right = append(rule.Right, r.midRule(left.Span))
			}
			followsAction = false
			r.addSymbol(&rule)
			if r.take(":") {
				r.name("a label")
			}
		default:
			r.draft.Rules = append(r.draft.Rules, rule)
			return
		}
	}
}

// midRule makes an empty rule of an action in the middle of a rule, since it can cause conflicts.
func (r *cup) midRule(span diag.Span) string {
	left := "NT$" + strconv.Itoa(r.midRules)
	r.midRules++
	r.draft.Rules = append(r.draft.Rules, grammar.DraftRule{Left: left, Span: span})
	return left
}

// rankTheRest puts the tokens and rules that have no precedence on a level below all others.
// Unlike yacc, CUP settles a conflict as soon as one side has a precedence.
func (r *cup) rankTheRest() {
	if len(r.draft.Levels) == 0 {
		return
	}
	label := r.unusedName("lowest")
	unranked := make(map[string]bool)
	for i := range r.draft.Rules {
		rule := &r.draft.Rules[i]
		if rule.Prec == "" {
			rule.Prec = label
		}
		unranked[rule.Prec] = true
		for _, symbol := range rule.Right {
			if r.isToken[symbol] {
				unranked[symbol] = true
			}
		}
	}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(unranked)), func(name string) bool { return r.isRanked[name] })
	if len(names) > 0 {
		r.draft.Levels = slices.Insert(r.draft.Levels, 0, grammar.Level{Assoc: grammar.Ungrouped, Names: names})
	}
}
