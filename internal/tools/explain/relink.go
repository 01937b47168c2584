package explain

import (
	"fmt"
	"slices"

	"github.com/aymanbagabas/go-udiff/lcs"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// relink gives another program's answer the origins that its dump could not carry, by comparing it with what
// that program was given. The answer has only just been read, so nothing shares it, and later passes inherit them.
func relink(answer, given pass.Value) {
	switch answer := answer.(type) {
	case *pass.Tree:
		if given, ok := given.(*pass.Tree); ok {
			relinkForm(answer.Root, given.Root)
		}
	case *machine.Program:
		if given, ok := given.(*machine.Program); ok {
			for _, f := range answer.Functions {
				if old, ok := codeOf(given, f.Name); ok {
					relinkCode(slices.Collect(code{answer, f}.instructions), slices.Collect(old.instructions))
				}
			}
		}
	}
}

// relinkForm takes n to stand where old stood. It never moves a position that the dump did carry, since faults report those.
func relinkForm(n, old *ir.Node) {
	if n.Op.IsAtom() {
		return
	}
	if n.Op != old.Op {
		old = partLike(n, old)
	}
	if n.Span == (ir.Span{}) || n.Span.Start == old.Span.Start {
		n.Span = old.Span
		if n.Op == old.Op {
			n.Rule = old.Rule
		}
	}
	switch {
	case n.Op == ir.OpList && old.Op == ir.OpList:
		for i, j := range counterparts(n.Kids, old.Kids, itemKey) {
			if j != none {
				relinkForm(n.Kids[i], old.Kids[j])
			}
		}
	case n.Op == old.Op && len(n.Kids) == len(old.Kids):
		for i, kid := range n.Kids {
			relinkForm(kid, old.Kids[i])
		}
	default:
		for _, kid := range n.Kids {
			relinkForm(kid, old)
		}
	}
}

// partLike finds a part of old that a rewrite has kept as n, or else gives old.
func partLike(n, old *ir.Node) *ir.Node {
	found := old
	old.Walk(func(part *ir.Node) bool {
		if found == old && part.Equal(n) {
			found = part
		}
		return found == old
	})
	return found
}

// itemKey tells the items of a list apart: by the name that they declare or set, or else by how they start.
func itemKey(n *ir.Node) string {
	const enough = 80
	return n.Op.String() + " " + string(n.Subject().AppendTo(nil, enough))
}

// relinkCode lets an added instruction go with the one that it serves: a spill with the last, and any other with the next.
func relinkCode(code, old []*machine.Instr) {
	// An allocator may add more of these than a diff can see past.
	isTransfer := func(in *machine.Instr) bool { return in.Op == target.Spill || in.Op == target.Reload }
	kept, old := slices.DeleteFunc(slices.Clone(code), isTransfer), slices.DeleteFunc(old, isTransfer)
	paired := map[*machine.Instr]bool{}
	for i, j := range counterparts(kept, old, func(in *machine.Instr) string { return fmt.Sprint(in.Op, in.Args) }) {
		in := kept[i]
		if j != none {
			in.Span = old[j].Span
			paired[in] = true
			if in.Op == old[j].Op {
				in.Rule = old[j].Rule
			}
		}
	}
	for i, in := range slices.Backward(code) {
		if !paired[in] && i+1 < len(code) {
			in.Span = code[i+1].Span
		}
	}
	for i, in := range code {
		if in.Op == target.Spill && i > 0 {
			in.Span = code[i-1].Span
		}
	}
}

// counterparts gives each item the index of the old one that it is, or that it replaced, or none.
func counterparts[T any](items, old []T, key func(T) string) []int {
	spell := func(list []T) (keys []string) {
		for _, item := range list {
			keys = append(keys, key(item))
		}
		return keys
	}
	pairs, j := make([]int, 0, len(items)), 0
	end := lcs.Diff{Start: len(old), End: len(old), ReplStart: len(items), ReplEnd: len(items)}
	for _, change := range append(lcs.DiffLines(spell(old), spell(items)), end) {
		for ; j < change.Start; j++ {
			pairs = append(pairs, j)
		}
		for ; len(pairs) < change.ReplEnd && j < change.End; j++ {
			pairs = append(pairs, j)
		}
		pairs, j = append(pairs, slices.Repeat([]int{none}, change.ReplEnd-len(pairs))...), change.End
	}
	return pairs
}
