package handwritten

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/syntax/grammar"
)

// style is how one file is read.
type style struct {
	terminated bool // each rule ends with ; or a full stop
	unspaced   bool // aSb is three symbols
	splits     bool // punctuation ends a symbol, as a space does

	ebnf          bool            // round brackets may group, and * + ? may repeat
	curly, square bool            // these brackets are EBNF's too
	quotes        bool            // terminals are quoted, so bare punctuation is notation
	commas        bool            // they separate the symbols
	isQuoted      map[string]bool // the terminals that are quoted somewhere
}

// quoteCount weighs the terminals that a file quotes against those that it leaves bare.
type quoteCount struct {
	needless    int // quoted, though the plain notation would not need it
	punctuation int // those of them that are not words
	stray       int // bare marks that mean nothing in EBNF
	isQuoted    map[string]bool
}

func (c *quoteCount) mostlyQuoted() bool { return c.needless > 2*c.stray }

func (r *reader) countQuotes() quoteCount {
	count := quoteCount{isQuoted: make(map[string]bool)}
	for _, rule := range r.rules {
		for _, l := range physicalLines(rule.right) {
			i, _ := findCommentMark(l)
			if i >= 0 {
				l = l[:i]
			}
			count.add(l)
		}
	}
	return count
}

func (c *quoteCount) add(tokens []token) {
	for i, t := range tokens {
		before, after := at(tokens, i-1), at(tokens, i+1)
		isPostfix := t.isPostfix() && before.endsOperand() && (t.glued || before.isCloser() || !after.startsOperand())
		switch {
		case t.kind == quoted && grammar.Spell(t.text) == t.text:
			c.isQuoted[t.text] = true
			c.needless++
			if isPunctuation(t.text) {
				c.punctuation++
			}
		case t.kind == set && strings.HasPrefix(t.text, "#x"):
			c.needless++
		case t.kind != mark || t.isBar() || t.isOpener() || t.isCloser() || t.is(",", ".", "…", "?"):
		case t.is(";") && i == len(tokens)-1, t.is("-") && t.glued && before.is("}"):
		case isPostfix:
		default:
			c.stray++
		}
	}
}

// chooseStyle goes by the notation that was asked for, and else by the file's habits.
func (r *reader) chooseStyle() {
	count := r.countQuotes()
	s := &r.style
	s.isQuoted = count.isQuoted
	s.quotes = count.mostlyQuoted() && (count.punctuation > 0 || !r.hasPlainParentheses())
	switch r.notation {
	case Textbook, Letters:
		s.unspaced = true
	case EBNF, ISO:
		s.ebnf = true
		s.curly = true
		s.square = true
	case W3C:
		s.ebnf = true
	case Guess:
		r.guessStyle(count)
	}
	alwaysQuotes := r.notation == ISO || r.notation == W3C
	s.quotes = s.quotes || alwaysQuotes || s.ebnf && count.mostlyQuoted()
	s.commas = r.notation == ISO || s.ebnf && r.notation != W3C && r.separatesWithCommas()
	s.quotes = s.quotes || s.commas && count.needless > 0
	s.splits = s.unspaced || s.ebnf || r.hasGluedWords() || !r.fitsPlain
	if s.splits {
		r.isMisread = true
	}
}

func (r *reader) guessStyle(count quoteCount) {
	s := &r.style
	signs := r.findSigns()
	isNamedEBNF := strings.EqualFold(filepath.Ext(r.File.Name), ".ebnf")
	isSure := signs.postfix != nil || signs.group != nil || signs.curly != nil || signs.square != nil || signs.quotedBracket
	switch {
	case s.quotes && (isSure || isNamedEBNF || !r.fitsPlain || signs.doubtful != nil || r.separatesWithCommas()):
		s.ebnf = true
		s.curly = true
		s.square = true
	case r.looksUnspaced():
		s.unspaced = true
	case r.separatesWithCommas() && r.rules[0].arrow.is("=") && s.terminated, isNamedEBNF && signs.postfix == nil:
		s.ebnf = true
		s.curly = true
		s.square = true
	case signs.postfix != nil, isSure && (!r.fitsPlain || r.hasGluedWords()):
		// A file that repeats with * has no need of braces, which are then a block's.
		s.ebnf = true
		s.curly = signs.curly != nil || signs.postfix == nil && signs.square != nil
		s.square = signs.square != nil || s.curly
		if !count.mostlyQuoted() {
			r.warnOfBareEBNF(signs)
		}
	}
}

// hasPlainParentheses finds a ( … ) that would do nothing as a group, and so is a pair of terminals.
func (r *reader) hasPlainParentheses() bool {
	return slices.ContainsFunc(r.brackets(), func(b bracket) bool { return b.opener().is("(") && !b.hasBar && !b.after().isPostfix() })
}

// separatesWithCommas reports whether neighbouring symbols have a comma between them more often than not.
func (r *reader) separatesWithCommas() bool {
	if len(r.rules) == 0 || !r.style.quotes && !r.rules[0].arrow.is("=") {
		return false
	}
	balance := 0
	for _, rule := range r.rules {
		for i, t := range rule.right {
			before, after := at(rule.right, i-1), at(rule.right, i+1)
			isLongName := before.kind == word && t.kind == word && !r.isLeft[t.text]
			switch {
			case t.is(",") && before.endsOperand() && after.startsOperand():
				balance++
			case before.endsOperand() && t.startsOperand() && !isLongName:
				balance--
			}
		}
	}
	return balance > 0
}
