package rewrite

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// File is the format of a file of rewrite rules.
type File struct {
	Families spec.Map[[]string]  `spec:"families" doc:"Names for sets of forms with the same fields, which one rule can match."`
	Facts    spec.Map[spec.Text] `spec:"facts" doc:"For use: rewrite, dataflow analyses by the names that formulas call them by."`
	Rules    []RuleSpec          `spec:"rules,required" doc:"The rules. Where several fit, the first wins."`
}

// RuleSpec is a rule as it is written.
type RuleSpec struct {
	spec.Place
	Name     spec.Text                 `spec:"name,required" doc:"What traces and errors call the rule."`
	Match    spec.Text                 `spec:"match,required" doc:"The pattern."`
	Given    spec.Map[spec.Text]       `spec:"given" doc:"Analyses that the key facts names, each with a pattern that one of its facts must fit. It may bind more variables."`
	When     spec.Text                 `spec:"when" doc:"A condition on the pattern's variables."`
	Fresh    spec.OneOrMore[spec.Text] `spec:"fresh" doc:"Variables that stand for new names."`
	To       spec.Text                 `spec:"to" doc:"The result."`
	Warn     spec.Text                 `spec:"warn" doc:"In place of a result, a warning about each form that fits. It may have variables in braces."`
	Removes  []string                  `spec:"removes" doc:"Forms that a computed part of the result gets rid of, for lint to know."`
	Examples []Example                 `spec:"examples" doc:"Trees and what the rule makes of them, which lint runs."`
}

// Example is a tree, and what one firing of its rule makes of it.
type Example struct {
	From spec.Text `spec:"from,required" doc:"A tree."`
	To   spec.Text `spec:"to" doc:"What the rule makes of it. Leave it out to say that the rule must not fire."`
}

// Rule is a compiled rule.
type Rule struct {
	*pass.Rule
	Spec      *RuleSpec
	Variables []Variable
	Pattern   *Pattern
	Guard     *formula.Formula[bool] // nil if there is none
	Result    *Pattern               // nil for a warning
	// AsksFacts says that the rule has the key given, or that its guard or its result calls an analysis.
	AsksFacts bool

	given      []factPattern
	duplicated []int // the slots whose trees the result repeats
}

// Rules is a compiled file of rules, indexed by the form at the root of each pattern.
type Rules struct {
	*Language
	// All are the rules that Apply runs. Stepwise and Warnings are the others, which a Sweep runs.
	All, Stepwise, Warnings []*Rule
	// SingleAssignment says that each temporary is set once, so that patterns may see through it.
	SingleAssignment bool

	byHead Index[*Rule]
}

// Load compiles a file of rules, and checks each against the dialects.
func Load(settings *pass.Settings, reference spec.Text, dialects []*treedialect.Dialect, functions ...formula.Function) (*Rules, error) {
	file, err := spec.Load[File](reference)
	if err != nil {
		return nil, err
	}
	if len(file.Facts) > 0 {
		return nil, file.Facts[0].Key.Errorf("only the rules of use: rewrite can ask for facts")
	}
	return Compile(settings, file, NewLanguage(file, dialects, functions))
}

// NewLanguage gives that of a file of rules.
func NewLanguage(file *File, dialects []*treedialect.Dialect, functions []formula.Function) *Language {
	return &Language{Dialects: dialects, Families: file.Families, Functions: slices.Concat(functions, TreeFunctions(dialects))}
}

// Compile is Load for a file that has been read.
func Compile(settings *pass.Settings, file *File, language *Language) (*Rules, error) {
	rules := &Rules{Language: language}
	var errs diag.List
	names := map[string]spec.Text{}
	for i := range file.Rules {
		name := file.Rules[i].Name
		if first, ok := names[name.Value]; ok {
			errs = append(errs, name.Errorf("two rules are named %s", name.Value).Also(first.Span(), "the first is here"))
		}
		names[name.Value] = name
		rule, err := rules.compile(&file.Rules[i])
		if err != nil {
			if !rules.matchesNewerForm(&file.Rules[i]) {
				errs = append(errs, diag.All(err)...)
			}
			continue
		}
		rule.Rule = settings.NewRule(name.Value, rule.Spec.Place)
		rule.AsksFacts = len(rule.given) > 0 || len(file.Facts) > 0 && rule.usesGiven() // which compiles its formulas at once
		if rule.Result == nil || rule.AsksFacts || rule.Result.Kind == List {
			errs = append(errs, diag.All(rules.setApart(rule))...)
		} else {
			rules.add(rule)
		}
	}
	return rules, errs.Err()
}

