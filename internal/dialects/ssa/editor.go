package ssa

import "slices"

// Editor holds a function while a pass changes it. One Editor serves many functions in turn.
//
// Until Finish, Code and Place stay as they were unless the pass sets them, operands may name
// replaced values, and adding a value or a block moves the slices: hold no pointer across that.
type Editor struct {
	Func
	// Original is the function as it was opened.
	Original *Func

	// Table is for the pass's own use. It is here so that its memory serves the next pass too.
	Table Table

	notes  []note // by value
	leaves Table
	// What Finish will have to do.
	changed, reshaped, inserted, hasVariables, hasLeaves bool

	scratch
}

// note is what an Editor knows of a value.
type note struct {
	replacement ID
	previous    ID // the value inserted just before it
	variable    ID // what it is a definition of
}

// Open starts on a function, and forgets the one before.
func (e *Editor) Open(f *Func) {
	values, lists, blocks := append(e.Values[:0], f.Values...), append(e.Lists[:0], f.Lists...), append(e.Blocks[:0], f.Blocks...)
	e.Func, e.Original = *f, f
	e.Values, e.Lists, e.Blocks, e.notes = values, lists, blocks, Zeroed(e.notes, len(values))
	e.codes = e.codes[:0]
	e.changed, e.reshaped, e.inserted, e.hasVariables, e.hasLeaves = false, false, false, false, false
}

// Finish gives the function in normal form: the original, if nothing has changed.
func (e *Editor) Finish() *Func {
	f, ok := e.finish()
	if !ok {
		panic("a loop has more than one way in")
	}
	return f
}

func (e *Editor) finish() (f *Func, reducible bool) {
	if !e.changed {
		return e.Original, true
	}
	if e.inserted {
		e.splice()
	}
	if e.reshaped && !e.reorder() {
		return nil, false
	}
	if e.hasVariables {
		e.rename()
	}
	e.dropTrivialPhis()
	return e.compact(), true
}

// Touch says that the pass has changed a value in place.
func (e *Editor) Touch() { e.changed = true }

// New makes a value that is in no block yet.
func (e *Editor) New(v Value) ID {
	e.Values, e.notes = append(roomy(e.Values), v), append(roomy(e.notes), note{})
	return ID(len(e.Values) - 1)
}

// Insert makes a value just before another.
func (e *Editor) Insert(before ID, v Value) ID {
	v.Block = e.Values[before].Block
	id := e.New(v)
	e.notes[id].previous, e.notes[before].previous = e.notes[before].previous, id
	e.changed, e.inserted = true, true
	return id
}

// Compute inserts an operator, at the same place in the source as the value that it goes before.
func (e *Editor) Compute(before ID, op Op, left, right ID) ID {
	return e.Insert(before, Value{Op: op, Args: [2]ID{left, right}, Span: e.Values[before].Span})
}

// Append makes a value at the end of a block's code.
func (e *Editor) Append(b BlockID, v Value) ID {
	v.Block = b
	id, code := e.New(v), e.Blocks[b].Code
	// The block that was last added to grows in place.
	if len(code) > 0 && (len(e.codes) == 0 || &code[len(code)-1] != &e.codes[len(e.codes)-1]) {
		e.codes = append(e.codes, code...)
	}
	e.codes, e.changed = append(roomy(e.codes), id), true
	e.Blocks[b].Code = e.codes[len(e.codes)-len(code)-1:]
	return id
}

// List gives the Args of a call or a jump with these operands.
func (e *Editor) List(operands ...ID) [2]ID {
	e.Lists = append(e.Lists, operands...)
	return [2]ID{ID(len(e.Lists) - len(operands)), ID(len(e.Lists))}
}

// Leaf gives the one Const, Address or Frame with some Aux.
func (e *Editor) Leaf(op Op, aux int32) ID {
	if !e.hasLeaves {
		e.hasLeaves = true
		e.leaves.Reset(32 + len(e.Original.Values)/16)
		for v := e.Original.Params + 1; v < len(e.Original.Values) && e.Original.Values[v].Op.IsLeaf(); v++ {
			*e.leaves.At(Key{Op: e.Original.Values[v].Op, Aux: e.Original.Values[v].Aux}) = ID(v)
		}
	}
	known := e.leaves.At(Key{Op: op, Aux: aux})
	if *known == None {
		*known = e.New(Value{Op: op, Aux: aux})
	}
	return *known
}

