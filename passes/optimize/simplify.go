package optimize

import (
	"cmp"
	"sync"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// simplify, from ssa to ssa, folds constants and applies a file of rules to operators and tests.
//
//	(move t.2 (add (temp x.1) (const 1))) (move t.3 (sub (temp t.2) (const 3)))
//	(move t.3 (add (temp x.1) (const -2)))
//
// Operands come before their uses, so one sweep is enough.
func simplify(c *pass.Context, rules *algebra, p *ssa.Program) (*ssa.Program, error) {
	return eachRewriter(c, rules, p, func(r *rewriter) edit {
		return func() {
			for v := range ssa.ID(len(r.Values)) {
				r.simplify(v)
			}
		}
	})
}

// withAlgebra is the Prepare of a pass that applies rules.
func withAlgebra(run func(*pass.Context, *algebra, *ssa.Program) (*ssa.Program, error)) func(*pass.Setup) (pass.Step, error) {
	return func(s *pass.Setup) (pass.Step, error) {
		rules, err := loadAlgebra(s)
		return pass.Unary(func(c *pass.Context, p *ssa.Program) (*ssa.Program, error) { return run(c, rules, p) }), err
	}
}

// eachRewriter is eachFunc for a pass that applies rules, which may turn out to be faulty.
func eachRewriter(c *pass.Context, rules *algebra, p *ssa.Program, start func(*rewriter) edit) (*ssa.Program, error) {
	var lock sync.Mutex
	var all []*rewriter
	result, err := eachFunc(c, p, nil, func(e *ssa.Editor) edit {
		lock.Lock()
		defer lock.Unlock()
		all = append(all, &rewriter{Editor: e, algebra: rules, context: c})
		return start(all[len(all)-1])
	})
	for _, r := range all {
		err = cmp.Or(err, r.err)
	}
	return result, err
}

// simplify brings a value's operands up to date, and then rewrites it.
func (r *rewriter) simplify(v ssa.ID) {
	r.at, r.firings = v, 0
	switch value := r.Refresh(v); {
	case value.Op.IsOperator():
		if result, t := r.settle(term{value.Op, value.Args}); result != ssa.None {
			r.Replace(v, result)
		} else if value = &r.Values[v]; t.args != value.Args {
			value.Op, value.Args = t.op, t.args
			r.Touch()
		}
	case value.Op == ssa.Check || value.Op == ssa.Branch:
		r.simplifyTest(v)
	case value.Op == ssa.Copy && !r.Values[value.Args[0]].Op.IsLeaf():
		r.Replace(v, value.Args[0])
	}
}

func (r *rewriter) simplifyTest(v ssa.ID) {
	old := term{r.Values[v].Test, r.Values[v].Args}
	result, t := r.settle(old)
	rule := r.Values[v].Rule
	if k, ok := r.Constant(result); ok && settleTest(r.Editor, v, k != 0) {
		return
	} else if value := r.Values[result]; value.Op.IsComparison() {
		t, rule = term{value.Op, value.Args}, value.Rule
	} else if result != ssa.None && !ok {
		t = term{ssa.Ne, [2]ssa.ID{result, r.Int(0)}}
	}
	if value := &r.Values[v]; t != old {
		value.Test, value.Args, value.Rule = t.op, t.args, rule
		r.Touch()
	}
}

// settleTest acts on knowing the outcome of a branch or a check. A check that fails has to stay.
func settleTest(e *ssa.Editor, v ssa.ID, holds bool) (gone bool) {
	switch {
	case e.Values[v].Op == ssa.Branch:
		e.Decide(e.Values[v].Block, holds)
	case holds:
		e.Remove(v)
	default:
		return false
	}
	return true
}
