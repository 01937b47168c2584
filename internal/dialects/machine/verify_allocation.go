package machine

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
)

// An allocation is right if each operand that is read finds, in its register, the value that
// its variable has at that point. A variable is a virtual register, or one of the target's that the code
// named itself, such as an argument's. The check assumes nothing about how the allocation was made.
//
// It works backward, as Rideau and Leroy's validator does (2010), with a set of needs: "this place
// must hold that variable's value". A read adds a need, and what comes before must meet it:
//
//   - an instruction that sets variable x in place p meets the need for x in p. It is wrong
//     if p is needed for another variable, or if x is needed elsewhere, where only an old value can be;
//   - a call sets, in this sense, each register that it clobbers;
//   - a spill or a reload hands the needs of one place on to the other;
//   - a copy does that too, and from there back a need for its target is a need for its source;
//   - where paths part, the needs of both count, round loops until nothing is added.
//
// A need for a virtual register that reaches the entry is for a variable that has no value, and any will do.

// need is for a variable's value in a place: one of the target's registers, or from firstSlot up a spill slot.
type need struct{ place, variable int32 }

const firstSlot = target.MaxRegisters

// needs keeps those in slots by number in a shared set, since a huge function has thousands of them in every block.
type needs struct {
	inRegisters []need
	inSlots     dataflow.Set
}

type allocationChecker struct {
	*verifier
	needs
	// The needs in slots that have ever been seen, and their numbers by place and by variable.
	numbered            []need
	byPlace, byVariable map[int32][]int32
}

func (v *verifier) checkAllocation() *violation {
	c := &allocationChecker{verifier: v, byPlace: map[int32][]int32{}, byVariable: map[int32][]int32{}}
	before := make([]needs, len(v.f.Blocks))
	for changed := true; changed; {
		changed = false
		for b := len(before) - 1; b >= 0; b-- {
			c.needs = needs{}
			for _, next := range v.AppendSuccessors(nil, v.f, b) {
				c.inSlots = c.inSlots.Union(before[next].inSlots)
				c.add(before[next].inRegisters...)
			}
			for i := len(v.f.Blocks[b].Code) - 1; i >= 0; i-- {
				v.here.block, v.here.instr = b, i
				found := c.stepBack(&v.f.Blocks[b].Code[i])
				if found != nil {
					return found
				}
			}
			if len(c.inRegisters) > len(before[b].inRegisters) || !c.inSlots.Equal(before[b].inSlots) {
				before[b], changed = c.needs, true
			}
		}
	}
	return c.checkEntry()
}

// checkEntry wants the target's registers to be needed only where they are.
func (c *allocationChecker) checkEntry() *violation {
	c.here.instr = none
	for r := range c.Target.General.All() {
		c.take(r, r)
		lost := c.takeVariable(r)
		if len(lost) > 0 {
			return c.violation("%s is read from %s, where nothing has put it", c.name(r), c.placeName(lost[0].place))
		}
	}
	return nil
}

func (c *allocationChecker) stepBack(in *Instr) *violation {
	desc := c.Target.Instructions[in.Op]
	found := c.checkPlaces(in, desc)
	if found != nil {
		return found
	}
	switch in.Op {
	case target.Spill:
		c.transfer(firstSlot+in.Args[0], int32(in.At[1]))
	case target.Reload:
		c.transfer(int32(in.At[0]), firstSlot+in.Args[1])
	case target.Copy:
		c.transfer(int32(in.At[0]), int32(in.At[1]))
		for _, n := range c.takeVariable(in.Args[0]) {
			c.add(need{n.place, in.Args[1]})
		}
	default:
		return c.stepBackOver(in, desc)
	}
	return nil
}

