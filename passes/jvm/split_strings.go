package jvm

import (
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// split-strings, from typed to typed, halves a string until each part fits a constant of 65,535 bytes.
//
//	(string "first half, second half")
//	(library concat (string-type) [(string "first half,") (string " second half")])
func splitStrings(_ *pass.Context, tree *pass.Tree) (*pass.Tree, error) {
	var b ir.Builder
	var visit func(n *ir.Node) *ir.Node
	visit = func(n *ir.Node) *ir.Node {
		if n.Op != core.OpString {
			return b.Map(n, visit)
		}
		text := core.AsString(n).Value().String()
		if jvm.FitsConstant(text) {
			return n
		}
		first := visit(core.NewString(b.From(n), ir.Intern(text[:len(text)/2])))
		second := visit(core.NewString(b.From(n), ir.Intern(text[len(text)/2:])))
		return typed.NewLibrary(&b, ir.NameOf("concat"), stringType, []*ir.Node{first, second})
	}
	return &pass.Tree{Root: visit(tree.Root)}, nil
}
