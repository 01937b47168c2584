package library

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
)

// Signatures is the format of the pipeline's shared spec "signatures".
type Signatures struct {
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

// SignaturesOf gives a pipeline's signatures.
func SignaturesOf(settings *pass.Settings) (*Signatures, error) {
	return pass.Shared(settings, "signatures", spec.Load[Signatures])
}
