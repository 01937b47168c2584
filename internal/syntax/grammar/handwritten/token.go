package handwritten

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

type kind uint8

// The scanner makes these.
const (
	word      kind = iota // expr, E', if-part
	angled                // <digit list>
	quoted                // "type"
	set                   // [a-z], #x20
	mark                  // punctuation: one character at first, and later a terminal such as :=
	arrow                 // ->, ::=
	directive             // %left

	// Marks become these, once they are known to be notation.
	bar
	opener
	closer
	postfix
	comma
	except // the - of ISO and W3C
	times  // 3 * in ISO
)

const (
	primes       = "'’′´`″ʹ‘"
	angleOpeners = "<⟨〈‹\u2329"
	angleClosers = ">⟩〉›\u232a"
)

// arrows has the longer before the shorter. U+F0AE and U+F0E0 are what Word's symbol fonts paste as.
var arrows = []string{
	"::==", "::=", ":: =", ": :=", "---->", "--->", "-->", "->", "===>", "==>", "=>", "–>", "—>", "−>", "→", "⟶", "⇒", "⟹", "↦", "⩴", "∷=", "⇾",
	"➔", "➝", "➞", "➜", "🡪", "\uf0ae", "\uf0e0", `$\rightarrow$`, `$\to$`, `\longrightarrow`, `\rightarrow`, `\to `, "-&gt;",
}

// markedUpBars are LaTeX's and HTML's, which come with their arrows.
var markedUpBars = []string{`$\mid$`, `$|$`, `\mid `, `\vert `, "&#124;"}

// weakArrows are common terminals too, so they count only after the one name that starts a rule.
var weakArrows = []string{":=", ":-", "::", "=", ":", "≔", "："}

var directives = []string{"%start", "%left", "%right", "%nonassoc", "%precedence", "%prec", "%greedy"}

type token struct {
	kind       kind
	text       string // without its quotes
	span       diag.Span
	glued      bool // no space comes before it
	startsLine bool
}

type line struct {
	tokens     []token
	indent     int
	isBlank    bool
	isMath     bool // it stood between LaTeX's dollars
	afterBlank bool
}

// is reports whether the token is one of these bare marks.
func (t token) is(marks ...string) bool { return t.kind == mark && slices.Contains(marks, t.text) }

func (t token) isName() bool   { return t.kind == word || t.kind == angled }
func (t token) isSymbol() bool { return t.isName() || t.kind == quoted || t.kind == set }
func (t token) isBar() bool {
	return t.kind == bar || t.is("|", "∣", "│", "｜", "¦") || t.is(markedUpBars...)
}
func (t token) isOpener() bool  { return t.kind == opener || t.is("(", "[", "{") }
func (t token) isCloser() bool  { return t.kind == closer || t.is(")", "]", "}") }
func (t token) isPostfix() bool { return t.kind == postfix || t.is("*", "+", "?", "∗") }

func (t token) startsOperand() bool { return t.isSymbol() || t.isOpener() }
func (t token) endsOperand() bool   { return t.isSymbol() || t.isCloser() }

// at gives a bar for a place before the first token or after the last, since an alternative ends there.
func at(tokens []token, i int) token {
	if i < 0 || i >= len(tokens) {
		return token{kind: bar}
	}
	return tokens[i]
}

func spanOf(tokens []token) diag.Span {
	return diag.Span{Start: tokens[0].span.Start, End: tokens[len(tokens)-1].span.End}
}

// joined makes one token of several.
func joined(kind kind, text string, tokens []token) token {
	t := tokens[0]
	t.kind = kind
	t.text = text
	t.span = spanOf(tokens)
	return t
}

func textOf(tokens []token, separator string) string {
	texts := make([]string, len(tokens))
	for i, t := range tokens {
		texts[i] = t.text
	}
	return strings.Join(texts, separator)
}

// runs splits tokens at the spaces between them.
func runs(tokens []token) [][]token {
	var all [][]token
	start := 0
	for i := 1; i <= len(tokens); i++ {
		if !at(tokens, i).glued {
			all = append(all, tokens[start:i])
			start = i
		}
	}
	return all
}

// partners gives, for each bracket, the index of the one that it pairs with, and -1 for all else.
func partners(tokens []token) []int {
	partner := slices.Repeat([]int{-1}, len(tokens))
	var open []int
	for i, t := range tokens {
		if t.isOpener() {
			open = append(open, i)
		}
		if !t.isCloser() || len(open) == 0 {
			continue
		}
		last := open[len(open)-1]
		if slices.Contains([]string{"()", "[]", "{}"}, tokens[last].text+t.text) {
			partner[last], partner[i] = i, last
			open = open[:len(open)-1]
		}
	}
	return partner
}
