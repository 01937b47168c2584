package ssa

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/ir"
)

// No value stores its kind: that follows from its operation, or for a phi from its operands.
// So a pass may add phis and variables without knowing of kinds.

// Kinds gives the kind of each value. It uses the memory of a slice, if that has room.
func (t *Tables) Kinds(f *Func, kinds []kind.Kind) []kind.Kind {
	kinds = slice.Zeroed(kinds, len(f.Values))
	for id := range ID(len(f.Values)) {
		v := &f.Values[id]
		switch {
		case v.Op == Param:
			kinds[id] = kind.Kind(v.Aux)
		case v.Op == Phi:
			kinds[id] = kinds[f.Incoming(id, f.Blocks[v.Block].Preds[0])]
		case v.Op == Copy:
			kinds[id] = kinds[v.Args[0]]
		case v.Op == Call:
			kinds[id] = kind.OfName(t.Names[v.Aux])
		case v.Op.IsApply():
			kinds[id] = t.Operators.Get(v.Form()).Gives
		default:
			kinds[id] = v.Op.Kind()
		}
	}
	return kinds
}

// Form gives the form of cfg that a value stands for.
func (v *Value) Form() ir.Op {
	if v.Op.IsApply() {
		return ir.Op(v.Aux)
	}
	return v.Op.Form()
}

// Applying gives a value that applies an operator, with no operands yet.
func Applying(o *operator.Operator) Value {
	switch {
	case OpOf(o.Op) != Removed:
		return Value{Op: OpOf(o.Op)}
	case len(o.Takes) == 1:
		return Value{Op: Apply1, Aux: int32(o.Op)}
	}
	return Value{Op: Apply2, Aux: int32(o.Op)}
}

// Bits gives the bits of a constant of any kind.
func (v *Value) Bits() (bits uint64, ok bool) {
	return kind.WordBits(v.Aux) | kind.WordBits(int32(v.Args[0]))<<32, v.Op.IsConstant()
}

// Key tells a leaf from the others, in any function. It tells an operator from the others of its own.
func (v *Value) Key() Key { return Key{Op: v.Op, Args: v.Args, Aux: v.Aux} }

// Number gives a constant of any kind.
func (e *Editor) Number(k kind.Kind, bits uint64) ID {
	op := OpOf(operator.FormsOf(k).Const)
	return e.LeafOf(Key{Op: op, Args: [2]ID{ID(bits >> 32)}, Aux: int32(bits)})
}

// LoadOf gives the load of a whole value of some kind.
func LoadOf(k kind.Kind) Op { return OpOf(operator.FormsOf(k).Load) }

// StoreOf gives the store of a whole value of some kind.
func StoreOf(k kind.Kind) Op { return OpOf(operator.FormsOf(k).Store) }

// checkKinds checks each operand against what its user wants. It relies on the function being otherwise valid.
func (p *Program) checkKinds(f *Func, index []int) (wrong *Value) {
	kinds := p.Kinds(f, nil)
	for id := range f.Values {
		v := &f.Values[id]
		for i, operand := range f.Operands(v) {
			if !kinds[operand].Fits(p.wantedKind(f, ID(id), i, kinds, index)) {
				return v
			}
		}
		if v.Op == TailCall && !kind.OfName(p.Names[v.Aux]).Fits(f.Result) {
			return v
		}
	}
	return nil
}

func (p *Program) wantedKind(f *Func, user ID, i int, kinds []kind.Kind, index []int) kind.Kind {
	v := &f.Values[user]
	switch {
	case v.Op == Copy:
		return kinds[user]
	case v.Op == Return:
		return f.Result
	case v.Op == Jump:
		return kinds[f.Blocks[f.Blocks[v.Block].Succs[0]].Code[i]]
	case v.Op.IsCall() && index[v.Aux] >= 0:
		return kind.Kind(p.Funcs[index[v.Aux]].Values[i+1].Aux)
	case v.Op.IsApply():
		return p.Operators.Get(v.Form()).Takes[i]
	case v.Op.IsStore() && i == 1:
		return v.Op.Kind()
	}
	return kind.Word
}
