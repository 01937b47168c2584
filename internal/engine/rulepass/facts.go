package rulepass

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/engine/analysis"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// ruleFile is a file of rules, with the analyses that its key facts names.
type ruleFile struct {
	*rewrite.Rules
	analyses []namedAnalysis
}

// namedAnalysis is an analysis that formulas call by a name, as in live(x).
type namedAnalysis struct {
	name string
	*analysis.Analysis
}

// What a formula calls for an analysis of sets, and for one with a lattice.
type (
	hasFact = func(fact any) (bool, error)
	valueOf = func(nameOrExpression any) (any, error)
)

// loadAnalyses loads those of a file, and adds their names and the values of their lattices to the language.
func loadAnalyses(s *pass.Setup, file *rewrite.File, language *rewrite.Language) (analyses []namedAnalysis, err error) {
	for _, entry := range file.Facts {
		name := entry.Key.Value
		if !language.Blocks {
			return nil, entry.Key.Errorf("facts are known only to rules that go from cfg to cfg, or from ssa to ssa")
		}
		if !formula.IsFree(name, language.Functions) {
			return nil, entry.Key.Errorf("formulas call an analysis by this name, so it must be a word of letters that no function has")
		}
		a, err := analysis.Load(s.Settings, entry.Value, s.In[0])
		if err != nil {
			return nil, err
		}
		analyses = append(analyses, namedAnalysis{name, a})
		if a.Lattice == nil {
			language.SetAnalyses = append(language.SetAnalyses, name)
			language.Functions = append(language.Functions, formula.Given[hasFact](name))
			continue
		}
		language.Functions = slices.Concat(language.Functions, analysis.IntegerFunctions, []formula.Function{formula.Given[valueOf](name)})
		for _, value := range a.ValueNames() {
			language.Functions = append(language.Functions, formula.Given[string](value))
		}
	}
	return analyses, nil
}

// facts are those of one function as it now is. Each analysis is solved when a rule first asks it.
type facts struct {
	*rewrite.Sweep
	function *analysis.Function
	// step is the one that rules are being tried on.
	step int
	// err is a mistake in an analysis, which says more than the failure of the formula that asked.
	err error
}

func (r *ruleFile) factsOf(c *pass.Context, function *ir.Node) *facts {
	f := &facts{Sweep: r.NewSweep(c, function), function: analysis.OfTree(function)}
	solutions := map[string]*analysis.Solution{}
	solve := func(name string) (*analysis.Solution, error) {
		if solutions[name] == nil && f.err == nil {
			i := slices.IndexFunc(r.analyses, func(a namedAnalysis) bool { return a.name == name })
			solutions[name], f.err = r.analyses[i].Solve(c, f.function)
		}
		return solutions[name], f.err
	}
	f.FindFactsWith(func(name string, parts []*ir.Node) ([]*ir.Node, error) {
		solution, err := solve(name)
		if err != nil {
			return nil, err
		}
		return solution.FactsWith(f.step, parts), nil
	})
	for _, a := range r.analyses {
		if a.Lattice == nil {
			f.Give(a.name, func(fact any) (bool, error) {
				solution, err := solve(a.name)
				if err != nil {
					return false, err
				}
				return solution.Has(f.step, fact)
			})
			continue
		}
		f.Give(a.name, func(of any) (any, error) {
			solution, err := solve(a.name)
			if err != nil {
				return nil, err
			}
			return solution.Value(f.step, of)
		})
		for _, value := range a.ValueNames() {
			f.Give(value, value)
		}
	}
	return f
}

func (f *facts) failure() error { return cmp.Or(f.err, f.Err()) }

// warn reports what the warnings find in a program, in the order of the source.
func (r *ruleFile) warn(c *pass.Context, root *ir.Node) error {
	var all diag.List
	for _, rule := range r.Warnings {
		found, err := r.warningsOf(c, rule, root)
		if err != nil {
			return err
		}
		all = append(all, found...)
	}
	slices.SortStableFunc(all, func(a, b *diag.Error) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	// Passes may have copied the code of one place.
	isRepeat := func(a, b *diag.Error) bool { return a.Span == b.Span && a.Message == b.Message }
	for _, warning := range slices.CompactFunc(all, isRepeat) {
		c.Warn(warning)
	}
	return nil
}

func (r *ruleFile) warningsOf(c *pass.Context, rule *rewrite.Rule, root *ir.Node) (found diag.List, err error) {
	if !rule.AsksFacts {
		sweep := r.NewSweep(c, root)
		found = sweep.Warnings(rule, root)
		return found, sweep.Err()
	}
	for _, function := range functionsOf(root) {
		f := r.factsOf(c, function)
		for f.step = range f.function.Steps {
			found = append(found, f.Warnings(rule, f.function.Steps[f.step].Form)...)
		}
		if err := f.failure(); err != nil {
			return nil, err
		}
	}
	return found, nil
}
