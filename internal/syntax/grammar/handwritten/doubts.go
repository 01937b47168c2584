package handwritten

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
)

// name gives the notation that comes nearest to the style.
func (s style) name() string {
	switch {
	case s.unspaced:
		return Textbook
	case s.ebnf && s.quotes && !s.curly:
		return W3C
	case s.ebnf:
		return EBNF
	}
	return BNF
}

// presentNotation gives the notation that would keep the present reading, with no more warnings.
func (r *reader) presentNotation() string {
	if r.fitsPlain && !r.isMisread {
		return "plain"
	}
	return r.style.name()
}

// warnOfBareEBNF explains a guess, since only quotes can tell EBNF's brackets from the language's.
func (r *reader) warnOfBareEBNF(found signs) {
	var notation []string
	if r.style.curly {
		notation = append(notation, "{ }")
	}
	if r.style.square {
		notation = append(notation, "[ ]")
	}
	notation = append(notation, "( | )", "x*", "x+", "x?")
	sign := slices.Concat(found.postfix, found.curly, found.square, found.group, r.rules[0].left)[0]
	hint := "put quotes around any that are terminals; --notation bnf reads them all as terminals, and --notation ebnf as EBNF"
	r.Advisef(sign.span, hint, "this looks like EBNF, so %s are read as notation, though its terminals have no quotes", diag.Join(notation, "and"))
}

// raiseDoubts warns of what was read one way, and is likely to mean another.
func (r *reader) raiseDoubts() {
	if r.notation == Guess && !r.style.ebnf {
		r.doubtBrackets()
		r.doubtWords()
	}
	h := r.findHabits()
	for _, rule := range r.rules {
		r.doubtLines(rule)
		for i := range rule.right {
			r.doubtToken(rule.right, i, h)
		}
	}
}

// doubtBrackets looks for EBNF in a file that is not read as EBNF.
func (r *reader) doubtBrackets() {
	hint := "--notation ebnf reads it as EBNF, and --notation " + r.presentNotation() + " as it is read now"
	found := r.findSigns()
	if r.style.unspaced {
		found.doubtful = nil
	}
	for _, sign := range [][]token{found.curly, found.square, found.group, found.doubtful} {
		if sign != nil {
			r.warnOnce(spanOf(sign), hint, "%s and %s are read as terminals, though they look like EBNF", sign[0].text, sign[len(sign)-1].text)
		}
	}
	count := r.countQuotes()
	isMostlyQuoted := count.mostlyQuoted()
	for _, b := range r.brackets() {
		isBare := r.style.quotes && !b.opener().is("(")
		holdsQuoted := isMostlyQuoted && len(b.inside()) <= maxLeft && slices.ContainsFunc(b.inside(), func(t token) bool { return t.kind == quoted })
		if (isBare || holdsQuoted) && !b.isHollow() {
			r.warnOnce(b.opener().span, hint, "%s and %s are read as terminals, though they look like EBNF", b.opener().text, b.rule.right[b.close].text)
		}
	}
	sign := found.postfix
	if sign != nil {
		r.warnOnce(sign[1].span, hint, "%s is read as a terminal, though it looks like EBNF", sign[1].text)
	}
}

// doubtWords looks for terminals that could be several symbols.
func (r *reader) doubtWords() {
	isTerminal := make(map[string]bool)
	for _, rule := range r.rules {
		for _, t := range rule.right {
			isTerminal[t.text] = !r.isLeft[t.text]
		}
	}
	for _, rule := range r.rules {
		for _, t := range rule.right {
			if t.kind != word || r.isLeft[t.text] || utf8.RuneCountInString(t.text) < 2 || r.emptyWords[t.text] || r.style.unspaced {
				continue
			}
			var notation string
			isSymbol := func(c rune) bool { return isTerminal[string(c)] || r.isLeft[string(c)] }
			last := t.text[len(t.text)-1:]
			switch {
			case strings.Contains("*+?", last) && isNameRune(firstRune(t.text)) && !strings.HasSuffix(t.text, last+last):
				notation = EBNF
			case setLength(t.text, true) == len(t.text) && r.style.quotes:
				notation = W3C
			case strings.ContainsAny(t.text[:1], "[{"):
				notation = EBNF
			case strings.ContainsAny(t.text, "(),;"):
				notation = BNF
			case isShortName(rule.left[0].text) && !strings.ContainsFunc(t.text, func(c rune) bool { return !isSymbol(c) }):
				notation = Letters
			default:
				continue
			}
			hint := "--notation " + notation + " reads it as several symbols, and --notation " + r.presentNotation() + " as it is read now"
			r.warnOnce(t.span, hint, "%s is read as one terminal", t.text)
		}
	}
}

