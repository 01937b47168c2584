package machine

import (
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
)

// checkLiveness wants the live sets to be a safe solution: all that is live into a block is live out of those
// before it, and a block's code leads from its one set to the other. In graph, whatever an instruction
// writes must also interfere with all of its class that is live after it, but for the source of a copy.
//
// It walks the code itself, and not by the solver or the spec that made the sets, so that their mistakes show.
func (v *verifier) checkLiveness() *violation {
	f := v.f
	if len(f.Live.In) != len(f.Blocks) || len(f.Live.Out) != len(f.Blocks) {
		return v.violation("each block needs its two live sets")
	}
	inMemory, found := v.checkNodes()
	for b := 0; b < len(f.Blocks) && found == nil; b++ {
		v.here.block, v.here.instr = b, none
		for _, next := range v.AppendSuccessors(nil, f, b) {
			lost := f.Live.In[next].AppendMissing(nil, f.Live.Out[b])
			if len(lost) > 0 {
				return v.violation("%s is live into %s, so it must be live out of this block", v.name(FirstVirtual+lost[0]), f.Blocks[next].Label)
			}
		}
		found = v.checkLiveBlock(b, inMemory)
	}
	return found
}

// checkNodes gives the registers that are in memory, which can have no edges.
func (v *verifier) checkNodes() (inMemory dataflow.Set, found *violation) {
	if v.Dialect != Graphed {
		return inMemory, nil
	}
	if v.f.Graph == nil || len(v.f.Graph.Forbidden) != int(FirstVirtual)+len(v.f.Temps) {
		return inMemory, v.violation("the graph needs a node for each virtual register")
	}
	for number := range int32(len(v.f.Temps)) {
		r := FirstVirtual + number
		if v.f.Graph.IsInMemory(r) {
			inMemory = inMemory.With(number)
			if len(v.f.Graph.Neighbours(r)) > 0 {
				return inMemory, v.violation("%s is in memory, and cannot interfere", v.name(r))
			}
		}
	}
	return inMemory, nil
}

func (v *verifier) checkLiveBlock(b int, inMemory dataflow.Set) *violation {
	live := v.f.Live.Out[b]
	fixed := target.RegSet(0)
	// update adds or removes the virtual registers among some operands, and gives the target's own.
	update := func(in *Instr, operands []int, change func(dataflow.Set, int32) dataflow.Set) (own target.RegSet) {
		for _, i := range operands {
			own |= 1 << in.Args[i]
			if in.Args[i] >= FirstVirtual {
				live = change(live, in.Args[i]-FirstVirtual)
			}
		}
		return own
	}
	var others []int32
	for i := len(v.f.Blocks[b].Code) - 1; i >= 0; i-- {
		in := &v.f.Blocks[b].Code[i]
		desc := v.Target.Instructions[in.Op]
		reads, writes := v.Implicit(in)
		writes |= update(in, desc.Writes, dataflow.Set.With)
		if v.Dialect == Graphed {
			v.here.instr = i
			others = live.AppendMissing(others[:0], inMemory)
			found := v.checkEdges(in, others, fixed&v.Target.General, writes&v.Target.General)
			if found != nil {
				return found
			}
		}
		update(in, desc.Writes, dataflow.Set.Without)
		reads |= update(in, desc.Reads, dataflow.Set.With)
		fixed = fixed&^writes | reads
	}
	v.here.instr = none
	lost := live.AppendMissing(nil, v.f.Live.In[b])
	if len(lost) > 0 {
		return v.violation("%s must be live into this block: its value is read here or later", v.name(FirstVirtual+lost[0]))
	}
	extra := v.f.Live.In[b].AppendMissing(nil, live)
	if len(extra) > 0 {
		return v.violation("%s cannot be live into this block: nothing wants the value that it comes with", v.name(FirstVirtual+extra[0]))
	}
	return nil
}

// checkEdges is given the virtual and the fixed registers that are live after an instruction, and the fixed ones that it writes.
func (v *verifier) checkEdges(in *Instr, live []int32, liveFixed, writtenFixed target.RegSet) *violation {
	g, source := v.f.Graph, target.NoRegister
	if in.Op == target.Copy {
		source = in.Args[1]
	}
	missing := func(written, other Reg) *violation {
		return v.violation("%s is written while %s is live, but they do not interfere", v.name(written), v.name(other))
	}
	for _, number := range live {
		other := FirstVirtual + number
		lost := writtenFixed & v.membersOf(other) &^ g.Forbidden[other]
		if lost != 0 && other != source {
			return missing(lost.First(), other)
		}
	}
	for _, i := range v.Target.Instructions[in.Op].Writes {
		written := in.Args[i]
		if written < FirstVirtual || g.IsInMemory(written) {
			continue
		}
		lost := liveFixed & v.membersOf(written) &^ g.Forbidden[written] &^ (1 << uint32(source))
		if lost != 0 {
			return missing(written, lost.First())
		}
		for _, number := range live {
			other := FirstVirtual + number
			if other != written && other != source && !g.Interfere(written, other) && v.ClassOf(v.f, written) == v.ClassOf(v.f, other) {
				return missing(written, other)
			}
		}
	}
	return nil
}
