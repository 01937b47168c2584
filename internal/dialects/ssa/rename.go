package ssa

import (
	"slices"

	"github.com/nano/nano/internal/base/slice"
)

// rename turns variables into single assignments (Cytron and others, 1991): a phi goes wherever
// two definitions meet, and each use then takes the nearest definition that dominates it.
func (e *Editor) rename() {
	variables, definitions := e.findVariables()
	e.placePhis(variables, definitions)
	undo := e.shadowed[:0]
	e.current = slice.Zeroed(e.current, len(e.Values))
	e.Walk(func(b BlockID) int {
		mark := len(undo)
		for _, v := range e.Blocks[b].Code {
			operands := e.Operands(&e.Values[v])
			for i, operand := range operands {
				reaching := e.current[e.Find(operand)]
				if reaching != None {
					operands[i] = reaching
				}
			}
			variable := e.notes[v].variable
			if variable != None {
				undo = append(undo, shadowed{variable, e.current[variable]})
				e.current[variable] = e.definedBy(v)
			}
		}
		return mark
	}, func(mark int) {
		for _, s := range slices.Backward(undo[mark:]) {
			e.current[s.variable] = s.value
		}
		undo = undo[:mark]
	})
	e.shadowed = undo
}

// shadowed is the value that a variable had before a definition.
type shadowed struct{ variable, value ID }

// definedBy gives the value that a definition gives its variable.
func (e *Editor) definedBy(v ID) ID {
	set := &e.Values[v]
	if set.Op != Set {
		return v
	}
	e.Values[set.Args[0]].offerName(set.Name)
	return set.Args[0]
}

// variable is what phi placement needs to know of one.
type variable struct {
	id ID
	// latest is its last definition in the list of all.
	latest int32
	// first and last are the ends, in preorder, of the blocks that mention it.
	first, last BlockID
	// upwardExposed says that some block uses it before assigning it. If none does it needs no phi.
	upwardExposed bool
}

// definition is a block that assigns a variable, and the definition before it. The list starts at 1.
type definition struct {
	block    BlockID
	previous int32
}

func (e *Editor) findVariables() ([]variable, []definition) {
	variables := append(e.variables[:0], variable{})
	definitions := append(e.definitions[:0], definition{})
	e.numbers = slice.Zeroed(e.numbers, len(e.Values))
	mention := func(id ID, b BlockID) (x *variable, assignedHere bool) {
		if e.numbers[id] == 0 {
			e.numbers[id] = ID(len(variables))
			variables = append(variables, variable{id: id, first: b})
		}
		x = &variables[e.numbers[id]]
		x.last = b
		return x, x.latest != 0 && definitions[x.latest].block == b
	}
	for _, b := range e.Preorder {
		for _, v := range e.Blocks[b].Code {
			for _, operand := range e.Operands(e.Refresh(v)) {
				if e.notes[operand].variable == operand {
					x, assignedHere := mention(operand, b)
					x.upwardExposed = x.upwardExposed || !assignedHere
				}
			}
			id := e.notes[v].variable
			if id == None {
				continue
			}
			x, assignedHere := mention(id, b)
			if !assignedHere {
				definitions = append(definitions, definition{b, x.latest})
				x.latest = int32(len(definitions) - 1)
			}
		}
	}
	e.variables, e.definitions = variables, definitions
	return variables, definitions
}

// placePhis puts phis on the iterated dominance frontier of each variable's definitions. It stays below the
// block that dominates all mentions, since the variable is dead there.
func (e *Editor) placePhis(variables []variable, definitions []definition) {
	e.findFrontiers()
	e.work = slice.Zeroed(e.work, len(e.Blocks))
	e.phis = emptied(e.phis, len(e.Blocks))
	frontiers, phis, placed := e.frontiers, e.phis, e.work // placed has the last variable to get a phi in each block
	var work []BlockID
	for _, x := range variables {
		if !x.upwardExposed || x.latest == 0 {
			continue
		}
		isSingleAssignment := definitions[x.latest].previous == 0 && e.Values[x.id].Op != Variable
		if isSingleAssignment {
			continue
		}
		scope := x.first
		for !e.Dominates(scope, x.last) {
			scope = e.Blocks[scope].Dom
		}
		for d := x.latest; d != 0; d = definitions[d].previous {
			work = append(work, definitions[d].block)
		}
		for len(work) > 0 {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			for _, join := range frontiers[b] {
				isInScope := join != scope && e.Dominates(scope, join)
				if isInScope && placed[join] != x.id {
					placed[join] = x.id
					phis[join] = append(phis[join], x.id)
					work = append(work, join)
				}
			}
		}
	}
	for b, variables := range phis {
		if len(variables) > 0 {
			e.addPhis(BlockID(b), variables)
		}
	}
}

func (e *Editor) addPhis(b BlockID, variables []ID) {
	block := &e.Blocks[b]
	oldPhis := len(e.Operands(e.ExitValue(block.Preds[0])))
	for _, pred := range block.Preds {
		jump := e.ExitValue(pred)
		old := e.List(e.Operands(jump)...)
		added := e.List(variables...)
		jump.Args = [2]ID{old[0], added[1]}
	}
	start := len(e.codes)
	span := e.Values[block.Code[0]].Span
	for i, variable := range variables {
		phi := e.New(Value{Op: Phi, Aux: int32(oldPhis + i), Name: e.Values[variable].Name, Span: span})
		e.notes[phi].variable = variable
		e.codes = append(e.codes, phi)
	}
	e.codes = append(e.codes, block.Code...)
	block.Code = slices.Clip(e.codes[start:])
}

// findFrontiers lists each block's dominance frontier: the joins where its dominance ends.
func (e *Editor) findFrontiers() {
	e.frontiers = emptied(e.frontiers, len(e.Blocks))
	frontiers := e.frontiers
	for b := range e.Blocks {
		for _, p := range e.Blocks[b].Preds {
			for ; p != e.Blocks[b].Dom; p = e.Blocks[p].Dom {
				known := frontiers[p]
				if len(known) > 0 && known[len(known)-1] == BlockID(b) {
					break
				}
				frontiers[p] = append(frontiers[p], BlockID(b))
			}
		}
	}
}

// emptied gives n empty lists, which keep what room they had.
func emptied[T any](lists [][]T, n int) [][]T {
	lists = slices.Grow(lists[:0], n)[:n]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}
