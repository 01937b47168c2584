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
		r := &rewriter{Editor: e, algebra: rules, context: c}
		all = append(all, r)
		return start(r)
	})
	for _, r := range all {
		err = cmp.Or(err, pass.Failed(r.err))
	}
	return result, err
}

// simplify brings a value's operands up to date, and then rewrites it.
func (r *rewriter) simplify(v ssa.ID) {
	r.at = v
	r.firings = 0
	value := r.Refresh(v)
	switch {
	case value.Op.IsPure():
		r.simplifyOperator(v)
	case value.Op == ssa.Check || value.Op == ssa.Branch:
		r.simplifyTest(v)
	case value.Op == ssa.Copy && !r.Values[value.Args[0]].Op.IsLeaf():
		r.Replace(v, value.Args[0])
	}
}

func (r *rewriter) simplifyOperator(v ssa.ID) {
	old := termOf(&r.Values[v])
	result, t := r.rewriteRoot(old)
	if result != ssa.None {
		r.Replace(v, result)
	} else if t.args != old.args {
		value := &r.Values[v]
		value.Op, value.Args, value.Aux = t.op, t.args, t.aux()
		r.MarkChanged()
	}
}

// simplifyTest rewrites the comparison of a branch or a check.
func (r *rewriter) simplifyTest(v ssa.ID) {
	old := newTerm(r.Values[v].Test, r.Values[v].Args[0], r.Values[v].Args[1])
	result, t := r.rewriteRoot(old)
	rule := r.Values[v].Rule
	rewritten := r.Values[result]
	switch {
	case result == ssa.None:
	case rewritten.Op == ssa.Const:
		gone := foldTest(r.Editor, v, rewritten.Aux != 0)
		if gone {
			return
		}
	case rewritten.Op.IsComparison():
		t = termOf(&rewritten)
		rule = rewritten.Rule
	default:
		t = newTerm(ssa.Ne, result, r.Int(0))
	}
	if t != old {
		value := &r.Values[v]
		value.Test, value.Args, value.Rule = t.op, t.args, rule
		r.MarkChanged()
	}
}

// foldTest acts on knowing the outcome of a branch or a check. A check that fails has to stay.
func foldTest(e *ssa.Editor, v ssa.ID, holds bool) (gone bool) {
	switch {
	case e.Values[v].Op == ssa.Branch:
		e.FoldBranch(e.Values[v].Block, holds)
	case holds:
		e.Remove(v)
	default:
		return false
	}
	return true
}
