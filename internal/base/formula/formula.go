// Package formula compiles the guards, costs and computed values of specs
// with expr. It gives them static types, and only functions that are
// deterministic and know about 32-bit words and IEEE floats.
package formula

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/vm"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// Variable is a name that a formula may use. Its index in the list given to New is its slot.
type Variable struct {
	Name   string
	sample any
}

// Var declares a variable of type T, which is not an interface.
func Var[T any](name string) Variable {
	var sample T
	return Variable{name, sample}
}

// Bindings gives the variables their values, by slot.
type Bindings interface {
	// Int gives the value of an int variable, and Value that of any other.
	Int(slot int) int
	Value(slot int) any
}

// Formula is an expression whose result has type R. It is safe for concurrent use.
type Formula[R any] struct {
	Text     spec.Text
	compiled func() (*compiled, error)
}

type compiled struct {
	program  *vm.Program // nil for a lone integer or variable
	constant int
	uses     []use
	onlyInts bool
	given    []string
}

type use struct {
	name  string
	slot  int
	isInt bool
}

// New compiles a formula that may call the standard functions and some more.
// One in a built-in spec is compiled on first use, to keep start-up short.
func New[R any](text spec.Text, variables []Variable, functions ...Function) (*Formula[R], error) {
	f := &Formula[R]{Text: text}
	f.compiled = sync.OnceValues(func() (*compiled, error) {
		return compile(text, reflect.TypeFor[R](), variables, functions)
	})
	if text.Given() && text.File.Builtin() && !Eager {
		return f, nil
	}
	return f, f.Check()
}

// Eager makes New compile the formulas of built-in specs at once too. Lint sets it before it loads a pipeline.
var Eager bool

// Check compiles the formula, if that was put off.
func (f *Formula[R]) Check() error {
	_, err := f.compiled()
	return err
}

// Slots lists the variables that the formula uses.
func (f *Formula[R]) Slots() (slots []int) {
	c, err := f.compiled()
	if err != nil {
		return nil
	}
	for _, u := range c.uses {
		slots = append(slots, u.slot)
	}
	return slots
}

func compile(text spec.Text, want reflect.Type, variables []Variable, functions []Function) (*compiled, error) {
	source := strings.TrimSpace(text.Value)
	wantsInt := want.Kind() == reflect.Int
	constant, err := strconv.Atoi(source)
	if err == nil && wantsInt {
		return &compiled{constant: constant}, nil
	}
	tree, err := parser.Parse(text.Value)
	if err != nil {
		return nil, place(text, err)
	}
	names := &resolver{text: text, variables: variables, functions: slices.Concat(functions, standard), env: map[string]any{}}
	ast.Walk(&tree.Node, names)
	if names.err != nil {
		return nil, names.err
	}
	c := &compiled{uses: names.uses, given: names.given}
	c.onlyInts = c.given == nil && !slices.ContainsFunc(c.uses, func(u use) bool { return !u.isInt })
	loneVariable := len(c.uses) == 1 && c.uses[0].name == source
	if loneVariable && c.onlyInts && wantsInt {
		return c, nil
	}
	// expr's own functions need not be disabled, which is slow: the resolver has refused or replaced each one.
	// expr keeps one copy of equal constants, so once it had folded -0.0 it could take that for 0.0.
	options := append(names.options, expr.Env(names.env), expr.Optimize(!names.hasFloat))
	divisions := &divisionChecker{text: text}
	if names.divides {
		options = append(options, expr.Patch(divisions))
	}
	c.program, err = expr.Compile(text.Value, options...)
	if err != nil {
		return nil, place(text, err)
	}
	if divisions.err != nil {
		return nil, divisions.err
	}
	found := c.program.Node().Type()
	if found != want {
		return nil, text.Errorf("this must be %s, but is %s", describe(want), describe(found))
	}
	return c, nil
}

func describe(t reflect.Type) string {
	if t == nil {
		return "nil"
	}
	switch t.Kind() {
	case reflect.Bool:
		return "true or false"
	case reflect.Int:
		return "an integer"
	case reflect.Float64:
		return "a float"
	case reflect.String:
		return "a string"
	case reflect.Pointer:
		return "a tree"
	case reflect.Interface:
		return "a value that may be something else; compare it with =="
	}
	return "of type " + t.String()
}

// place turns an error of expr, which counts characters, into one in the spec.
func place(text spec.Text, err error) error {
	if e, ok := errors.AsType[*file.Error](err); ok {
		return errorAt(text, e.Location, inPlainWords(e.Message))
	}
	return text.Errorf("%v", err)
}

