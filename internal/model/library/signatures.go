package library

import (
	"slices"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// Signatures is the format of the pipeline's shared spec "signatures".
type Signatures struct {
	Operators []struct {
		Forms    []spec.Text `spec:"forms,required" doc:"Arithmetic and comparison forms of core."`
		Operands spec.Text   `spec:"operands,required" doc:"int, string or reference."`
		By       spec.Text   `spec:"by" doc:"An operation whose result is compared with 0, in place of the operands with each other."`
	} `spec:"operators,required" doc:"The types that each operator takes."`
	Operations spec.Map[Signature] `spec:"operations,required" doc:"The type of each operation of the run-time library."`

	// basic has the operations that the file lists, even those that a routine hides.
	basic spec.Map[Signature]
}

// Basic finds an operation that every target supplies. It is what the name means inside a routine.
func (s *Signatures) Basic(operation string) (Signature, bool) { return s.basic.Get(operation) }

// Signature is the type of an operation. It is an alias, so that the schema has it in line.
type Signature = struct {
	Takes []spec.Text `spec:"takes,required" doc:"The parameters' types: int or string."`
	Gives spec.Text   `spec:"gives,required" doc:"int, string or unit."`
}

// SignaturesOf gives a pipeline's signatures. They include those of the language's
// own routines that use only the types of core, so that a library spec may name them.
func SignaturesOf(settings *pass.Settings) (*Signatures, error) {
	return pass.Shared(settings, "signatures", func(reference spec.Text) (*Signatures, error) {
		shared, err := spec.Load[Signatures](reference)
		if err != nil {
			return nil, err
		}
		routines, err := RoutinesOf(settings)
		if err != nil {
			return nil, err
		}
		return shared.with(routines), nil
	})
}

func (s *Signatures) with(routines *Routines) *Signatures {
	isHidden := func(operation spec.Entry[Signature]) bool { return routines.byName[operation.Key.Value] != nil }
	operations := slices.DeleteFunc(slices.Clone(s.Operations), isHidden)
	for _, n := range routines.Functions {
		routine := typed.AsFunction(n)
		if signature, ok := signatureOf(routine); ok {
			operations = append(operations, spec.Entry[Signature]{Key: spec.Text{Value: routine.Name().Symbol.String()}, Value: signature})
		}
	}
	return &Signatures{Operators: s.Operators, Operations: operations, basic: s.Operations}
}

var basicTypes = map[ir.Op]string{core.OpIntType: "int", core.OpStringType: "string", core.OpUnitType: "unit"}

func signatureOf(routine typed.Function) (signature Signature, ok bool) {
	for _, param := range routine.Params() {
		name, isBasic := basicTypes[typed.AsParam(param).Type().Op]
		if !isBasic {
			return signature, false
		}
		signature.Takes = append(signature.Takes, spec.Text{Value: name})
	}
	signature.Gives.Value, ok = basicTypes[routine.Result().Op]
	return signature, ok
}
