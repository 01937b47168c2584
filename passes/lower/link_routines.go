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
// Those that serve all their calls stand at home, which may be nowhere.
//
//	(program [] (library getint (int-type) []))
//	(program [] (let [(variable unread.8 ...) (functions [(function getint.9 ...)])] (call getint.9 [])))
func linkRoutines(program *ir.Node, routines *library.Routines, home ir.Span, added linkedFunctions) *ir.Node {
	if len(routines.Functions) == 0 {
		return program
	}
	l := &routineLinker{routines: routines, shift: program.MaxID(ir.OpName), functions: added}
	l.declarations, l.isReached = map[ir.Name]*ir.Node{}, map[ir.Name]bool{}
	for _, n := range slices.Concat(routines.Globals, routines.Functions) {
		l.declarations[n.Subject().Name()] = n
		l.lastID = max(l.lastID, l.shift+n.MaxID(ir.OpName))
	}
	if !routines.IsShared {
		l.faulting = faultingRoutines(routines.Functions)
	}
	body := l.callRoutines(typed.AsProgram(program).Body())
	functions := slices.Concat(l.copyReached(routines.Functions, home), l.placed)
	globals := l.copyReached(routines.Globals, home)
	b := l.b.From(program)
	declarations := append(globals, core.NewFunctions(b, functions))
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

// linkedFunctions has the functions that come from routines.
type linkedFunctions map[ir.Name]linkedFunction

type linkedFunction struct {
	isPlaced bool // it is the copy for one call, and stands where that does
}

type routineLinker struct {
	routines *library.Routines
	b        ir.Builder
	// shift is added to the numbers of the routines' names, to keep them apart from the program's.
	shift int32
	// declarations has the routines and the globals, and faulting those routines of which each call gets a copy.
	declarations, faulting map[ir.Name]*ir.Node
	isReached              map[ir.Name]bool
	// placed has those copies, whose names are numbered up to lastID.
	placed    []*ir.Node
	lastID    int32
	functions linkedFunctions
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
	site := &callSite{routineLinker: l, at: n.Span, renamed: map[ir.Name]ir.Name{}}
	name := site.rename(routine.Name())
	return core.NewCall(l.b.From(n), name, typed.AsLibrary(n).Args())
}

// reach marks a routine or a global as needed, with all that it names.
func (l *routineLinker) reach(name ir.Name) {
	declaration := l.declarations[name]
	if declaration == nil || l.isReached[name] {
		return
	}
	l.isReached[name] = true
	declaration.Walk(func(n *ir.Node) bool {
		l.reach(n.Subject().Name())
		return true
	})
}

func (l *routineLinker) copyReached(declarations []*ir.Node, at ir.Span) (copies []*ir.Node) {
	for _, n := range declarations {
		if l.isReached[n.Subject().Name()] {
			copies = append(copies, l.copy(n, at, l.shifted))
		}
	}
	return copies
}

func (l *routineLinker) shifted(name ir.Name) ir.Name {
	name.ID += l.shift
	return name
}

// copy renumbers the names in a routine, and replaces its spans, which do not point into the source.
func (l *routineLinker) copy(n *ir.Node, at ir.Span, rename func(ir.Name) ir.Name) *ir.Node {
	copied := l.b.Copy(n)
	copied.Span = at
	if n.Op == ir.OpName && n.Int != 0 {
		copied.Int = rename(n.Name()).ID
	}
	for i, kid := range n.Kids {
		copied.Kids[i] = l.copy(kid, at, rename)
	}
	if n.Op == typed.OpFunction {
		name := typed.AsFunction(copied).Name()
		l.functions[name] = linkedFunction{isPlaced: name != l.shifted(typed.AsFunction(n).Name())}
	}
	return copied
}
