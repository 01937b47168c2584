package regexlab

import (
	"errors"
	"fmt"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// A Language is an operand of a command: a regex, or else an automaton.
type Language struct {
	regex *regex.Node
	// A scanner's regex is the union of its rules, which its automata tell apart.
	rules     []*regex.Node
	ruleNames []string

	nfa   *automata.NFA
	names names
}

// classRegex marks a mistake in a regex on the command line.
const classRegex diag.Class = "regex"

// placed shows a mistake in an argument as if the argument were a file.
func placed(err error, name, text string) error {
	if e, ok := errors.AsType[*regex.Error](err); ok {
		return errorIn(diag.NewFile(name, text), 0, e)
	}
	return err
}

// ParseAlphabet reads an alphabet: characters, or a class in brackets.
func ParseAlphabet(text string) (charset.Set, error) {
	alphabet, err := regex.ParseSet(text)
	return alphabet, placed(err, "<alphabet>", text)
}

// ParseRegex returns the language of a regex.
func (lab *Lab) ParseRegex(text string) (*Language, error) {
	file := diag.NewFile("<regex>", text)
	node, warnings, err := lab.Notation.Parse(text, regex.Options{Alphabet: lab.Alphabet})
	var sign *regex.Error
	if !lab.NotationIsGiven {
		sign = regex.TextbookSign(text)
	}
	if mistake, ok := errors.AsType[*regex.Error](err); ok {
		e := errorIn(file, 0, mistake)
		if !lab.NotationIsGiven && regex.IsTextbook(text) {
			_ = e.Hint("if this is textbook notation, where + is union, add --notation textbook")
		}
		return nil, e
	}
	if sign != nil {
		lab.warn(errorIn(file, 0, sign).Hint("for textbook notation add --notation textbook; --notation nano keeps this reading"))
	}
	for _, warning := range warnings {
		lab.warn(errorIn(file, 0, warning))
	}
	return &Language{regex: node}, nil
}

// errorIn places a mistake in a regex that starts at an offset of a file.
func errorIn(file *diag.File, offset int, e *regex.Error) *diag.Error {
	start := offset + e.Offset
	return file.Errorf(diag.SpanOf(start, start+e.Len), classRegex, "%s", e.Message)
}

// patterns returns the rules of a scanner, or else the one regex.
func (l *Language) patterns() []*regex.Node {
	if l.rules != nil {
		return l.rules
	}
	return []*regex.Node{l.regex}
}

// withoutRules returns the same language, in which it does not matter which rule matches.
func (l *Language) withoutRules() *Language {
	return &Language{regex: l.regex, nfa: l.nfa, names: l.names}
}

// needRegex refuses an automaton, for a method that works on the syntax of a regex.
func (l *Language) needRegex(method string) error {
	if l.regex == nil {
		return fmt.Errorf("%s needs a regex and not an automaton; the command to-regex makes one", method)
	}
	return nil
}
