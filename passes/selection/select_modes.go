package selection

import (
	"regexp"
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/target"
)

// A tree has two cheapest covers: one that leaves its value in a register, and one that makes it a memory operand.
// They are the two nonterminals of a tree grammar (Appel, section 9.1). A tile with the key mode gives the second,
// and a tile with the key memory takes it, so each way to write an address is given once for all instructions.
//
//	{match: (add a (shl i (const 2))), mode: '0({a},{i},4)'}
//	{match: (load _ m), memory: m, emit: 'movl {m}, {dst}'}

func (t *tile) isMode() bool { return t.spec.Mode.Given() }

// isPlainMode tells whether a tile is a mode whose pattern is just a variable. It takes any address, in a register.
func (t *tile) isPlainMode() bool { return t.isMode() && variableName.MatchString(t.spec.Match.Value) }

var variableName = regexp.MustCompile(`^\w+$`)

func (t *tile) compilePlainMode(machine *target.Target) error {
	if t.spec.When.Given() || t.spec.Cost.Given() {
		return t.spec.Errorf("a mode that matches any tree has no keys when and cost")
	}
	t.slots = 1
	scope := &target.Scope{Target: machine, Variables: []target.Variable{{Name: t.spec.Match.Value}}}
	return t.compileMode(scope, nil)
}

func (t *tile) compileMode(scope *target.Scope, parts []part) error {
	hasOthers := t.spec.Emit != nil || t.spec.Is.Given() || t.spec.Memory.Given() || t.spec.Fresh != nil
	if hasOthers || t.pattern != nil && !isValue(t.head()) {
		return t.spec.Errorf("a tile with the key mode covers an expression, and has no keys emit, is, memory and fresh")
	}
	if t.pattern != nil {
		scope.Variables = scope.Variables[:t.dst]
	}
	line, err := scope.Mode(t.spec.Mode)
	if err != nil {
		return err
	}
	t.lines = []target.Line{line}
	t.sortParts(parts)
	return nil
}

// findMemory finds the variable that the key memory names. That may be the whole tree, whose value is then the address.
func (t *tile) findMemory(parts []part) error {
	name := t.spec.Memory
	if !name.Given() {
		return nil
	}
	slot := slices.IndexFunc(t.variables, func(v rewrite.Variable) bool { return v.Name == name.Value })
	isRoot := slot >= 0 && slot == t.pattern.Alias && isValue(t.head())
	isAddress := slot >= 0 && t.variables[slot].Type.Name == "exp" && !parts[slot].holds.IsFloat()
	if !isRoot && !isAddress {
		return name.Errorf("%s is not a variable of the pattern that stands for an address", name.Value)
	}
	parts[slot].kind = target.Memory
	t.memory = &parts[slot]
	return nil
}

func (ts *tileSet) checkModes() error {
	for _, t := range ts.all {
		if t.memory != nil && ts.plainMode == nil {
			return t.spec.Memory.Errorf("a memory operand needs a tile that matches any address, such as {match: a, mode: '0({a})'}")
		}
	}
	return nil
}

// chooseMode comes before the choice of a tile for a register, which may use it. Only then can the plain mode be weighed.
func (s *selector) chooseMode(c *choice, modes []*tile) {
	c.modeCost = uncovered
	for _, t := range modes {
		cost := s.costWith(t, c, c.modeCost)
		if cost < c.modeCost {
			c.mode, c.modeCost = t, cost
		}
	}
}

// memoryOf finds the choice for the subtree that a tile takes as a memory operand.
func (s *selector) memoryOf(c *choice, t *tile) *choice {
	if len(t.memory.path) == 0 {
		return c
	}
	return &s.choices[s.leaf(c, t.memory)]
}

// coverMemory emits what the memory operand of a tile needs in registers.
func (s *selector) coverMemory(parent *choice, t *tile) target.Address {
	c := s.memoryOf(parent, t)
	mode, monitor := c.mode, s.context.Monitor
	switch {
	case mode == s.plainMode:
		return s.plainAddress(s.cover(c.index, anywhere))
	case monitor != nil && !monitor.Fire(mode.Rule, c.node.Span):
		return s.plainAddress(s.standIn(mode.pattern, c.index))
	case monitor != nil:
		s.record(c, mode, c.modeCost)
	}
	s.bind(c, mode, s.coverLeaves(c, mode))
	return s.addressBy(mode)
}

func (s *selector) plainAddress(r machine.Reg) target.Address {
	s.values.Slots[0] = r
	return s.addressBy(s.plainMode)
}

func (s *selector) addressBy(mode *tile) target.Address {
	args, _ := s.values.Fill(&mode.lines[0])
	return target.Address{Mode: int(mode.lines[0].Op), Args: args}
}
