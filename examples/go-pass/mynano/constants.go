package main

import (
	"slices"

	"github.com/nano/nano"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/ssa"
	"github.com/nano/nano/ir/dialects/tree"
)

// prepareConstants makes a pass from ssa to ssa: conditional constant propagation, after Wegman and Zadeck (1991).
//
//	(phi x.3 [(from a.1 (const 2)) (from b.2 (const 2))]) ... (return (mul (temp x.3) (const 4)))
//	(return (const 8))
//
// It is optimistic: it takes a block to be unreachable, and a temporary to be constant, until it sees otherwise.
// It need not clean up, since nano drops unused steps and unreachable blocks from any ssa.
func prepareConstants(s *nano.Setup) (*nano.Step, error) {
	options := struct {
		Conditional bool `spec:"conditional"` // without it, both arms of every branch count
	}{Conditional: true}
	err := s.Options(&options)
	return nano.OnTree(func(c *nano.Context, program *ir.Node) (*ir.Node, error) {
		return new(ir.Builder).Map(program, func(n *ir.Node) *ir.Node {
			if n.Op != cfg.OpFunction {
				return n
			}
			p := propagator{context: c, conditional: options.Conditional, values: map[ir.Name]*ir.Node{}, reached: map[ir.Name]bool{}}
			p.solve(cfg.AsFunction(n))
			return p.rewrite(n)
		}), nil
	}), err
}

// The lattice has three levels: nil for no value yet, then a constant, then varies.
var varies = new(ir.Node)

func meet(a, b *ir.Node) *ir.Node {
	switch {
	case a == nil:
		return b
	case b == nil || a.Equal(b):
		return a
	}
	return varies
}

type propagator struct {
	ir.Builder
	context     *nano.Context
	conditional bool
	values      map[ir.Name]*ir.Node // by temporary
	reached     map[ir.Name]bool     // by label
	changed     bool
}

// solve goes over the blocks until nothing changes. It must end, as a value only ever goes down the lattice.
func (p *propagator) solve(f cfg.Function) {
	for _, param := range f.Params() {
		p.values[param.Name()] = varies
	}
	p.reach(cfg.AsBlock(f.Blocks()[0]).Label())
	for p.changed {
		p.changed = false
		for _, n := range f.Blocks() {
			block := cfg.AsBlock(n)
			if !p.reached[block.Label()] {
				continue
			}
			for _, step := range block.Steps() {
				p.visit(step)
			}
			p.visit(block.Exit())
		}
	}
}

func (p *propagator) visit(n *ir.Node) {
	switch n.Op {
	case tree.OpMove:
		p.lower(tree.AsMove(n).Target(), p.evaluate(tree.AsMove(n).Value()))
	case canon.OpMoveCall:
		p.lower(canon.AsMoveCall(n).Target(), varies)
	case ssa.OpPhi:
		// Only jumps lead to a phi, so an edge is taken if the block that it leaves is reached.
		for _, source := range ssa.AsPhi(n).Sources() {
			from := ssa.AsFrom(source)
			if p.reached[from.Block()] {
				p.lower(ssa.AsPhi(n).Target(), p.evaluate(from.Value()))
			}
		}
	case tree.OpJump:
		p.reach(tree.AsJump(n).Target())
	case tree.OpBranch:
		for _, label := range p.arms(tree.AsBranch(n)) {
			p.reach(label)
		}
	}
}

func (p *propagator) lower(temp ir.Name, value *ir.Node) {
	lowered := meet(p.values[temp], value)
	p.changed = p.changed || lowered != p.values[temp]
	p.values[temp] = lowered
}

func (p *propagator) reach(label ir.Name) {
	p.changed = p.changed || !p.reached[label]
	p.reached[label] = true
}

// evaluate gives a constant, or varies. A temporary is set before it is read, so here it always has a value.
func (p *propagator) evaluate(e *ir.Node) *ir.Node {
	constant := p.context.Fold(p.substitute(e))
	if constant == nil {
		return varies
	}
	return constant
}

// substitute puts the constants in place of their temporaries.
func (p *propagator) substitute(n *ir.Node) *ir.Node {
	if n.Op != tree.OpTemp {
		return p.Map(n, p.substitute)
	}
	value := p.values[tree.AsTemp(n).Name()]
	if value == nil || value == varies {
		return n
	}
	return value
}

// arms lists where a branch may go.
func (p *propagator) arms(branch tree.Branch) []ir.Name {
	outcome := p.evaluate(branch.Test())
	switch {
	case outcome == varies || !p.conditional:
		return []ir.Name{branch.Yes(), branch.No()}
	case tree.AsConst(outcome).Value() != 0:
		return []ir.Name{branch.Yes()}
	}
	return []ir.Name{branch.No()}
}

// rewrite puts the constants in, and takes out the branches and the checks that they decide.
func (p *propagator) rewrite(n *ir.Node) *ir.Node {
	switch n.Op {
	case cfg.OpFunction:
		return p.Map(n, p.rewrite)
	case cfg.OpBlock:
		block := cfg.AsBlock(p.substitute(n))
		steps := slices.DeleteFunc(slices.Clone(block.Steps()), p.isCheckThatHolds)
		return cfg.NewBlock(p.From(n), block.Label(), steps, p.rewrite(block.Exit()))
	case tree.OpBranch:
		arms := p.arms(tree.AsBranch(n))
		if len(arms) == 1 {
			return tree.NewJump(p.From(n), arms[0])
		}
	}
	return n
}

func (p *propagator) isCheckThatHolds(step *ir.Node) bool {
	if step.Op != tree.OpCheck {
		return false
	}
	outcome := p.evaluate(tree.AsCheck(step).Test())
	return outcome != varies && tree.AsConst(outcome).Value() != 0
}
