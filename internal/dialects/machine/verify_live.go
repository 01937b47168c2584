package machine

import (
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
)

// checkLiveness wants the live sets to be a safe solution: all that is live into a block is live out of those
// before it, and a block's code leads from its one set to the other. In graph, whatever an instruction
// writes must also interfere with all that is live after it, but for the source of a copy.
func (v *verifier) checkLiveness() *flaw {
	f := v.f
	if len(f.Live.In) != len(f.Blocks) || len(f.Live.Out) != len(f.Blocks) {
		return v.flaw("each block needs its two live sets")
	}
	inMemory, found := v.checkNodes()
	for b := 0; b < len(f.Blocks) && found == nil; b++ {
		v.here.block, v.here.instr = b, none
		for _, next := range v.AppendSuccessors(nil, f, b) {
			if lost := f.Live.In[next].AppendMissing(nil, f.Live.Out[b]); len(lost) > 0 {
				return v.flaw("%s is live into %s, so it must be live out of this block", v.name(FirstVirtual+lost[0]), f.Blocks[next].Label)
			}
		}
		found = v.checkLiveBlock(b, inMemory)
	}
	return found
}

// checkNodes gives the registers that are in memory, which can have no edges.
func (v *verifier) checkNodes() (inMemory dataflow.Set, found *flaw) {
	if v.Stage != Graphed {
		return inMemory, nil
	}
	if v.f.Graph == nil || len(v.f.Graph.Forbidden) != int(FirstVirtual)+len(v.f.Temps) {
		return inMemory, v.flaw("the graph needs a node for each virtual register")
	}
	for number := range int32(len(v.f.Temps)) {
		if r := FirstVirtual + number; v.f.Graph.IsInMemory(r) {
			if inMemory = inMemory.With(number); len(v.f.Graph.Neighbours(r)) > 0 {
				return inMemory, v.flaw("%s is in memory, and cannot interfere", v.name(r))
			}
		}
	}
	return inMemory, nil
}

func (v *verifier) checkLiveBlock(b int, inMemory dataflow.Set) *flaw {
	live, fixed := v.f.Live.Out[b], target.RegSet(0)
	set := func(in *Instr, operands []int, change func(dataflow.Set, int32) dataflow.Set) (own target.RegSet) {
		for _, i := range operands {
			if own |= 1 << in.Args[i]; in.Args[i] >= FirstVirtual {
				live = change(live, in.Args[i]-FirstVirtual)
			}
		}
		return own
	}
	var others []int32
	for i := len(v.f.Blocks[b].Code) - 1; i >= 0; i-- {
		in := &v.f.Blocks[b].Code[i]
		kind := v.Target.Instructions[in.Op]
		reads, writes := v.Implicit(in)
		if writes |= set(in, kind.Writes, dataflow.Set.With); v.Stage == Graphed {
			v.here.instr, others = i, live.AppendMissing(others[:0], inMemory)
			if found := v.checkEdges(in, others, fixed&v.Target.General, writes&v.Target.General); found != nil {
				return found
			}
		}
		set(in, kind.Writes, dataflow.Set.Without)
		fixed = fixed&^writes | reads | set(in, kind.Reads, dataflow.Set.With)
	}
	v.here.instr = none
	if lost := live.AppendMissing(nil, v.f.Live.In[b]); len(lost) > 0 {
		return v.flaw("%s must be live into this block: its value is read here or later", v.name(FirstVirtual+lost[0]))
	}
	if extra := v.f.Live.In[b].AppendMissing(nil, live); len(extra) > 0 {
		return v.flaw("%s cannot be live into this block: nothing wants the value that it comes with", v.name(FirstVirtual+extra[0]))
	}
	return nil
}

// checkEdges is given the virtual and the fixed registers that are live after an instruction, and the fixed ones that it writes.
func (v *verifier) checkEdges(in *Instr, live []int32, liveFixed, writtenFixed target.RegSet) *flaw {
	g, source := v.f.Graph, target.NoRegister
	if in.Op == target.Copy {
		source = in.Args[1]
	}
	missing := func(written, other Reg) *flaw {
		return v.flaw("%s is written while %s is live, but they do not interfere", v.name(written), v.name(other))
	}
	for _, number := range live {
		other := FirstVirtual + number
		if lost := writtenFixed &^ g.Forbidden[other]; lost != 0 && other != source {
			return missing(lost.First(), other)
		}
	}
	for _, i := range v.Target.Instructions[in.Op].Writes {
		written := in.Args[i]
		if written < FirstVirtual || g.IsInMemory(written) {
			continue
		}
		if lost := liveFixed &^ g.Forbidden[written] &^ (1 << uint32(source)); lost != 0 {
			return missing(written, lost.First())
		}
		for _, number := range live {
			if other := FirstVirtual + number; other != written && other != source && !g.Interfere(written, other) {
				return missing(written, other)
			}
		}
	}
	return nil
}
