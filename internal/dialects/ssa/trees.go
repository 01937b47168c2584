package ssa

import (
	"cmp"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	forms "github.com/nano/nano/ir/dialects/ssa"
	"github.com/nano/nano/ir/dialects/tree"
)

// The spellings of locals that have no name.
var plainTemp, plainLabel = ir.Intern("t"), ir.Intern("block")

// Trees makes the forms of cfg for one function's values. It serves both to print ssa and to leave it.
type Trees struct {
	ir.Builder
	*Tables
	Func *Func
	// Temps gives the temporary of each value that has one. Any other is computed where it is used.
	Temps []ir.Name

	kinds  []kind.Kind // by value
	lastID int32       // of a label or a temporary
}

// Start begins another function, whose parameters get temporaries.
func (t *Trees) Start(p *Program, f *Func) {
	t.Tables = &p.Tables
	t.Func = f
	t.Temps = slice.Zeroed(t.Temps, len(f.Values))
	t.kinds = p.Kinds(f, t.kinds)
	t.lastID = int32(len(f.Blocks))
	for v := 1; v <= f.Params; v++ {
		t.Temps[v] = t.NewTemp(ID(v))
	}
}

// NewTemp gives a temporary that the function does not have yet, with the name and the kind of a value.
func (t *Trees) NewTemp(v ID) ir.Name { return t.newTemp(t.Func.Values[v].Name, t.kinds[v]) }

// NewTempLike gives a new temporary, with no name, of the kind of another.
func (t *Trees) NewTempLike(other ir.Name) ir.Name { return t.newTemp(0, kind.OfName(other)) }

func (t *Trees) newTemp(name Symbol, k kind.Kind) ir.Name {
	t.lastID++
	return ir.Name{Symbol: k.Mark(cmp.Or(t.Names[name].Symbol, plainTemp)), ID: t.lastID}
}

// Label gives a block's label.
func (t *Trees) Label(b BlockID) ir.Name {
	return ir.Name{Symbol: cmp.Or(t.Names[t.Func.Blocks[b].Name].Symbol, plainLabel), ID: int32(b) + 1}
}

// For makes new nodes take the position and the rule of a value. A leaf has those of its user.
func (t *Trees) For(v *Value) *ir.Builder {
	if !v.Op.IsLeaf() {
		t.At, t.Rule = v.Span, v.Rule
	}
	return &t.Builder
}

// Operand gives the expression for a use of v by another value.
func (t *Trees) Operand(user *Value, v ID) *ir.Node {
	b := t.For(user)
	if t.Temps[v].ID != 0 {
		return tree.NewTemp(b, t.Temps[v])
	}
	return t.expression(&t.Func.Values[v])
}

func (t *Trees) expression(v *Value) *ir.Node {
	switch v.Op {
	case Const:
		return tree.NewConst(&t.Builder, v.Aux)
	case ConstF32, ConstF64:
		bits, _ := v.Bits()
		return operator.NewConstant(&t.Builder, v.Op.Kind(), bits)
	case Address:
		return tree.NewAddress(&t.Builder, t.Names[v.Aux])
	case Frame:
		return tree.NewFrame(&t.Builder)
	case Removed, Variable: // only in a program that is not valid, which someone will want to see
		return tree.NewTemp(&t.Builder, ir.NameOf("undefined"))
	case Copy:
		return t.Operand(v, v.Args[0])
	case Apply1:
		operand := t.Operand(v, v.Args[0])
		return tree.NewUnaryOperator(t.For(v), v.Form(), operand)
	case Load, LoadByte, LoadF32, LoadF64:
		address := t.Operand(v, v.Args[0])
		return tree.NewLoading(t.For(v), v.Op.Form(), t.Regions[v.Aux], address)
	}
	return t.binary(v, v.Form())
}

func (t *Trees) binary(v *Value, form ir.Op) *ir.Node {
	left, right := t.Operand(v, v.Args[0]), t.Operand(v, v.Args[1])
	return tree.NewArithmetic(t.For(v), form, left, right)
}