// Int gives a constant.
func (e *Editor) Int(k int32) ID { return e.Leaf(Const, k) }

// Remove takes away a value that has no uses.
func (e *Editor) Remove(v ID) { e.Values[v].Op, e.changed = Removed, true }

// Replace makes every use of v a use of another value, which takes its name if it has none.
func (e *Editor) Replace(v, with ID) {
	if heir := &e.Values[with]; heir.Name == 0 && !heir.Op.IsLeaf() {
		heir.Name = e.Values[v].Name
	}
	e.notes[v].replacement = with
	e.Remove(v)
}

// DropParam takes a parameter away, and makes its uses those of another value.
func (e *Editor) DropParam(param, with ID) {
	e.Replace(param, with)
	e.Params--
}

// Move makes a value stand before another, and gives its new ID.
func (e *Editor) Move(v, before ID) ID {
	moved := e.Insert(before, e.Values[v])
	e.Replace(v, moved)
	return moved
}

// Find gives the value that now stands for v.
func (e *Editor) Find(v ID) ID {
	found := v
	for e.notes[found].replacement != None {
		found = e.notes[found].replacement
	}
	for v != found {
		v, e.notes[v].replacement = e.notes[v].replacement, found
	}
	return found
}

// Refresh brings a value's operands up to date, and gives the value.
func (e *Editor) Refresh(v ID) *Value {
	value := &e.Values[v]
	operands := e.Operands(value)
	for i, operand := range operands {
		if e.notes[operand].replacement != None {
			operands[i] = e.Find(operand)
		}
	}
	return value
}

// NewBlock makes an empty block.
func (e *Editor) NewBlock(name Symbol) BlockID {
	e.Blocks, e.changed, e.reshaped = append(roomy(e.Blocks), Block{Name: name}), true, true
	return BlockID(len(e.Blocks) - 1)
}

// Redirect makes the ith edge out of a block lead elsewhere. A jump keeps its operands.
func (e *Editor) Redirect(b BlockID, i int, to BlockID) {
	e.Blocks[b].Succs[i], e.changed, e.reshaped = to, true, true
}

// SetExit puts another exit in place of a block's.
func (e *Editor) SetExit(b BlockID, exit Value, succs ...BlockID) {
	old := &e.Values[e.Exit(b)]
	exit.Block, exit.Span = b, old.Span
	*old, e.changed, e.reshaped = exit, true, true
	copy(e.Blocks[b].Succs[:], succs)
}

// SetJump makes a block end in a jump, with an operand for each phi of its target.
func (e *Editor) SetJump(b, to BlockID, operands ...ID) {
	e.SetExit(b, Value{Op: Jump, Args: e.List(operands...)}, to)
}

// Decide turns a block's branch into a jump, as its test holds or not.
func (e *Editor) Decide(b BlockID, holds bool) {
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
	index := len(e.Operands(&e.Values[e.Exit(e.Blocks[b].Preds[0])]))
	phi := e.Insert(first, Value{Op: Phi, Aux: int32(index), Name: name, Span: e.Values[first].Span})
	for _, pred := range e.Blocks[b].Preds {
		value := incoming(phi, pred)
		jump := &e.Values[e.Exit(pred)]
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
	e.Values[v].Op, e.Values[v].Args, e.changed = Set, [2]ID{variable}, true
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
			if operandCounts[value.Op] == listed {
				value.Args = e.List(e.Operands(&value)...)
			}
			if copied := e.Append(clone, value); value.Op.HasResult() {
				e.notes[v].variable, e.notes[copied].variable, e.hasVariables = v, v, true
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

// splice puts the inserted values in their blocks' code.
func (e *Editor) splice() {
	for b := range e.Blocks {
		start := len(e.codes)
		for _, v := range e.Blocks[b].Code {
			chain := len(e.codes)
			for ; v != None; v = e.notes[v].previous {
				e.codes = append(e.codes, v)
			}
			slices.Reverse(e.codes[chain:])
		}
		e.Blocks[b].Code = slices.Clip(e.codes[start:])
	}
}

// scratch is memory that Finish uses again for the next function.
type scratch struct {
	codes, numbers, work, current []ID
	rank, counts                  []int32
	order, preds, preorder        []BlockID
	spare                         []Block
	variables                     []variable
	definitions                   []definition
	shadowed                      []shadowed
	frontiers                     [][]BlockID
	phis                          [][]ID
}
