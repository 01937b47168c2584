package target

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/spec"
)

// Template is text with holes.
type Template []piece

type piece struct {
	text string
	hole int // the one that follows the text, or -1
}

// Append writes the text, and lets fill write what goes in each hole.
func (t Template) Append(out []byte, fill func(out []byte, hole int) []byte) []byte {
	for _, p := range t {
		out = append(out, p.text...)
		if p.hole >= 0 {
			out = fill(out, p.hole)
		}
	}
	return out
}

// Has tells whether the text has a certain hole.
func (t Template) Has(hole int) bool {
	return slices.ContainsFunc(t, func(p piece) bool { return p.hole == hole })
}

// template compiles text whose holes have the given names. It drops the last line's end.
func (l *loader) template(text spec.Text, holes []string) Template {
	t := make(Template, 0, MaxOperands+1)
	whole := strings.TrimRight(text.Value, "\n")
	rest := whole
	for {
		before, after, _ := strings.Cut(rest, "{")
		name, after, found := strings.Cut(after, "}")
		if !found {
			return append(t, piece{rest, -1})
		}
		hole := slices.Index(holes, name)
		start := len(whole) - len(rest) + len(before)
		if hole < 0 || name == "" {
			known := slices.DeleteFunc(slices.Clone(holes), func(hole string) bool { return hole == "" })
			l.note(text.ErrorAt(start, start+len(name)+2, "there is no {%s} here; the holes are [%s]", name, strings.Join(known, ", ")))
		}
		t = append(t, piece{before, hole})
		rest = after
	}
}

// Lines counts the lines of the text.
func (t Template) Lines() int {
	lines := min(len(t), 1)
	for _, p := range t {
		lines += strings.Count(p.text, "\n")
	}
	return lines
}

// Derived is a hole of an instruction's assembly that shows an operand in another way:
// a register by an alias, as {d.high}, or an integer with something added, as {i+4}.
type Derived struct {
	Operand int
	Alias   *Alias // nil for an integer
	Plus    int32
}

// derive adds to an instruction's holes those of a text that are derived from its operands.
func (l *loader) derive(in *Instruction, text spec.Text, holes []string) []string {
	for _, after := range strings.Split(text.Value, "{")[1:] {
		name, _, _ := strings.Cut(after, "}")
		cut := strings.IndexAny(name, ".+")
		if cut <= 0 || slices.Contains(holes, name) {
			continue
		}
		operand := slices.Index(holes[:len(in.Operands)], name[:cut])
		if operand < 0 {
			continue
		}
		derived, ok := l.derived(text, &in.Operands[operand], name[cut:])
		if ok {
			derived.Operand = operand
			in.Derived = append(in.Derived, derived)
			holes = append(holes, name)
		}
	}
	return holes
}

// derived reads what follows the name of an operand in a hole.
func (l *loader) derived(text spec.Text, operand *OperandType, suffix string) (d Derived, ok bool) {
	if operand.Kind == Integer {
		plus, err := strconv.ParseInt(suffix, 10, 32)
		return Derived{Plus: int32(plus)}, err == nil
	}
	i := slices.IndexFunc(l.Aliases, func(alias *Alias) bool { return "."+alias.Name == suffix })
	if operand.Kind != Register || i < 0 {
		return d, false
	}
	for r := range (l.General & l.Classes[operand.Class].Members).All() {
		if l.Aliases[i].Names[r] == "" {
			l.note(text.Errorf("%s may be %s, which has no alias %s", operand.Name, l.Names[r], l.Aliases[i].Name))
		}
	}
	return Derived{Alias: l.Aliases[i]}, true
}