// Statement gives the step or the exit for any value but a phi. A jump's operands are left out.
func (t *Trees) Statement(id ID) *ir.Node {
	v := &t.Func.Values[id]
	succs := t.Func.Blocks[v.Block].Succs
	b := t.For(v)
	switch v.Op {
	case Call, TailCall:
		return t.call(v, t.Temps[id])
	case Store, StoreByte, StoreF32, StoreF64:
		address, value := t.Operand(v, v.Args[0]), t.Operand(v, v.Args[1])
		return tree.NewStoring(t.For(v), v.Op.Form(), t.Regions[v.Aux], address, value)
	case Check:
		fault := t.Faults[v.Aux]
		return tree.NewCheck(b, t.binary(v, v.Test.Form()), tree.NewFault(b, t.Names[fault.Handler], fault.Line, fault.Column))
	case Jump:
		return tree.NewJump(b, t.Label(succs[0]))
	case Branch:
		return tree.NewBranch(b, t.binary(v, v.Test.Form()), t.Label(succs[0]), t.Label(succs[1]))
	case Return:
		return tree.NewReturn(b, t.Operand(v, v.Args[0]))
	case Leave:
		return tree.NewLeave(b)
	case Unreachable:
		return tree.NewUnreachable(b)
	default:
		return tree.NewMove(b, t.Temps[id], t.expression(v))
	}
}

func (t *Trees) call(v *Value, target ir.Name) *ir.Node {
	args := make([]*ir.Node, 0, 8)
	for _, operand := range t.Func.Operands(v) {
		args = append(args, t.Operand(v, operand))
	}
	b := t.For(v)
	switch {
	case v.Op == TailCall:
		return cfg.NewTailCall(b, t.Names[v.Aux], args)
	case target.ID == 0:
		return tree.NewDoCall(b, t.Names[v.Aux], args)
	default:
		return canon.NewMoveCall(b, target, t.Names[v.Aux], args)
	}
}

// Function gives the function with these blocks.
func (t *Trees) Function(blocks []*ir.Node) *ir.Node {
	f, b := t.Func, &t.Builder
	b.At, b.Rule = f.Span, 0
	params := make([]*ir.Node, f.Params)
	for i := range params {
		params[i] = b.Local(t.Temps[i+1])
	}
	return cfg.NewFunction(b, t.Names[f.Name], tree.NewAt(b, f.Line, f.Column), params, f.Frame, blocks)
}

// ToTree gives the written form of a program, in which each value is a step.
func ToTree(p *Program) *ir.Node {
	if p.misfit != nil {
		return p.misfit.root
	}
	var t Trees
	functions := make([]*ir.Node, len(p.Funcs))
	for i, f := range p.Funcs {
		t.Start(p, f)
		for v, uses := range f.Uses() {
			op := f.Values[v].Op
			isUnusedCall := op == Call && uses == 0
			if op.HasResult() && !op.IsLeaf() && !isUnusedCall {
				t.Temps[v] = t.NewTemp(ID(v))
			}
		}
		blocks := make([]*ir.Node, len(f.Blocks))
		for b := range blocks {
			blocks[b] = t.block(BlockID(b))
		}
		functions[i] = t.Function(blocks)
	}
	return tree.NewProgram(new(ir.Builder), functions, p.Data)
}

func (t *Trees) block(b BlockID) *ir.Node {
	var steps []*ir.Node
	for _, v := range t.Func.Blocks[b].Code {
		if t.Func.Values[v].Op == Phi {
			steps = append(steps, t.phi(v))
		} else {
			steps = append(steps, t.Statement(v))
		}
	}
	return cfg.NewBlock(&t.Builder, t.Label(b), steps[:len(steps)-1], steps[len(steps)-1])
}

func (t *Trees) phi(id ID) *ir.Node {
	v := &t.Func.Values[id]
	var sources []*ir.Node
	for _, pred := range t.Func.Blocks[v.Block].Preds {
		value := t.Operand(v, t.Func.Incoming(id, pred))
		sources = append(sources, forms.NewFrom(&t.Builder, t.Label(pred), value))
	}
	return forms.NewPhi(&t.Builder, t.Temps[id], sources)
}
