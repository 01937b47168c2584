package lex

import (
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// parse-regex: token spec → regex.
//
//	{token: INT, match: '{digit}+'}  ⇒  rule INT /[0-9]+/ token INT
//
// Definitions, the alphabet and lists of literals are all written out here, so
// that later passes see nothing but modes of rules, each with one regex.
var parseRegexPass = pass.Pass{
	Name:    "parse-regex",
	Summary: "Read the token spec, and parse the regex of each rule",
	Out:     "regex",
	Prepare: func(setup *pass.Setup) (pass.Step, error) {
		l, err := loadLexicon(setup)
		if err != nil {
			return nil, err
		}
		return func(*pass.Context, []pass.Value) (pass.Value, error) { return l, nil }, nil
	},
	Lint: func(setup *pass.Setup) error {
		l, err := loadLexicon(setup)
		if err != nil {
			return err
		}
		return l.Lint()
	},
}

func loadLexicon(setup *pass.Setup) (*tokenspec.Lexicon, error) {
	reference, err := setup.Spec()
	if err != nil {
		return nil, err
	}
	return tokenspec.Load(reference)
}
