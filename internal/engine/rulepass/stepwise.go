package rulepass

import (
	"slices"

	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// Facts hold for the function that they were found for, and a rule that fires makes another. So one stepwise
// rule at a time sweeps a function, and then the facts are found anew. Were two to share a sweep,
// one could add a use of a temporary whose assignment the other took for dead.

// Limits that stop stepwise rules which do not terminate.
const (
	// maxSweeps bounds those of one function. A sweep that makes it smaller is free: one dead assignment may hide the next.
	maxSweeps = 300
	// It may grow to baseForms, and to growth times its size.
	baseForms, growth = 10_000, 20
	// maxAlternations bounds how often they and the other rules may give each other work.
	maxAlternations = 1000
)

// run reports the warnings, and then rewrites a program until no rule fits.
func (r *ruleFile) run(c *pass.Context, root *ir.Node) (*ir.Node, error) {
	if err := r.warn(c, root); err != nil {
		return nil, err
	}
	root, err := r.Apply(c, root)
	if err != nil || len(r.Stepwise) == 0 {
		return root, err
	}
	budgets := make([]budget, len(functionsOf(root)))
	for range maxAlternations {
		swept, err := r.sweepAll(c, root, budgets)
		if err != nil {
			return nil, err
		}
		root, err = r.Apply(c, swept)
		if err != nil || root == swept {
			return root, err
		}
	}
	return nil, neverSettles(r.Stepwise[0])
}

func functionsOf(root *ir.Node) []*ir.Node { return tree.AsProgram(root).Functions() }

// budget is what the stepwise rules may yet spend on one function. It is zero until the first sweep.
type budget struct{ sweeps, forms int }

func (r *ruleFile) sweepAll(c *pass.Context, root *ir.Node, budgets []budget) (*ir.Node, error) {
	functions := slices.Clone(functionsOf(root))
	if len(functions) != len(budgets) { // a rule has added or dropped some
		budgets = make([]budget, len(functions))
	}
	err := c.Each(len(functions), func(_, i int) (err error) {
		functions[i], err = r.sweepToFixedPoint(c, functions[i], &budgets[i])
		return err
	})
	return tree.NewProgram(new(ir.Builder).From(root), functions, tree.AsProgram(root).Data()), err
}

func (r *ruleFile) sweepToFixedPoint(c *pass.Context, function *ir.Node, left *budget) (*ir.Node, error) {
	size := formsIn(function)
	if left.forms == 0 {
		*left = budget{maxSweeps, max(baseForms, growth*size)}
	}
	f := r.factsOf(c, function)
	// The rules take turns, each for as long as it fires, until all in a row have found nothing.
	for next, idle := 0, 0; idle < len(r.Stepwise); {
		rule := r.Stepwise[next]
		swept := f.sweep(rule, function)
		if err := f.failure(); err != nil {
			return nil, err
		}
		if swept == function {
			next = (next + 1) % len(r.Stepwise)
			idle++
			continue
		}
		oldSize := size
		size = formsIn(swept)
		if size >= oldSize {
			left.sweeps--
		}
		if left.sweeps < 0 || size > left.forms {
			return nil, neverSettles(rule)
		}
		function, idle = swept, 0
		f = r.factsOf(c, function)
	}
	return function, nil
}

func formsIn(n *ir.Node) int { return (&pass.Tree{Root: n}).Size() }

func neverSettles(rule *rewrite.Rule) error {
	return rule.Spec.Name.Errorf("the rules never settle: %s goes on firing", rule.Name)
}

// sweep tries a rule on each step. It gives the same function if the rule fits nowhere.
func (f *facts) sweep(rule *rewrite.Rule, function *ir.Node) *ir.Node {
	var b ir.Builder
	old := cfg.AsFunction(function)
	blocks := slices.Clone(old.Blocks())
	for i, block := range f.function.Blocks {
		var steps []*ir.Node
		changed := false
		for f.step = block.First; f.step < block.End; f.step++ {
			step := f.function.Steps[f.step].Form
			result := f.Rewrite(rule, step)
			changed = changed || result != step
			if result.Op == ir.OpList {
				steps = append(steps, result.Kids...)
			} else {
				steps = append(steps, result)
			}
		}
		if changed {
			exit := len(steps) - 1
			blocks[i] = cfg.NewBlock(b.From(blocks[i]), block.Label.Name(), steps[:exit], steps[exit])
		}
	}
	if slices.Equal(blocks, old.Blocks()) {
		return function
	}
	return cfg.NewFunction(b.From(function), old.Name(), old.Site(), old.Params(), old.Frame(), blocks)
}
