// Package analysis runs a dataflow analysis that a spec declares with patterns and formulas, over cfg, ssa or
// machine code. Package dataflow has the format and the solver.
package analysis

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// Analysis is a compiled spec. It is safe for concurrent use.
type Analysis struct {
	File *dataflow.File
	// Lattice is nil for an analysis of sets.
	Lattice *dataflow.Lattice

	language  *rewrite.Language
	operators *operator.Table
	// properties name the sets that a step has, whatever its form.
	properties []string

	facts, boundary []*selector
	// transfers ends with the rule for every other step, which has no pattern.
	transfers, values []*rule
	errs              diag.List
}

// rule is a transfer, or a rule for values, with one of its patterns.
type rule struct {
	name      spec.Text
	pattern   *rewrite.Pattern
	variables []rewrite.Variable
	guard     *formula.Dynamic // nil if there is none

	gen, kill []*selector
	set       []assignment
	is        *formula.Dynamic
}

// selector gives a set: by a formula, or as the terms that fit a pattern.
type selector struct {
	text spec.Text
	// owner is the rule whose variables it sees. The file's own gen and kill see none, whichever rule fires.
	owner   *rule
	formula *formula.Dynamic
	pattern *rewrite.Pattern
	// slots counts the pattern's variables, which come after those of its rule.
	slots int
}

type assignment struct {
	names *selector
	value *formula.Dynamic
}

// Load compiles an analysis for a dialect. properties name the sets that the caller's Functions will have.
func Load(settings *pass.Settings, reference spec.Text, in *pass.Dialect, properties ...string) (*Analysis, error) {
	file, err := spec.Load[dataflow.File](reference)
	if err != nil {
		return nil, err
	}
	if err := file.Check(); err != nil {
		return nil, err
	}
	a := &Analysis{File: file, properties: []string{"reads", "writes"}}
	for _, name := range properties {
		if !slices.Contains(a.properties, name) {
			a.properties = append(a.properties, name)
		}
	}
	if file.HasLattice() {
		a.Lattice, err = dataflow.NewLattice(file.Lattice)
		if err != nil {
			return nil, err
		}
	}
	if err := a.chooseLanguage(settings, in); err != nil {
		return nil, err
	}
	a.compile()
	return a, a.errs.Err()
}

// chooseLanguage lets patterns name the forms of ssa and of machine steps everywhere, so that one spec serves all dialects.
func (a *Analysis) chooseLanguage(settings *pass.Settings, in *pass.Dialect) (err error) {
	a.operators, err = operator.Of(settings)
	if err != nil {
		return err
	}
	var steps *treedialect.Dialect
	for _, name := range []string{"dialects/tree", "dialects/canon", "dialects/cfg", "dialects/ssa", "rules/machine-steps"} {
		declaration, err := spec.Load[treedialect.Declaration](spec.Text{Value: spec.BuiltinPrefix + name + ".yaml"})
		if err != nil {
			return err
		}
		steps, err = treedialect.DeclareWith(declaration, steps, a.operators)
		if err != nil {
			return err
		}
	}
	dialects := []*treedialect.Dialect{steps}
	own := treedialect.Of(in)
	if own != nil {
		dialects = []*treedialect.Dialect{own, steps}
	}
	a.language = &rewrite.Language{Dialects: dialects, Functions: append(rewrite.TreeFunctions(dialects), IntegerFunctions[0])}
	return nil
}

// report notes an error once, though each pattern of a rule compiles the rest of the rule again.
func (a *Analysis) report(err error) {
	for _, e := range diag.All(err) {
		if !slices.ContainsFunc(a.errs, func(old *diag.Error) bool { return old.Span == e.Span }) {
			a.errs = append(a.errs, e)
		}
	}
}

