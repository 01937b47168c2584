package generators

import (
	"maps"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ebnf"
)

// resolveSymbols gives each token one name. '+' and PLUS are the same token if the lexer says
// PLUS : '+'. It is then called PLUS if some parser rule calls it so, and else +.
func (r *antlr) resolveSymbols() {
	isWritten := make(map[string]bool)
	for _, e := range r.symbols {
		isWritten[e.Name] = true
	}
	isLexerToken := make(map[string]bool)
	for _, token := range r.lexerTokens {
		isLexerToken[token] = true
	}
	isCovered := make(map[string]bool) // the lexer's tokens that go by their literals
	for _, e := range r.symbols {
		text, isLiteral := grammar.LiteralText(e.Name)
		token := r.tokenOf[e.Name]
		switch {
		case !isLiteral && !isTokenName(text):
			r.checkDefined(e)
			continue
		case !isLiteral:
		case isWritten[token]:
			e.Name = token
		case r.isNonterminal[text] || isWritten[text] || isLexerToken[text] && text != token || text == "$":
			isCovered[token] = true // the quotes keep it apart from the other symbol
		default:
			isCovered[token] = text != token
			e.Name = text
		}
		r.isToken[e.Name] = true
	}
	for _, token := range r.lexerTokens {
		if !isCovered[token] {
			r.isToken[token] = true
		}
	}
}

// warnOfLiterals is for a parser grammar, since only its lexer knows whether '+' is PLUS.
func (r *antlr) warnOfLiterals() {
	i := slices.IndexFunc(r.symbols, func(e *ebnf.Expr) bool {
		_, isLiteral := grammar.LiteralText(e.Name)
		return isLiteral
	})
	if r.isParser && i >= 0 {
		r.draft.Warnf(r.symbols[i].Span, "the lexer is in another file, so each literal is taken to differ from all the named tokens")
	}
}

func (r *antlr) checkDefined(e *ebnf.Expr) {
	switch {
	case r.isNonterminal[e.Name] || r.isToken[e.Name] || r.err != nil:
	case r.imports:
		r.isToken[e.Name] = true
		r.draft.Warnf(e.Span, "%s has no rules in this file, and imports are not followed, so it is read as a terminal", e.Name)
	default:
		r.fail(e.Span, "there is no rule %s%s", e.Name, diag.DidYouMean(e.Name, maps.Keys(r.isNonterminal)))
	}
}

// fillComplements writes out ~x and the wildcard as choices among the tokens that this file names.
func (r *antlr) fillComplements() {
	tokens := slices.Sorted(maps.Keys(r.isToken))
	for i, c := range r.complements {
		if (i+1)*len(tokens) > grammar.MaxRules {
			r.fail(c.choice.Span, "to write out each . and ~ takes more than the limit of %d rules", grammar.MaxRules)
			return
		}
		excluded := map[string]bool{"EOF": true}
		visitSymbols(c.excluded, func(e *ebnf.Expr) { excluded[e.Name] = true })
		for _, token := range tokens {
			if !excluded[token] {
				c.choice.Parts = append(c.choice.Parts, &ebnf.Expr{Kind: ebnf.Symbol, Name: token, Span: c.choice.Span})
			}
		}
		if len(r.lexerTokens) == 0 || c.choice.Parts == nil {
			other := r.unusedName("OTHER")
			c.choice.Parts = append(c.choice.Parts, &ebnf.Expr{Kind: ebnf.Symbol, Name: other, Span: c.choice.Span})
			r.draft.Warnf(c.choice.Span, "%s stands for the tokens that this file does not name", other)
		}
	}
}

func visitSymbols(e *ebnf.Expr, visit func(*ebnf.Expr)) {
	if e.Kind == ebnf.Symbol {
		visit(e)
	}
	for _, part := range e.Parts {
		visitSymbols(part, visit)
	}
}

// symbolAt gives the name of a part of an alternative, unless that is more than one symbol.
func (a alternative) symbolAt(i int) string {
	if i < 0 || i >= len(a.Parts) || a.Parts[i].Kind != ebnf.Symbol {
		return ""
	}
	return a.Parts[i].Name
}