// doubtLines looks for alternatives that are set out one to a line, with no bars.
func (r *reader) doubtLines(rule *rule) {
	lines := physicalLines(rule.right)
	if r.style.terminated || r.notation != Guess || len(lines) < 2 {
		return
	}
	var unmarked [][]token
	for i, l := range lines[1:] {
		end := lines[i][len(lines[i])-1]
		if l[0].kind != bar && l[0].kind != closer && end.kind != bar && end.kind != opener {
			unmarked = append(unmarked, l)
		}
	}
	isList := len(unmarked) == len(lines)-1 && (len(lines) > 2 || lines[0][0].startsLine)
	hasBrackets := slices.ContainsFunc(rule.right, func(t token) bool { return t.kind == opener })
	if isList && (!hasBrackets || !r.style.quotes) {
		hint := "start it with | if it is another; --notation " + r.style.name() + " reads it as it is read now"
		r.warnOnce(spanOf(unmarked[0]), hint, "this line is read as more of the same alternative")
	}
}

func (r *reader) doubtToken(tokens []token, i int, h habits) {
	before, t, after := at(tokens, i-1), tokens[i], at(tokens, i+1)
	switch {
	case t.kind == except:
		r.warnOnce(t.span, "list the symbols that remain", "a context-free grammar has no exceptions, so what follows this - is ignored, and the grammar accepts more")
	case r.notation != Guess:
	case dotsLength(tokens[i:]) > 0 && t.kind == mark && !t.is("..") && (before.kind == bar || after.kind == bar):
		r.warnOnce(t.span, "write out what it stands for, or put it in quotes", "%s is read as a terminal, and not as an ellipsis", t.text)
	case (t.kind == mark || t.kind == arrow) && r.style.ebnf && r.style.quotes && !r.emptyWords[t.text]:
		r.warnOnce(t.span, "put it in quotes if it is one", "%s has no quotes, but means nothing here in EBNF, so it is read as a terminal", t.text)
	case t.kind == word && r.isLeft["<"+t.text+">"] && (t.glued && before.is("<") || after.glued && after.is(">")):
		r.warnOnce(t.span, "is an angle bracket missing?", "%s is read as a terminal, and not as <%[1]s>", t.text)
	case t.is(";") && r.startsProse(tokens, i):
		r.warnOnce(t.span, "a comment after a rule starts with #; --notation "+r.presentNotation()+" reads it as it is read now", "this ; and the words after it are read as terminals")
	case t.is("/") && !h.hasBarOrStar && (r.style.unspaced || r.couldSeparate(before, after)):
		r.warnOnce(t.span, "write | between alternatives; --notation "+r.presentNotation()+" reads it as it is read now", "/ is read as a terminal, though no rule has a |")
	case t.kind == word && t.text == "empty" && before.kind == bar && (after.text == "string" || after.text == "word"):
		r.warnOnce(spanOf(tokens[i:i+2]), "write ε for the empty string", "these words are read as two terminals")
	case t.glued && (t.is("⁺") || t.is("^") && after.glued && after.isPostfix()):
		r.warnOnce(t.span, "write x* or x+", "%s is read as a terminal, and not as a repetition", t.text)
	case t.kind == opener && t.text == "[" && r.looksLikeSet(tokens, i, h):
		r.warnOnce(t.span, "--notation w3c reads it as a set of characters, and --notation ebnf as it is read now", "this [ ] is read as an option")
	case r.looksLikeABNF(tokens, i, h):
		r.warnOnce(t.span, "write | between alternatives and x* for *x; --notation "+r.presentNotation()+" reads it as it is read now", "this looks like ABNF, which nano does not read")
	case t.is("}]", "]}", "})", "])", "([", "[{", "({") && !r.style.ebnf:
		r.warnOnce(t.span, "--notation ebnf reads it as EBNF, and --notation "+r.presentNotation()+" as it is read now", "%s is read as one terminal", t.text)
	case t.kind == word && r.style.unspaced && isShortName(t.text) && !r.isLeft[t.text] && !r.emptyWords[t.text] && !h.hasContext:
		r.warnOnce(t.span, "give it a rule if it is a nonterminal", "%s has no rules, so it is read as a terminal", t.text)
	}
}

