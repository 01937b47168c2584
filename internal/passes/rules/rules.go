// Package rules makes passes out of files of rewrite rules.
package rules

import (
	"slices"

	"github.com/nano/nano/internal/driver"
	"github.com/nano/nano/internal/formula"
	"github.com/nano/nano/internal/lint"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/rewrite"
	"github.com/nano/nano/internal/shape"
	"github.com/nano/nano/ir"
)

// Rewrite is `use: rewrite`, whose entries name their own dialects.
var Rewrite = Pass("rewrite", "", "", "Rewrite by a file of rules")

// Pass makes a pass that applies the rules of its entry's spec until none fits.
func Pass(name, in, out, summary string) driver.Pass {
	pass := driver.Pass{Name: name, Out: out, Summary: summary, Prepare: prepare, Lint: lintRules}
	if in != "" {
		pass.In = []string{in}
	}
	return pass
}

func prepare(s *driver.Setup) (driver.Step, error) {
	rules, err := load(s)
	return driver.Unary(func(c *pass.Context, t *pass.Tree) (*pass.Tree, error) {
		root, err := rules.Apply(c, t.Root)
		// A language's author meets a missing rule long before thinking of lint or --verify.
		if err == nil && s.Out.Name() == "core" {
			err = findLeftover(c, root, shape.Of(s.Out))
		}
		return &pass.Tree{Root: root}, err
	}), err
}

// findLeftover reports a form that the output dialect lacks, on which a later pass would trip.
func findLeftover(c *pass.Context, n *ir.Node, out *shape.Shape) error {
	for _, kid := range n.Kids {
		if err := findLeftover(c, kid, out); err != nil {
			return err
		}
	}
	if n.Op > ir.OpList && out.Form(n.Op) == nil {
		return c.Broken(n.Span, "no rule rewrites %s, and dialect %s has no such form", shape.Excerpt(n), out.Name)
	}
	return nil
}

func lintRules(s *driver.Setup) error {
	rules, err := load(s)
	if err != nil {
		return err
	}
	return lint.Pass(s.Settings, rules, s.Entry())
}

func load(s *driver.Setup) (*rewrite.Rules, error) {
	if len(s.In) != 1 || shape.Of(s.In[0]) == nil || shape.Of(s.Out) == nil {
		return nil, s.Entry().Errorf("rewrite rules go from one tree-shaped dialect to another")
	}
	reference, err := s.Spec()
	if err != nil {
		return nil, err
	}
	var functions []formula.Function
	if in := shape.Of(s.In[0]); in.Name == "tree" || in.Extends("tree", false) {
		functions = treeFunctions
	}
	return rewrite.Load(s.Settings, reference, slices.Compact([]*shape.Shape{shape.Of(s.In[0]), shape.Of(s.Out)}), functions...)
}
