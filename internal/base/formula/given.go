package formula

import (
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
)

// Given declares a name whose value, of type T, is not bound by a pattern but given to the Machine.
// It is for what depends on the place in the program, and may be a function.
func Given[T any](name string) Function {
	var sample T
	return Function{Name: name, sample: sample}
}

// Give sets the value of a name that Given declared.
func (m *Machine) Give(name string, value any) {
	if m.given == nil {
		m.given = map[string]any{}
	}
	m.given[name] = value
}

// UsesGiven tells whether the formula has a name that Given declared.
func (f *Formula[R]) UsesGiven() bool {
	c, err := f.compiled()
	return err == nil && len(c.given) > 0
}

// IsFree tells whether a formula reads a name as one word, and neither the standard functions nor some more have it.
func IsFree(name string, functions []Function) bool {
	tree, err := parser.Parse(name)
	if err != nil || strings.TrimSpace(name) != name {
		return false
	}
	_, isWord := tree.Node.(*ast.IdentifierNode)
	return isWord && !slices.ContainsFunc(slices.Concat(functions, standard), func(f Function) bool { return f.Name == name })
}
