// Package lexer holds the three dialects that a scanner passes through as it is
// built: regex, nfa and dfa. All three carry the modes and the rules' actions;
// they differ in what says which text a rule matches.
package lexer

import (
	"bytes"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// An Automaton is an NFA or a DFA.
type Automaton interface {
	// Len counts the states.
	Len() int
}

// Scanner is a lexicon with an automaton for each of its modes, whose
// accepting states give the index of a rule in that mode.
type Scanner[A Automaton] struct {
	Lexicon  *tokenspec.Lexicon
	Automata []A
}

// The values of the dialects nfa and dfa. That of regex is a *tokenspec.Lexicon.
type (
	NFAs = Scanner[*automata.NFA]
	DFAs = Scanner[*automata.DFA]
)

// Size counts the states.
func (s *Scanner[A]) Size() int {
	size := 0
	for _, a := range s.Automata {
		size += a.Len()
	}
	return size
}

// Regex is the dialect regex.
var Regex = define(pass.Definition[*tokenspec.Lexicon]{
	Name:     "regex",
	Summary:  "The rules of a scanner, by mode: each a regex with its definitions written out, and its actions.",
	Describe: func() string { return modeLayout + "  rule NAME /REGEX/ ACTION...\n" + actionLayout },
	Verify:   verifyPatterns,
	Dot:      drawPatterns,
}, regexDocument, (*document).patterns)

// NFA is the dialect nfa.
var NFA = define(pass.Definition[*NFAs]{
	Name:     "nfa",
	Summary:  "A nondeterministic automaton for each mode of a scanner, whose accepting states name rules.",
	Describe: func() string { return automatonLayout + "A label is a character, a class or ε.\n" },
	Verify:   verifyNFAs,
	Dot:      func(_ *pass.Context, out *bytes.Buffer, s *NFAs) { nfaDocument(s).draw(out) },
}, nfaDocument, func(d *document) (*NFAs, error) { return readScanner(d, diagram.Diagram.NFA) })

// DFA is the dialect dfa.
var DFA = define(pass.Definition[*DFAs]{
	Name:    "dfa",
	Summary: "A deterministic automaton for each mode of a scanner, whose accepting states name rules.",
	Describe: func() string {
		return automatonLayout + "A mode starts at its first state. The labels out of a state share no character.\n"
	},
	Verify: verifyDFAs,
	Dot:    func(_ *pass.Context, out *bytes.Buffer, s *DFAs) { dfaDocument(s).draw(out) },
}, dfaDocument, func(d *document) (*DFAs, error) { return readScanner(d, diagram.Diagram.DFA) })

const (
	modeLayout   = "mode NAME [unclosed MESSAGE]\n"
	actionLayout = "An action is pop, wrap or join-lines; or token, value, base, show, push, append, insert or error with its value;\n" +
		"or keyword TOKEN SPELLING. Before the modes may come:\n" +
		"indentation newline|indent|dedent TOKEN SHOWN\n" +
		"indentation brackets OPEN CLOSE\n"
	automatonLayout = modeLayout + "  rule NAME ACTION...\n  state NAME [start] [accepts RULE]\n    on LABEL -> STATE\n" + actionLayout
)

// define completes a dialect whose text and JSON forms both go by way of a document.
func define[T pass.Value](d pass.Definition[T], write func(T) *document, read func(*document) (T, error)) *pass.Dialect {
	readBy := func(parse func(*pass.Dump) (*document, error)) func(*pass.Context, *pass.Dump) (T, error) {
		return func(_ *pass.Context, dump *pass.Dump) (value T, err error) {
			doc, err := parse(dump)
			if err != nil {
				return value, err
			}
			return read(doc)
		}
	}
	d.Print = func(_ *pass.Context, out *bytes.Buffer, value T) { write(value).print(out) }
	d.ToJSON = func(_ *pass.Context, value T) any { return write(value) }
	d.Read = readBy(parseText)
	d.FromJSON = readBy(parseJSON)
	return pass.Define(d)
}

func drawPatterns(_ *pass.Context, out *bytes.Buffer, l *tokenspec.Lexicon) {
	diagram.Draw(out, func(p *diagram.Picture) {
		p.LeftToRight()
		for _, mode := range l.Modes {
			p.Box(mode.Name, func() {
				for _, rule := range mode.Rules {
					p.Box(rule.Name, func() { p.Tree(rule.Pattern) })
				}
			})
		}
	})
}

func (d *document) draw(out *bytes.Buffer) {
	diagram.Draw(out, func(p *diagram.Picture) {
		p.LeftToRight()
		for _, mode := range d.Modes {
			p.Box(mode.Name, func() { p.Automaton(mode.States) })
		}
	})
}
