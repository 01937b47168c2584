package explain

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/target"
)

// homes gives each virtual register the target's register that it was given. It is nil before allocation.
type homes map[machine.Reg]machine.Reg

// spilled is the home of a virtual register that has no one register to itself.
const spilled = target.NoRegister

// homesOf reads an allocator's choices off its code, so it serves for any allocator. A virtual
// register is spilled if it is stored once it is set, or stands in several registers, or is
// no longer set where it was: a constant may be made again at each use, in place of a reload.
func homesOf(given code, allocated *machine.Program) homes {
	if allocated == nil {
		return nil
	}
	found := homes{}
	before, after := settingsOf(given), map[machine.Reg][]place{}
	if c, ok := codeOf(allocated, given.function.Name); ok {
		after = settingsOf(c)
		var justSet []machine.Reg
		for in := range c.instructions {
			if in.Op == target.Spill {
				for _, r := range justSet {
					if found[r] == in.Args[1] {
						found[r] = spilled
					}
				}
				continue
			}
			for i, operand := range c.Target.Instructions[in.Op].Operands {
				if r := in.Args[i]; operand.Kind == target.Register && r >= machine.FirstVirtual {
					found.note(r, machine.Reg(in.At[i]))
				}
			}
			_, justSet = c.virtuals(in)
		}
	}
	for _, r := range given.Virtuals(given.function) {
		if _, ok := found[r]; !ok || !slices.Equal(before[r], after[r]) {
			found[r] = spilled
		}
	}
	return found
}

// place is a block, and how many of its instructions come first, not counting those that an allocator may add or move.
type place struct{ block, after int }

// settingsOf gives the places at which each virtual register is set.
func settingsOf(c code) map[machine.Reg][]place {
	settings := map[machine.Reg][]place{}
	for b, block := range c.function.Blocks {
		at := place{block: b}
		for i, in := range block.Code {
			reads, writes := c.virtuals(&block.Code[i])
			if in.Op == target.Spill || in.Op == target.Reload {
				continue
			}
			for _, r := range writes {
				settings[r] = append(settings[r], at)
			}
			if len(reads) > 0 || len(writes) == 0 || in.Op == target.Copy {
				at.after++
			}
		}
	}
	return settings
}

func (h homes) note(r, register machine.Reg) {
	if earlier, ok := h[r]; ok && earlier != register {
		register = spilled
	}
	h[r] = register
}

// describe names a virtual register's home, and numbers it among those in use, so that few colours go far.
func (h homes) describe(c code, r machine.Reg) (name string, colour int) {
	switch {
	case h == nil:
		return "", none
	case h[r] == spilled:
		return "spilled", none
	}
	var lower target.RegSet
	for _, home := range h {
		if home != spilled && home < h[r] {
			lower |= target.SetOf(home)
		}
	}
	return c.Target.Names[h[r]], lower.Count()
}
