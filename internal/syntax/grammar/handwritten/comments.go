package handwritten

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// dropComments cuts off what follows #, // or -- on a line, unless that is a terminal, as in S -> a # b.
func (r *reader) dropComments() {
	symbols := r.symbolsBeforeComments()
	quotes := r.countQuotes()
	for _, rule := range r.rules {
		var kept []token
		for _, l := range physicalLines(rule.right) {
			end := len(l)
			i, n := findCommentMark(l)
			if i >= 0 && r.isComment(l, i, n, symbols, quotes.needless > quotes.stray) {
				end = i
				r.isMisread = true
			}
			kept = append(kept, r.withoutNumber(l[:end])...)
		}
		rule.right = kept
	}
}

func physicalLines(tokens []token) [][]token {
	var lines [][]token
	start := 0
	for i := 1; i <= len(tokens); i++ {
		if i == len(tokens) || tokens[i].startsLine {
			lines = append(lines, tokens[start:i])
			start = i
		}
	}
	return lines
}

// findCommentMark gives the index and the length of the first mark that could start a comment, or -1.
// One that is a whole alternative cannot: it is a terminal, or the empty string.
func findCommentMark(l []token) (index, length int) {
	for i, t := range l {
		next := at(l, i+1)
		length := 0
		switch {
		case t.glued && !at(l, i-1).is(";"):
		case t.is("#"), t.is("%") && !next.glued:
			length = 1
		case t.is("/", "-") && next.is(t.text) && next.glued:
			length = 2
		}
		if length > 0 && !at(l, i+length).isBar() {
			return i, length
		}
	}
	return -1, 0
}

// symbolsBeforeComments gives the words that are certain to be the grammar's.
func (r *reader) symbolsBeforeComments() map[string]bool {
	symbols := make(map[string]bool)
	for _, rule := range r.rules {
		symbols[rule.left[0].text] = true
		for _, l := range physicalLines(rule.right) {
			i, _ := findCommentMark(l)
			if i >= 0 {
				l = l[:i]
			}
			for _, t := range l {
				symbols[t.text] = true
			}
		}
	}
	return symbols
}

// isComment judges the mark of n tokens at l[i] by the space around it and by the words after it.
func (r *reader) isComment(l []token, i, n int, symbols map[string]bool, quotesTerminals bool) bool {
	rest := l[i+n:]
	prose := 0
	for _, t := range rest {
		if t.kind == word && !symbols[t.text] && utf8.RuneCountInString(t.text) > 1 && !startsWithDigit(t.text) {
			prose++
		}
	}
	before := r.File.Text[:l[i].span.Start]
	gap := strings.ReplaceAll(before[len(strings.TrimRight(before, " \t")):], "\t", "  ")
	startsAlternative := at(l, i-1).isBar()
	isSetApart := len(gap) > 1 && rest[0].span.Start-l[i+n-1].span.End <= 1 && (!startsAlternative || prose > 0)
	hasGrammar := slices.ContainsFunc(rest, func(t token) bool { return t.isBar() || t.kind == angled || r.isNonterminal(t) })
	isOperator := l[i].is("%", "-") // these are terminals far more often than not
	// As in #push, which some courses write for an action.
	isHashedName := r.fitsPlain && rest[0].glued && (hasGrammar || startsAlternative || prose < 3 || slices.ContainsFunc(rest, isCode))
	isSure := isSetApart && (prose > 0 || !hasGrammar) || at(l, i-1).is(";") && prose > 0 && !isHashedName
	switch {
	case isOperator:
		return prose > 0 && (isSetApart || quotesTerminals && !r.fitsPlain) && !startsAlternative
	case isSure, quotesTerminals && (!r.fitsPlain || prose > 0 && !isHashedName):
		return true
	case isHashedName:
		return false
	case startsAlternative:
		saysEmpty := len(rest) <= 2 && slices.ContainsFunc(rest, func(t token) bool { return t.kind == word && namesEmptiness(t) })
		return saysEmpty || prose > 2 && !hasGrammar && !rest[0].glued
	case prose > 2, prose == 2 && !hasGrammar:
		return true
	case prose == 0 && !isSetApart && !quotesTerminals:
		return false
	}
	sign := textOf(l[i:i+n], "")
	if r.fitsPlain {
		r.warnOnce(spanOf(l[i:i+n]), "--notation bnf reads it as the start of a comment, and --notation plain as it is read now", "%s is read as a terminal", sign)
		return false
	}
	if r.notation == Guess {
		r.warnOnce(spanOf(l[i:i+n]), "put it in quotes if it is a terminal", "%s is read as the start of a comment", sign)
	}
	return true
}

