package selection

import (
	"slices"

	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// widestKind is the kind for a temporary that may hold anything of its class.
func widestKind(machine *target.Target, class target.ClassID) kind.Kind {
	if class == target.Words || class == target.AnyClass {
		return kind.Word
	}
	return slices.Max(machine.Classes[class].Holds)
}

// findParts finds where each variable of a pattern stands, and what kind of operand it gives. The pattern's own value is of some kind.
func findParts(operators *operator.Table, p *rewrite.Pattern, own kind.Kind, path []int, parts []part) {
	for i, kid := range p.Kids {
		found := part{kind: target.Register, holds: own, path: append(slices.Clip(path), i)}
		if p.Op != tree.OpTemp {
			found.holds = kindOfKid(operators, p.Heads()[0], i)
		}
		atom, isAtom := kid.Type.Atom()
		switch {
		case isAtom && atom == ir.OpInt:
			found.kind = target.Integer
		case isAtom && atom == ir.OpFloat:
			found.kind = target.Float
		case isAtom && atom == ir.OpName:
			found.kind = target.Symbol
		case isAtom && p.Op == tree.OpBranch, kid.Type.Name == "fault":
			found.kind = target.Label
		}
		for _, slot := range [...]int{kid.Slot, kid.Alias} {
			if slot != rewrite.NoSlot && parts[slot].path == nil {
				found.slot = slot
				parts[slot] = found
			}
		}
		findParts(operators, kid, found.holds, found.path, parts)
	}
}

// sortParts finds the leaves and the atoms, and what else can be known of the lines beforehand.
func (t *tile) sortParts(parts []part) {
	used := make([]bool, t.slots)
	written := false
	for _, line := range t.lines {
		if line.Op != target.Copy { // the allocator does away with most copies
			t.cost += line.Size
		}
		for i, arg := range line.Args {
			if arg.Slot != target.Literal && line.Operands[i].Kind == target.Integer {
				t.mayNotFit = true
			}
			within := line.Operands[i].Near
			if within > 0 {
				t.near = append(t.near, nearSymbol{arg.Slot, within})
			}
			if arg.Slot >= 0 {
				used[arg.Slot] = true
				readsLeaf := arg.Slot < t.dst && (line.Operands[i].Kind == target.Register || line.Operands[i].Kind == target.Memory)
				if written && readsLeaf {
					t.writesEarly = true
				}
			}
		}
		written = written || slices.ContainsFunc(line.Writes, func(i int) bool { return line.Args[i].Slot == t.dst })
	}
	for slot, p := range parts {
		_, isAtom := t.variables[slot].Type.Atom()
		switch {
		case p.kind == target.Float:
			t.floats = append(t.floats, p)
		case p.kind == target.Memory:
		case p.path == nil || !used[slot] && p.kind != target.Integer: // a formula may use any integer
		case isAtom || p.kind == target.Label:
			t.atoms = append(t.atoms, p)
		default:
			t.leaves = append(t.leaves, p)
		}
	}
}

// checkLines wants the lines to set the result and nothing that the tree still needs, and to keep to the straight line.
func (t *tile) checkLines() error {
	setsResult := false
	for i, line := range t.lines {
		for _, operand := range line.Writes {
			slot := line.Args[operand].Slot
			setsResult = setsResult || slot == t.dst
			if 0 <= slot && slot < t.dst {
				return t.spec.Emit[i].Errorf("this changes %s, which may be a variable of the program; use a fresh temporary", t.variables[slot].Name)
			}
		}
		mayBranch := t.head() == tree.OpCheck || t.head() == tree.OpBranch && i+1 == len(t.lines)
		isAllowedBranch := line.Flow == target.Branches && mayBranch
		if line.Flow != target.Continues && !isAllowedBranch {
			return t.spec.Emit[i].Errorf("only a check, or the last instruction for a branch, may leave the straight line, and only on a condition")
		}
	}
	switch {
	case isValue(t.head()) && !setsResult:
		return t.spec.Errorf("no instruction of this tile sets {dst}")
	case len(t.leaves) > maxLeaves:
		return t.spec.Match.Errorf("a tile takes at most %d subtrees in registers", maxLeaves)
	}
	return nil
}
