// Package handwritten reads grammars as people write them in notes, slides and manuals:
// without spaces, in BNF with <angle names>, or in some form of EBNF.
//
// No standard says what such a file means, so it is read in steps:
//
//	scan.go       characters into lines of tokens
//	rules.go      lines into rules, by their arrows and their indentation
//	comments.go   the comments and terminators at the ends of those lines
//	style.go      what the file's habits, found in signs.go, say about its notation
//	symbols.go    tokens into symbols, by that style; letters.go if it has no spaces
//	ranges.go     "a" … "z" and [a-z]
//	operators.go  which punctuation is EBNF's, and which is terminals
//	empty.go      which words stand for the empty string
//	parse.go      right sides into expressions, which package ebnf expands
//	doubts.go     warnings, where another reading is likely
//
// A file that the plain notation accepts keeps that reading, unless something in it rules that out.
package handwritten

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// The notations that Read takes.
const (
	Guess    = ""
	Textbook = "textbook" // E->E+T|id
	Letters  = "letters"  // the same, but id is two terminals
	BNF      = "bnf"      // no brackets or operators, but for |
	EBNF     = "ebnf"     // { } repeats, [ ] is optional, and so are * + ?
	ISO      = "iso"      // the same, with commas between the symbols
	W3C      = "w3c"      // * + ? only, and [ ] is a set of characters
)

type reader struct {
	grammar.Draft
	notation        string // as asked for
	rules           []*rule
	directives      [][]token
	style           style
	isLeft          map[string]bool
	isBareLeft      map[string]bool // written without quotes
	emptyWords      map[string]bool
	writtenLefts    map[string]bool // as the file spells them, primes and all
	hyphenatesNames bool
	warned          map[string]bool // by the format of the message

	// fitsPlain says that the plain notation accepts the file, and isMisread that it must be wrong to.
	fitsPlain, isMisread bool
}

// Read reads a file in one of the notations above.
func Read(file *diag.File, notation string) (*grammar.Draft, error) {
	r := &reader{Draft: grammar.Draft{File: file}, notation: notation, warned: make(map[string]bool)}
	if notation != Guess {
		err := r.read()
		return &r.Draft, err
	}
	plain, plainErr := grammar.DraftPlain(file)
	if plainErr == nil && (plain.Written != nil || plain.Words != nil) {
		return plain, nil // nano wrote it
	}
	// If the first left side has several symbols, one of them is the rule's number, or they are one <long name>.
	r.fitsPlain = plainErr == nil && (len(plain.Rules) == 0 || plain.Rules[0].Context == nil)
	err := r.read()
	if r.fitsPlain && !r.isMisread {
		plain.Warnings = r.Warnings
		return plain, nil
	}
	if err != nil && plainErr == nil {
		return nil, diag.All(err)[0].Hint("--notation plain takes each word between spaces for a symbol")
	}
	return &r.Draft, err
}

func (r *reader) read() error {
	lines := scan(r.File.Text, r.notation == W3C)
	r.isMisread = slices.ContainsFunc(lines, func(l line) bool { return l.isMath })
	if err := r.gatherRules(lines); err != nil {
		return err
	}
	r.findLefts()
	r.dropComments()
	r.splitSharedLines()
	r.dropCommasBetweenRules()
	r.dropTerminators()
	r.joinOddNames()
	r.chooseStyle()
	r.Unspaced = r.style.unspaced
	r.makeSymbols()
	for _, rule := range r.rules {
		rule.right = r.joinRanges(rule.right)
		if err := r.markOperators(rule); err != nil {
			return err
		}
	}
	r.findEmptyWords()
	r.raiseDoubts()
	return r.parseRules()
}

// findLefts notes the left sides that are one symbol.
func (r *reader) findLefts() {
	r.isLeft = make(map[string]bool)
	r.isBareLeft = make(map[string]bool)
	r.writtenLefts = make(map[string]bool)
	for _, rule := range r.rules {
		written := r.source(rule.left[0], rule.left[len(rule.left)-1])
		r.writtenLefts[written] = true
		r.hyphenatesNames = r.hyphenatesNames || strings.Contains(written, "-")
		left := r.joinWords(rule.left)
		if len(left) == 1 {
			r.isLeft[left[0].text] = true
			r.isBareLeft[left[0].text] = left[0].kind != quoted
		}
	}
}

func (r *reader) isNonterminal(t token) bool { return t.isName() && r.isLeft[t.text] }

// source gives the text from one token to another, as it is written.
func (r *reader) source(first, last token) string { return r.File.Text[first.span.Start:last.span.End] }

func (r *reader) errorf(at diag.Span, format string, args ...any) *diag.Error {
	return r.File.Errorf(at, diag.Spec, format, args...)
}

// warnOnce warns of the first place with each kind of doubt, since one answer settles them all.
func (r *reader) warnOnce(at diag.Span, hint, format string, args ...any) {
	if !r.warned[format] {
		r.warned[format] = true
		r.Advisef(at, hint, format, args...)
	}
}