// otherOperators has advice on those of C's operators that expr lacks, as its messages spell them.
var otherOperators = map[string]string{
	`("=")`: "a formula assigns nothing; compare with ==",
	`("&")`: "there is no operator &; use && or bitAnd",
}

// inPlainWords takes Go's terms out of a message of expr.
func inPlainWords(message string) string {
	advice, isOperator := otherOperators[strings.TrimPrefix(message, "unexpected token Operator")]
	if isOperator {
		return advice
	}
	return strings.NewReplacer(
		"interface conversion: interface {} is", "this is given a value of type",
		"*ir.Node", "tree", "ir.Node", "tree", "float64", "float", "dataflow.Set", "set",
	).Replace(message)
}

func errorAt(text spec.Text, at file.Location, message string) error {
	runes := []rune(text.Value)
	offset := func(i int) int { return len(string(runes[:max(0, min(i, len(runes)))])) }
	return text.ErrorAt(offset(at.From), offset(at.To), "%s", message)
}

// resolver finds the variables and functions that a formula uses, and refuses powers.
type resolver struct {
	text      spec.Text
	variables []Variable
	functions []Function

	uses    []use
	given   []string
	env     map[string]any
	options []expr.Option
	err     error

	hasFloat, divides, hasIn bool
}

func (n *resolver) Visit(node *ast.Node) {
	switch node := (*node).(type) {
	case *ast.IdentifierNode:
		n.resolve(node.Value, node.Location())
	case *ast.BuiltinNode:
		n.resolve(node.Name, node.Location())
	case *ast.CallNode:
		n.vet(node, node.Arguments...)
	case *ast.BinaryNode:
		n.vet(node.Left, node.Right)
		n.vet(node.Right, node.Left)
		n.divides = n.divides || node.Operator == "/"
		n.hasIn = n.hasIn || node.Operator == "in"
		if node.Operator == "^" || node.Operator == "**" {
			n.fail(node.Location(), node.Operator+" would give a float; use bitXor or shl")
		}
	case *ast.FloatNode:
		n.hasFloat = true
	}
}

const integerDivision = "/ would give a float; use quot, or convert an operand with float"

// divisionChecker refuses / on two integers. It runs once expr has found the types.
type divisionChecker struct {
	text spec.Text
	err  error
}

func (d *divisionChecker) Visit(node *ast.Node) {
	division, ok := (*node).(*ast.BinaryNode)
	if !ok || division.Operator != "/" {
		return
	}
	float := reflect.TypeFor[float64]()
	if division.Left.Type() != float && division.Right.Type() != float {
		d.err = errorAt(d.text, division.Location(), integerDivision)
	}
}

// vet shows the literal strings among some operands to the function that call calls, if it is a call and that asks to see them.
func (n *resolver) vet(call ast.Node, operands ...ast.Node) {
	c, ok := call.(*ast.CallNode)
	if !ok {
		return
	}
	i := slices.IndexFunc(n.functions, func(f Function) bool { return f.vet != nil && f.Name == c.Callee.String() })
	if i < 0 {
		return
	}
	for _, operand := range operands {
		switch operand := operand.(type) {
		case *ast.ArrayNode:
			n.vet(call, operand.Nodes...)
		case *ast.StringNode:
			if err := n.functions[i].vet(operand.Value); err != nil {
				n.fail(operand.Location(), err.Error())
			}
		}
	}
}

func (n *resolver) resolve(name string, at file.Location) {
	slot := slices.IndexFunc(n.variables, func(v Variable) bool { return v.Name == name })
	if slot >= 0 {
		if _, seen := n.env[name]; !seen {
			n.env[name] = n.variables[slot].sample
			_, isInt := n.env[name].(int)
			n.uses = append(n.uses, use{name, slot, isInt})
		}
		return
	}
	var known []string
	for _, f := range n.functions {
		known = append(known, f.Name)
		if f.Name == name && f.call == nil {
			n.env[name] = f.sample
			n.given = append(n.given, name)
			return
		}
		if f.Name == name {
			n.options = append(n.options, expr.Function(name, f.call, f.signature))
			return
		}
	}
	for _, v := range n.variables {
		if v.Name != In {
			known = append(known, v.Name)
		}
	}
	n.fail(at, name+" is neither a bound variable nor a function"+diag.DidYouMean(name, slices.Values(known)))
}

func (n *resolver) fail(at file.Location, message string) {
	if n.err == nil {
		n.err = errorAt(n.text, at, message)
	}
}
