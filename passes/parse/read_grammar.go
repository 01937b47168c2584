package parse

import (
	"cmp"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/action"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
)

// read-grammar: grammar spec → grammar.
//
//	{name: add, match: 'exp + exp', build: '(add $1 $3)'}   ⇒   exp -> exp + exp {add}
//
// The marker {add} stands for the action from here on. It is an ordinary symbol
// to the passes that follow, which so carry the actions along without knowing of them.
var readGrammar = pass.Pass{
	Name:    "read-grammar",
	Summary: "Read the grammar, and end each rule with a marker for its action",
	Out:     "grammar",
	Prepare: func(setup *pass.Setup) (pass.Step, error) {
		g, err := loadGrammar(setup)
		if err != nil {
			return nil, err
		}
		return func(*pass.Context, []pass.Value) (pass.Value, error) { return g.Marked(), nil }, nil
	},
	Lint: func(setup *pass.Setup) error {
		g, err := loadGrammar(setup)
		if err != nil {
			return err
		}
		return g.RefuseRules(grammar.Reachable(g), "no rule that the start symbol leads to uses %s")
	},
}

type readGrammarOptions struct {
	Builds spec.Text `spec:"builds" doc:"The dialect that the actions build, if parse's out is not ast."`
}

func loadGrammar(setup *pass.Setup) (*grammar.Grammar, error) {
	var options readGrammarOptions
	if err := setup.Options(&options); err != nil {
		return nil, err
	}
	reference, err := setup.Spec()
	if err != nil {
		return nil, err
	}
	file, err := reference.Open()
	if err != nil {
		return nil, err
	}
	g, err := grammar.ReadSpec(file)
	if err != nil || file.Builtin() { // parse checks the actions again, once it knows the tokens
		return g, err
	}
	name := cmp.Or(options.Builds.Value, parse.Out)
	dialect := setup.Dialect(name)
	if dialect == nil || treedialect.Of(dialect) == nil {
		return nil, setup.Entry().Errorf("the grammar builds trees of dialect %s, which the pipeline does not declare", name)
	}
	if err := g.RefuseRules(grammar.Productive(g), "%s derives no sentence: each of its rules leads on for ever"); err != nil {
		return nil, err
	}
	_, err = action.Compile(g, treedialect.Of(dialect), nil)
	return g, err
}
