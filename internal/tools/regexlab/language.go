package regexlab

import (
	"errors"
	"fmt"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/regex"
)

// A Language is an operand of a command: a regex, or else an automaton from a file.
type Language struct {
	regex *regex.Node

	nfa   *automata.NFA
	names names
}

// classRegex marks a mistake in a regex on the command line.
const classRegex diag.Class = "regex"

// placed shows a mistake in an argument as if the argument were a file.
func placed(err error, name, text string) error {
	if e, ok := errors.AsType[*regex.Error](err); ok {
		return diag.NewFile(name, text).Errorf(diag.SpanOf(e.Offset, e.Offset+e.Len), classRegex, "%s", e.Message)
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
	node, err := regex.Parse(text, regex.Options{Alphabet: lab.Alphabet})
	return &Language{regex: node}, placed(err, "<regex>", text)
}

// needRegex refuses an automaton, for a method that works on the syntax of a regex.
func (l *Language) needRegex(method string) error {
	if l.regex == nil {
		return fmt.Errorf("%s needs a regex and not an automaton; the command to-regex makes one", method)
	}
	return nil
}
