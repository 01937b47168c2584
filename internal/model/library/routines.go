package library

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// RoutinesFile is the format of the pipeline's shared spec "routines".
type RoutinesFile struct {
	Globals  spec.Text             `spec:"globals" doc:"Declarations of the dialect typed: static variables and static arrays."`
	Routines spec.Map[RoutineSpec] `spec:"routines,required" doc:"The language's own operations, by name."`
}

// RoutineSpec is one routine, as it is written.
type RoutineSpec struct {
	Params spec.Map[spec.Text] `spec:"params" doc:"The type of each parameter, by name."`
	Result spec.Text           `spec:"result" doc:"The type of the result. If it is left out there is none."`
	Body   spec.Text           `spec:"body,required" doc:"Expressions of the dialect typed, with some shorthand. The last gives the result."`
}

// Routines are the operations that a language adds to the run-time library. They are
// written in the dialect typed, so they serve every target and every interpreter.
type Routines struct {
	// Globals are declarations, and Functions are closed functions that see them and each other.
	Globals, Functions []*ir.Node
	// IsShared is true of a file of the shared library, whose routines are trusted not to fault.
	IsShared bool

	byName map[string]*ir.Node
	// The spans of the nodes point into the excerpts, as if those were one text.
	excerpts []excerpt
}

// LinkedPrefix starts the name of a routine that link-routines has made part of a program.
const LinkedPrefix = "rt."

// RoutinesOf gives a pipeline's routines. One that names no such spec has none.
func RoutinesOf(settings *pass.Settings) (*Routines, error) {
	if _, ok := settings.Specs["routines"]; !ok {
		return &Routines{}, nil
	}
	return pass.Shared(settings, "routines", readRoutines)
}

// Function finds the routine for an operation.
func (r *Routines) Function(operation string) (typed.Function, bool) {
	n, ok := r.byName[operation]
	return typed.AsFunction(n), ok
}

// Declarations gives the globals and then the functions, as a let would hold them.
func (r *Routines) Declarations() []*ir.Node {
	group := core.NewFunctions(new(ir.Builder), r.Functions)
	return append(slices.Clip(r.Globals), group)
}

// Verify checks the routines as a program of the dialect typed. Its errors point into the spec.
func (r *Routines) Verify(settings *pass.Settings, dialect *pass.Dialect) error {
	if len(r.Functions) == 0 {
		return nil
	}
	var b ir.Builder
	program := typed.NewProgram(&b, nil, core.NewLet(&b, r.Declarations(), core.NewSeq(&b, nil)))
	// In a routine, an operation is always the shared library's.
	shared := &pass.Settings{Specs: map[string]spec.Text{"signatures": settings.Specs["signatures"], "operators": settings.Specs["operators"]}}
	err := dialect.Verify(&pass.Context{Settings: shared, Source: diag.NewFile("", "")}, &pass.Tree{Root: program})
	for _, e := range diag.All(err) {
		if e.Class == diag.Invariant {
			return r.errorAt(e.Span, e.Message)
		}
	}
	return err
}

// excerpt is a piece of the spec, and the offset at which its spans start.
type excerpt struct {
	text  spec.Text
	start int
}

func (r *Routines) errorAt(span ir.Span, message string) error {
	found := r.excerpts[0]
	for _, e := range r.excerpts {
		if e.start <= int(span.Start) {
			found = e
		}
	}
	within := func(offset int32) int { return min(max(int(offset)-found.start, 0), len(found.text.Value)) }
	return found.text.ErrorAt(within(span.Start), within(span.End), "%s", message)
}
