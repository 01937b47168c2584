package judge

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// functionsOver gives what formulas may call: all that those of rewrite rules may, and two more.
func functionsOver(in, out *treedialect.Dialect) []formula.Function {
	return append(rewrite.TreeFunctions(slices.Compact([]*treedialect.Dialect{in, out})),
		formula.Func2("count", diag.Count),
		formula.Func1("name", func(spelling string) *ir.Node { return &ir.Node{Op: ir.OpName, Symbol: ir.Intern(spelling)} }),
	)
}

// evaluate gives a formula's value, which is the error value if one of its variables is.
func (r *run) evaluate(t *term, f frame) any {
	values := make(formula.Values, len(t.uses))
	for i, use := range t.uses {
		n := r.force(r.build(use, f))
		switch n.Op {
		case opError:
			r.errorsMet++
			return errorValue
		case ir.OpInt:
			values[i] = int(n.Int)
		case ir.OpFloat:
			values[i] = n.Float()
		case ir.OpText, ir.OpName, ir.OpLocal:
			values[i] = n.Symbol.String()
		default:
			values[i] = n
		}
	}
	value, err := t.formula.Eval(&r.machine, values)
	if err != nil {
		r.fault(err)
	}
	return value
}

// compute gives a formula's value as a tree.
func (r *run) compute(t *term, f frame) *ir.Node {
	switch value := r.evaluate(t, f).(type) {
	case int:
		return r.b.Int(int32(value))
	case float64:
		return r.b.Float(value)
	case string:
		r.spend(len(value) / 8)
		return r.b.Text(ir.Intern(value))
	case *ir.Node:
		return value
	default:
		r.faultf(t.formula.Text, "this must give a number, a string or a tree, but gives %v; bit(...) makes a number of a condition", value)
		return nil
	}
}

// holds evaluates a formula that is a premise.
func (r *run) holds(t *term, f frame) bool {
	value := r.evaluate(t, f)
	holds, isCondition := value.(bool)
	if !isCondition && value != errorValue {
		r.faultf(t.formula.Text, "this must be true or false, but gives %v", value)
	}
	return holds || value == errorValue
}
