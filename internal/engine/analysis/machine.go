package analysis

import (
	"strconv"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// An analysis sees an instruction as the statements that its target says it means, so one spec serves every target:
//
//	addiu %t.3, %n.2, -1
//	(move %t.3 (add (temp %n.2) (const -1)))

// The forms that rules/machine-steps.yaml adds.
var opUnknown, opUse = ir.OpNamed("unknown"), ir.OpNamed("use")

// translator makes the steps of one function.
type translator struct {
	ir.Builder
	program *machine.Program
	code    *machine.Function
	f       *Function
	// read has the target's registers that the function reads. What a call does to the others matters to no analysis.
	read target.RegSet

	in   *machine.Instr
	step Step // all but the Form of the steps of in
}

// OfMachine gives a function of machine code that is not framed yet. Registers and spill slots are its temporaries.
func OfMachine(p *machine.Program, code *machine.Function) *Function {
	t := &translator{program: p, code: code, f: &Function{Name: code.Name}}
	t.findRead()
	for r := range (t.read & (p.Target.ArgumentSet(code.Params) | p.Target.Invariant | 1<<p.Target.Stack)).All() {
		t.f.Params = append(t.f.Params, t.register(r))
	}
	for b, block := range code.Blocks {
		first := len(t.f.Steps)
		t.step.Block = b
		for i := range block.Code {
			t.in = &block.Code[i]
			t.At, t.Rule = t.in.Span, t.in.Rule
			t.step.Number++
			t.step.listing = p.Listing(code, t.in)
			t.instruction()
		}
		if len(block.Code) == 0 {
			t.At, t.Rule = ir.Span{}, 0
			t.step.Number++
			t.step.listing = "(falls through)"
			t.emit(opUse, t.List())
		}
		t.f.Blocks = append(t.f.Blocks, Block{t.label(int32(b)), first, len(t.f.Steps), p.AppendSuccessors(nil, code, b)})
	}
	return t.f
}

func (t *translator) findRead() {
	for _, block := range t.code.Blocks {
		for i := range block.Code {
			t.in = &block.Code[i]
			implicit, _ := t.program.Implicit(t.in)
			t.read |= implicit
			for _, operand := range t.program.Target.Instructions[t.in.Op].Reads {
				r := t.registerOf(operand)
				if r < machine.FirstVirtual && r != t.program.Target.Zero {
					t.read |= 1 << r
				}
			}
		}
	}
}

func (t *translator) emit(op ir.Op, fields ...*ir.Node) {
	t.step.Form = t.Form(op, fields...)
	t.f.Steps = append(t.f.Steps, t.step)
}

func (t *translator) instruction() {
	first := len(t.f.Steps)
	reads, clobbered := t.program.Implicit(t.in)
	meaning := t.program.Target.Instructions[t.in.Op].Meaning
	if meaning == nil {
		t.generic(reads)
	} else {
		clobbered &^= t.effect(meaning, nil)
	}
	for r := range (clobbered & t.read).All() {
		t.emit(tree.OpMove, t.register(r), t.unknown())
	}
	if len(t.f.Steps) == first {
		t.emit(opUse, t.List())
	}
}

// generic translates the instructions that every target has.
func (t *translator) generic(reads target.RegSet) {
	var implicit []*ir.Node
	for r := range reads.All() {
		implicit = append(implicit, t.Form(tree.OpTemp, t.register(r)))
	}
	switch t.in.Op {
	case target.Copy:
		t.emit(tree.OpMove, t.register(t.registerOf(0)), t.operand(1))
	case target.Spill:
		t.emit(tree.OpMove, t.slot(0), t.operand(1))
	case target.Reload:
		t.emit(tree.OpMove, t.register(t.registerOf(0)), t.Form(tree.OpTemp, t.slot(1)))
	case target.Parameter:
		t.emit(tree.OpMove, t.register(t.registerOf(0)), t.unknown())
	case target.Argument:
		t.emit(opUse, t.List(t.operand(1)))
	case target.Call:
		t.emit(tree.OpDoCall, t.symbol(t.in.Args[0]), t.List(implicit...))
	case target.TailCall:
		t.emit(cfg.OpTailCall, t.symbol(t.in.Args[0]), t.List(implicit...))
	case target.Jump:
		t.jump(t.in.Args[0], nil)
	case target.Return:
		if len(implicit) == 0 {
			t.emit(tree.OpLeave)
		} else {
			t.emit(tree.OpReturn, implicit[0])
		}
	default:
		t.emit(tree.OpUnreachable)
	}
}

// effect translates what happens if a test holds, or always if that is nil. It gives the fixed registers that it sets.
func (t *translator) effect(m *target.Meaning, test *ir.Node) (set target.RegSet) {
	switch m.Form {
	case target.Seq:
		for _, kid := range m.Kids {
			set |= t.effect(kid, test)
		}
	case target.If:
		inner := t.value(m.Kids[0])
		if test != nil {
			inner = t.unknown(test, inner)
		}
		return t.effect(m.Kids[1], inner)
	case target.Set:
		return t.set(m.Kids[0], t.value(m.Kids[1]), test)
	case target.Store, target.StoreByte, target.StorePair:
		value := t.value(m.Kids[1])
		if test != nil {
			value = t.unknown(test, value)
		}
		t.emit(accesses[m.Form], t.Name(ir.NameOf(memory)), t.value(m.Kids[0]), value)
	case target.Goto:
		t.jump(t.in.Args[m.Kids[0].Value], test)
	}
	return set
}

func (t *translator) set(place *target.Meaning, value, test *ir.Node) (fixed target.RegSet) {
	r := place.Value
	if place.Form == target.Fixed {
		fixed = 1 << r
	} else {
		r = t.registerOf(int(place.Value))
	}
	if test != nil {
		value = t.unknown(test, value, t.value(place))
	}
	if place.Form != target.Fixed || t.read.Has(r) {
		t.emit(tree.OpMove, t.register(r), value)
	}
	return fixed
}

// jump goes to a block or a fault, if a test holds. Where it does not hold, a branch names the block that stands next.
func (t *translator) jump(to int32, test *ir.Node) {
	switch {
	case to >= 0 && test == nil:
		t.emit(tree.OpJump, t.label(to))
	case to >= 0:
		next := min(t.step.Block+1, len(t.code.Blocks)-1)
		t.emit(tree.OpBranch, test, t.label(to), t.label(int32(next)))
	case test == nil:
		t.emit(tree.OpUnreachable)
	default:
		fault := t.code.Faults[^to]
		handler := tree.NewFault(&t.Builder, t.program.SymbolName(fault.Handler), fault.Line, fault.Column)
		t.emit(tree.OpCheck, t.negation(test), handler)
	}
}

func (t *translator) negation(test *ir.Node) *ir.Node {
	if tree.IsComparison(test.Op) {
		return t.Form(operator.Opposite(test.Op), test.Kids...)
	}
	return t.Form(tree.OpEq, test, tree.NewConst(&t.Builder, 0))
}

// memory is the one region: an instruction does not say which it reaches.
const memory = "memory"

var accesses = [...]ir.Op{
	target.Load: tree.OpLoad, target.LoadByte: tree.OpLoadByte, target.LoadPair: tree.OpLoadF64,
	target.Store: tree.OpStore, target.StoreByte: tree.OpStoreByte, target.StorePair: tree.OpStoreF64,
}

func (t *translator) value(m *target.Meaning) *ir.Node {
	operands := make([]*ir.Node, len(m.Kids))
	for i, kid := range m.Kids {
		operands[i] = t.value(kid)
	}
	switch m.Form {
	case target.Constant:
		return tree.NewConst(&t.Builder, m.Value)
	case target.Operand:
		return t.operand(int(m.Value))
	case target.Fixed:
		return t.contents(m.Value)
	case target.Operate:
		return t.Form(m.Operator.Op, operands...)
	case target.Pair:
		return t.unknown(operands...)
	}
	return t.Form(accesses[m.Form], t.Name(ir.NameOf(memory)), operands[0])
}

func (t *translator) operand(i int) *ir.Node {
	switch t.program.Target.Instructions[t.in.Op].Operands[i].Kind {
	case target.Register:
		return t.contents(t.registerOf(i))
	case target.Integer:
		return tree.NewConst(&t.Builder, t.in.Args[i])
	case target.Symbol:
		return t.Form(tree.OpAddress, t.symbol(t.in.Args[i]))
	}
	return t.unknown()
}

// registerOf gives an operand's register. Once registers are allocated, that is the target's.
func (t *translator) registerOf(operand int) machine.Reg {
	r := t.in.Args[operand]
	if t.program.Dialect == machine.Allocated && r >= machine.FirstVirtual {
		return machine.Reg(t.in.At[operand])
	}
	return r
}

func (t *translator) contents(r machine.Reg) *ir.Node {
	if r == t.program.Target.Zero {
		return tree.NewConst(&t.Builder, 0)
	}
	return t.Form(tree.OpTemp, t.register(r))
}

func (t *translator) register(r machine.Reg) *ir.Node {
	return t.Local(ir.NameOf(t.program.RegisterName(t.code, r)))
}

func (t *translator) slot(operand int) *ir.Node {
	return t.Local(ir.NameOf("slot" + strconv.Itoa(int(t.in.Args[operand]))))
}

func (t *translator) label(block int32) *ir.Node   { return t.Local(t.code.Blocks[block].Label) }
func (t *translator) symbol(symbol int32) *ir.Node { return t.Name(t.program.SymbolName(symbol)) }

func (t *translator) unknown(operands ...*ir.Node) *ir.Node {
	return t.Form(opUnknown, t.List(operands...))
}
