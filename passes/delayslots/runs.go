package delayslots

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// run is a stretch of a block, up to and with the next instruction that leaves the straight line.
// A check that has no slot, such as a trap, does not end one.
type run struct {
	// head is an instruction that has been taken off the front of the body, so that jumps can go past it.
	head machine.Instr
	body []machine.Instr
	exit *machine.Instr // nil where the block just ends
	slot machine.Instr

	// live holds at its start. Filling a slot makes that wrong only for a run that no other slot will ask about.
	live         target.RegSet
	to           int32 // the run that its exit goes to, or nowhere
	predecessors int32
	block        int32 // the index of the block that it starts, once they are joined again

	hasHead, skipsHead bool
	empty              bool // it has a slot, with nothing in it yet
}

// nowhere is the destination of an exit that goes to no block.
const nowhere = machine.NoBlock

// cut splits a function into runs, and links them.
func (fl *filler) cut(f *machine.Function) {
	fl.function = f
	fl.code = slices.Grow(fl.code[:0], f.Size())
	fl.runs = slices.Grow(fl.runs[:0], 2*len(f.Blocks))
	fl.firstRun = fl.firstRun[:0]
	for _, block := range f.Blocks {
		fl.firstRun = append(fl.firstRun, int32(len(fl.runs)))
		fl.code = append(fl.code, block.Code...)
		fl.cutBlock(fl.code[len(fl.code)-len(block.Code):])
	}
	fl.runs[0].predecessors++
	for i := range fl.runs {
		r := &fl.runs[i]
		r.to = fl.blockAfter(r.exit)
		if r.to != nowhere {
			r.to = fl.firstRun[r.to]
			fl.runs[r.to].predecessors++
		}
		if fl.fallsThrough(i) {
			fl.runs[i+1].predecessors++
		}
	}
}

func (fl *filler) cutBlock(code []machine.Instr) {
	start := 0
	for i := range code {
		k := &fl.kinds[code[i].Op]
		isTrap := k.Flow == target.Branches && !k.Delayed && fl.blockAfter(&code[i]) == nowhere
		if k.Flow != target.Continues && !isTrap {
			fl.runs = append(fl.runs, run{body: code[start:i], exit: &code[i], slot: fl.nop, empty: k.Delayed})
			start = i + 1
		}
	}
	if start < len(code) || start == 0 {
		fl.runs = append(fl.runs, run{body: code[start:]})
	}
}

// blockAfter gives the block that an instruction goes to, or nowhere.
func (fl *filler) blockAfter(in *machine.Instr) int32 {
	if in == nil {
		return nowhere
	}
	to, _ := fl.TargetBlock(in)
	return to
}

func (fl *filler) flowOf(r *run) target.Flow {
	if r.exit == nil {
		return target.Continues
	}
	return fl.kinds[r.exit.Op].Flow
}

func (fl *filler) fallsThrough(index int) bool {
	return index+1 < len(fl.runs) && fl.flowOf(&fl.runs[index]).FallsThrough()
}

// liveAt gives what is live where an exit goes. A fault needs only a stack.
func (fl *filler) liveAt(to int32) target.RegSet {
	if to == nowhere {
		return target.SetOf(fl.Target.Stack)
	}
	return fl.runs[to].live
}

// findLiveness sweeps backward until nothing changes. The pass liveness cannot serve: its facts are virtual registers, by block.
// These are the target's own, by run, and so a set is one word.
func (fl *filler) findLiveness() {
	for changed := true; changed; {
		changed = false
		for i := len(fl.runs) - 1; i >= 0; i-- {
			r := &fl.runs[i]
			live := fl.liveAt(r.to)
			if fl.fallsThrough(i) {
				live |= fl.runs[i+1].live
			}
			live = fl.effectsOfExit(r).liveBefore(live)
			for k := len(r.body) - 1; k >= 0; k-- {
				live = fl.operandsOf(&r.body[k]).liveBefore(live)
			}
			if live != r.live {
				r.live = live
				changed = true
			}

		}
	}
}

func (e effects) liveBefore(after target.RegSet) target.RegSet { return after&^e.writes | e.reads }

// join makes blocks of the runs again. A head becomes a block of its own.
func (fl *filler) join() []machine.Block {
	blocks, lastLabel := int32(0), int32(0)
	for b, block := range fl.function.Blocks {
		r := &fl.runs[fl.firstRun[b]]
		lastLabel = max(lastLabel, block.Label.ID)
		r.block = blocks
		blocks++
		if r.hasHead {
			blocks++
		}
	}
	fl.Reserve(int(blocks), len(fl.code)+len(fl.runs))
	b := 0
	for i := range fl.runs {
		r := &fl.runs[i]
		if b < len(fl.firstRun) && fl.firstRun[b] == int32(i) {
			label := fl.function.Blocks[b].Label
			fl.Begin(label)
			if r.hasHead {
				lastLabel++
				fl.Add(r.head)
				fl.Begin(ir.Name{Symbol: label.Symbol, ID: lastLabel})
			}
			b++
		}
		fl.write(r)
	}
	return fl.Blocks()
}

func (fl *filler) write(r *run) {
	fl.Code = append(fl.Code, r.body...)
	if r.exit == nil {
		return
	}
	k := &fl.kinds[r.exit.Op]
	if r.to != nowhere {
		r.exit.Args[k.Destination] = fl.runs[r.to].block
		if r.skipsHead {
			r.exit.Args[k.Destination]++
		}
	}
	fl.Add(*r.exit)
	if k.Delayed {
		fl.Add(r.slot)
	}
}
