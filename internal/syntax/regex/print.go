package regex

import (
	"fmt"
	"strings"
)

// How tightly each form binds, loosest first.
const (
	bindsAlt = iota
	bindsAnd
	bindsConcat
	bindsNot
	bindsAtom
)

// String writes n so that Parse reads it back, with few parentheses.
func (n *Node) String() string {
	var b strings.Builder
	n.write(&b, bindsAlt)
	return b.String()
}

// Operator returns the symbol that labels n in a syntax tree.
func (n *Node) Operator() string {
	switch n.Op {
	case OpChars:
		return n.Set.Label()
	case OpRepeat:
		return countString(n.Min, n.Max)
	}
	return [...]string{OpEmpty: "ε", OpConcat: "·", OpAlt: "|", OpAnd: "&", OpNot: "~"}[n.Op]
}

func (n *Node) binding() int {
	switch n.Op {
	case OpAlt:
		return bindsAlt
	case OpAnd:
		return bindsAnd
	case OpConcat:
		return bindsConcat
	case OpNot, OpRepeat:
		// Either reads back bare under a repeat, but (a+)? and (~(a))* are easier on the eye.
		return bindsNot
	}
	return bindsAtom
}

func (n *Node) write(b *strings.Builder, context int) {
	if n.binding() < context {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch n.Op {
	case OpEmpty:
		b.WriteString("()")
	case OpChars:
		b.WriteString(n.Set.String())
	case OpConcat, OpAlt, OpAnd:
		for i, sub := range n.Subs {
			if i > 0 && n.Op != OpConcat {
				b.WriteString(n.Operator())
			}
			sub.write(b, n.binding())
		}
	case OpNot:
		b.WriteString("~(")
		n.Subs[0].write(b, bindsAlt)
		b.WriteByte(')')
	case OpRepeat:
		n.Subs[0].write(b, bindsAtom)
		b.WriteString(n.Operator())
	}
}

func countString(lo, hi int) string {
	switch {
	case lo == 0 && hi == Unbounded:
		return "*"
	case lo == 1 && hi == Unbounded:
		return "+"
	case lo == 0 && hi == 1:
		return "?"
	case hi == Unbounded:
		return fmt.Sprintf("{%d,}", lo)
	case lo == hi:
		return fmt.Sprintf("{%d}", lo)
	}
	return fmt.Sprintf("{%d,%d}", lo, hi)
}
