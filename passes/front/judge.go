package front

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/judge"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// typingRules is a pass that runs a file of typing rules.
//
// resolve and typecheck are two such passes. To read them, see specs/rules/resolve.yaml and typecheck.yaml.
// A language whose scopes and types are not Tiger's has rules of its own, and runs them with `use: judge`.
type typingRules struct {
	// builtin is the file for an entry that names none, or "" if it must name one.
	builtin string
}

func (t typingRules) as(p pass.Pass) pass.Pass {
	p.Prepare, p.Lint = t.prepare, t.lint
	p.Proves, p.AnyForms = true, t.builtin == ""
	return p
}

func (t typingRules) prepare(s *pass.Setup) (pass.Step, error) {
	rules, err := t.load(s)
	if err != nil {
		return nil, err
	}
	s.Diagnoses = !rules.Lowers()
	return func(c *pass.Context, in []pass.Value) (pass.Value, error) {
		root, err := rules.Apply(c, in[0].(*pass.Tree).Root)
		if root == nil {
			return nil, err
		}
		return &pass.Tree{Root: root}, err
	}, nil
}

func (t typingRules) lint(s *pass.Setup) error {
	rules, err := t.load(s)
	if err != nil {
		return err
	}
	return rules.Lint(s.Settings)
}

func (t typingRules) load(s *pass.Setup) (*judge.Rules, error) {
	if len(s.In) != 1 || s.In[0].Forms() == nil || s.Out.Forms() == nil {
		return nil, s.Entry().Errorf("typing rules go from one tree-shaped dialect to another")
	}
	reference, err := s.Spec()
	if err != nil && t.builtin == "" {
		return nil, err
	}
	if err != nil {
		reference = spec.Text{Value: spec.BuiltinPrefix + t.builtin}
	}
	rules, err := judge.Load(s.Settings, reference, treedialect.Of(s.In[0]), treedialect.Of(s.Out))
	if err != nil || !rules.UsesLibrary {
		return rules, err
	}
	rules.Library, err = libraryScope(s.Settings)
	return rules, err
}
