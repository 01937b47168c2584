package ssa

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
)

// Editor holds a function while a pass changes it. One Editor serves many functions in turn.
//
// Until Finish, Code and Analysis stay as they were unless the pass sets them, operands may name
// replaced values, and adding a value or a block moves the slices: hold no pointer across that.
type Editor struct {
	Func
	// Original is the function as it was opened.
	Original *Func

	// Table is for the pass's own use. It is here so that its memory serves the next pass too.
	Table Table

	notes  []note // by value
	leaves Table
	pending
	// hasLeaves says that leaves has been filled in for this function.
	hasLeaves bool

	scratch
}

// pending says what Finish will have to do.
type pending struct {
	changed, graphChanged, inserted, hasVariables bool
}

// note is what an Editor knows of a value.
type note struct {
	replacement ID
	previous    ID // the value inserted just before it
	variable    ID // what it is a definition of
}

// Open starts on a function, and forgets the one before.
func (e *Editor) Open(f *Func) {
	// The copies go into the memory of the function before.
	values := append(e.Values[:0], f.Values...)
	lists := append(e.Lists[:0], f.Lists...)
	blocks := append(e.Blocks[:0], f.Blocks...)
	e.Original = f
	e.Func = *f
	e.Values, e.Lists, e.Blocks = values, lists, blocks
	e.notes = slice.Zeroed(e.notes, len(values))
	e.codes = e.codes[:0]
	e.pending = pending{}
	e.hasLeaves = false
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
	if e.graphChanged {
		reducible = e.normalizeGraph()
		if !reducible {
			return nil, false
		}
	}
	if e.hasVariables {
		e.rename()
	}
	e.dropTrivialPhis()
	return e.compact(), true
}

// MarkChanged says that the pass has changed a value in place.
func (e *Editor) MarkChanged() { e.changed = true }

// New makes a value that is in no block yet.
func (e *Editor) New(v Value) ID {
	e.Values = append(slice.WithRoom(e.Values), v)
	e.notes = append(slice.WithRoom(e.notes), note{})
	return ID(len(e.Values) - 1)
}

// Insert makes a value just before another.
func (e *Editor) Insert(before ID, v Value) ID {
	v.Block = e.Values[before].Block
	id := e.New(v)
	e.notes[id].previous = e.notes[before].previous
	e.notes[before].previous = id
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
	id := e.New(v)
	// All the blocks' code shares e.codes. Only the block at its end can grow in place; any other moves there first.
	code := e.Blocks[b].Code
	isAtEnd := len(code) > 0 && len(e.codes) > 0 && &code[len(code)-1] == &e.codes[len(e.codes)-1]
	if !isAtEnd {
		e.codes = append(e.codes, code...)
	}
	e.codes = append(slice.WithRoom(e.codes), id)
	e.Blocks[b].Code = e.codes[len(e.codes)-len(code)-1:]
	e.changed = true
	return id
}

// List gives the Args of a call or a jump with these operands.
func (e *Editor) List(operands ...ID) [2]ID {
	e.Lists = append(e.Lists, operands...)
	return [2]ID{ID(len(e.Lists) - len(operands)), ID(len(e.Lists))}
}

// Leaf gives the one Const, Address or Frame with some Aux.
func (e *Editor) Leaf(op Op, aux int32) ID { return e.LeafOf(Key{Op: op, Aux: aux}) }

// LeafOf gives the one leaf with a key, which is not a parameter's.
func (e *Editor) LeafOf(key Key) ID {
	if !e.hasLeaves {
		e.indexLeaves()
	}
	known := e.leaves.At(key)
	if *known == None {
		*known = e.New(Value{Op: key.Op, Args: key.Args, Aux: key.Aux})
	}
	return *known
}

func (e *Editor) indexLeaves() {
	values := e.Original.Values
	e.hasLeaves = true
	e.leaves.Reset(32 + len(values)/16)
	for v := e.Original.Params + 1; v < len(values) && values[v].Op.IsLeaf(); v++ {
		*e.leaves.At(values[v].Key()) = ID(v)
	}
}

// Int gives a constant.
func (e *Editor) Int(k int32) ID { return e.Leaf(Const, k) }

// Remove takes away a value that has no uses.
func (e *Editor) Remove(v ID) {
	e.Values[v].Op = Removed
	e.changed = true
}

// Replace makes every use of v a use of another value, which takes its name if it has none.
func (e *Editor) Replace(v, with ID) {
	e.Values[with].offerName(e.Values[v].Name)
	e.notes[v].replacement = with
	e.Remove(v)
}

// offerName names a value that has no name, so that dumps keep the source's names.
func (v *Value) offerName(name Symbol) {
	if v.Name == 0 && !v.Op.IsLeaf() {
		v.Name = name
	}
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
		next := e.notes[v].replacement
		e.notes[v].replacement = found // path compression
		v = next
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
	links                         Links
}
