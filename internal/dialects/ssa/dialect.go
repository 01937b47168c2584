package ssa

import (
	"bytes"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/drawing"
	"github.com/nano/nano/internal/dialects/invariant"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Dialect is ssa. It is printed and read as a tree, which looks like cfg with phis.
var Dialect = pass.Define(pass.Definition[*Program]{
	Name:     "ssa",
	Summary:  "Basic blocks in which each temporary is set once, before its every use, and each loop has one way in.",
	Describe: func() string { return builtinWritten().Describe() },
	Verify:   verify,
	Print:    func(c *pass.Context, out *bytes.Buffer, p *Program) { Shape().Print(out, ToTree(p), c.Source) },
	Read:     read,
	ToJSON:   func(c *pass.Context, p *Program) any { return treedialect.Of(written(c)).JSON(ToTree(p), c.Source) },
	FromJSON: read,
	Dot: func(c *pass.Context, out *bytes.Buffer, p *Program) {
		drawing.Drawings["cfg"](c, out, &pass.Tree{Root: ToTree(p)})
	},
	Run: run,
	AsTree: &pass.TreeView{
		Dialect: func(s *pass.Settings) *pass.Dialect { return written(&pass.Context{Settings: s}) },
		To:      func(v pass.Value) *ir.Node { return ToTree(v.(*Program)) },
		From:    fromTree,
	},
})

// misfit is a tree that a pass gave, and the reason why it is not ssa.
type misfit struct {
	root *ir.Node
	why  error
}

// fromTree keeps a tree that it cannot convert, so that it can be dumped, and so that blame can find the rule that spoilt it.
func fromTree(c *pass.Context, root *ir.Node) pass.Value {
	var p *Program
	err := written(c).Verify(c, &pass.Tree{Root: root})
	if err == nil {
		p, err = build(c, root, true)
	}
	if err != nil {
		return &Program{misfit: &misfit{root, err}}
	}
	return p
}

// Shape gives the declaration of the written form.
func Shape() *treedialect.Dialect { return treedialect.Of(builtinWritten()) }

// written is the written form as a dialect of its own. It is declared only if a dump is wanted.
func written(c *pass.Context) *pass.Dialect {
	operators := operator.In(c)
	if operators == operator.Builtin() {
		return builtinWritten()
	}
	return must(pass.Shared(c.Settings, "operators", func(spec.Text) (*pass.Dialect, error) { return declareWritten(operators), nil }))
}

var builtinWritten = sync.OnceValue(func() *pass.Dialect { return declareWritten(operator.Builtin()) })

func declareWritten(operators *operator.Table) *pass.Dialect {
	var s *treedialect.Dialect
	for _, name := range []string{"tree", "canon", "cfg", "ssa"} {
		path := spec.Text{Value: spec.BuiltinPrefix + "dialects/" + name + ".yaml"}
		declaration := must(spec.Load[treedialect.Declaration](path))
		s = must(treedialect.DeclareWith(declaration, s, operators))
	}
	s.Interpreter = spec.Text{}
	s.Invariants = []spec.Text{{Value: "symbols-are-defined"}, {Value: "kinds-agree"}, {Value: "assignments-are-single"}}
	return must(s.Define(treedialect.Hooks{Invariants: map[string]treedialect.Invariant{
		"symbols-are-defined": invariant.Invariants["symbols-are-defined"],
		"kinds-agree":         invariant.Invariants["kinds-agree"],
		"assignments-are-single": func(c *pass.Context, root *ir.Node) error {
			p, err := build(c, root, true)
			if err != nil {
				return err
			}
			return verify(c, p)
		},
	}}))
}

// must is for the built-in declarations, which the tests load.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(c *pass.Context, d *pass.Dump) (*Program, error) {
	t, err := written(c).Read(c, d.File)
	if err != nil {
		return nil, err
	}
	return build(c, t.(*pass.Tree).Root, true)
}

// IsSystemCall tells whether a callee is one that the target supplies.
func (t *Tables) IsSystemCall(callee Symbol) bool {
	return strings.HasPrefix(t.Names[callee].Symbol.String(), "sys.")
}
