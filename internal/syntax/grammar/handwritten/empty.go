package handwritten

import (
	"slices"
	"strings"
)

var (
	// plainEmptyWords are those of the plain notation.
	plainEmptyWords = []string{"ε", "ϵ", "%empty"}
	// markedUpEmptyWords start with a mark, so the scanner must know them.
	markedUpEmptyWords = []string{"%empty", `$\varepsilon$`, `$\epsilon$`, `$\lambda$`, `\varepsilon`, `\epsilon`, `\lambda`, `\eps`, "&epsilon;"}
	// emptyWords mean nothing else, in any case and with or without angle brackets. U+F065 and U+F06C are from Word.
	emptyWords = []string{"epsilon", "varepsilon", "eps", "epsylon", "epsilone", "épsilon", "ɛ", "ε", "ϵ", "є", "ℇ", "𝜀", "𝜖", "𝛆", "𝛜", "𝜺", "∊", "\uf065", "\uf06c"}
	// lambdas are terminals in some grammars, but then are not an alternative alone.
	lambdas = []string{"λ", "lambda", "𝜆", "∈", "€"}
	// doubtfulEmptyWords are the empty string in one course, and a terminal in the next.
	doubtfulEmptyWords = []string{"empty", "#", "@", "$"}
	// rareEmptyWords are terminals more often than not.
	rareEmptyWords = []string{"e", "!", "~", "^", "&", "_", "null", "nil", "none", "nothing", "vacio", "vazio", "∅", "ø", "φ", "ϕ", "ξ", "空"}
)

func isAmong(t token, words []string) bool {
	text := t.text
	if t.kind == angled {
		text = strings.Trim(text, "<>")
	}
	return t.kind != quoted && slices.Contains(words, strings.ToLower(text))
}

func isEmptyWord(t token) bool {
	if t.kind == angled && isAmong(t, []string{"empty", "empty string", "nothing", "null", "vazio", "vacio"}) {
		return true
	}
	return t.kind == quoted && t.text == "" || isAmong(t, emptyWords) || isAmong(t, markedUpEmptyWords)
}

func isDoubtfulEmptyWord(t token) bool { return isAmong(t, lambdas) || isAmong(t, doubtfulEmptyWords) }

func namesEmptiness(t token) bool { return isEmptyWord(t) || isDoubtfulEmptyWord(t) }

// usage is how a grammar uses one symbol that might stand for the empty string.
type usage struct {
	first     token
	amongMore bool            // somewhere it is not a whole alternative
	lefts     map[string]bool // the nonterminals that have it for an alternative
}

// findEmptyWords decides which words stand for the empty string.
func (r *reader) findEmptyWords() {
	usages, order := r.findUsages()
	hasEpsilon := slices.ContainsFunc(order, func(text string) bool { return isEmptyWord(usages[text].first) })
	r.emptyWords = make(map[string]bool)
	for _, text := range order {
		u := usages[text]
		t := u.first
		isPlain := slices.Contains(plainEmptyWords, text)
		switch {
		case isPlain, isEmptyWord(t) && (!u.amongMore || t.kind != word):
			r.emptyWords[text] = true
			r.isMisread = r.isMisread || !isPlain
		case u.amongMore, r.isOneOfManyTerminals(u), hasEpsilon && !isAmong(t, lambdas):
		case isAmong(t, lambdas), isDoubtfulEmptyWord(t) && r.notation != Guess:
			r.emptyWords[text] = true
			r.isMisread = true
		case isDoubtfulEmptyWord(t) && r.fitsPlain && !r.isMisread:
			r.warnOnce(t.span, "--notation bnf reads it as the empty string, and --notation plain as it is read now", "%s is read as a terminal, though it may mean the empty string", text)
		case isDoubtfulEmptyWord(t) && len(r.alternativesBeside(u)) == 1: // a rule with only the empty string has little use
			r.warnOnce(t.span, "--notation "+r.style.name()+" reads it as the empty string; put it in quotes if it is a terminal", "%s is read as a terminal, though it may mean the empty string", text)
		case isDoubtfulEmptyWord(t):
			r.emptyWords[text] = true
			r.warnOnce(t.span, "put it in quotes if it is a terminal; --notation "+r.style.name()+" reads it as it is read now", "%s is read as the empty string", text)
		case len(u.lefts) > 1 || r.endsRecursion(u) || r.isLoneMark(u):
			r.warnOnce(t.span, "write ε if it does, and else put it in quotes, or give --notation plain", "%s is read as a terminal, though it may mean the empty string", text)
		}
	}
}

// findUsages gives the candidates by their text, and those texts in the order of the file.
func (r *reader) findUsages() (usages map[string]*usage, order []string) {
	usages = make(map[string]*usage)
	for _, rule := range r.rules {
		for i, t := range rule.right {
			if r.isNonterminal(t) || !namesEmptiness(t) && !isAmong(t, rareEmptyWords) {
				continue
			}
			u := usages[t.text]
			if u == nil {
				u = &usage{first: t, lefts: make(map[string]bool)}
				usages[t.text] = u
				order = append(order, t.text)
			}
			before, after := at(rule.right, i-1), at(rule.right, i+1)
			startsAlternative := before.kind == bar || before.kind == opener
			endsAlternative := after.kind == bar || after.kind == closer || after.kind == directive
			u.amongMore = u.amongMore || !startsAlternative || !endsAlternative
			u.lefts[rule.left[0].text] = true
		}
	}
	return usages, order
}

// alternativesBeside gives all the alternatives of the nonterminals that have this one.
func (r *reader) alternativesBeside(u *usage) (alternatives [][]token) {
	for _, rule := range r.rules {
		if u.lefts[rule.left[0].text] {
			alternatives = append(alternatives, splitAtBars(rule.right)...)
		}
	}
	return alternatives
}

// isOneOfManyTerminals finds the # of op -> = | # | < | >.
func (r *reader) isOneOfManyTerminals(u *usage) bool {
	alternatives := r.alternativesBeside(u)
	isLonger := func(alternative []token) bool { return len(alternative) != 1 || r.isNonterminal(alternative[0]) }
	return len(u.lefts) == 1 && len(alternatives) > 3 && !slices.ContainsFunc(alternatives, isLonger)
}

// endsRecursion finds the e of S -> a S b | e, where every other alternative is recursive.
func (r *reader) endsRecursion(u *usage) bool {
	alternatives := r.alternativesBeside(u)
	isOwn := func(t token) bool { return u.lefts[t.text] || t.text == u.first.text }
	isOtherBase := func(alternative []token) bool { return !slices.ContainsFunc(alternative, isOwn) }
	return len(alternatives) > 1 && !slices.ContainsFunc(alternatives, isOtherBase)
}

// isLoneMark finds the ^ of A -> a B | ^, but not that of op -> & | ^ | < <, or the _ of a pattern.
func (r *reader) isLoneMark(u *usage) bool {
	isPhrase := func(alternative []token) bool {
		return len(alternative) > 1 && slices.ContainsFunc(alternative, r.isNonterminal)
	}
	return u.first.kind == mark && slices.ContainsFunc(r.alternativesBeside(u), isPhrase)
}
