package formula

import (
	"errors"
	"slices"
	"sync"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"
	"github.com/expr-lang/expr/vm/runtime"

	"github.com/nano/nano/internal/base/spec"
)

// Dynamic is a formula whose variables have no types until it runs, as in a typing rule, where
// a judgment may give anything. Its names are checked as it loads. It is safe for concurrent use.
type Dynamic struct {
	Text spec.Text
	// Uses lists the variables that it mentions, in the order in which Eval takes their values.
	Uses []string

	// identifiers has expr's spelling of each of Uses.
	identifiers []string
	program     func() (*vm.Program, error)
}

// In, among the variables of a Dynamic, is a function of two values that takes the place of the operator in.
const In = "∈"

// NewDynamic compiles a formula over some variables, the standard functions and some more.
func NewDynamic(text spec.Text, variables []string, functions ...Function) (*Dynamic, error) {
	source := respell(text.Value, variables)
	tree, err := parser.Parse(source)
	if err != nil {
		return nil, place(text, err)
	}
	names := &resolver{text: text, functions: slices.Concat(functions, standard), env: map[string]any{}}
	for _, name := range variables {
		names.variables = append(names.variables, Variable{Name: asLetters.Replace(name)})
	}
	ast.Walk(&tree.Node, names)
	hasOwnIn := names.hasIn && slices.Contains(variables, In)
	if hasOwnIn {
		names.resolve(In, tree.Node.Location())
	}
	if names.err != nil {
		return nil, names.err
	}
	d := &Dynamic{Text: text}
	for _, u := range names.uses {
		d.Uses = append(d.Uses, variables[u.slot])
		d.identifiers = append(d.identifiers, u.name)
	}
	d.program = sync.OnceValues(func() (*vm.Program, error) {
		options := append(names.options, expr.Env(map[string]any{}), expr.AllowUndefinedVariables(), expr.DisableAllBuiltins(), expr.Optimize(false))
		if names.divides {
			options = append(options, expr.Function("/", divideFloats), expr.Patch(operatorToCall{"/", "/"}))
		}
		if hasOwnIn {
			options = append(options, expr.Patch(operatorToCall{"in", In}))
		}
		program, err := expr.Compile(source, options...)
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
	for i, name := range d.identifiers {
		m.env[name] = values[i]
	}
	value, err := m.vm.Run(program, m.env)
	if err != nil {
		return nil, place(d.Text, err)
	}
	return value, nil
}

// operatorToCall hands each use of an operator to a function, since its operands' types are not known until it runs.
type operatorToCall struct{ operator, function string }

func (o operatorToCall) Visit(node *ast.Node) {
	binary, ok := (*node).(*ast.BinaryNode)
	if ok && binary.Operator == o.operator {
		ast.Patch(node, &ast.CallNode{Callee: &ast.IdentifierNode{Value: o.function}, Arguments: []ast.Node{binary.Left, binary.Right}})
	}
}

// divideFloats refuses two integers, whose quotient would silently be a float.
func divideFloats(args ...any) (any, error) {
	_, isLeftInt := args[0].(int)
	_, isRightInt := args[1].(int)
	if isLeftInt && isRightInt {
		return nil, errors.New(integerDivision)
	}
	return runtime.Divide(args[0], args[1]), nil
}
