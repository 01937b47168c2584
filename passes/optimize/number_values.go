package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// numberValues, from ssa to ssa, is global value numbering (GVN): an operator, a load or a check
// goes if an equal one dominates it, and a load takes the value that a store left.
//
//	(store p/x (temp p.1) (temp a.2)) (move t.3 (load p/x (temp p.1))) (move t.4 (sub (temp t.3) (temp a.2)))
//	(store p/x (temp p.1) (temp a.2))
//
// It simplifies as it goes, since each of the two makes work for the other.
func numberValues(c *pass.Context, rules *algebra, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	texts := findTexts(p)
	return eachRewriter(c, rules, p, func(r *rewriter) edit {
		n := &numbering{rewriter: r, memory: memory{Editor: r.Editor, effects: x}, texts: texts}
		r.findEqual = n.number
		return n.run
	})
}

type numbering struct {
	*rewriter
	memory memory
	texts  texts
}

// run keeps in the table the latest value for each computation. It need not forget any: in a walk
// of the dominator tree, one that does not dominate the block at hand will dominate no later one.
func (n *numbering) run() {
	n.Table.Reset(n.Size() * 2 / 3)
	n.memory.start()
	n.Walk(func(b ssa.BlockID) int {
		mark := n.memory.enter(b)
		for _, v := range n.Blocks[b].Code {
			n.simplify(v)
			n.visit(v)
		}
		return mark
	}, n.memory.undo)
}

func (n *numbering) visit(v ssa.ID) {
	value := &n.Values[v]
	switch {
	case value.Op.IsPure() || value.Op == ssa.Check:
		n.reuse(v, n.number(v))
	case isWholeAccess(value) && value.Aux == n.memory.bytes:
		// Only single bytes are constant there: a word that was copied whole may have its spare bytes filled in later.
	case value.Op.IsLoad():
		n.load(v)
	case value.Op.IsStore() && n.memory.isConstant(value.Aux):
		*n.Table.At(constantKey(value)) = v
	case value.Op.IsStore():
		same := n.memory.find(v)
		changesNothing := same != ssa.None && accessedValue(n.Editor, same) == value.Args[1]
		if changesNothing {
			n.Remove(v)
		} else {
			n.memory.record(v)
		}
	case value.Op == ssa.Call:
		n.memory.call(value)
	}
}

func (n *numbering) reuse(v, earlier ssa.ID) {
	if earlier != v {
		n.Replace(v, earlier)
	}
}

// number gives the first of the operators or checks that are equal to v and dominate it.
func (n *numbering) number(v ssa.ID) ssa.ID {
	value := &n.Values[v]
	key := ssa.Key{Op: value.Op, Args: value.Args, Aux: int32(value.Test)}
	commutes := value.Op.IsCommutative()
	if value.Op.IsApply() {
		key = value.Key()
		commutes = n.Operators.Get(value.Form()).Commutative
	}
	if commutes && key.Args[0] > key.Args[1] {
		key.Args = [2]ssa.ID{key.Args[1], key.Args[0]}
	}
	return n.lookUp(key, v)
}

// lookUp gives the value that has a key and dominates v. If there is none, v gets the key.
func (n *numbering) lookUp(key ssa.Key, v ssa.ID) ssa.ID {
	latest := n.Table.At(key)
	if *latest == ssa.None || !n.Dominates(n.Values[*latest].Block, n.Values[v].Block) {
		*latest = v
	}
	return *latest
}

func (n *numbering) load(v ssa.ID) {
	if n.memory.isConstant(n.Values[v].Aux) {
		n.loadConstant(v)
		return
	}
	same := n.memory.find(v)
	if same == ssa.None {
		n.memory.record(v)
		return
	}
	n.reuseAccess(v, same)
}

// loadConstant numbers a load from a region that does not change.
func (n *numbering) loadConstant(v ssa.ID) {
	load := &n.Values[v]
	if k, ok := n.texts.read(&n.Func, load); ok {
		n.reuse(v, n.Int(k))
		return
	}
	length := n.memory.lengthOfResult(&n.Func, &n.Values[load.Args[0]])
	if length != ssa.None && load.Aux == n.memory.length {
		n.reuse(v, length)
		return
	}
	same := n.lookUp(constantKey(load), v)
	n.reuseAccess(v, same)
}

// reuseAccess replaces a load with what an earlier access to the same place loaded or stored.
func (n *numbering) reuseAccess(load, earlier ssa.ID) {
	value := accessedValue(n.Editor, earlier)
	if n.Values[earlier].Op == ssa.StoreByte {
		value = n.emit(newTerm(ssa.And, value, n.Int(0xff)), 0)
	}
	n.reuse(load, value)
}

// constantKey is the same for the loads and the stores of one place.
func constantKey(access *ssa.Value) ssa.Key {
	return ssa.Key{Op: loadOf(access.Op), Args: [2]ssa.ID{access.Args[0]}, Aux: access.Aux}
}

// loadOf gives the load of the same width as an access.
func loadOf(access ssa.Op) ssa.Op {
	if access == ssa.LoadByte || access == ssa.StoreByte {
		return ssa.LoadByte
	}
	return ssa.LoadOf(access.Kind())
}

// accessedValue gives what a store writes, or else the value itself.
func accessedValue(e *ssa.Editor, v ssa.ID) ssa.ID {
	value := &e.Values[v]
	if value.Op.IsStore() {
		return value.Args[1]
	}
	return v
}
