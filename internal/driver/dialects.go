package driver

import (
	"slices"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/shape"
	"github.com/nano/nano/internal/spec"
)

// Dialect finds a dialect by name, or gives nil.
func (p *Pipeline) Dialect(name string) *pass.Dialect {
	for _, d := range p.Dialects {
		if d.Name() == name {
			return d
		}
	}
	return nil
}

func (p *Pipeline) findDialect(name spec.Text) (*pass.Dialect, error) {
	if d := p.Dialect(name.Value); d != nil {
		return d, nil
	}
	var names []string
	for _, d := range p.Dialects {
		names = append(names, d.Name())
	}
	return nil, name.Errorf("unknown dialect %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(names))).
		Hint("the pipeline lists the files that declare dialects under its key dialects, parents first")
}

// declareDialects loads the declarations in order. A later one takes the place of an earlier one of its name.
func (p *Pipeline) declareDialects(r *Registry, files []spec.Text) error {
	p.Dialects = append([]*pass.Dialect{sourceDialect}, r.Dialects...)
	var declarations []*shape.Declaration
	for _, file := range files {
		d, err := spec.Load[shape.Declaration](file)
		if err != nil {
			return err
		}
		if p.Dialect(d.Dialect.Value) != nil {
			return d.Dialect.Errorf("%s is the name of a dialect that is not a tree, and cannot be declared anew", d.Dialect.Value)
		}
		same := slices.IndexFunc(declarations, func(old *shape.Declaration) bool { return old.Dialect.Value == d.Dialect.Value })
		if same >= 0 {
			declarations[same] = d
		} else {
			declarations = append(declarations, d)
		}
	}
	for _, d := range declarations {
		if err := p.declare(d, r.Hooks); err != nil {
			return err
		}
	}
	return nil
}

func (p *Pipeline) declare(d *shape.Declaration, hooks shape.Hooks) error {
	var parent *shape.Shape
	if d.Parent.Given() {
		dialect, err := p.findDialect(d.Parent)
		if err != nil {
			return err
		}
		if parent = shape.Of(dialect); parent == nil {
			return d.Parent.Errorf("%s is not a tree, so it cannot be a parent", d.Parent.Value)
		}
	}
	s, err := shape.Declare(d, parent)
	if err != nil {
		return err
	}
	dialect, err := s.Dialect(hooks)
	p.Dialects = append(p.Dialects, dialect)
	return err
}

// chooseDialects takes the pass's dialects, or the entry's. A pass that names
// its own accepts only dialects derived from those.
func (s *Stage) chooseDialects() error {
	e, kind := s.entry, s.Pass
	if kind.Out == "" && (!e.Out.Given() || e.In == nil) {
		return e.Name.Errorf("use: %s needs the keys in and out, which name its dialects", kind.Name)
	}
	if kind.Out != "" && e.In != nil && len(e.In) != len(kind.In) {
		return e.Name.Errorf("pass %s takes %s", kind.Name, diag.Count(len(kind.In), "dialect"))
	}
	choose := func(given spec.Text, own string) (*pass.Dialect, error) {
		if !given.Given() {
			given = spec.Text{Place: e.Name.Place, Value: own}
		}
		d, err := s.pipeline.findDialect(given)
		if err == nil && own != "" && !within(d, own, false) {
			err = given.Errorf("pass %s works with dialect %s here, and %s is not derived from it", kind.Name, own, d.Name())
		}
		return d, err
	}
	count := max(len(e.In), len(kind.In))
	given, own := append(slices.Clip(e.In), make([]spec.Text, count)...), append(slices.Clip(kind.In), make([]string, count)...)
	for i := range count {
		d, err := choose(given[i], own[i])
		if err != nil {
			return err
		}
		s.In = append(s.In, d)
	}
	var err error
	s.Out, err = choose(e.Out, kind.Out)
	return err
}

// within tells whether d is the named dialect or derived from it; with strictly, only by dropping forms.
func within(d *pass.Dialect, name string, strictly bool) bool {
	return d.Name() == name || d.Forms() != nil && d.Forms().Extends(name, strictly)
}
