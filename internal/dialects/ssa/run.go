package ssa

import (
	"github.com/nano/nano/internal/dialects/interpret/host"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// run is the dialect's interpreter.
func run(c *pass.Context, p *Program, process *pass.Process) (int, error) {
	if p.misfit != nil {
		return 0, p.misfit.why
	}
	return host.Run(c, process, func(w *host.World) {
		m := &machine{World: w, Program: p, memory: w.NewMemory(), index: p.Index(), stack: host.StackTop}
		m.loadData()
		for _, f := range p.Funcs {
			if p.Names[f.Name] == ir.NameOf("main") {
				m.call(f.Name, nil)
			}
		}
		w.Broken("main returned")
	})
}

// machine is a running program.
type machine struct {
	*host.World
	*Program
	memory    *host.Memory
	index     []int
	addresses []int32 // by Symbol
	stack     int32   // the address of the newest frame
}

func (m *machine) loadData() {
	addresses := map[ir.Name]int32{}
	for _, n := range m.Data {
		if n.Op == tree.OpText {
			addresses[tree.AsText(n).Label()] = m.memory.Text(tree.AsText(n).Value().String())
		} else {
			addresses[tree.AsSpace(n).Label()] = m.memory.Space(tree.AsSpace(n).Size())
		}
	}
	for _, name := range m.Names {
		m.addresses = append(m.addresses, addresses[name])
	}
}

// valuesPerLevel is how many values take as much room as a level of recursion.
const valuesPerLevel = 64

// call runs a function, and then each that it hands over to with a tail call.
func (m *machine) call(callee Symbol, args []uint64) uint64 {
	for m.index[callee] >= 0 {
		f := m.Funcs[m.index[callee]]
		levels := 2 + len(f.Values)/valuesPerLevel
		m.Descend(levels)
		m.stack -= f.Frame
		if m.stack < host.StackTop-host.StackSize {
			m.Stop(pass.ErrStack)
		}
		a := activation{m, f, make([]uint64, len(f.Values))}
		exit := a.run(args)
		m.stack += f.Frame
		m.Ascend(levels)
		if exit.Op != TailCall {
			return a.bits[exit.Args[0]]
		}
		callee = Symbol(exit.Aux)
		args = a.operands(nil, exit)
	}
	return kind.WordBits(m.memory.System(m.Names[callee].String(), host.Words(args)))
}

// activation is one call of a function.
type activation struct {
	*machine
	f    *Func
	bits []uint64 // by value
}

// run goes from block to block, and gives the exit that leaves the function.
func (a activation) run(args []uint64) *Value {
	a.setLeaves(args)
	var carried []uint64 // by the last jump
	b := BlockID(0)
	for {
		block := &a.f.Blocks[b]
		for _, id := range block.Code {
			a.Step()
			v := &a.f.Values[id]
			switch v.Op {
			case Phi:
				a.bits[id] = carried[v.Aux]
			case Jump:
				carried = a.operands(carried[:0], v)
				b = block.Succs[0]
			case Branch:
				if a.operate(v.Test.Form(), v) != 0 {
					b = block.Succs[0]
				} else {
					b = block.Succs[1]
				}
			case Return, Leave, TailCall:
				return v
			default:
				a.bits[id] = a.step(v)
			}
		}
	}
}

func (a activation) setLeaves(args []uint64) {
	copy(a.bits[1:], args)
	for id := a.f.Params + 1; a.f.Values[id].Op.IsLeaf(); id++ {
		v := &a.f.Values[id]
		switch v.Op {
		case Const, ConstF32, ConstF64:
			a.bits[id], _ = v.Bits()
		case Address:
			a.bits[id] = kind.WordBits(a.addresses[v.Aux])
		case Frame:
			a.bits[id] = kind.WordBits(a.stack)
		}
	}
}

func (a activation) step(v *Value) uint64 {
	switch v.Op {
	case Copy:
		return a.bits[v.Args[0]]
	case Load, LoadByte, LoadF32, LoadF64:
		return a.memory.LoadAs(v.Op.Form(), int32(a.bits[v.Args[0]]))
	case Store, StoreByte, StoreF32, StoreF64:
		a.memory.StoreAs(v.Op.Form(), int32(a.bits[v.Args[0]]), a.bits[v.Args[1]])
	case Call:
		return a.call(Symbol(v.Aux), a.operands(nil, v))
	case Check:
		if a.operate(v.Test.Form(), v) == 0 {
			fault := a.Faults[v.Aux]
			a.call(fault.Handler, []uint64{uint64(fault.Line), uint64(fault.Column)})
			a.Broken("the fault handler %s returned", a.Names[fault.Handler])
		}
	case Unreachable:
		a.Broken("%s reaches (unreachable)", a.Names[a.f.Name])
	default:
		return a.operate(v.Form(), v)
	}
	return 0
}

func (a activation) operate(form ir.Op, v *Value) uint64 {
	result, ok := a.Operators.Get(form).Apply(a.bits[v.Args[0]], a.bits[v.Args[1]])
	if !ok {
		a.Unchecked(a.Names[a.f.Name], form)
	}
	return result
}

func (a activation) operands(bits []uint64, v *Value) []uint64 {
	for _, operand := range a.f.Operands(v) {
		bits = append(bits, a.bits[operand])
	}
	return bits
}