// isCode finds what prose does not have.
func isCode(t token) bool { return t.is("#", ";", "[", "]", "{", "}") }

// withoutNumber drops a number such as (3) that is set apart at the end of a line.
func (r *reader) withoutNumber(l []token) []token {
	n := len(l)
	if n < 4 || !l[n-3].is("(") || !isNumber(l[n-2]) || !l[n-1].is(")") || !l[n-2].glued || l[n-4].isBar() {
		return l
	}
	gap := r.File.Text[l[n-4].span.End:l[n-3].span.Start]
	if len(gap) < 2 && gap != "\t" {
		return l
	}
	r.isMisread = true
	return l[:n-3]
}

// dropCommasBetweenRules takes rules that are set out as a sentence: a comma after each, but for the last.
func (r *reader) dropCommasBetweenRules() {
	if len(r.rules) < 2 {
		return
	}
	last := r.rules[len(r.rules)-1]
	lacksComma := func(rule *rule) bool { return len(rule.right) < 2 || !rule.right[len(rule.right)-1].is(",") }
	if slices.ContainsFunc(r.rules[:len(r.rules)-1], lacksComma) {
		return
	}
	first := r.rules[0].right
	comma := first[len(first)-1]
	if !comma.glued {
		return // a terminal, as in list -> list item ,
	}
	for _, rule := range r.rules {
		end := at(rule.right, len(rule.right)-1)
		if end.is(",") || rule == last && end.is(".") {
			rule.right = rule.right[:len(rule.right)-1]
		}
	}
	r.isMisread = true
}

// dropTerminators removes the ; or the full stop that ends each rule, unless it is a terminal.
func (r *reader) dropTerminators() {
	for _, sign := range []string{";", "."} {
		var ended []*rule
		lefts := make(map[string]bool)
		for _, rule := range r.rules {
			if at(rule.right, len(rule.right)-1).is(sign) {
				ended = append(ended, rule)
				lefts[rule.left[0].text] = true
			}
		}
		if len(ended) == 0 || !r.areTerminated(ended, len(lefts)) {
			continue
		}
		for _, rule := range ended {
			last := len(rule.right) - 1
			isCommentInPlain := rule.right[last].startsLine && sign == ";"
			r.isMisread = r.isMisread || !isCommentInPlain
			rule.right = rule.right[:last]
		}
		r.style.terminated = true
		return
	}
}

// areTerminated judges rules that all end with the same mark, and have so many different left sides.
func (r *reader) areTerminated(ended []*rule, lefts int) bool {
	first := ended[0]
	sign := first.right[len(first.right)-1]
	quotes := r.countQuotes()
	quotesTerminals := quotes.needless > quotes.stray
	switch {
	case quotes.isQuoted[sign.text] && quotesTerminals, sign.startsLine && sign.is(";"), isEmptyWord(at(first.right, len(first.right)-2)):
		return true
	case len(ended) < len(r.rules):
		return quotesTerminals && 2*len(ended) > len(r.rules) || lefts > 4 && 10*len(ended) > 9*len(r.rules)
	case lefts > 2, lefts > 1 && !r.fitsPlain, quotesTerminals, r.notation != Guess, first.arrow.kind != arrow:
		return true
	}
	// With so few nonterminals, is it the end of each alternative, or of the rule?
	isDoubtful := lefts > 1
	for i, t := range first.right {
		isDoubtful = isDoubtful || t.isBar() && !at(first.right, i-1).is(sign.text)
	}
	if isDoubtful {
		r.warnOnce(sign.span, "--notation bnf reads it as the end of the rule, and --notation plain as it is read now", "this %s is read as a terminal", sign.text)
	}
	return false
}

func isPunctuation(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return isNameRune(r) || unicode.IsSpace(r) })
}
