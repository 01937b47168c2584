// Package rulepass makes passes out of files of rewrite rules.
package rulepass

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/internal/engine/lint"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// New makes a pass that applies the rules of its entry's spec until none fits.
func New(name, in, out, summary string) pass.Pass {
	p := pass.Pass{Name: name, Out: out, Summary: summary, Prepare: prepare, Lint: lintRules, AnyForms: true}
	if in != "" {
		p.In = []string{in}
	}
	return p
}

func prepare(s *pass.Setup) (pass.Step, error) {
	rules, err := load(s)
	return pass.Unary(func(c *pass.Context, program pass.Value) (pass.Value, error) {
		root, err := rules.run(c, s.In[0].ToTree(program))
		if err != nil {
			return nil, pass.Failed(err)
		}
		// The verifier would find it too, but a language's author wants to hear that a rule is missing.
		// A monitor may hold any rule back.
		if s.Out.Name() == "core" && (c.Monitor != nil || !isExhaustive(rules.Rules, treedialect.Of(s.Out))) {
			err = findLeftover(c, root, treedialect.Of(s.Out))
		}
		return s.Out.FromTree(c, root), err
	}), err
}

// isExhaustive tells whether every form that the output dialect lacks has a rule that always fits it.
func isExhaustive(rules *rewrite.Rules, out *treedialect.Dialect) bool {
	for form := range rules.Dialects[0].Forms() {
		if out.Form(form.Op) == nil && !slices.ContainsFunc(rules.For(form.Op), alwaysFits) {
			return false
		}
	}
	return true
}

// alwaysFits is true of a rule with no guard, whose pattern has only a new variable or _ for each field.
func alwaysFits(rule *rewrite.Rule) bool {
	isRefutable := func(p *rewrite.Pattern) bool { return p.Kind != rewrite.Bind && p.Kind != rewrite.Wildcard }
	return rule.Guard == nil && !slices.ContainsFunc(rule.Pattern.Kids, isRefutable)
}

// findLeftover reports a form that the output dialect lacks, on which a later pass would trip.
func findLeftover(c *pass.Context, n *ir.Node, out *treedialect.Dialect) error {
	for _, kid := range n.Kids {
		if err := findLeftover(c, kid, out); err != nil {
			return err
		}
	}
	if n.Op > ir.OpList && out.Form(n.Op) == nil {
		return c.Broken(n.Span, "no rule rewrites %s, and dialect %s has no such form", treedialect.Excerpt(n), out.Name)
	}
	return nil
}

func lintRules(s *pass.Setup) error {
	rules, err := load(s)
	if err != nil {
		return err
	}
	findings := diag.All(lint.Pass(s.Settings, rules.Rules, s.Entry()))
	for _, a := range rules.analyses {
		findings = append(findings, diag.All(a.Lint())...)
	}
	return findings.Err()
}

func load(s *pass.Setup) (*ruleFile, error) {
	if len(s.In) != 1 || s.In[0].TreeForm(s.Settings) == nil || s.Out.TreeForm(s.Settings) == nil {
		return nil, s.Entry().Errorf("rewrite rules go from one tree-shaped dialect to another, or from ssa to ssa")
	}
	reference, err := s.Spec()
	if err != nil {
		return nil, err
	}
	in, out := treedialect.Of(s.In[0].TreeForm(s.Settings)), treedialect.Of(s.Out.TreeForm(s.Settings))
	var functions []formula.Function
	if in.Name == "tree" || in.Extends("tree", false) {
		functions = treeFunctions
	}
	dialects := slices.Compact([]*treedialect.Dialect{in, out})
	file, err := spec.Load[rewrite.File](reference)
	if err != nil {
		return nil, err
	}
	language := rewrite.NewLanguage(file, dialects, functions)
	language.Warns, language.Blocks = true, in == out && analysis.IsOfBlocks(in)
	analyses, err := loadAnalyses(s, file, language)
	if err != nil {
		return nil, err
	}
	rules, err := rewrite.Compile(s.Settings, file, language)
	if err != nil {
		return nil, err
	}
	s.Diagnoses = len(rules.Warnings) > 0
	rules.SingleAssignment = s.In[0] == ssa.Dialect
	s.Unvouched = s.Unvouched || s.Out == ssa.Dialect // only its verifier says whether the tree could be converted
	return &ruleFile{rules, analyses}, nil
}
