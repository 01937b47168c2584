package lower

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// lintRuntime finds the mistakes in the run-time library that a compile meets only once
// a program needs the routine: one that is missing, or that does not link or verify.
func lintRuntime(s *pass.Setup) error {
	l, err := loadRuntime(s)
	if err != nil {
		return err
	}
	wanted, err := l.wantedRoutines(s.Settings)
	if err != nil {
		return err
	}
	var findings diag.List
	for _, name := range wanted {
		if _, ok := l.routines[name]; !ok {
			findings = append(findings, diag.All(l.listing.lacks(name))...)
		}
	}
	return append(findings, l.faultyRoutines(s)...).Err()
}

// wantedRoutines lists those that translate may call.
func (l *runtimeLibrary) wantedRoutines(settings *pass.Settings) ([]ir.Name, error) {
	wanted := []ir.Name{allocateRoutine, arrayRoutine, exitRoutine, nilFault, indexFault, sizeFault, divisionFault}
	if _, ok := settings.Specs["signatures"]; !ok {
		return wanted, nil
	}
	signatures, err := library.SignaturesOf(settings)
	if err != nil {
		return nil, err
	}
	routines, err := library.RoutinesOf(settings)
	if err != nil {
		return nil, err
	}
	for _, operation := range signatures.Operations.Keys() {
		_, isOwn := routines.Function(operation)
		isOptional := operation == "runtime-error" // a library of version 1 lacks it
		if !isOwn && !isOptional {
			wanted = append(wanted, l.routineFor(ir.NameOf(operation)))
		}
	}
	return wanted, nil
}

// faultyRoutines links each routine into an empty program. A mistake also shows
// in the callers of the routine that has it, so it is reported where the least was linked.
func (l *runtimeLibrary) faultyRoutines(s *pass.Setup) diag.List {
	type culprit struct {
		name   ir.Name
		linked int
	}
	culprits := map[string]culprit{} // by message
	byName := func(a, b ir.Name) int { return cmp.Compare(a.String(), b.String()) }
	for _, name := range slices.SortedFunc(maps.Keys(l.routines), byName) {
		linked, err := l.linkAlone(s, name)
		for _, mistake := range diag.All(err) {
			old, seen := culprits[mistake.Message]
			if !seen || linked < old.linked {
				culprits[mistake.Message] = culprit{name, linked}
			}
		}
	}
	var findings diag.List
	for _, message := range slices.Sorted(maps.Keys(culprits)) {
		name := culprits[message].name
		findings = append(findings, l.routines[name].Body.Errorf("routine %s does not link: %s", name, message))
	}
	return findings
}

// linkAlone verifies the program that holds a routine and what it needs, and counts its functions.
func (l *runtimeLibrary) linkAlone(s *pass.Setup, name ir.Name) (linked int, err error) {
	var b ir.Builder
	main := tree.NewFunction(&b, mainName, tree.NewAt(&b, 0, 0), nil, 0, []*ir.Node{tree.NewUnreachable(&b)})
	root, err := l.link([]*ir.Node{main}, nil, []ir.Name{name}, "")
	if err == nil {
		err = s.Out.Verify(&pass.Context{Context: context.Background(), Settings: s.Settings}, &pass.Tree{Root: root})
	}
	if root != nil {
		linked = len(tree.AsProgram(root).Functions())
	}
	return linked, err
}
