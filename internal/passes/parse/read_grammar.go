package parse

import (
	"cmp"

	"github.com/nano/nano/internal/driver"
	"github.com/nano/nano/internal/grammar"
	"github.com/nano/nano/internal/grammar/action"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/shape"
	"github.com/nano/nano/internal/spec"
)

// read-grammar: grammar spec → grammar.
//
//	{name: add, match: 'exp + exp', build: '(add $1 $3)'}   ⇒   exp -> exp + exp {add}
//
// The marker {add} stands for the action from here on. It is an ordinary symbol
// to the passes that follow, which so carry the actions along without knowing of them.
var readGrammar = driver.Pass{
	Name:    "read-grammar",
	Summary: "Read the grammar, and end each rule with a marker for its action",
	Out:     "grammar",
	Prepare: func(setup *driver.Setup) (driver.Step, error) {
		g, err := loadGrammar(setup)
		if err != nil {
			return nil, err
		}
		return func(*pass.Context, []pass.Value) (pass.Value, error) { return g.Marked(), nil }, nil
	},
	Lint: func(setup *driver.Setup) error {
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

func loadGrammar(setup *driver.Setup) (*grammar.Grammar, error) {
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
	if dialect == nil || shape.Of(dialect) == nil {
		return nil, setup.Entry().Errorf("the grammar builds trees of dialect %s, which the pipeline does not declare", name)
	}
	if err := g.RefuseRules(grammar.Productive(g), "%s derives no sentence: each of its rules leads on for ever"); err != nil {
		return nil, err
	}
	_, err = action.Compile(g, shape.Of(dialect), nil)
	return g, err
}
