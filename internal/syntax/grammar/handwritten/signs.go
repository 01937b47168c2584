package handwritten

import "slices"

// bracket is a pair of brackets in a right side.
type bracket struct {
	rule        *rule
	open, close int
	hasBar      bool // directly inside
	hasStray    bool // so is a closer with no partner, as in ( X | E ] | F )
}

func (b bracket) opener() token   { return b.rule.right[b.open] }
func (b bracket) inside() []token { return b.rule.right[b.open+1 : b.close] }
func (b bracket) before() token   { return at(b.rule.right, b.open-1) }
func (b bracket) after() token    { return at(b.rule.right, b.close+1) }

// isHollow is true of ( ) and of { | }, which are terminals.
func (b bracket) isHollow() bool {
	isContent := func(t token) bool { return !t.isBar() && !t.isOpener() && !t.isCloser() }
	return b.close-b.open <= maxLeft && !slices.ContainsFunc(b.inside(), isContent)
}

func (r *reader) brackets() []bracket {
	var all []bracket
	for _, rule := range r.rules {
		all = append(all, rule.brackets()...)
	}
	return all
}

func (r *rule) brackets() []bracket {
	var all []bracket
	var open []int // indexes into all
	for i, partner := range partners(r.right) {
		switch {
		case partner > i:
			open = append(open, len(all))
			all = append(all, bracket{rule: r, open: i, close: partner})
		case partner >= 0:
			open = open[:len(open)-1]
		case len(open) > 0 && isLoneBar(r.right, i):
			all[open[len(open)-1]].hasBar = true
		case len(open) > 0 && r.right[i].isCloser():
			all[open[len(open)-1]].hasStray = true
		}
	}
	return all
}

// isLoneBar tells | from either half of ||.
func isLoneBar(tokens []token, i int) bool {
	before, t, after := at(tokens, i-1), tokens[i], at(tokens, i+1)
	return t.isBar() && (!t.glued || !before.is("|")) && (!after.glued || !after.is("|"))
}

// signs holds the first place where a file seems to use each part of EBNF.
type signs struct {
	postfix, group, curly, square []token
	doubtful                      []token // brackets that could as well be terminals
	quotedBracket                 bool    // some bracket is bare in one place, and quoted in another
}

func (r *reader) findSigns() signs {
	var found signs
	note := func(sign *[]token, tokens []token) {
		if *sign == nil {
			*sign = tokens
		}
	}
	for _, rule := range r.rules {
		for i := range rule.right {
			operand := at(rule.right, i-1)
			isRepeatable := r.isNonterminal(operand) || operand.isCloser() || operand.kind == quoted
			if isTightPostfix(rule.right, i) && (isRepeatable || r.style.quotes || operand.kind == angled) {
				note(&found.postfix, rule.right[i-1:i+1])
			} else if r.style.quotes && r.isPostfixAt(rule.right, i) {
				note(&found.postfix, rule.right[i-1:i+1])
			}
		}
	}
	lists := r.findLists()
	isList := func(t token) bool { return lists[t.text] }
	for _, b := range r.brackets() {
		whole := b.rule.right[b.open : b.close+1]
		found.quotedBracket = found.quotedBracket || r.style.isQuoted[b.opener().text]
		switch {
		case b.isHollow(), b.hasStray:
		case b.opener().is("("):
			if b.hasBar || b.after().isPostfix() && at(b.rule.right, b.close+2).isBar() {
				note(&found.group, whole)
			}
		case b.opener().is("{") && looksRepeated(b):
			note(&found.curly, whole)
		case b.opener().is("[") && r.looksOptional(b):
			note(&found.square, whole)
		case b.opener().is("{") && len(whole) <= maxLeft && !slices.ContainsFunc(b.inside(), isList):
			note(&found.doubtful, whole)
		case len(b.inside()) == 1 && r.isNonterminal(b.inside()[0]) && !lists[b.inside()[0].text]:
			note(&found.doubtful, whole)
		}
	}
	return found
}

// isTightPostfix finds the * of x* y, but not that of x*y, x * y or x++.
func isTightPostfix(tokens []token, i int) bool {
	t, next := tokens[i], at(tokens, i+1)
	isInfix := next.glued && (next.startsOperand() || next.is(t.text, "=", "-"))
	return t.isPostfix() && t.glued && at(tokens, i-1).endsOperand() && !isInfix
}

// looksRepeated finds { , x } and x { op x }, which no language has for a block.
func looksRepeated(b bracket) bool {
	inside := b.inside()
	first, last := inside[0], inside[len(inside)-1]
	startsWithSeparator := len(inside) > 1 && (first.kind == mark && !first.isOpener() || first.kind == quoted && isPunctuation(first.text))
	repeatsItem := last.isName() && last.text == b.before().text
	return b.hasBar || startsWithSeparator || repeatsItem || first.is("{")
}

// looksOptional finds [ - ], [ else s ], [ sign ] term and ( [ args ] ), which no language has for an index.
func (r *reader) looksOptional(b bracket) bool {
	inside := b.inside()
	first := inside[0]
	startsWithTerminal := !r.isNonterminal(first) && first.kind != angled && !first.isOpener()
	switch {
	case b.hasBar, b.before().is("(") && b.after().is(")"):
		return true
	case len(inside) == 1:
		return first.kind == mark || first.kind == quoted
	}
	return startsWithTerminal && (first.kind != word || inside[1].isName())
}

// findLists gives the nonterminals that can be long by themselves, and so need no braces to repeat them:
// those that are recursive at one end, may be empty, or start or end with such a nonterminal.
func (r *reader) findLists() map[string]bool {
	lists := make(map[string]bool)
	users := make(map[string][]string)
	var work []string
	for _, rule := range r.rules {
		left := rule.left[0].text
		for _, alternative := range splitAtBars(rule.right) {
			first, last := at(alternative, 0), at(alternative, len(alternative)-1)
			startsWithKeyword := len(alternative) > 2 && first.isSymbol() && !r.isNonterminal(first) && alternative[1].kind != mark
			switch {
			case len(alternative) == 0, len(alternative) == 1 && namesEmptiness(first), first.text == left:
				work = append(work, left)
			case startsWithKeyword:
			case last.text == left:
				work = append(work, left)
			case r.isNonterminal(first):
				users[first.text] = append(users[first.text], left)
				users[last.text] = append(users[last.text], left)
			}
		}
	}
	for ; len(work) > 0; work = work[1:] {
		name := work[0]
		if !lists[name] {
			lists[name] = true
			work = append(work, users[name]...)
		}
	}
	return lists
}

func splitAtBars(tokens []token) [][]token {
	var alternatives [][]token
	start := 0
	for i := 0; i <= len(tokens); i++ {
		if i == len(tokens) || isLoneBar(tokens, i) {
			alternatives = append(alternatives, tokens[start:i])
			start = i + 1
		}
	}
	return alternatives
}
