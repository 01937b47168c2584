package front

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
)

type signatures struct {
	operators  map[ir.Op][]overload
	operations map[ir.Name]*signature
}

// overload is one type at which an operator works.
type overload struct {
	operands kind
	by       ir.Name
}

type signature struct {
	params   []*dataType
	result   *dataType
	declared *ir.Node // nil for an operation
}

func loadSignatures(settings *pass.Settings) (*signatures, error) {
	names, err := library.Of(settings)
	if err != nil {
		return nil, err
	}
	file, err := library.SignaturesOf(settings)
	if err != nil {
		return nil, err
	}
	s := &signatures{map[ir.Op][]overload{}, map[ir.Name]*signature{}}
	var errs diag.List
	basic := func(name spec.Text) *dataType {
		t := map[string]*dataType{"int": intType, "string": stringType, "unit": unitType}[name.Value]
		if t == nil {
			errs = append(errs, name.Errorf("the type must be int, string or unit"))
			return brokenType
		}
		return t
	}
	for _, operator := range file.Operators {
		o := overload{operands: referenceKind, by: ir.NameOf(operator.By.Value)}
		if operator.Operands.Value != "reference" {
			o.operands = basic(operator.Operands).kind
		}
		for _, form := range operator.Forms {
			op := ir.OpNamed(form.Value)
			if s.operators[op] = append(s.operators[op], o); !core.IsArithmetic(op) && !core.IsComparison(op) {
				errs = append(errs, form.Errorf("%s is not an operator of core", form.Value))
			}
		}
	}
	for _, operation := range file.Operations {
		f := &signature{result: basic(operation.Value.Gives)}
		for _, param := range operation.Value.Takes {
			f.params = append(f.params, basic(param))
		}
		s.operations[ir.NameOf(operation.Key.Value)] = f
	}
	needOperation := func(name spec.Text) {
		if name.Given() && s.operations[ir.NameOf(name.Value)] == nil {
			guess := diag.DidYouMean(name.Value, slices.Values(file.Operations.Keys()))
			errs = append(errs, name.Errorf("%s has no operation %s%s", settings.Specs["signatures"].Path(), name.Value, guess))
		}
	}
	for _, f := range names.Functions {
		needOperation(f.Value)
	}
	for _, operator := range file.Operators {
		needOperation(operator.By)
	}
	return s, errs.Err()
}
