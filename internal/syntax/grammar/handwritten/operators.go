package handwritten

import "slices"

// markOperators finds the marks of a rule that are notation. The rest are terminals.
func (r *reader) markOperators(rule *rule) error {
	if r.style.ebnf {
		if r.style.quotes {
			rule.right = r.joinSpecials(rule.right)
		}
		r.markBrackets(rule)
	}
	tokens := rule.right
	for i, t := range tokens {
		before, after := at(tokens, i-1), at(tokens, i+1)
		followsOperand := before.isSymbol() || before.kind == closer || before.kind == postfix
		switch {
		case t.isBar():
			tokens[i].kind = bar
			r.isMisread = r.isMisread || t.is(markedUpBars...)
		case t.kind == arrow && t.text == rule.arrow.text:
			return r.errorf(t.span, "%s cannot stand here; if it is meant as a symbol, write %q", t.text, t.text)
		case !r.style.ebnf || t.kind != mark:
		case t.is(",") && r.style.commas:
			tokens[i].kind = comma
		case t.is("*") && r.style.quotes && rule.arrow.is("=") && isNumber(before) && after.startsOperand():
			tokens[i].kind = times
		case followsOperand && r.isPostfixAt(tokens, i):
			tokens[i].kind = postfix
		case t.is("-") && r.style.quotes && before.kind == closer && before.text == "}" && !after.startsOperand():
			tokens[i].kind, tokens[i].text = postfix, "+" // ISO's { x }- is all but the empty string
		case t.is("-") && r.style.quotes && followsOperand && after.startsOperand() && r.isException(rule):
			tokens[i].kind = except
		case r.style.quotes && r.isNotationBracket(t):
			return r.errorf(t.span, "this %s has no partner; if it is meant as a symbol, write %q", t.text, t.text)
		}
	}
	return nil
}

// isException tells a - b, which is a without b, from a bare terminal -.
func (r *reader) isException(rule *rule) bool {
	return r.style.commas || r.style.isQuoted["-"] || r.notation == W3C || slices.ContainsFunc(rule.right[:min(len(rule.right), maxLeft)], func(t token) bool {
		return t.kind == quoted || t.kind == set
	})
}

// isPostfixAt tells an operator of EBNF from the terminal in E + T.
func (r *reader) isPostfixAt(tokens []token, i int) bool {
	before, t, after := at(tokens, i-1), tokens[i], at(tokens, i+1)
	switch {
	case !t.isPostfix() || !before.endsOperand() && before.kind != postfix:
		return false
	case r.style.quotes:
		return t.glued || before.isCloser() || !after.startsOperand() || r.style.isQuoted[t.text] || r.notation != Guess
	}
	return isTightPostfix(tokens, i) || before.isCloser() && (after.isBar() || r.notation != Guess)
}

// isNotationBracket is true of the brackets that are never terminals in this file.
func (r *reader) isNotationBracket(t token) bool {
	switch {
	case t.is("{", "}"):
		return r.style.curly
	case t.is("[", "]"):
		return r.style.square
	}
	return t.is("(", ")") && (r.style.isQuoted["("] || r.style.commas || r.notation == W3C)
}

func (r *reader) markBrackets(rule *rule) {
	for _, b := range rule.brackets() {
		isNotation := r.isNotationBracket(b.opener())
		if b.opener().is("(") && !isNotation {
			isNotation = b.hasBar || r.isGroupOfQuoted(b) || b.close+1 < len(rule.right) && r.isPostfixAt(rule.right, b.close+1)
		}
		if isNotation && !b.isHollow() {
			rule.right[b.open].kind, rule.right[b.close].kind = opener, closer
		}
	}
}

// isGroupOfQuoted finds ("a" b) in a file that quotes its terminals, but not the ( expr ) that it forgot to quote.
func (r *reader) isGroupOfQuoted(b bracket) bool {
	inside := b.inside()
	return r.style.quotes && (len(inside) > 1 || len(inside) == 1 && !inside[0].isName())
}

// joinSpecials makes one terminal of ISO's ? any words ?.
func (r *reader) joinSpecials(tokens []token) []token {
	var all []token
	for i := 0; i < len(tokens); i++ {
		t, before := tokens[i], at(all, len(all)-1)
		rest := tokens[i+1 : min(len(tokens), i+1+maxLeft)]
		end := slices.IndexFunc(rest, func(t token) bool { return t.is("?") })
		if t.is("?") && end > 0 && !before.endsOperand() && !before.isPostfix() {
			t = joined(quoted, r.source(t, rest[end]), []token{t, rest[end]})
			i += end + 1
		}
		all = append(all, t)
	}
	return all
}