func (r *Rules) compile(written *RuleSpec) (*Rule, error) {
	scope := &Scope{Language: r.Language}
	pattern, err := scope.Pattern(written.Match)
	if err != nil {
		return nil, err
	}
	given, err := scope.given(written.Given)
	if err != nil {
		return nil, err
	}
	guard, err := scope.Guard(written.When)
	if err != nil {
		return nil, err
	}
	if written.Warn.Given() || !written.To.Given() {
		rule := &Rule{Spec: written, Variables: scope.Variables, Pattern: pattern, Guard: guard, given: given}
		return rule, r.checkWarning(rule)
	}
	for _, name := range written.Fresh {
		if scope.Slot(name.Value) != NoSlot {
			return nil, name.Errorf("%s is bound already", name.Value)
		}
		scope.Variables = append(scope.Variables, Variable{Name: name.Value, Fresh: true, symbol: ir.Intern(name.Value)})
	}
	result, err := scope.compile(written.To, true, r.resultType(pattern, written.To))
	if err != nil {
		return nil, err
	}
	rule := &Rule{Spec: written, Variables: scope.Variables, Pattern: pattern, Guard: guard, Result: result, given: given}
	rule.duplicated = duplicated(rule)
	for _, name := range written.Fresh {
		// One that the result never uses is harmless, and may as well be a name.
		fresh := &rule.Variables[scope.Slot(name.Value)]
		fresh.Type = cmp.Or(fresh.Type, treedialect.Type{Name: "name"})
		fresh.value = firstValue(result, scope.Slot(name.Value))
	}
	return rule, r.checkSorts(rule)
}

func (r *Rules) add(rule *Rule) {
	r.All = append(r.All, rule)
	r.byHead.Add(rule.Pattern, rule)
}

// For lists, in order, the rules whose pattern has a form at its root.
func (r *Rules) For(op ir.Op) []*Rule { return r.byHead.For(op) }

// TreeFunctions are what the formulas of every rule may call, beside the standard ones.
func TreeFunctions(dialects []*treedialect.Dialect) []formula.Function {
	isForm := func(name string) error {
		var known []string
		for _, s := range dialects {
			for form := range s.Forms() {
				if form.Name == name {
					return nil
				}
				known = append(known, form.Name)
			}
		}
		return fmt.Errorf("there is no form %s in dialect %s%s", name, dialects[0].Name, diag.DidYouMean(name, slices.Values(known)))
	}
	return []formula.Function{
		formula.Func1("form", func(n *ir.Node) string { return n.Op.String() }).Vetting(isForm),
		formula.Func1("length", func(list *ir.Node) int { return len(list.Kids) }),
		formula.Func2("same", (*ir.Node).Equal),
		formula.Func2("names", namesIn).Vetting(isForm),
		formula.Func2("holds", holds).Vetting(isForm),
	}
}

func holds(root *ir.Node, form string) bool {
	op := ir.OpNamed(form)
	found := false
	root.Walk(func(n *ir.Node) bool {
		found = found || n.Op == op
		return !found
	})
	return found
}

// namesIn lists the name in each form of one kind under root, once each, in the order they first stand.
func namesIn(root *ir.Node, form string) *ir.Node {
	op := ir.OpNamed(form)
	list := &ir.Node{Op: ir.OpList, Span: root.Span}
	seen := map[ir.Name]bool{}
	root.Walk(func(n *ir.Node) bool {
		name := n.Subject()
		hasName := name != n
		if n.Op == op && hasName && !seen[name.Name()] {
			seen[name.Name()] = true
			list.Kids = append(list.Kids, name)
		}
		return true
	})
	return list
}
