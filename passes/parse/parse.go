package parse

import (
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/engine/action"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// parse: tokens, table → ast.
//
//	a - 1   ⇒   ID {variable} - INT {integer} {subtract}   ⇒   (sub (var a) (int 1))
//
// It takes two steps. The table gives the derivation, and the actions then run over
// that. So both kinds of table build the same tree, and recovery has no tree to mend.
var parse = pass.Pass{
	Name:    "parse",
	Summary: "Parse the tokens, and build the tree by the grammar's actions",
	In:      []string{"tokens", "table"},
	Out:     "ast",
	Prepare: func(setup *pass.Setup) (pass.Step, error) {
		return pass.Binary(func(c *pass.Context, stream *tokens.Stream, t *table.Table) (*pass.Tree, error) {
			return parseTree(c.Source, stream, t, treedialect.Of(setup.Out))
		}), nil
	},
}

func parseTree(source *diag.File, stream *tokens.Stream, t *table.Table, dialect *treedialect.Dialect) (*pass.Tree, error) {
	in, err := t.Bind(stream)
	if err != nil {
		return nil, err
	}
	actions, err := action.Compile(t.Parser().Grammar(), dialect, in.Atoms())
	if err != nil {
		return nil, err
	}
	derivation, err := in.Parse(source)
	if err != nil {
		return nil, err
	}
	if err := actions.Check(derivation); err != nil {
		return nil, err
	}
	root, at := actions.Build(derivation, in)
	if root == nil {
		return nil, source.Errorf(in.Span(at, at+1), diag.Syntax, "the program's tree is deeper here than the limit of %d levels", pass.MaxDepth)
	}
	return &pass.Tree{Root: root}, nil
}
