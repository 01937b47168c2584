package front

import (
	"slices"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/library"
	"github.com/nano/nano/internal/spec"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
)

// SignatureFile is the format of typecheck's spec.
type SignatureFile struct {
	Operators []struct {
		Forms    []spec.Text `spec:"forms,required" doc:"Arithmetic and comparison forms of core."`
		Operands spec.Text   `spec:"operands,required" doc:"int, string or reference."`
		By       spec.Text   `spec:"by" doc:"An operation whose result is compared with 0, in place of the operands with each other."`
	} `spec:"operators,required" doc:"The types that each operator takes."`
	Operations spec.Map[struct {
		Takes []spec.Text `spec:"takes,required" doc:"The parameters' types: int or string."`
		Gives spec.Text   `spec:"gives,required" doc:"int, string or unit."`
	}] `spec:"operations,required" doc:"The type of each operation of the run-time library."`
}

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

func loadSignatures(reference spec.Text, names *library.Library) (*signatures, error) {
	file, err := spec.Load[SignatureFile](reference)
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
	for _, f := range names.Functions {
		if name := f.Value.Value; s.operations[ir.NameOf(name)] == nil {
			guess := diag.DidYouMean(name, slices.Values(file.Operations.Keys()))
			errs = append(errs, f.Value.Errorf("%s has no operation %s%s", reference.Path(), name, guess))
		}
	}
	return s, errs.Err()
}
