package jvm

import (
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// part is how a rule's formulas see a variable of its pattern: an expression, a type or an atom, in its surroundings.
type part struct {
	*firing
	node *ir.Node
}

// ruleFunctions are what those formulas may call. docs/jvm.md describes them.
func ruleFunctions() []formula.Function {
	return []formula.Function{
		formula.Func1("kind", func(p part) string { return kindOf(p.asType()) }),
		formula.Func1("prefix", func(p part) string { return prefixOf(p.asType()) }),
		formula.Func1("pop", func(p part) string { return [...]string{"nop", "pop", "pop2"}[jvm.Width(p.descriptor(p.asType()))] }),
		formula.Func1("descriptor", func(p part) string { return p.descriptor(p.asType()) }),
		formula.Func1("class", func(p part) string { return jvm.ClassOfType(p.descriptor(p.asType())) }),
		formula.Func1("element", func(p part) part { return part{p.firing, p.elementOf(p.asType())} }),
		formula.Func1("elementClass", func(p part) string { return jvm.ClassOfType(p.descriptor(p.asType())[1:]) }),
		formula.Func1("isErased", func(p part) bool { return p.descriptor(p.asType()) == erasedArray }),
		formula.Func1("signature", func(p part) string { return p.signature(p.asType()) }),

		formula.Func1("isStatic", func(p part) bool { return p.isStatic(p.node.Name()) }),
		formula.Func1("slot", func(p part) string { return p.slotOf(p.node.Name()) }),
		formula.Func1("name", func(p part) string { return javaName(p.node.Name()) }),
		formula.Func1("field", func(p part) string { return p.fieldReference(p.fieldOf(p.node)) }),
		formula.Func1("valueClass", func(p part) string { return p.valueClass(p.node.Name()) }),

		formula.Func1("isZero", func(p part) bool { return isZero(p.node) }),
		formula.Func1("isQuiet", func(p part) bool { return p.isQuiet(p.node) }),
		formula.Func1("form", func(p part) string { return p.node.Op.String() }),
		formula.Func1("single", func(p part) string { return jvm.FormatFloat(p.node.Float(), 32) }),
		formula.Func1("position", func(p part) string { return p.position(p.node).String() }),
		formula.Func1("sense", func(p part) bool { return p.sense }),
		formula.Func1("condition", part.condition),
		formula.Func1("stem", func(p part) string { return stem(p.node.Op) }),
	}
}

// String is what a lone variable gives in a hole.
func (p part) String() string {
	switch p.node.Op {
	case ir.OpText:
		return jvm.Quote(p.node.Symbol.String())
	case ir.OpFloat:
		return jvm.FormatFloat(p.node.Float(), 64)
	}
	return p.node.String()
}

func (p part) asType() *ir.Node {
	switch {
	case p.node.Op == ir.OpName:
		return p.typeOfName(p.node.Name())
	case isType(p.node):
		return p.node
	}
	return p.typeOf(p.node)
}

// stem is an operator's name without its width: add for add-f64.
func stem(op ir.Op) string {
	name, _, _ := strings.Cut(op.String(), "-")
	return name
}

// condition is that of the branch for a comparison, which goes to the target of the test.
func (p part) condition() string {
	name := stem(p.node.Op)
	branch := jvm.OpcodeNamed("if" + name)
	if !p.sense && branch != nil {
		return strings.TrimPrefix(branch.Opposite, "if")
	}
	return name
}

func kindOf(of *ir.Node) string {
	switch of.Op {
	case core.OpIntType:
		return "int"
	case typed.OpF32Type:
		return "float"
	case typed.OpF64Type:
		return "double"
	case core.OpUnitType:
		return "void"
	case typed.OpNilType:
		return "null"
	}
	return "reference"
}

// prefixOf gives the letter with which the JVM's instructions for a type start.
func prefixOf(of *ir.Node) string {
	kind := kindOf(of)
	switch kind {
	case "void":
		return ""
	case "reference", "null":
		return "a"
	default:
		return kind[:1]
	}
}

func (s *selector) isStatic(name ir.Name) bool {
	n := s.declarations.Get(name)
	return n.Op == typed.OpVariable && typed.AsVariable(n).Home().Op == typed.OpInStatic
}

func (f *firing) slotOf(name ir.Name) string {
	slot, ok := f.slots[name]
	if !ok {
		f.fail(f.context.Broken(f.form.Span, "%s is not a local of this function", name))
	}
	return strconv.Itoa(slot)
}

// fieldOf gives the field that a field, an unchecked-field or an init is about.
func (s *selector) fieldOf(n *ir.Node) field {
	if n.Op == core.OpInit {
		return s.initialised[n]
	}
	return s.fieldsOf(typed.AsField(n).Type()).byName[typed.AsField(n).Name()]
}

// isQuiet tells whether an expression has no effect and no fault, so that nobody can tell when it runs.
func (s *selector) isQuiet(root *ir.Node) bool {
	isQuiet := true
	root.Walk(func(n *ir.Node) bool {
		switch n.Op {
		case ir.OpList, core.OpInt, core.OpString, core.OpNil, core.OpVar, core.OpSeq, core.OpRecord, core.OpInit,
			typed.OpConstF32, typed.OpConstF64, typed.OpIf, typed.OpNilOf, typed.OpUpcast, typed.OpDowncast,
			typed.OpLength, typed.OpFunctionValue, typed.OpUncheckedField, typed.OpUncheckedIndex:
		case core.OpDiv, core.OpRem:
			divisor := core.AsArithmetic(n).Right()
			isQuiet = isQuiet && divisor.Op == core.OpInt && !isZero(divisor)
		default:
			o := s.operators.Get(n.Op)
			isQuiet = isQuiet && (isType(n) || o != nil && !o.MayFault)
		}
		return isQuiet
	})
	return isQuiet
}
