package interpret

import (
	"strconv"
	"strings"

	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// primitiveCall is a call of the run-time library, whose arguments have been evaluated.
type primitiveCall struct {
	*coreMachine
	node *ir.Node
	args []value
}

func (m *coreMachine) primitive(n *ir.Node, operation string, args []value) value {
	if result, ok := m.callRoutine(n, operation, args); ok {
		return result
	}
	c := primitiveCall{m, n, args}
	switch operation {
	case "print":
		m.Print(c.text(0))
	case "print-int":
		m.Print(strconv.Itoa(int(c.number(0))))
	case "flush":
		m.Flush()
	case "exit":
		m.Exit(c.number(0))
	case "runtime-error":
		m.fault(n, c.text(0))
	case "getchar":
		return text(m.Read(1))
	case "read-int":
		return integer(m.readInt())
	case "ord":
		if c.text(0) == "" {
			return integer(-1)
		}
		return integer(int32(c.text(0)[0]))
	case "chr":
		if c.number(0) < 0 || c.number(0) > 255 {
			m.fault(n, "chr out of range")
		}
		return text(string([]byte{byte(c.number(0))}))
	case "size":
		return integer(int32(len(c.text(0))))
	case "substring":
		return c.substring(c.text(0), int64(c.number(1)), int64(c.number(2)))
	case "concat":
		return c.concat(c.text(0), c.text(1))
	case "not":
		return integer(truth(c.number(0) == 0))
	case "strings-differ":
		return integer(truth(c.text(0) != c.text(1)))
	case "compare-strings":
		return integer(int32(strings.Compare(c.text(0), c.text(1))))
	default:
		return m.callShared(n, operation, args)
	}
	return value{}
}

func (c primitiveCall) text(i int) string  { return c.arg(i, stringKind).text }
func (c primitiveCall) number(i int) int32 { return c.arg(i, intKind).number }

func (c primitiveCall) arg(i int, wanted kind) value {
	var arg value
	if i < len(c.args) {
		arg = c.args[i]
	}
	if arg.kind != wanted {
		c.wrongKind(c.node, arg.kind, wanted)
	}
	return arg
}

func (c primitiveCall) substring(s string, first, count int64) value {
	if first < 0 || count < 0 || first+count > int64(len(s)) {
		c.fault(c.node, "substring out of range")
	}
	if count > 1 {
		c.allocate(c.node, target.WordSize+count)
	}
	return text(s[first : first+count])
}

func (c primitiveCall) concat(a, b string) value {
	if a != "" && b != "" {
		c.allocate(c.node, target.WordSize+int64(len(a)+len(b)))
	}
	return text(a + b)
}

// readInt skips white space, and takes an optional sign, digits, and the one byte after them.
func (m *coreMachine) readInt() int32 {
	next := m.Read(1)
	for next != "" && strings.Contains(" \t\n\v\f\r", next) {
		next = m.Read(1)
	}
	var n int32
	sign := int32(1)
	if next == "-" {
		sign = -1
	}
	if next == "-" || next == "+" {
		next = m.Read(1)
	}
	for ; next >= "0" && next <= "9"; next = m.Read(1) {
		n = 10*n + int32(next[0]-'0')
	}
	return sign * n
}
