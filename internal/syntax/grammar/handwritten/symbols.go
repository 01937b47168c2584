package handwritten

import (
	"slices"
	"strings"
)

// operators are the terminals of several marks that stay whole when no space sets them apart.
var operators = []string{
	"<<=", ">>=", "===", "!==", "...", ":=", "==", "!=", "<=", ">=", "<>", "&&", "||", "++", "--", "**", "<<", ">>",
	"+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "..", "::", "<-", "//", "|>",
}

// makeSymbols joins and splits tokens, until each is one symbol or one piece of notation.
func (r *reader) makeSymbols() {
	if r.style.unspaced {
		r.splitIntoLetters()
		return
	}
	for _, rule := range r.rules {
		rule.left = r.joinWords(rule.left)
		if r.style.commas || rule.arrow.kind != arrow {
			rule.left = joinNames(rule.left, func([]token) bool { return true })
		}
	}
	r.findLefts()
	for _, rule := range r.rules {
		if r.style.splits {
			rule.right = r.splitWords(rule.right)
		} else {
			rule.right = r.joinWords(rule.right)
		}
		rule.right = joinNames(rule.right, r.isLongName)
	}
}

// joinWords makes one symbol of all that stands between two spaces, as the plain notation does.
func (r *reader) joinWords(tokens []token) []token {
	var words []token
	for _, run := range runs(tokens) {
		text := r.source(run[0], run[len(run)-1])
		switch {
		case len(run) == 1:
			words = append(words, run[0])
		case isPunctuation(text):
			words = append(words, joined(mark, text, run))
		default:
			words = append(words, joined(word, text, run))
		}
	}
	return words
}

// joinOddNames makes one token of each use of a left side such as digit* or [Digit], so that it is not taken for EBNF.
func (r *reader) joinOddNames() {
	for _, rule := range r.rules {
		var right []token
		for _, run := range runs(rule.right) {
			text := r.source(run[0], run[len(run)-1])
			if len(run) > 1 && r.isLeft[text] {
				run = []token{joined(word, text, run)}
			}
			right = append(right, run...)
		}
		rule.right = right
	}
}

// joinNames joins neighbouring words that are one name, as ISO's may be: digit excluding zero.
func joinNames(tokens []token, isOneName func([]token) bool) []token {
	var all []token
	for len(tokens) > 0 {
		n := 1
		for tokens[0].kind == word && n < maxLeft && at(tokens, n).kind == word {
			n++
		}
		for n > 1 && !isOneName(tokens[:n]) {
			n--
		}
		all = append(all, joined(tokens[0].kind, textOf(tokens[:n], " "), tokens[:n]))
		tokens = tokens[n:]
	}
	return all
}

func (r *reader) isLongName(words []token) bool {
	return r.isBareLeft[textOf(words, " ")] || r.style.commas && !slices.ContainsFunc(words, r.isNonterminal)
}

// hasGluedWords reports whether some word hides a nonterminal, a quoted terminal or a bar, as (expr) and a|b do,
// or some name has a space in it.
func (r *reader) hasGluedWords() bool {
	for _, rule := range r.rules {
		left := rule.left[0]
		if left.kind == angled && strings.Contains(r.source(left, left), " ") {
			return true
		}
		for _, run := range runs(rule.right) {
			if r.isGlued(run) {
				return true
			}
		}
	}
	return false
}

func (r *reader) isGlued(run []token) bool {
	text := r.source(run[0], run[len(run)-1])
	switch {
	case run[0].kind == angled && strings.Contains(text, " "):
		return true // the plain notation would split it
	case text == `"\"`, r.style.quotes && run[0].kind == quoted && strings.Contains(text, " "):
		return true // the plain notation would not find its end
	case r.isLeft[text], slices.Contains(operators, text):
		return false
	case len(run) == 1:
		isRespelt := r.isNonterminal(run[0]) && !r.writtenLefts[text] // as E’ is, beside E' ->
		return isRespelt || run[0].isBar() && text != "|" || r.innerMarks(run[0]) != nil
	case isPunctuation(text):
		return len(run) > 2 && slices.ContainsFunc(run[1:len(run)-1], token.isBar) && !run[0].is("<", "|")
	}
	usesAngles := r.rules[0].left[0].kind == angled
	return slices.ContainsFunc(run, func(t token) bool {
		return r.isNonterminal(t) || t.kind == quoted || t.isBar() || t.kind == angled && usesAngles
	})
}

// splitWords lets punctuation end a symbol. It keeps whole an operator such as :=, and a word such as #include.
func (r *reader) splitWords(tokens []token) []token {
	var all []token
	for _, run := range runs(tokens) {
		text := r.source(run[0], run[len(run)-1])
		isOneTerminal := isPunctuation(text) && !slices.ContainsFunc(run, standsAlone) && (!r.style.ebnf || !run[0].isPostfix() || len(run) == 2)
		switch {
		case len(run) > 1 && isOneTerminal:
			all = append(all, joined(mark, text, run))
		default:
			all = append(all, r.splitRun(run)...)
		}
	}
	return all
}

func standsAlone(t token) bool {
	return t.kind == quoted || t.kind == set || t.isBar() || t.isOpener() || t.isCloser() || t.is(",", ";")
}

func (r *reader) splitRun(run []token) []token {
	var all []token
	for len(run) > 0 {
		first, second := run[0], at(run, 1)
		n := operatorLength(run, operators)
		switch {
		case n > 0:
			all = append(all, joined(mark, textOf(run[:n], ""), run[:n]))
		case first.is("#", "@", "$", `\`, "%") && second.kind == word && !r.isLeft[second.text] && len(all) == 0:
			n = 2
			all = append(all, joined(word, first.text+second.text, run[:n]))
		case r.innerMarks(first) != nil:
			n = 1
			all = append(all, r.innerMarks(first)...)
		default:
			n = 1
			all = append(all, first)
		}
		run = run[n:]
	}
	return all
}

// operatorLength counts the tokens of the operator that a run starts with, if it is one of these.
func operatorLength(run []token, operators []string) int {
	for n := min(len(run), 3); n > 1; n-- {
		allMarks := !slices.ContainsFunc(run[:n], func(t token) bool { return t.kind != mark })
		if allMarks && slices.Contains(operators, textOf(run[:n], "")) {
			return n
		}
	}
	return 0
}

// innerMarks splits expr-term and expr.id, but gives nil for a name such as type-name.
func (r *reader) innerMarks(t token) []token {
	i := strings.IndexAny(t.text, "-.")
	if t.kind != word || i < 0 || r.isLeft[t.text] || !r.isLeft[t.text[:i]] {
		return nil
	}
	if t.text[i] == '-' && (!r.isLeft[t.text[i+1:]] || r.hyphenatesNames) {
		return nil
	}
	return []token{piece(t, word, 0, i), piece(t, mark, i, i+1), piece(t, word, i+1, len(t.text))}
}

// piece cuts a part out of a token.
func piece(t token, kind kind, from, to int) token {
	part := token{kind: kind, text: t.text[from:to], glued: t.glued || from > 0, startsLine: t.startsLine && from == 0}
	part.span.Start = min(t.span.Start+int32(from), t.span.End)
	part.span.End = min(t.span.Start+int32(to), t.span.End)
	return part
}
