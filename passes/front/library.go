package front

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/judge"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
)

// libraryScope turns a pipeline's library and signatures into the scope that typing rules know as library.
//
//	type int           (int-type)
//	value printi       (operation print-int)
//	operation chr      (signature [(int-type)] (string-type))
//	operator lt        [(overload (int-type) (directly)) (overload (string-type) (by compare-strings (int-type)))]
func libraryScope(settings *pass.Settings) ([]judge.Declaration, error) {
	names, err := library.Of(settings)
	if err != nil {
		return nil, err
	}
	signatures, err := library.SignaturesOf(settings)
	if err != nil {
		return nil, err
	}
	l := &libraryBuilder{signatures: signatures, path: settings.Specs["signatures"].Path()}
	for _, t := range names.Types {
		l.declare("type", t.Key.Value, l.basicType(t.Value))
	}
	for _, f := range names.Functions {
		l.signatureOf(f.Value)
		l.declare("value", f.Key.Value, l.form("operation", l.b.Name(ir.NameOf(f.Value.Value))))
	}
	for _, operation := range signatures.Operations {
		var params []*ir.Node
		for _, param := range operation.Value.Takes {
			params = append(params, l.basicType(param))
		}
		l.declare("operation", operation.Key.Value, l.form("signature", l.b.List(params...), l.basicType(operation.Value.Gives)))
	}
	l.declareOperators()
	return l.declarations, l.errs.Err()
}

var operators = []ir.Op{
	core.OpAdd, core.OpSub, core.OpMul, core.OpDiv, core.OpRem,
	core.OpEq, core.OpNe, core.OpLt, core.OpLe, core.OpGt, core.OpGe,
}

type libraryBuilder struct {
	signatures   *library.Signatures
	path         string
	b            ir.Builder
	declarations []judge.Declaration
	errs         diag.List
}

func (l *libraryBuilder) declare(space, name string, meaning *ir.Node) {
	l.declarations = append(l.declarations, judge.Declaration{Space: space, Name: ir.Name{Symbol: ir.Intern(name)}, Meaning: meaning})
}

func (l *libraryBuilder) form(name string, fields ...*ir.Node) *ir.Node {
	return l.b.Form(ir.OpNamed(name), fields...)
}

func (l *libraryBuilder) basicType(name spec.Text) *ir.Node {
	switch name.Value {
	case "int":
		return core.NewIntType(&l.b)
	case "string":
		return core.NewStringType(&l.b)
	case "unit":
	default:
		l.errs = append(l.errs, name.Errorf("the type must be int, string or unit"))
	}
	return core.NewUnitType(&l.b)
}

func (l *libraryBuilder) signatureOf(operation spec.Text) (library.Signature, bool) {
	signature, ok := l.signatures.Operations.Get(operation.Value)
	if !ok {
		guess := diag.DidYouMean(operation.Value, slices.Values(l.signatures.Operations.Keys()))
		l.errs = append(l.errs, operation.Errorf("%s has no operation %s%s", l.path, operation.Value, guess).
			Hint("only operations on integers and strings can be named here; for one on floats, let a typing rule build (library :NAME …)"))
	}
	return signature, ok
}

// declareOperators gives each operator the list of its overloads, in the order of the spec.
func (l *libraryBuilder) declareOperators() {
	overloads := map[ir.Op][]*ir.Node{}
	for _, operator := range l.signatures.Operators {
		for _, form := range operator.Forms {
			op := ir.OpNamed(form.Value)
			if !slices.Contains(operators, op) {
				l.errs = append(l.errs, form.Errorf("%s is not an operator of core", form.Value))
				continue
			}
			how := l.method(op, operator.Operands, operator.By)
			for _, operands := range l.operandTypes(operator.Operands) {
				overloads[op] = append(overloads[op], l.form("overload", operands, how))
			}
		}
	}
	for _, op := range operators {
		l.declare("operator", op.String(), l.b.List(overloads[op]...))
	}
}

func (l *libraryBuilder) operandTypes(name spec.Text) []*ir.Node {
	if name.Value == "reference" {
		return []*ir.Node{l.form("any-record"), l.form("any-array")}
	}
	return []*ir.Node{l.basicType(name)}
}

// method says how an operator is done, and refuses a way that would make no sense of its operands.
func (l *libraryBuilder) method(op ir.Op, operands, by spec.Text) *ir.Node {
	if !by.Given() {
		if core.IsArithmetic(op) && operands.Value != "int" {
			l.errs = append(l.errs, operands.Errorf("%s works on ints alone; for a %s, name the operation that does it under by", op, operands.Value))
		}
		return l.form("directly")
	}
	signature, ok := l.signatureOf(by)
	if !ok {
		return l.form("directly")
	}
	takes := signature.Takes
	if len(takes) != 2 || takes[0].Value != operands.Value || takes[1].Value != operands.Value {
		l.errs = append(l.errs, by.Errorf("%s must take two operands of type %s", by.Value, operands.Value))
	}
	if core.IsComparison(op) && signature.Gives.Value != "int" {
		l.errs = append(l.errs, by.Errorf("%s must give an int, for %s to compare with 0", by.Value, op))
	}
	return l.form("by", l.b.Name(ir.NameOf(by.Value)), l.basicType(signature.Gives))
}
