package delayslots

import (
	"errors"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// window is how far from a slot an instruction is looked for. It keeps the pass linear.
const window = 12

// prepareFill makes the pass fill-delay-slots, from framed to framed. A machine with delay slots
// runs the instruction after a branch, a call or a return before control moves, and this pass
// finds it something better to run there than the target's sequence delay.
//
//	addu $v0, $v0, $t0; addiu $t0, $t0, 1; bne $t0, $a0, loop
//	addiu $t0, $t0, 1; bne $t0, $a0, loop.2; addu $v0, $v0, $t0    (and loop.2 is just past the first addu)
//
// It knows an instruction only by its declared meaning. An instruction from before the branch is
// best, since it is of use whichever way control goes. Failing that it takes one from where control
// is likely to go, if running it on the other path does no harm. It has no profile: a branch
// backward is taken to close a loop, one to the next of a chain of cases to be taken,
// and traces has put the likelier of other paths straight on.
func prepareFill(s *pass.Setup) (pass.Step, error) {
	t, err := target.Of(s.Settings)
	if err != nil {
		return nil, err
	}
	if t.Sequences[target.Delay] == nil {
		return nil, s.Entry().Errorf("pass %s needs a target with delay slots: one that has the sequence delay", s.Name)
	}
	return pass.Unary(func(c *pass.Context, p *machine.Program) (*machine.Program, error) {
		if p.Delayed {
			return nil, errors.New("the delay slots are filled already")
		}
		kinds := classify(p.Target)
		delay := &p.Target.Sequences[target.Delay][0][0]
		nop := machine.Instr{Op: delay.Op}
		nop.Args, _ = new(target.Values).Fill(delay)
		filled, err := machine.Transform(c, p, machine.Framed, func(fl *filler, f *machine.Function) error {
			fl.Program = p
			fl.kinds = kinds
			fl.nop = nop
			fl.fill(f)
			return nil
		})
		filled.Delayed = true
		return filled, err
	}), nil
}

// filler is one worker's state.
type filler struct {
	*machine.Program
	kinds []kind
	nop   machine.Instr

	function *machine.Function
	code     []machine.Instr // a copy of the function's, which the runs share out
	runs     []run
	firstRun []int32 // by block
	machine.Writer
}

func (fl *filler) fill(f *machine.Function) {
	fl.cut(f)
	fl.findLiveness()
	for r := range fl.runs {
		fl.fromBefore(&fl.runs[r])
	}
	// Loops go first, since the first to copy from a run decides what the others can.
	for r := range fl.runs {
		to := fl.runs[r].to
		if to != nowhere && int(to) <= r {
			fl.fromDestination(r)
			fl.annul(r)
		}
	}
	for r := range fl.runs {
		if fl.goesToNextCase(r) {
			fl.fromDestination(r)
		}
		fl.fromNext(r)
		fl.fromDestination(r)
	}
	for r := range fl.runs {
		fl.annul(r)
	}
	f.Blocks = fl.join()
}

// goesToNextCase is true of a branch whose destination only loads another constant, and tests the same register in the same way.
// In such a chain of cases most branches are taken.
func (fl *filler) goesToNextCase(index int) bool {
	r := &fl.runs[index]
	if fl.flowOf(r) != target.Branches || int(r.to) <= index {
		return false
	}
	next := &fl.runs[r.to]
	if next.exit == nil || next.exit.Op != r.exit.Op || len(next.body) != 1 {
		return false
	}
	load := fl.effectsOf(&next.body[0])
	tested := fl.operandsOf(next.exit).reads &^ load.writes
	loadsConstant := load.reads&fl.Target.General == 0 && !load.loads
	return loadsConstant && tested&^fl.operandsOf(r.exit).reads == 0
}

// fromBefore moves an instruction of the run down past its exit.
func (fl *filler) fromBefore(r *run) {
	if !r.empty {
		return
	}
	exit := fl.operandsOf(r.exit)
	for i := len(r.body) - 1; i >= max(0, len(r.body)-window); i-- {
		in, ok := fl.moved(r.body[i], r.body[i+1:], down)
		if ok && fl.effectsOf(&in).commutes(exit) {
			r.body = append(r.body[:i], r.body[i+1:]...)
			r.slot, r.empty = in, false
			return
		}
	}
}

// fromNext moves an instruction up from the run that follows, if there is no other way into that.
func (fl *filler) fromNext(index int) {
	r := &fl.runs[index]
	if !r.empty || !fl.fallsThrough(index) || fl.runs[index+1].predecessors > 1 {
		return
	}
	// After a call, what the callee neither sees nor changes may as well be done before it.
	harmless := func(e effects) bool { return e.commutes(fl.effectsOfExit(r)) }
	if fl.flowOf(r) == target.Branches {
		harmless = func(e effects) bool { return e.isSafeToSpeculate(fl.liveAt(r.to)) }
	}
	if in, ok := fl.takeFirst(&fl.runs[index+1], harmless); ok {
		r.slot, r.empty = in, false
	}
}

// fromDestination takes the first instruction of the run that the exit goes to. If there
// are other ways into that run the instruction stays there too, and the exit goes past it.
func (fl *filler) fromDestination(index int) {
	r := &fl.runs[index]
	if !r.empty || r.to == nowhere {
		return
	}
	fl.takeHead(r, func(e effects) bool { return !fl.fallsThrough(index) || e.isSafeToSpeculate(fl.runs[index+1].live) })
}

// annul fills a slot from the destination whatever that does, if the branch has a twin that skips the slot when not taken.
func (fl *filler) annul(index int) {
	r := &fl.runs[index]
	if !r.empty || r.to == nowhere || fl.kinds[r.exit.Op].Likely == target.NoBranch {
		return
	}
	fl.takeHead(r, func(effects) bool { return true })
	if !r.empty {
		r.exit.Op = fl.kinds[r.exit.Op].Likely
	}
}

func (fl *filler) takeHead(r *run, harmless func(effects) bool) {
	to := &fl.runs[r.to]
	if !to.hasHead {
		in, ok := fl.takeFirst(to, harmless)
		if ok && to.predecessors == 1 {
			r.slot, r.empty = in, false
			return
		}
		to.head, to.hasHead = in, ok
	}
	if to.hasHead && harmless(fl.effectsOf(&to.head)) {
		r.slot = to.head
		r.empty = false
		r.skipsHead = true
	}
}

// takeFirst removes an instruction that could stand first in a run, and that suits the caller.
func (fl *filler) takeFirst(r *run, suits func(effects) bool) (machine.Instr, bool) {
	for i := range min(len(r.body), window) {
		in, ok := fl.moved(r.body[i], r.body[:i], up)
		if ok && suits(fl.effectsOf(&in)) {
			copy(r.body[1:], r.body[:i])
			r.body = r.body[1:]
			return in, true
		}
	}
	return machine.Instr{}, false
}
