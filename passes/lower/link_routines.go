package lower

import (
	"slices"

	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// linkRoutines, from typed to typed, declares around a program those of a file's
// routines and globals that it reaches. It notes the names of the functions that it adds.
//
//	(program [] (library getint (int-type) []))
//	(program [] (let [(variable unread.8 ...) (functions [(function getint.9 ...)])] (call getint.9 [])))
func linkRoutines(program *ir.Node, routines *library.Routines, added map[ir.Name]bool) *ir.Node {
	if len(routines.Functions) == 0 {
		return program
	}
	l := &routineLinker{routines: routines, shift: program.MaxID(ir.OpName), unreached: map[ir.Name]*ir.Node{}, functions: added}
	for _, n := range slices.Concat(routines.Globals, routines.Functions) {
		l.unreached[n.Subject().Name()] = n
	}
	body := l.callRoutines(typed.AsProgram(program).Body())
	declarations := append(l.copyReached(routines.Globals), core.NewFunctions(&l.b, l.copyReached(routines.Functions)))
	b := l.b.From(program)
	return typed.NewProgram(b, typed.AsProgram(program).Types(), core.NewLet(b, declarations, body))
}

// sharedRoutinesFor finds the files of shared routines for those operations that the target's library lacks.
func sharedRoutinesFor(c *pass.Context, operations []ir.Name, runtime *runtimeLibrary) (files []*library.Routines, err error) {
	for _, operation := range operations {
		if _, ok := runtime.routines[runtime.routineFor(operation)]; ok {
			continue
		}
		file, err := library.SharedWith(c.Settings, operation.String())
		if err != nil {
			return nil, err
		}
		if file != nil && !slices.Contains(files, file) {
			files = append(files, file)
		}
	}
	return files, nil
}

type routineLinker struct {
	routines *library.Routines
	b        ir.Builder
	// shift is added to the numbers of the routines' names, to keep them apart from the program's.
	shift     int32
	unreached map[ir.Name]*ir.Node
	functions map[ir.Name]bool
}

// callRoutines makes a call of each operation that has a routine.
func (l *routineLinker) callRoutines(n *ir.Node) *ir.Node {
	n = l.b.Map(n, l.callRoutines)
	if n.Op != typed.OpLibrary {
		return n
	}
	routine, ok := l.routines.Function(typed.AsLibrary(n).Operation().String())
	if !ok {
		return n
	}
	l.reach(routine.Name())
	name := routine.Name()
	name.ID += l.shift
	return core.NewCall(l.b.From(n), name, typed.AsLibrary(n).Args())
}

// reach marks a routine or a global as needed, with all that it names.
func (l *routineLinker) reach(name ir.Name) {
	declaration, ok := l.unreached[name]
	if !ok {
		return
	}
	delete(l.unreached, name)
	declaration.Walk(func(n *ir.Node) bool {
		l.reach(n.Subject().Name())
		return true
	})
}

func (l *routineLinker) copyReached(declarations []*ir.Node) (copies []*ir.Node) {
	for _, n := range declarations {
		if l.unreached[n.Subject().Name()] == nil {
			copies = append(copies, l.copy(n))
		}
	}
	return copies
}

// copy renumbers the names in a routine, and drops its spans, which do not point into the source.
func (l *routineLinker) copy(n *ir.Node) *ir.Node {
	copied := l.b.Copy(n)
	copied.Span = ir.Span{}
	if n.Op == ir.OpName && n.Int != 0 {
		copied.Int += l.shift
	}
	for i, kid := range n.Kids {
		copied.Kids[i] = l.copy(kid)
	}
	if n.Op == typed.OpFunction {
		l.functions[typed.AsFunction(copied).Name()] = true
	}
	return copied
}
