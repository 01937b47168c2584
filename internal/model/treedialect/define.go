package treedialect

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Invariant checks something that a declaration of forms cannot say. It may rely on the tree having those forms.
type Invariant func(*pass.Context, *ir.Node) error

// Interpreter runs a tree. On a form that it does not know it gives pass.ErrCannotRun.
type Interpreter func(*pass.Context, *pass.Tree, *pass.Process) (status int, err error)

// Hooks are the Go functions that a declaration may name.
type Hooks struct {
	Invariants   map[string]Invariant
	Interpreters map[string]Interpreter
	// Drawings replace the picture of the bare tree, by dialect.
	Drawings map[string]func(*pass.Context, *bytes.Buffer, *pass.Tree)
}

// withAdvice adds a way out to what an inherited invariant finds, if a user's dialect has forms of which it knows nothing.
func (s *Dialect) withAdvice(name spec.Text, invariant Invariant) Invariant {
	if !s.AddsForms || s.Place.File == nil || s.Place.File.Builtin() || Builtin(s.Name) != nil {
		return invariant
	}
	return func(c *pass.Context, root *ir.Node) error {
		err := invariant(c, root)
		for _, e := range diag.All(err) {
			_ = e.Hint(fmt.Sprintf("the invariant %s knows nothing of the forms that %s adds; if it misjudges them, list it under minus", name.Value, s.Name))
		}
		return err
	}
}

// Define derives what the driver needs of a dialect: its verifier, printers, readers and interpreter.
func (s *Dialect) Define(hooks Hooks) (*pass.Dialect, error) {
	invariants := []Invariant{s.Check}
	for _, name := range s.Invariants {
		if hooks.Invariants[name.Value] == nil {
			return nil, name.Errorf("unknown invariant %s%s", name.Value, diag.DidYouMean(name.Value, maps.Keys(hooks.Invariants)))
		}
		invariants = append(invariants, s.withAdvice(name, hooks.Invariants[name.Value]))
	}
	run, ok := hooks.Interpreters[s.Interpreter.Value]
	if !ok && s.Interpreter.Given() && s.Interpreter.Value != "none" {
		known := append(slices.Sorted(maps.Keys(hooks.Interpreters)), "none")
		return nil, s.Interpreter.Errorf("the interpreter must be %s", diag.Join(known, "or"))
	}
	verify := func(c *pass.Context, t *pass.Tree) error {
		for _, invariant := range invariants {
			if err := invariant(c, t.Root); err != nil {
				return err
			}
		}
		return nil
	}
	draw := hooks.Drawings[s.Name]
	if draw == nil {
		draw = drawTree
	}
	return pass.Define(pass.Definition[*pass.Tree]{
		Name: s.Name, Summary: s.Summary, Describe: s.reference, Forms: s, Verify: verify, Run: run, Dot: draw,
		Print: func(c *pass.Context, out *bytes.Buffer, t *pass.Tree) { s.Print(out, t.Root, c.Source) },
		Read: func(c *pass.Context, d *pass.Dump) (*pass.Tree, error) {
			t, err := sexpr.Parse(d.File.Text, d.Start)
			if err != nil {
				return nil, d.Errorf(err.Start, err.End, "%s", err.Message)
			}
			return s.read(c, d, t, verify)
		},
		ToJSON: func(c *pass.Context, t *pass.Tree) any { return s.JSON(t.Root, c.Source) },
		FromJSON: func(c *pass.Context, d *pass.Dump) (*pass.Tree, error) {
			reader := jsonReader{s, dump.NewJSONReader(d.File, d.Start, d.End)}
			t, err := reader.term(0)
			if err != nil {
				return nil, err
			}
			return s.read(c, d, t, verify)
		},
	}), nil
}

// JSON gives a tree's JSON form.
func (s *Dialect) JSON(root *ir.Node, source *diag.File) json.RawMessage {
	return s.appendJSON(nil, root, source, ir.Span{})
}

// reference lists the sorts that a value can hold, with inherited forms written out.
func (s *Dialect) reference() string {
	var out strings.Builder
	for _, sort := range s.Sorts {
		if len(sort.Forms)+len(sort.Includes) > 0 {
			fmt.Fprintf(&out, "%s\n", sort.Name)
		}
		for _, included := range sort.Includes {
			fmt.Fprintf(&out, "  any %s\n      %s\n", included.Sort, included.Doc)
		}
		var heads []string
		for i, form := range sort.Forms {
			heads = append(heads, form.Name)
			familyGoesOn := form.Family != "" && i+1 < len(sort.Forms) && sort.Forms[i+1].Family == form.Family
			if !familyGoesOn {
				fmt.Fprintf(&out, "  %s\n      %s\n", form.withHead(strings.Join(heads, "|")), form.Doc)
				heads = nil
			}
		}
	}
	for _, invariant := range s.Invariants {
		fmt.Fprintf(&out, "invariant %s\n", invariant.Value)
	}
	return out.String()
}

// maxUpright is the size past which a tree is drawn on its side, where it grows down the page.
const maxUpright = 60

// drawTree gives each form a box that holds its atoms too.
func drawTree(_ *pass.Context, out *bytes.Buffer, t *pass.Tree) {
	out.WriteString("digraph tree {\n  ordering=out\n  node [shape=box, style=rounded, fontname=monospace]\n")
	if t.Size() > maxUpright {
		out.WriteString("  rankdir=LR nodesep=0.08 ranksep=0.25 node [height=0.3]\n")
	}
	count := 0
	var draw func(n *ir.Node) int
	draw = func(n *ir.Node) int {
		id, label := count, n.Op.String()
		count++
		var parts func(*ir.Node)
		parts = func(of *ir.Node) {
			for _, kid := range of.Kids {
				switch {
				case kid.Op.IsAtom():
					label += " " + Excerpt(kid)
				case kid.Op == ir.OpList:
					parts(kid)
				default:
					fmt.Fprintf(out, "  n%d -> n%d\n", id, draw(kid))
				}
			}
		}
		parts(n)
		fmt.Fprintf(out, "  n%d [label=%s]\n", id, graphviz.Quote(label))
		return id
	}
	draw(t.Root)
	out.WriteString("}\n")
}
