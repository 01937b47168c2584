package generators

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ebnf"
)

const (
	// maxInstanceName stops a rule such as f(X): f(list(X)), whose instances have no end.
	maxInstanceName = 1000
	// maxExpansion bounds the symbols that are written out, since each inline rule can double them.
	maxExpansion = 500_000
)

// standardLibrary has the rules that Menhir's manual lists. A file's own rule of the same name comes first.
const standardLibrary = `
	option(X): {} | X {}
	boption(X): {} | X {}
	loption(X): {} | X {}
	list(X): {} | X list(X) {}
	nonempty_list(X): X {} | X nonempty_list(X) {}
	separated_nonempty_list(S, X): X {} | X S separated_nonempty_list(S, X) {}
	midrule(X): X {}
	embedded(X): X {}
	%inline separated_list(S, X): loption(separated_nonempty_list(S, X)) {}
	%inline epsilon: {}
	%inline ioption(X): {} | X {}
	%inline endrule(X): X {}
	%inline anonymous(X): X {}
	%inline rev(X): X {}
	%inline flatten(X): X {}
	%inline append(X, Y): X Y {}
	%inline pair(X, Y): X Y {}
	%inline separated_pair(X, S, Y): X S Y {}
	%inline preceded(O, X): O X {}
	%inline terminated(X, C): X C {}
	%inline delimited(O, X, C): O X C {}`

// expansion makes a plain rule of each instance of a parameterised one, and writes out the inline rules.
//
//	call: ID args(exp)                        call      -> ID | ID list(exp) END
//	%inline args(X): {} | list(X) END {}      list(exp) -> ε | exp list(exp)
type expansion struct {
	*menhir
	library map[string]*definition
	isMade  map[string]bool
	work    []term
	size    int
}

func (r *menhir) expand() {
	library := newMenhir(diag.NewFile("", standardLibrary))
	library.rules()
	x := expansion{menhir: r, library: library.definitions, isMade: make(map[string]bool)}
	for _, d := range r.order {
		x.isMade[d.name.Text] = true
	}
	for _, d := range r.order {
		if d.parameters == nil && !d.isInline {
			x.addRules(term{name: d.name})
		}
	}
	r.draft.Helpers = make(map[string]bool)
	for ; len(x.work) > 0 && r.err == nil; x.work = x.work[1:] {
		r.draft.Helpers[x.work[0].String()] = true
		x.addRules(x.work[0])
	}
}

func (t term) String() string {
	if t.arguments == nil {
		return t.name.Text
	}
	var arguments []string
	for _, argument := range t.arguments {
		arguments = append(arguments, argument.String())
	}
	return t.name.Text + "(" + strings.Join(arguments, ",") + ")"
}

func (x *expansion) addRules(t term) {
	for _, rule := range x.rulesOf(t) {
		rule.Left = t.String()
		x.draft.Rules = append(x.draft.Rules, rule)
	}
}

// lookup gives nil for a token, or for a name that is not defined.
func (x *expansion) lookup(name string) (d *definition, isStandard bool) {
	own := x.definitions[name]
	if own != nil || x.isToken[name] {
		return own, false
	}
	return x.library[name], true
}

// rulesOf gives the right sides of a nonterminal with its arguments.
func (x *expansion) rulesOf(t term) (rules []grammar.DraftRule) {
	d, isStandard := x.lookup(t.name.Text)
	if len(d.parameters) != len(t.arguments) {
		x.fail(t.name.Span, "%s takes %s", t.name.Text, diag.Count(len(d.parameters), "argument"))
		return nil
	}
	for _, p := range d.productions {
		partial := []grammar.DraftRule{{Span: p.span, Attributes: grammar.Attributes{Prec: p.prec}}}
		if isStandard {
			partial[0].Span = t.name.Span
		}
		for _, symbol := range p.right {
			symbol = substitute(symbol, d.parameters, t.arguments)
			if isStandard {
				symbol.name.Span = t.name.Span
			}
			partial = x.concatenate(partial, x.choicesFor(symbol))
		}
		rules = append(rules, partial...)
	}
	return rules
}

// substitute replaces parameters by arguments. A parameter may itself be applied, as in f(F): F(X).
func substitute(t term, parameters []string, arguments []term) term {
	result := term{name: t.name}
	i := slices.Index(parameters, t.name.Text)
	if i >= 0 {
		result = term{name: arguments[i].name, arguments: slices.Clip(arguments[i].arguments)}
	}
	for _, argument := range t.arguments {
		result.arguments = append(result.arguments, substitute(argument, parameters, arguments))
	}
	return result
}

// choicesFor gives what may stand for a term: its right sides if it is inline, and else its name.
func (x *expansion) choicesFor(t term) []grammar.DraftRule {
	name := t.String()
	if len(name) > maxInstanceName {
		x.fail(t.name.Span, "the arguments of %s grow past the limit of %d characters", t.name.Text, maxInstanceName)
	}
	x.spend(len(t.arguments)+1, t.name.Span)
	d, _ := x.lookup(t.name.Text)
	switch {
	case x.err != nil:
		return nil
	case d == nil:
		if x.isRanked[name] {
			x.isToken[name] = true // ocamlyacc takes %left for a declaration
		}
		x.uses = append(x.uses, grammar.Field{Text: name, Span: t.name.Span})
	case d.isInline:
		x.depth++
		defer x.leave()
		if x.depth > ebnf.MaxDepth {
			x.fail(t.name.Span, "%s is inline, so it cannot be recursive, nor nested deeper than the limit of %d", t.name.Text, ebnf.MaxDepth)
		}
		return x.rulesOf(t)
	case !x.isMade[name] || len(d.parameters) != len(t.arguments):
		x.isMade[name] = true
		x.work = append(x.work, t)
	}
	return []grammar.DraftRule{{Right: []string{name}}}
}

// concatenate puts each end after each start. An inline rule's %prec passes to the rule that uses it.
func (x *expansion) concatenate(starts, ends []grammar.DraftRule) (rules []grammar.DraftRule) {
	for _, start := range starts {
		for _, end := range ends {
			rule := start
			rule.Right = slices.Concat(start.Right, end.Right)
			if end.Prec != "" {
				rule.Prec = end.Prec
			}
			x.spend(len(rule.Right)+1, rule.Span)
			if x.err != nil {
				return nil
			}
			rules = append(rules, rule)
		}
	}
	return rules
}

func (x *expansion) spend(symbols int, at diag.Span) {
	x.size += symbols
	if x.size > maxExpansion {
		x.fail(at, "to write out the rules takes more than the limit of %d symbols", maxExpansion)
	}
}
