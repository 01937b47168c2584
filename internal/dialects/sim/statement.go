package sim

import (
	"slices"
	"strings"
)

// statement is an instruction or directive with its operands.
type statement struct {
	*assembler
	name   string
	nameAt place
	args   []operand
}

// parse reads the operands that follow a name.
func (a *assembler) parse(name string, at place, tokens []token) statement {
	p := parser{assembler: a, tokens: tokens, last: at, wantsReals: takesReals(name)}
	return statement{a, name, at, p.operands()}
}

// parseList reads the items of a directive such as .word.
func (a *assembler) parseList(name string, at place, tokens []token) statement {
	p := parser{assembler: a, tokens: tokens, last: at, inList: true, wantsReals: takesReals(name)}
	return statement{a, name, at, p.operands()}
}

// expect reports whether the operands have one of the shapes, and complains if not.
// A shape has a letter for each operand, as operandClass lists them.
func (s statement) expect(shapes ...string) bool {
	if s.failed {
		return false
	}
	shape := s.shapeOf(shapes)
	if len(shape) != len(s.args) {
		s.fail(s.nameAt, "%s takes %s", clip(s.name), describeShape(shape))
		return false
	}
	for j, arg := range s.args {
		if arg.repeat != 1 {
			s.fail(arg.place, "only data takes a count")
		}
		s.expectClass(arg, shape[j])
	}
	return !s.failed
}

// shapeOf picks the shape with as many operands as the statement, or else the first.
func (s statement) shapeOf(shapes []string) string {
	i := slices.IndexFunc(shapes, func(shape string) bool { return len(shape) == len(s.args) })
	return shapes[max(i, 0)]
}

func (s statement) expectClass(o operand, class byte) {
	description, fits := operandClass(class, o)
	if fits {
		return
	}
	switch {
	case o.kind == symbolic && (lacksDollar(o.text) || strings.HasPrefix(o.text, "$")):
		s.undefined(o)
	default:
		s.fail(o.place, "%s needs %s here", clip(s.name), description)
	}
}

// operandClass describes a class of operands, and says whether o is in it.
func operandClass(class byte, o operand) (description string, fits bool) {
	kind := o.kind
	isImmediate := kind == constant || kind == symbolic && o.isSum
	switch class {
	case 'r':
		return "a register", kind == register
	case 'f', 'p': // a single, and the pair of a double
		return "a float register", kind == floatRegister
	case 'n':
		return "a decimal number", kind == realNumber
	case 'c':
		return "a constant", kind == constant
	case 'i':
		return "a constant", isImmediate
	case 'x':
		return "a register or constant", kind == register || isImmediate
	case 'l':
		return "a label", kind == symbolic
	case 'j':
		return "a label or register", kind == register || kind == symbolic
	case 'v':
		return "a constant or label", kind == constant || kind == symbolic
	case 'a':
		return "an address", kind == constant || kind == symbolic || kind == indexed
	default:
		return "a string", kind == quoted
	}
}

func describeShape(shape string) string {
	if shape == "" {
		return "no operands"
	}
	parts := make([]string, len(shape))
	for i := range parts {
		parts[i], _ = operandClass(shape[i], operand{})
	}
	return strings.Join(parts, ", then ")
}

const outOfRange = "%s takes a value from %d to %d"

// inRange is the value of o, which must lie from low to high.
func (s statement) inRange(o operand, low, high int32) int32 {
	if o.value < low || o.value > high {
		s.fail(o.place, outOfRange, s.name, low, high)
		return low
	}
	return o.value
}
