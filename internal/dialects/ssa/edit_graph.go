package ssa

import "github.com/nano/nano/internal/base/slice"

// How an Editor changes the control-flow graph, and the variables with which a pass leaves the phis to Finish.

// NewBlock makes an empty block.
func (e *Editor) NewBlock(name Symbol) BlockID {
	e.Blocks = append(slice.WithRoom(e.Blocks), Block{Name: name})
	e.changed, e.graphChanged = true, true
	return BlockID(len(e.Blocks) - 1)
}

// Redirect makes the ith edge out of a block lead elsewhere. A jump keeps its operands.
func (e *Editor) Redirect(b BlockID, i int, to BlockID) {
	e.Blocks[b].Succs[i] = to
	e.changed, e.graphChanged = true, true
}

// SetExit puts another exit in place of a block's.
func (e *Editor) SetExit(b BlockID, exit Value, succs ...BlockID) {
	old := e.ExitValue(b)
	exit.Block, exit.Span = b, old.Span
	*old = exit
	e.changed, e.graphChanged = true, true
	copy(e.Blocks[b].Succs[:], succs)
}

// SetJump makes a block end in a jump, with an operand for each phi of its target.
func (e *Editor) SetJump(b, to BlockID, operands ...ID) {
	e.SetExit(b, Value{Op: Jump, Args: e.List(operands...)}, to)
}

// FoldBranch turns a block's branch into a jump, as its test holds or not.
func (e *Editor) FoldBranch(b BlockID, holds bool) {
	if holds {
		e.SetJump(b, e.Blocks[b].Succs[0])
	} else {
		e.SetJump(b, e.Blocks[b].Succs[1])
	}
}

// AddPhi gives a block one more phi. incoming makes its value for each predecessor, and may use the phi.
func (e *Editor) AddPhi(b BlockID, name Symbol, incoming func(phi ID, pred BlockID) ID) ID {
	first := e.Blocks[b].Code[0]
	for e.notes[first].previous != None {
		first = e.notes[first].previous
	}
	someJump := e.ExitValue(e.Blocks[b].Preds[0])
	index := len(e.Operands(someJump))
	phi := e.Insert(first, Value{Op: Phi, Aux: int32(index), Name: name, Span: e.Values[first].Span})
	for _, pred := range e.Blocks[b].Preds {
		value := incoming(phi, pred)
		jump := e.ExitValue(pred)
		jump.Args = e.List(append(e.Operands(jump), value)...)
	}
	return phi
}

// NewVariable makes an operand that means whatever was last assigned to it.
// It must be assigned on every path to a use. Finish adds the phis.
func (e *Editor) NewVariable(name Symbol) ID {
	e.hasVariables = true
	v := e.New(Value{Op: Variable, Name: name})
	e.notes[v].variable = v
	return v
}

// Assign inserts an assignment to a variable.
func (e *Editor) Assign(before, variable, value ID) {
	set := e.Insert(before, Value{Op: Set, Args: [2]ID{value}, Name: e.Values[variable].Name})
	e.notes[set].variable = variable
}

// Read turns v into the value that a variable has at that point.
func (e *Editor) Read(v, variable ID) {
	e.Values[v].Op = Set
	e.Values[v].Args = [2]ID{variable}
	e.changed = true
	e.notes[v].variable = v
}

// Clone copies the blocks from first to last, and gives the copy of first. Edges between them
// lead to the copies. Each use of a copied value will mean whichever copy was computed last.
func (e *Editor) Clone(first, last BlockID) BlockID {
	shift := BlockID(len(e.Blocks)) - first
	for b := first; b <= last; b++ {
		clone := e.NewBlock(e.Blocks[b].Name)
		for _, v := range e.Blocks[b].Code {
			value := e.Values[v]
			if value.Op.arity() == variadic {
				value.Args = e.List(e.Operands(&value)...)
			}
			copied := e.Append(clone, value)
			if value.Op.HasResult() {
				// The value and its copy are two definitions of one variable.
				e.notes[v].variable = v
				e.notes[copied].variable = v
				e.hasVariables = true
			}
		}
		for i, s := range e.Succs(b) {
			if first <= s && s <= last {
				s += shift
			}
			e.Blocks[clone].Succs[i] = s
		}
	}
	return first + shift
}
