// Package rules makes passes out of files of rewrite rules.
package rules

import (
	"slices"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/formula"
	"github.com/nano/nano/internal/lint"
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
	return driver.Unary(func(c *ir.Context, t *ir.Tree) (*ir.Tree, error) {
		root, err := rules.Apply(c, t.Root)
		return &ir.Tree{Root: root}, err
	}), err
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
