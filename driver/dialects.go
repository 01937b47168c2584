package driver

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

func (p *pipeline) findDialect(name spec.Text) (*pass.Dialect, error) {
	found := p.Dialect(name.Value)
	if found != nil {
		return found, nil
	}
	var names []string
	for _, d := range p.Dialects {
		names = append(names, d.Name())
	}
	err := name.Errorf("unknown dialect %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(names)))
	builtIn := spec.Text{Value: spec.BuiltinPrefix + "dialects/" + name.Value + ".yaml"}
	_, missing := spec.Load[treedialect.Declaration](builtIn)
	if missing == nil {
		return nil, err.Hint("it is built in; add '" + builtIn.Value + "' to the pipeline's key dialects")
	}
	return nil, err.Hint("the pipeline lists the files that declare dialects under its key dialects, parents first")
}

// declareDialects loads the declarations in order. A later one takes the place of an earlier one of its name,
// unless it has that one as its parent. Then it follows it at once, so that all its descendants see what it adds.
func (p *pipeline) declareDialects(files []spec.Text) error {
	p.Dialects = append([]*pass.Dialect{pass.SourceDialect}, p.catalogue.Dialects...)
	var declarations []*treedialect.Declaration
	for _, file := range files {
		d, err := spec.Load[treedialect.Declaration](file)
		if err != nil {
			return err
		}
		if p.Dialect(d.Dialect.Value) != nil {
			if err := checkWrittenForm(d); err != nil {
				return err
			}
			continue
		}
		same := slices.IndexFunc(declarations, func(old *treedialect.Declaration) bool { return old.Dialect.Value == d.Dialect.Value })
		switch {
		case same < 0:
			declarations = append(declarations, d)
		case d.Parent.Value == d.Dialect.Value:
			d.Summary = cmp.Or(d.Summary, declarations[same].Summary)
			after := same + 1
			for after < len(declarations) && declarations[after].Dialect.Value == d.Dialect.Value {
				after++
			}
			declarations = slices.Insert(declarations, after, d)
		default:
			declarations[same] = d
		}
	}
	operators, err := operator.Of(p.Settings)
	if err != nil {
		return err
	}
	if err := treedialect.CheckOperators(operators); err != nil {
		return err
	}
	for _, d := range declarations {
		if err := p.declare(d, operators); err != nil {
			return err
		}
	}
	return nil
}

// checkWrittenForm checks a declaration with the name of a dialect that Go defines. Some of those are dumped as trees.
func checkWrittenForm(d *treedialect.Declaration) error {
	if !treedialect.HasBuiltin(d.Dialect.Value) {
		return d.Dialect.Errorf("%s is the name of a dialect that is not a tree, and cannot be declared anew", d.Dialect.Value)
	}
	return d.CheckUnchanged()
}

func (p *pipeline) declare(d *treedialect.Declaration, operators *operator.Table) error {
	var parent *treedialect.Dialect
	if d.Parent.Given() {
		dialect, err := p.findDialect(d.Parent)
		if err != nil {
			return err
		}
		parent = treedialect.Of(dialect)
		if parent == nil {
			return d.Parent.Errorf("%s is not a tree, so it cannot be a parent", d.Parent.Value)
		}
	}
	s, err := treedialect.DeclareWith(d, parent, operators)
	if err != nil {
		return err
	}
	dialect, err := s.Define(p.catalogue.Hooks)
	p.Dialects = slices.DeleteFunc(p.Dialects, func(old *pass.Dialect) bool { return old.Name() == s.Name })
	p.Dialects = append(p.Dialects, dialect)
	return err
}

// chooseDialects settles what a stage takes and gives: the entry's dialects, or else those of its pass.
func (p *pipeline) chooseDialects(s *stage) error {
	e := s.entry
	passNamesOwn := s.Pass.Out != ""
	if !passNamesOwn && (!e.Out.Given() || e.In == nil) {
		return e.Name.Errorf("use: %s needs the keys in and out, which name its dialects", s.Pass.Name)
	}
	if passNamesOwn && e.In != nil && len(e.In) != len(s.Pass.In) {
		return e.Name.Errorf("pass %s takes %s", s.Pass.Name, diag.Count(len(s.Pass.In), "dialect"))
	}
	for i := range max(len(e.In), len(s.Pass.In)) {
		in, err := p.chooseDialect(s, elementOrZero(e.In, i), elementOrZero(s.Pass.In, i))
		if err != nil {
			return err
		}
		s.In = append(s.In, in)
	}
	out, err := p.chooseDialect(s, e.Out, s.Pass.Out)
	s.Out = out
	return err
}

// chooseDialect finds the dialect that the entry gives. A pass that names its own accepts only one derived from that.
func (p *pipeline) chooseDialect(s *stage, given spec.Text, own string) (*pass.Dialect, error) {
	if !given.Given() {
		given = spec.Text{Place: s.entry.Name.Place, Value: own}
	}
	d, err := p.findDialect(given)
	if err != nil {
		return nil, err
	}
	if own != "" && !derivesFrom(d, own) {
		return nil, given.Errorf("pass %s works with dialect %s here, and %s is not derived from it", s.Pass.Name, own, d.Name())
	}
	return d, nil
}

func elementOrZero[T any](list []T, i int) T {
	if i < len(list) {
		return list[i]
	}
	var zero T
	return zero
}

// derivesFrom tells whether d is the named dialect, or has it as an ancestor.
func derivesFrom(d *pass.Dialect, name string) bool {
	return d.Name() == name || d.Forms() != nil && d.Forms().Extends(name, false)
}

// isSubsetOf tells whether every value of d belongs to the named dialect: d is it, or only drops some of its forms.
func isSubsetOf(d *pass.Dialect, name string) bool {
	return d.Name() == name || d.Forms() != nil && d.Forms().Extends(name, true)
}