func (c *allocationChecker) stepBackOver(in *Instr, desc *target.Instruction) *violation {
	reads, writes := c.Implicit(in)
	for r := range (writes & c.Target.General).All() {
		found := c.set(r, r)
		if found != nil {
			return found
		}
	}
	for _, i := range desc.Writes {
		found := c.set(int32(in.At[i]), in.Args[i])
		if found != nil {
			return found
		}
	}
	for r := range reads.All() {
		c.add(need{r, r})
	}
	for _, i := range desc.Reads {
		c.add(need{int32(in.At[i]), in.Args[i]})
	}
	return nil
}

// checkPlaces wants each virtual register in a register that is the allocator's to give, and the others in themselves.
func (c *allocationChecker) checkPlaces(in *Instr, desc *target.Instruction) *violation {
	for i, operand := range desc.Operands {
		r, place := in.Args[i], Reg(in.At[i])
		switch {
		case operand.Kind != target.Register:
		case r < FirstVirtual && place != r:
			return c.violation("%s cannot be put in another register", c.name(r))
		case (r >= FirstVirtual || in.Op == target.Reload) && !c.Target.Allocatable.Has(place):
			return c.violation("the allocator may not use %s", c.placeName(place))
		}
	}
	return nil
}

func (c *allocationChecker) set(place, variable int32) *violation {
	c.take(place, variable)
	lost := c.takePlace(place)
	if len(lost) > 0 {
		return c.violation("this overwrites %s, from which the value of %s is read later", c.placeName(place), c.name(lost[0].variable))
	}
	stale := c.takeVariable(variable)
	if len(stale) > 0 {
		return c.violation("this sets %s in %s, but it is read later from %s, which does not get the value",
			c.name(variable), c.placeName(place), c.placeName(stale[0].place))
	}
	return nil
}

// transfer steps back over a transfer of one place's contents to another.
func (c *allocationChecker) transfer(to, from int32) {
	for _, n := range c.takePlace(to) {
		c.add(need{from, n.variable})
	}
}

func (c *allocationChecker) placeName(place int32) string {
	if place >= firstSlot {
		return fmt.Sprintf("slot %d", place-firstSlot)
	}
	return c.name(place)
}

func (c *allocationChecker) add(some ...need) {
	for _, n := range some {
		switch {
		case n.place == n.variable && n.place < firstSlot && !c.Target.General.Has(n.place): // a reserved register is always itself
		case n.place >= firstSlot:
			c.inSlots = c.inSlots.With(c.number(n))
		case !slices.Contains(c.inRegisters, n):
			c.inRegisters = append(c.inRegisters, n)
		}
	}
}

func (c *allocationChecker) number(n need) int32 {
	for _, number := range c.byVariable[n.variable] {
		if c.numbered[number] == n {
			return number
		}
	}
	number := int32(len(c.numbered))
	c.numbered = append(c.numbered, n)
	c.byPlace[n.place] = append(c.byPlace[n.place], number)
	c.byVariable[n.variable] = append(c.byVariable[n.variable], number)
	return number
}

func (c *allocationChecker) take(place, variable int32) {
	c.takeAll(nil, func(n need) bool { return n == need{place, variable} })
}

func (c *allocationChecker) takePlace(place int32) []need {
	return c.takeAll(c.byPlace[place], func(n need) bool { return n.place == place })
}

func (c *allocationChecker) takeVariable(variable int32) []need {
	return c.takeAll(c.byVariable[variable], func(n need) bool { return n.variable == variable })
}

// takeAll removes and gives the needs in slots that have some numbers, and those in registers that are wanted.
func (c *allocationChecker) takeAll(numbers []int32, wanted func(need) bool) (taken []need) {
	for _, number := range numbers {
		if c.inSlots.Has(number) {
			c.inSlots = c.inSlots.Without(number)
			taken = append(taken, c.numbered[number])
		}
	}
	c.inRegisters = slices.DeleteFunc(c.inRegisters, func(n need) bool {
		if wanted(n) {
			taken = append(taken, n)
		}
		return wanted(n)
	})
	return taken
}
