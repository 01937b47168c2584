package main

import (
	"fmt"
	"slices"

	"github.com/nano/nano"
	"github.com/nano/nano/ir/dialects/machine"
)

// prepareLinearScan makes a pass from graph to allocated: linear scan, after Poletto and Sarkar (1999).
//
//	addu %c, %a, %b
//	RELOAD $t4, [0]; addu $t4<c>, $t4<a>, $s0<b>
//
// A spilled register still needs one of the target's at each instruction that names it. So after a scan that
// spills, the intervals are made again, with a short one for each such instruction, and scanned again.
func prepareLinearScan(s *nano.Setup) (*nano.Step, error) {
	var spec struct {
		Reserved []string `spec:"reserved"` // the registers that it must leave alone
	}
	err := s.Spec(&spec)
	return machine.EachFunction(func(_ *nano.Context, f *machine.Function) error {
		a := allocator{function: f, reserved: spec.Reserved, slots: map[machine.Register]int{}}
		for {
			spills := len(a.slots)
			a.findIntervals()
			if err := a.scan(); err != nil {
				return err
			}
			if len(a.slots) == spills {
				a.rewrite()
				return nil
			}
		}
	}), err
}

type allocator struct {
	function  *machine.Function
	reserved  []string
	slots     map[machine.Register]int // of the spilled registers
	intervals []*interval
	byKey     map[key]*interval
}

// scan meets the intervals in order of their starts, and gives each a register that no active one has.
func (a *allocator) scan() error {
	slices.SortStableFunc(a.intervals, func(x, y *interval) int { return x.start - y.start })
	var active []*interval
	for _, current := range a.intervals {
		active = slices.DeleteFunc(active, func(old *interval) bool { return old.end < current.start })
		allowed := slices.DeleteFunc(a.function.Allocatable(current.virtual), func(r machine.Register) bool {
			return slices.Contains(current.forbidden, r) || slices.Contains(a.reserved, r.String())
		})
		free := slices.DeleteFunc(slices.Clone(allowed), func(r machine.Register) bool {
			return slices.ContainsFunc(active, func(old *interval) bool { return old.place == r })
		})
		if len(free) > 0 {
			current.place = a.choose(current, free)
			active = append(active, current)
			continue
		}
		victim := chooseVictim(current, active, allowed)
		if victim == nil {
			return fmt.Errorf("%s needs more registers", a.function.Name())
		}
		a.slots[victim.virtual] = len(a.slots)
		if victim != current {
			current.place = victim.place
			active[slices.Index(active, victim)] = current
		}
	}
	return nil
}

// choose prefers the place of a register that this one is copied from or to, so that the copy costs nothing.
func (a *allocator) choose(current *interval, free []machine.Register) machine.Register {
	for _, partner := range current.partners {
		other := a.byKey[key{partner, everywhere}]
		if other != nil {
			partner = other.place
		}
		if slices.Contains(free, partner) {
			return partner
		}
	}
	return free[0]
}

// chooseVictim gives the interval that ends last, of the current one and those whose register it could take.
func chooseVictim(current *interval, active []*interval, allowed []machine.Register) (victim *interval) {
	if !current.isSpilled {
		victim = current
	}
	for _, old := range active {
		canYield := !old.isSpilled && slices.Contains(allowed, old.place)
		if canYield && (victim == nil || old.end > victim.end) {
			victim = old
		}
	}
	return victim
}

// rewrite puts the registers into the code, with reloads before an instruction and spills after it.
func (a *allocator) rewrite() {
	position := 0
	for _, block := range a.function.Blocks() {
		var code []machine.Instruction
		for _, in := range block.Code() {
			var spills []machine.Instruction
			for _, r := range virtuals(in) {
				place := a.byKey[a.keyOf(r, position)].place
				slot, isSpilled := a.slots[r]
				if isSpilled && slices.Contains(in.Reads(), r) {
					code = append(code, machine.Reload(place, slot))
				}
				if isSpilled && slices.Contains(in.Writes(), r) {
					spills = append(spills, machine.Spill(slot, place))
				}
				in = in.Assign(r, place)
			}
			code = append(append(code, in), spills...)
			position += 2
		}
		block.SetCode(code)
	}
}
