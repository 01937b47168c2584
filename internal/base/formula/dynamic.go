package formula

import (
	"slices"
	"sync"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/nano/nano/internal/base/spec"
)

// Dynamic is a formula whose variables have no types until it runs, as in a typing rule, where
// a judgment may give anything. Its names are checked as it loads. It is safe for concurrent use.
type Dynamic struct {
	Text spec.Text
	// Uses lists the variables that it mentions, in the order in which Eval takes their values.
	Uses []string

	program func() (*vm.Program, error)
}

// NewDynamic compiles a formula over some variables, the standard functions and some more.
func NewDynamic(text spec.Text, variables []string, functions ...Function) (*Dynamic, error) {
	tree, err := parser.Parse(text.Value)
	if err != nil {
		return nil, place(text, err)
	}
	names := &resolver{text: text, functions: slices.Concat(functions, standard), env: map[string]any{}}
	for _, name := range variables {
		names.variables = append(names.variables, Variable{Name: name})
	}
	ast.Walk(&tree.Node, names)
	if names.err != nil {
		return nil, names.err
	}
	d := &Dynamic{Text: text}
	for _, u := range names.uses {
		d.Uses = append(d.Uses, u.name)
	}
	d.program = sync.OnceValues(func() (*vm.Program, error) {
		options := append(names.options, expr.Env(map[string]any{}), expr.AllowUndefinedVariables(), expr.DisableAllBuiltins(), expr.Optimize(false))
		program, err := expr.Compile(text.Value, options...)
		if err != nil {
			return nil, place(text, err)
		}
		return program, nil
	})
	if !text.File.Builtin() || Eager {
		_, err = d.program()
	}
	return d, err
}

// Eval gives the formula's value.
func (d *Dynamic) Eval(m *Machine, values Values) (any, error) {
	program, err := d.program()
	if err != nil {
		return nil, err
	}
	if m.env == nil {
		m.env, m.memo = map[string]any{}, map[memoKey]any{}
	}
	for i, name := range d.Uses {
		m.env[name] = values[i]
	}
	value, err := m.vm.Run(program, m.env)
	if err != nil {
		return nil, place(d.Text, err)
	}
	return value, nil
}
