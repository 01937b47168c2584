package optimize

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// propagateConstants, from ssa to ssa, is sparse conditional constant propagation (SCCP; Wegman and Zadeck, 1991):
// it finds the values that are constant on every path that can run.
//
//	(phi x.3 [(from entry.1 (const 5)) (from never.7 (const 6)) (from latch.9 (temp x.3))])
//	(const 5)
//
// Unlike simplify it is optimistic: a block is unreachable, and a phi constant, until shown otherwise.
func propagateConstants(c *pass.Context, program *ssa.Program) (*ssa.Program, error) {
	return eachFunc(c, program, nil, func(e *ssa.Editor) edit {
		p := &propagation{Editor: e, operators: program.Operators}
		return func() {
			p.solve()
			p.apply()
		}
	})
}

// level is a value's height in the lattice. It only ever moves from unseen toward varying.
type level uint8

const (
	unseen level = iota
	constant
	varying
)

// cell is an element of the lattice. Floats are equal here only if their bits are.
type cell struct {
	level level
	kind  kind.Kind
	bits  uint64
}

func (c cell) meet(other cell) cell {
	if c.level == unseen || c == other {
		return other
	}
	if other.level == unseen {
		return c
	}
	return cell{level: varying}
}

type propagation struct {
	*ssa.Editor
	operators *operator.Table
	users     users
	cells     []cell
	reached   []bool // by block
	visited   []bool // by value
	// There are two worklists: values that have been reached, and values whose cells have changed.
	toVisit, changed []ssa.ID
}

func (p *propagation) solve() {
	p.users.find(&p.Func)
	p.cells = slice.Zeroed(p.cells, len(p.Values))
	p.reached = slice.Zeroed(p.reached, len(p.Blocks))
	p.visited = slice.Zeroed(p.visited, len(p.Values))
	for v := range p.FirstNonLeaf() {
		if bits, ok := p.Values[v].Bits(); ok {
			p.cells[v] = cell{constant, p.Values[v].Op.Kind(), bits}
		} else {
			p.cells[v] = cell{level: varying}
		}
	}
	p.reach(0)
	for len(p.toVisit) > 0 {
		p.visit(slice.Pop(&p.toVisit))
		for len(p.changed) > 0 {
			p.revisitUsers(slice.Pop(&p.changed))
		}
	}
}

// reach puts a block's code on the worklist so that it comes off in order.
func (p *propagation) reach(b ssa.BlockID) {
	if !p.reached[b] {
		p.reached[b] = true
		for first, end := p.Range(b, b); end > first; end-- {
			p.toVisit = append(p.toVisit, end-1)
		}
	}
}

func (p *propagation) visit(v ssa.ID) {
	value := &p.Values[v]
	p.visited[v] = true
	succs := p.Blocks[value.Block].Succs
	switch {
	case value.Op.IsPure():
		p.update(v, p.evaluate(value.Form(), value))
	case value.Op == ssa.Jump:
		for i, operand := range p.Operands(value) {
			p.update(p.Blocks[succs[0]].Code[i], p.cells[operand])
		}
		p.reach(succs[0])
	case value.Op == ssa.Branch:
		test := p.evaluate(value.Test.Form(), value)
		if test.level == varying || test == (cell{constant, kind.Word, 1}) {
			p.reach(succs[0])
		}
		if test.level == varying || test == (cell{constant, kind.Word, 0}) {
			p.reach(succs[1])
		}
	case value.Op != ssa.Phi:
		p.update(v, cell{level: varying})
	}
}

func (p *propagation) evaluate(form ir.Op, v *ssa.Value) cell {
	a, b := p.cells[v.Args[0]], p.cells[v.Args[1]]
	if v.Op == ssa.Apply1 {
		b = a
	}
	if a.level == unseen || b.level == unseen {
		return cell{}
	}
	if a.level == constant && b.level == constant {
		o := p.operators.Get(form)
		if bits, ok := o.Apply(a.bits, b.bits); ok {
			return cell{constant, o.Gives, o.Gives.Canonical(bits)}
		}
	}
	return cell{level: varying}
}

// update meets a value's cell with another. If that changes it, its users are visited again.
func (p *propagation) update(v ssa.ID, with cell) {
	old := p.cells[v]
	p.cells[v] = old.meet(with)
	if p.cells[v] != old {
		p.changed = append(p.changed, v)
	}
}

func (p *propagation) revisitUsers(v ssa.ID) {
	positions := p.users.positionsOf(v)
	for i, user := range p.users.of(v) {
		switch {
		case !p.visited[user]: // it is still to be visited, after all its operands
		case p.Values[user].Op == ssa.Jump:
			// A jump may feed very many phis, and only one of them is affected.
			join := p.Blocks[p.Values[user].Block].Succs[0]
			p.update(p.Blocks[join].Code[positions[i]], p.cells[v])
		default:
			p.visit(user)
		}
	}
}

func (p *propagation) apply() {
	for v, end := p.FirstNonLeaf(), ssa.ID(len(p.Values)); v < end; v++ {
		value := &p.Values[v]
		if value.Op == ssa.Branch || value.Op == ssa.Check {
			test := p.evaluate(value.Test.Form(), value)
			if test.level == constant {
				foldTest(p.Editor, v, test.bits != 0)
			}
		} else if p.cells[v].level == constant {
			p.Replace(v, p.Number(p.cells[v].kind, p.cells[v].bits))
		}
	}
}