func (a alternative) startsWith(name string) bool { return a.symbolAt(0) == name }
func (a alternative) endsWith(name string) bool   { return a.symbolAt(len(a.Parts)-1) == name }

// chooseStart takes the first rule that ends with EOF and that no rule uses, or else the first of all.
// ANTLR itself can start anywhere. That EOF is left out, since $ is implied after the start symbol.
func (r *antlr) chooseStart() {
	isUsed := make(map[string]bool)
	for _, e := range r.symbols {
		isUsed[e.Name] = true
	}
	endsInput := func(a alternative) bool { return a.endsWith("EOF") }
	i := slices.IndexFunc(r.rules, func(rule parserRule) bool {
		return !isUsed[rule.name.Text] && slices.ContainsFunc(rule.alternatives, endsInput)
	})
	if i < 0 {
		return
	}
	r.draft.Start = r.rules[i].name.Text
	for _, a := range r.rules[i].alternatives {
		if endsInput(a) {
			a.Parts = a.Parts[:len(a.Parts)-1]
		}
	}
}

// operator is an alternative of a left-recursive rule that starts or ends with that rule's name.
type operator struct {
	rule               int // in the draft
	isRightAssociative bool
}

func (r *antlr) addRules() error {
	taken := maps.Clone(r.isToken)
	maps.Copy(taken, r.isNonterminal)
	expander := ebnf.NewExpander(r.draft, taken)
	var operators []operator
	for _, rule := range r.rules {
		left := rule.name.Text
		isLeftRecursive := slices.ContainsFunc(rule.alternatives, func(a alternative) bool { return a.startsWith(left) })
		// With only suffixes, as in list : list item, the order of the alternatives decides nothing.
		hasOrder := isLeftRecursive && slices.ContainsFunc(rule.alternatives, func(a alternative) bool { return a.endsWith(left) })
		for _, a := range rule.alternatives {
			if hasOrder && len(a.Parts) > 1 && (a.startsWith(left) || a.endsWith(left)) {
				operators = append(operators, operator{len(r.draft.Rules), a.isRightAssociative})
			}
			expander.Add(grammar.DraftRule{Left: left, Span: a.Span}, a.Expr)
		}
		expander.Flush()
	}
	if operators == nil {
		return nil
	}
	return r.rankOperators(operators)
}

// rankOperators turns the order of the alternatives into a precedence table: in ANTLR the earlier binds tighter.
// An operator's level has the tokens that can follow its left operand, or else a label.
func (r *antlr) rankOperators(operators []operator) error {
	g, err := r.draft.Build()
	if err != nil {
		return err
	}
	sets := grammar.Analyze(g)
	unranked := r.unusedName("none") // so that a rule that merely holds an operator's token settles nothing
	for i := range r.draft.Rules {
		r.draft.Rules[i].Prec = unranked
	}
	for i, op := range operators {
		rule, built := &r.draft.Rules[op.rule], g.Rules[op.rule]
		var tokens []string
		if len(built.Right) > 0 && built.Right[0] == built.Left {
			tokens = g.NamesOf(sets.FirstOf(built.Right[1:]).Symbols())
		}
		level := grammar.Level{Assoc: grammar.Left, Names: r.notYetRanked(tokens, rule)}
		if op.isRightAssociative {
			level.Assoc = grammar.Right
		}
		if level.Names == nil {
			level.Names = []string{r.unusedName(rule.Left + "#" + strconv.Itoa(i+1))}
		}
		rule.Prec = level.Names[0]
		r.draft.Levels = append(r.draft.Levels, level)
	}
	slices.Reverse(r.draft.Levels)
	return nil
}

// notYetRanked claims tokens for a level. One table serves all the rules, so a token has only one.
func (r *antlr) notYetRanked(tokens []string, rule *grammar.DraftRule) (claimed []string) {
	var taken []string
	for _, token := range tokens {
		if r.isRanked[token] {
			taken = append(taken, token)
		} else {
			r.isRanked[token] = true
			claimed = append(claimed, token)
		}
	}
	if taken != nil {
		r.draft.Warnf(rule.Span, "%s keeps the precedence of an earlier alternative, so trees may group otherwise than ANTLR's", grammar.Spell(taken[0]))
	}
	return claimed
}
