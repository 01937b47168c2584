package handwritten

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// usualWords are the terminals of several letters that textbooks write among single ones.
var usualWords = []string{
	"id", "num", "int", "if", "then", "else", "fi", "do", "od", "of", "in", "to", "or", "and", "not", "op", "for", "end", "begin", "eof",
}

// textbookOperators leaves out ++ and **, which are two terminals each in S -> SS+ | SS*.
var textbookOperators = []string{":=", "==", "!=", "<=", ">=", "&&", "||", "..."}

// isShortName is true of a capital with its digits and primes: S, E', A1, T_2.
func isShortName(name string) bool {
	first, size := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) && !strings.ContainsFunc(name[size:], unicode.IsLetter)
}

// looksUnspaced reports whether the nonterminals are single capitals, and the right sides run them into other symbols.
func (r *reader) looksUnspaced() bool {
	if len(r.rules) == 0 || len(r.rules[0].left) > 1 || !isShortName(r.rules[0].left[0].text) {
		return false
	}
	capitals := make(map[rune]bool)
	for _, rule := range r.rules {
		left := textOf(rule.left, "")
		if utf8.RuneCountInString(left) > 4 || rule.left[0].kind == angled {
			return false
		}
		for _, c := range left {
			capitals[c] = unicode.IsUpper(c)
		}
	}
	var sure, likely, letters []token
	isSpaced, hasLongWord := false, false
	for _, rule := range r.rules {
		for _, alternative := range splitAtBars(rule.right) {
			words := runs(alternative)
			isSpaced = isSpaced || len(words) > 1
			for _, run := range words {
				hasLongWord = hasLongWord || utf8.RuneCountInString(textOf(run, "")) > 1
				switch r.weigh(run, capitals) {
				case surelyGlued:
					sure = run
				case likelyGlued:
					likely = run
				case notGlued:
					if letters == nil && r.isStringOfLetters(run) {
						letters = run
					}
				}
			}
		}
	}
	switch {
	case sure != nil, !isSpaced && (likely != nil || !r.fitsPlain && hasLongWord):
		return true
	case likely != nil && r.leavesUnused(likely):
		return true
	case likely != nil:
		r.warnOnce(spanOf(likely), "--notation textbook reads a symbol for each letter, and --notation plain as it is read now", "%s is read as one terminal", textOf(likely, ""))
	case letters != nil && !isSpaced:
		r.warnOnce(spanOf(letters), "--notation textbook reads a symbol for each letter, and --notation plain as it is read now", "%s is read as one terminal", textOf(letters, ""))
	}
	return false
}

// isStringOfLetters is true of abba and 01, but not of id or digit.
func (r *reader) isStringOfLetters(run []token) bool {
	t := run[0]
	isWord := slices.Contains(usualWords, t.text) || looksLikeWord(t.text) || hasCapital(t.text) || namesEmptiness(t)
	return len(run) == 1 && t.kind == word && utf8.RuneCountInString(t.text) > 1 && !isWord && !r.isLeft[t.text]
}

type weight uint8

const (
	notGlued    weight = iota
	likelyGlued        // AB and Sa could be names, as ID and If are
	surelyGlued        // aSb, (E)
)

// weigh says whether a word is several symbols, given the capitals that have rules.
func (r *reader) weigh(run []token, capitals map[rune]bool) weight {
	text := r.source(run[0], run[len(run)-1])
	if r.isLeft[text] || len(run) == 1 && (run[0].kind != word || r.isLeft[run[0].text] || isShortName(run[0].text)) {
		return notGlued
	}
	defined, undefined := 0, 0
	for _, c := range text {
		if capitals[c] {
			defined++
		} else if unicode.IsUpper(c) {
			undefined++
		}
	}
	isName := len(run) == 1 && unicode.IsUpper(firstRune(text)) && !strings.ContainsAny(text, "-.'")
	smallRuns := strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLower(c) })
	hasLongWord := slices.ContainsFunc(smallRuns, looksLikeWord)
	switch {
	case defined == 0, isName && (undefined > 0 || hasLongWord), len(run) == 1 && hasLongWord, strings.Contains(text, "_"):
		return notGlued
	case isName || undefined > 0:
		return likelyGlued
	}
	return surelyGlued
}

// leavesUnused reports whether a word holds a nonterminal, other than the first, that is nowhere on its own.
func (r *reader) leavesUnused(run []token) bool {
	used := map[string]bool{r.rules[0].left[0].text: true}
	for _, rule := range r.rules {
		for _, t := range rule.right {
			used[t.text] = true
		}
	}
	return strings.ContainsFunc(textOf(run, ""), func(c rune) bool { return r.isLeft[string(c)] && !used[string(c)] })
}

// looksLikeWord tells digit and other from abba and xyz, which are from the ends of the alphabet.
func looksLikeWord(letters string) bool {
	return len(letters) >= 3 && strings.ContainsAny(letters, "aeiou") && strings.ContainsAny(letters, "ghijklmnopqrstuv")
}

// splitIntoLetters makes a symbol of each character, but for left sides such as E' and words such as id.
func (r *reader) splitIntoLetters() {
	r.splitLefts()
	s := letterSplitter{reader: r, isSingle: make(map[rune]bool)}
	for name := range r.isLeft {
		s.longestLeft = min(max(s.longestLeft, len(name)), maxLeft)
	}
	s.findSingles()
	for _, rule := range r.rules {
		var right []token
		for _, run := range runs(rule.right) {
			right = append(right, s.splitRun(run)...)
		}
		rule.right = right
	}
}