// couldSeparate judges a / by its neighbours. In notes whose nonterminals are letters, only one between two of them is likely to divide.
func (r *reader) couldSeparate(before, after token) bool {
	divides := r.isNonterminal(before) && r.isNonterminal(after)
	return isShortName(r.rules[0].left[0].text) && !divides
}

// looksLikeSet finds [eE] and [+-], but not [sign], ["else"], or [name] where name is a terminal elsewhere too.
func (r *reader) looksLikeSet(tokens []token, i int, h habits) bool {
	first, second := at(tokens, i+1), at(tokens, i+2)
	isSymbol := r.isNonterminal(first) || first.kind == angled || first.kind == word && h.isUnbracketed[first.text]
	if !first.glued || isSymbol || first.kind == quoted || first.kind == opener {
		return false
	}
	return h.hasSets || r.style.quotes && second.glued
}

// looksLikeABNF finds the repetitions 1*DIGIT and *( … ), in a file that writes = and has no bar.
func (r *reader) looksLikeABNF(tokens []token, i int, h habits) bool {
	before, t, after := at(tokens, i-1), tokens[i], at(tokens, i+1)
	isPrefix := !t.glued || isNumber(before)
	isRepetition := t.text == "*" && t.kind != quoted && isPrefix && after.glued && after.startsOperand()
	return isRepetition && !h.hasBar && !r.style.commas && !r.style.unspaced && r.rules[0].arrow.is("=")
}

// startsProse reports whether a token is set apart, and has two words after it that are no nonterminals.
func (r *reader) startsProse(tokens []token, i int) bool {
	isProse := func(t token) bool {
		return t.kind == word && len(t.text) > 1 && !r.isLeft[t.text] && !hasCapital(t.text[1:])
	}
	before := r.File.Text[:tokens[i].span.Start]
	isSetApart := !tokens[i].startsLine && (strings.HasSuffix(before, "  ") || strings.HasSuffix(before, "\t"))
	return isProse(at(tokens, i+1)) && isProse(at(tokens, i+2)) && (isSetApart || isProse(at(tokens, i+3)))
}

// habits are facts about the whole file that bear on single tokens.
type habits struct {
	isUnbracketed map[string]bool // the words that stand somewhere with no [ just before them
	hasBar        bool
	hasBarOrStar  bool // without either, the / of S -> aS / b is no division
	hasSets       bool // or it has the W3C's postfix operators
	hasContext    bool // some left side has several symbols
}

func (r *reader) findHabits() (h habits) {
	h.isUnbracketed = make(map[string]bool)
	for _, rule := range r.rules {
		h.hasContext = h.hasContext || len(rule.left) > 1
		for i, t := range rule.right {
			if t.kind == word && at(rule.right, i-1).text != "[" {
				h.isUnbracketed[t.text] = true
			}
			h.hasBar = h.hasBar || t.kind == bar
			h.hasBarOrStar = h.hasBarOrStar || t.kind == bar || t.is("*")
			h.hasSets = h.hasSets || t.kind == set && strings.ContainsAny(r.source(t, t)[:1], "[#") || t.kind == postfix && r.style.quotes
		}
	}
	return h
}