func (a *Analysis) compile() {
	a.checkNames()
	words := a.vocabulary()
	other := &rule{name: a.File.Meet}
	a.facts = a.selectors(other, a.File.Facts, words.facts)
	a.boundary = a.selectors(other, a.File.Boundary, words.boundary)
	other.gen = a.selectors(other, a.File.Gen, words.gen)
	other.kill = a.selectors(other, a.File.Kill, words.kill)

	for _, written := range a.File.Transfer {
		for _, r := range a.rules(written.Name, written.Match, written.When, words.guard, "stm", "exit") {
			r.gen, r.kill = other.gen, other.kill
			if written.Gen != nil {
				r.gen = a.selectors(r, written.Gen, words.gen)
			}
			if written.Kill != nil {
				r.kill = a.selectors(r, written.Kill, words.kill)
			}
			for _, entry := range written.Set {
				r.set = append(r.set, assignment{a.selector(r, entry.Key, words.kill), a.formula(r, entry.Value, words.guard)})
			}
			a.transfers = append(a.transfers, r)
		}
	}
	a.transfers = append(a.transfers, other)

	for _, written := range a.File.Values {
		for _, r := range a.rules(written.Name, written.Match, written.When, words.guard, "exp", "source") {
			r.is = a.formula(r, written.Is, words.guard)
			a.values = append(a.values, r)
		}
	}
}

// checkNames refuses two rules of one name, and a value that would hide a word of the formulas.
func (a *Analysis) checkNames() {
	seen := map[string]spec.Text{}
	declare := func(name spec.Text) {
		if first, ok := seen[name.Value]; ok {
			a.report(name.Errorf("two rules are named %s", name.Value).Also(first.Span(), "the first is here"))
		}
		seen[name.Value] = name
	}
	for _, written := range a.File.Transfer {
		declare(written.Name)
	}
	for _, written := range a.File.Values {
		declare(written.Name)
	}
	for _, entry := range a.File.Lattice {
		if !isWord(entry.Key.Value) || slices.Contains(a.vocabulary().reserved, entry.Key.Value) {
			a.report(entry.Key.Errorf("a formula could not name this value; choose a word of letters and - that means nothing else there"))
		}
	}
}

func isWord(text string) bool {
	return text != "" && text[0] != '-' && strings.Trim(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz-_") == ""
}

// rules makes a rule of each pattern, which must be of one of two sorts.
func (a *Analysis) rules(name spec.Text, patterns []spec.Text, guard spec.Text, words []string, sort, other string) (rules []*rule) {
	if len(patterns) == 0 {
		a.report(name.Errorf("rule %s needs a pattern under match", name.Value))
	}
	for _, text := range patterns {
		scope := &rewrite.Scope{Language: a.language}
		pattern, err := scope.Pattern(text)
		if err != nil {
			a.report(err)
			continue
		}
		isOfSort := func(d *treedialect.Dialect) bool {
			return d.Sort(sort).Has(pattern.Heads()[0]) || d.Sort(other).Has(pattern.Heads()[0])
		}
		if !slices.ContainsFunc(a.language.Dialects, isOfSort) {
			a.report(text.Errorf("this rule is tried on forms of the sorts %s and %s, and %s is neither", sort, other, pattern.Term.Text))
		}
		r := &rule{name: name, pattern: pattern, variables: scope.Variables}
		if guard.Given() {
			r.guard = a.formula(r, guard, words)
		}
		rules = append(rules, r)
	}
	return rules
}

func (a *Analysis) selectors(r *rule, texts []spec.Text, words []string) (selectors []*selector) {
	for _, text := range texts {
		selectors = append(selectors, a.selector(r, text, words))
	}
	return selectors
}

func (a *Analysis) selector(r *rule, text spec.Text, words []string) *selector {
	if !strings.HasPrefix(strings.TrimSpace(text.Value), "(") {
		return &selector{text: text, owner: r, formula: a.formula(r, text, words)}
	}
	scope := &rewrite.Scope{Language: a.language, Variables: slices.Clone(r.variables)}
	pattern, err := scope.Pattern(text)
	a.report(err)
	return &selector{text: text, owner: r, pattern: pattern, slots: len(scope.Variables)}
}

// formula compiles one over some words and the rule's variables, which hide words that are spelled alike.
func (a *Analysis) formula(r *rule, text spec.Text, words []string) *formula.Dynamic {
	var names []string
	for _, v := range r.variables {
		names = append(names, v.Name)
	}
	f, err := formula.NewDynamic(text, slices.Concat(names, words, []string{formula.In}), a.language.Functions...)
	for _, e := range diag.All(err) {
		a.report(e.Hint("beside its rule's variables, a formula under this key may use " + diag.Join(words, "and")))
	}
	return f
}
