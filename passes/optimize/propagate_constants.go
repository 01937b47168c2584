package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// propagateConstants, from ssa to ssa, finds the values that are constant on every path that can run
// (Wegman and Zadeck, 1991). Unlike simplify it assumes the best of a loop, until shown otherwise.
//
//	(phi x.3 [(from entry.1 (const 5)) (from never.7 (const 6)) (from latch.9 (temp x.3))])
//	(const 5)
func propagateConstants(e *ssa.Editor) edit {
	p := &propagation{Editor: e}
	return func() {
		p.solve()
		p.apply()
	}
}

// level says how much is known of a value. It only ever rises.
type level uint8

const (
	unseen level = iota
	constant
	varying
)

type cell struct {
	level level
	value int32
}

func (c cell) meet(other cell) cell {
	if c.level == unseen || c == other {
		return other
	} else if other.level == unseen {
		return c
	}
	return cell{level: varying}
}

type propagation struct {
	*ssa.Editor
	users   users
	cells   []cell
	reached []bool // by block
	visited []bool // by value
	work    []ssa.ID
}

func (p *propagation) solve() {
	p.users.find(&p.Func)
	p.cells, p.reached = ssa.Zeroed(p.cells, len(p.Values)), ssa.Zeroed(p.reached, len(p.Blocks))
	p.visited = ssa.Zeroed(p.visited, len(p.Values))
	for v := range p.Blocks[0].Code[0] {
		if p.cells[v].level = varying; p.Values[v].Op == ssa.Const {
			p.cells[v] = cell{constant, p.Values[v].Aux}
		}
	}
	for p.reach(0); len(p.work) > 0; {
		v := p.work[len(p.work)-1]
		p.work = p.work[:len(p.work)-1]
		p.visit(v)
	}
}

// reach puts a block's code on the list so that it comes off in order.
func (p *propagation) reach(b ssa.BlockID) {
	if !p.reached[b] {
		p.reached[b] = true
		for first, end := p.Range(b, b); end > first; end-- {
			p.work = append(p.work, end-1)
		}
	}
}

func (p *propagation) visit(v ssa.ID) {
	value := &p.Values[v]
	p.visited[v] = true
	switch succs := p.Blocks[value.Block].Succs; {
	case value.Op.IsOperator():
		p.raise(v, p.evaluate(value.Op, value))
	case value.Op == ssa.Jump:
		for i, operand := range p.Operands(value) {
			p.raise(p.Blocks[succs[0]].Code[i], p.cells[operand])
		}
		p.reach(succs[0])
	case value.Op == ssa.Branch:
		test := p.evaluate(value.Test, value)
		for i, s := range succs {
			if test.level == varying || test == (cell{constant, int32(1 - i)}) {
				p.reach(s)
			}
		}
	case value.Op != ssa.Phi:
		p.raise(v, cell{level: varying})
	}
}

func (p *propagation) evaluate(op ssa.Op, v *ssa.Value) cell {
	a, b := p.cells[v.Args[0]], p.cells[v.Args[1]]
	if a.level == unseen || b.level == unseen {
		return cell{}
	}
	if a.level == constant && b.level == constant {
		if k, ok := fold(op, a.value, b.value); ok {
			return cell{constant, k}
		}
	}
	return cell{level: varying}
}

func (p *propagation) raise(v ssa.ID, to cell) {
	old := p.cells[v]
	if p.cells[v] = old.meet(to); p.cells[v] != old {
		for _, user := range p.users.of(v) {
			// Any other has its turn to come, after all its operands.
			if p.visited[user] {
				p.work = append(p.work, user)
			}
		}
	}
}

func (p *propagation) apply() {
	for v, end := p.Blocks[0].Code[0], ssa.ID(len(p.Values)); v < end; v++ {
		if value := &p.Values[v]; value.Op == ssa.Branch || value.Op == ssa.Check {
			if test := p.evaluate(value.Test, value); test.level == constant {
				settleTest(p.Editor, v, test.value != 0)
			}
		} else if p.cells[v].level == constant {
			p.Replace(v, p.Int(p.cells[v].value))
		}
	}
}