// splitLefts splits a left side such as aB, but not a name such as Ep, whose p is no symbol elsewhere.
func (r *reader) splitLefts() {
	var long []string
	for name := range r.isLeft {
		if !isShortName(name) && len(long) < maxLeft {
			long = append(long, name)
		}
	}
	slices.Sort(long)
	var rights strings.Builder
	for _, rule := range r.rules {
		rights.WriteString(textOf(rule.right, "") + " ")
	}
	isSymbol := make(map[rune]bool)
	for _, c := range withoutAll(rights.String(), long) {
		isSymbol[c] = true
	}
	for _, rule := range r.rules {
		name := textOf(rule.left, "")
		isNew := func(c rune) bool { return unicode.IsLower(c) && !isSymbol[c] }
		isName := rule.left[0].kind != word || isShortName(name) || unicode.IsUpper(firstRune(name)) && strings.ContainsFunc(name, isNew)
		if len(rule.left) > 1 || !isName && hasCapital(name) {
			rule.left = (&letterSplitter{reader: r}).splitRun(rule.left)
		}
	}
	r.isLeft = make(map[string]bool)
	r.isBareLeft = make(map[string]bool)
	for _, rule := range r.rules {
		if len(rule.left) == 1 {
			r.isLeft[rule.left[0].text], r.isBareLeft[rule.left[0].text] = true, true
		}
	}
}

func withoutAll(text string, names []string) string {
	for _, name := range names {
		if unicode.IsUpper(firstRune(name)) {
			text = strings.ReplaceAll(text, name, " ")
		}
	}
	return text
}

type letterSplitter struct {
	*reader
	longestLeft int           // in bytes
	isSingle    map[rune]bool // the small letters that stand somewhere with no other beside them; nil to take no words
}

func (s *letterSplitter) findSingles() {
	for _, rule := range s.rules {
		for _, t := range rule.right {
			for _, letters := range strings.FieldsFunc(t.text, func(c rune) bool { return !unicode.IsLower(c) }) {
				if utf8.RuneCountInString(letters) == 1 {
					s.isSingle[firstRune(letters)] = true
				}
			}
		}
	}
}

func (s *letterSplitter) splitRun(run []token) []token {
	var all []token
	for len(run) > 0 {
		t := run[0]
		n := operatorLength(run, textbookOperators)
		isWhole := t.kind != word && t.kind != set && t.kind != angled || s.longestLeft > 0 && s.isLeft[t.text]
		switch {
		case n > 0 && s.notation != Letters:
			all = append(all, joined(mark, textOf(run[:n], ""), run[:n]))
			run = run[n:]
			continue
		case isWhole, isEmptyWord(t) || isDoubtfulEmptyWord(t):
			all = append(all, t)
		default:
			all = append(all, s.splitToken(t)...)
		}
		run = run[1:]
	}
	return all
}

func (s *letterSplitter) splitToken(t token) []token {
	var all []token
	for from := 0; from < len(t.text); {
		to := from + s.symbolLength(t, from)
		part := piece(t, word, from, to)
		switch {
		case part.text == " ":
		case isPunctuation(part.text):
			all = append(all, piece(t, mark, from, to))
		default:
			all = append(all, part)
		}
		from = to
	}
	return all
}

// symbolLength measures the symbol at an offset of a token: a left side, a word, or else a character and its primes.
func (s *letterSplitter) symbolLength(t token, from int) int {
	rest := t.text[from:]
	for n := min(len(rest), s.longestLeft); n > 0; n-- {
		if s.isLeft[rest[:n]] && !strings.HasPrefix(rest[n:], "'") {
			return n
		}
	}
	first, size := utf8.DecodeRuneInString(rest)
	before, _ := utf8.DecodeLastRuneInString(t.text[:from])
	takesWords := s.notation != Letters && s.isSingle != nil
	if takesWords && unicode.IsLower(first) && !unicode.IsLower(before) {
		letters := rest[:len(rest)-len(strings.TrimLeftFunc(rest, unicode.IsLower))]
		if s.isWord(piece(t, word, from, from+len(letters))) {
			return len(letters)
		}
	}
	if takesWords && from == 0 && s.isForeignName(rest) {
		return len(rest)
	}
	return len(rest) - len(strings.TrimLeft(rest[size:], "'"))
}

func (s *letterSplitter) isWord(t token) bool {
	switch {
	case !strings.ContainsFunc(t.text, func(c rune) bool { return !s.isSingle[c] }):
		return false
	case slices.Contains(usualWords, t.text):
		return true
	case !looksLikeWord(t.text):
		return false
	}
	if s.notation == Guess {
		s.warnOnce(t.span, "--notation letters reads a symbol for each letter, and --notation textbook as it is read now", "%s is read as one terminal, like the other words", t.text)
	}
	return true
}

// isForeignName is true of a usual word in capitals, such as ID, unless each of them has rules.
func (s *letterSplitter) isForeignName(text string) bool {
	if len(text) < 2 || strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsUpper(c) }) {
		return false
	}
	hasRules := func(c rune) bool { return s.isLeft[string(c)] }
	isUsual := slices.Contains(usualWords, strings.ToLower(text))
	return isUsual && strings.ContainsFunc(text, func(c rune) bool { return !hasRules(c) })
}
