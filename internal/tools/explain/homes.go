package explain

import (
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// allocatorInput gives the graph that a step's code was allocated from, or nil if it is not allocated code.
func (s *step) allocatorInput() *machine.Program {
	if p, ok := s.Value.(*machine.Program); !ok || p.Dialect != machine.Allocated {
		return nil
	}
	for from := s.input; from != nil; from = from.input {
		if p, ok := from.Value.(*machine.Program); ok && p.Dialect == machine.Graphed {
			return p
		}
	}
	return nil
}

// describeRegisters lists the operands that the first allocator was given, and their homes.
func (r *run) describeRegisters() registersModel {
	model := registersModel{[][3]string{}, []int32{}}
	i := slices.IndexFunc(r.steps, func(s *step) bool { return s.Stage != r.failed && s.allocatorInput() != nil })
	if i < 0 {
		return model
	}
	given, allocated := r.steps[i].allocatorInput(), r.steps[i].Value.(*machine.Program)
	var last int32
	for _, section := range r.steps[i].listing.sections {
		c, ok := codeOf(given, section.name)
		if !ok {
			continue
		}
		homes, index := homesOf(c, allocated), map[machine.Reg]int32{}
		for _, v := range c.Virtuals(c.function) {
			index[v] = int32(len(model.Temporaries))
			model.Temporaries = append(model.Temporaries, [3]string{c.RegisterName(c.function, v), c.variableOf(v), homes.name(c, v)})
		}
		for in := range c.instructions {
			reads, writes := c.virtuals(in)
			at := r.origins.of(in.Span, 0)
			for _, v := range slices.Concat(reads, writes) {
				model.Operands, last = append(model.Operands, at[0]-last, at[1]-at[0], index[v]), at[0]
			}
		}
	}
	return model
}

// variableOf gives a virtual register's name without its number.
func (c code) variableOf(r machine.Reg) string {
	number := int(r - machine.FirstVirtual)
	if number < len(c.function.Temps) {
		return c.function.Temps[number].String()
	}
	return ""
}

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
				r := in.Args[i]
				if operand.Kind == target.Register && r >= machine.FirstVirtual {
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

func (h homes) name(c code, r machine.Reg) string {
	switch {
	case h == nil:
		return ""
	case h[r] == spilled:
		return "spilled"
	}
	return c.Target.Names[h[r]]
}

// describe names a virtual register's home, and numbers it among those in use, so that few colours go far.
func (h homes) describe(c code, r machine.Reg) (name string, colour int) {
	if h == nil || h[r] == spilled {
		return h.name(c, r), none
	}
	var lower target.RegSet
	for _, home := range h {
		if home != spilled && home < h[r] {
			lower |= target.SetOf(home)
		}
	}
	return h.name(c, r), lower.Count()
}
