package lower

import (
	"slices"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// What translate needs of the run-time library, beside a routine for each operation.
var (
	allocateRoutine  = ir.NameOf("rt.allocate")
	arrayRoutine     = ir.NameOf("rt.new_array")
	wideArrayRoutine = ir.NameOf("rt.new_wide_array")
	exitRoutine      = ir.NameOf("rt.exit")
	nilFault         = ir.NameOf("rt.nil_record")
	referenceFault   = ir.NameOf("rt.nil_reference")
	indexFault       = ir.NameOf("rt.bad_index")
	sizeFault        = ir.NameOf("rt.negative_size")
	divisionFault    = ir.NameOf("rt.zero_divisor")
	// sourceName is the one datum that the library needs of translate.
	sourceName = ir.NameOf("rt.source")
)

// runtimeFile is the format of a part of the run-time library.
type runtimeFile struct {
	Routines spec.Map[routineSpec] `spec:"routines" doc:"Functions, by name."`
	Texts    spec.Map[string]      `spec:"texts" doc:"Strings, by label."`
	Spaces   spec.Map[int]         `spec:"spaces" doc:"Zeroed memory: its size in bytes, by label."`
	Stress   spec.Text             `spec:"stress" doc:"In a collector: the file that overrides it under --gc stress."`
}

// routineSpec is one function of the library.
type routineSpec struct {
	Params []string  `spec:"params" doc:"If the last two are line and column, translate passes the caller's position there."`
	Body   spec.Text `spec:"body,required" doc:"Statements of the dialect tree, with some shorthand."`
}

// runtimeLibrary holds the library's routines and data. A routine is parsed when it is first linked.
type runtimeLibrary struct {
	routines map[ir.Name]routine
	data     map[ir.Name]*ir.Node
	// handlers are the routines named on.*, which the system starts, so that every program needs them.
	handlers []ir.Name
	// listing is the target whose key runtime names the files.
	listing *runtimeListing
	// collecting loads the library that has a collector too. It is nil if there is to be none.
	collecting func() (*runtimeLibrary, error)
}

type routine struct {
	routineSpec
	function func() (*ir.Node, error)
}

// loadRuntime reads the files that the target lists. A later one overrides an earlier one.
func loadRuntime(s *pass.Setup) (*runtimeLibrary, error) {
	listing, err := pass.Shared(s.Settings, "target", findListing)
	if err != nil {
		return nil, err
	}
	l := &runtimeLibrary{routines: map[ir.Name]routine{}, data: map[ir.Name]*ir.Node{}, listing: listing}
	for _, reference := range listing.Runtime {
		if _, err := l.read(s, reference); err != nil {
			return nil, err
		}
	}
	// Every program ends by this one, so its lack need not wait for a program.
	if _, ok := l.routines[exitRoutine]; !ok {
		return nil, listing.lacks(exitRoutine)
	}
	return l, l.offerCollector(s)
}

// read adds a file's routines and data, in place of any that have their names.
func (l *runtimeLibrary) read(s *pass.Setup, reference spec.Text) (*runtimeFile, error) {
	var b ir.Builder
	file, err := spec.Load[runtimeFile](reference)
	if err != nil {
		return nil, err
	}
	for _, r := range file.Routines {
		name := ir.NameOf(r.Key.Value)
		if strings.HasPrefix(r.Key.Value, "on.") {
			l.handlers = append(l.handlers, name)
		}
		parse := sync.OnceValues(func() (*ir.Node, error) { return parseRoutine(treedialect.Of(s.Dialect("tree")), name, r.Value) })
		l.routines[name] = routine{r.Value, parse}
		// Tests vouch for the built-in routines, so those can wait until they are linked.
		if !r.Key.File.Builtin() {
			s.Unvouched = true
			if _, err := parse(); err != nil {
				return nil, err
			}
		}
	}
	for _, text := range file.Texts {
		l.data[ir.NameOf(text.Key.Value)] = tree.NewText(&b, ir.NameOf(text.Key.Value), ir.Intern(text.Value))
	}
	for _, space := range file.Spaces {
		l.data[ir.NameOf(space.Key.Value)] = tree.NewSpace(&b, ir.NameOf(space.Key.Value), int32(space.Value))
	}
	return file, nil
}

// routineFor names the routine of an operation: rt.print_int for print-int.
func (l *runtimeLibrary) routineFor(operation ir.Name) ir.Name {
	return ir.NameOf("rt." + strings.ReplaceAll(operation.String(), "-", "_"))
}

// nonNilFault is the handler for non-nil. A library of version 1 has only that for a record.
func (l *runtimeLibrary) nonNilFault() ir.Name {
	if _, ok := l.routines[referenceFault]; ok {
		return referenceFault
	}
	return nilFault
}

func (l *runtimeLibrary) wantsPosition(name ir.Name) bool {
	params := l.routines[name].Params
	return len(params) >= 2 && slices.Equal(params[len(params)-2:], []string{"line", "column"})
}

// link makes a program of some functions and data, and of just those parts of the library that their needs reach.
func (l *runtimeLibrary) link(functions, data []*ir.Node, needs []ir.Name, source string) (*ir.Node, error) {
	var b ir.Builder
	var err error
	linked := map[ir.Symbol]bool{}
	need := func(name ir.Name) {
		// The target supplies the system calls.
		if err != nil || linked[name.Symbol] || strings.HasPrefix(name.Symbol.String(), "sys.") {
			return
		}
		linked[name.Symbol] = true
		if r, ok := l.routines[name]; ok {
			var function *ir.Node
			function, err = r.function()
			functions = append(functions, function)
		} else if name == sourceName {
			data = append(data, tree.NewText(&b, name, ir.Intern(source)))
		} else if l.data[name] != nil {
			data = append(data, l.data[name])
		} else {
			err = l.listing.lacks(name)
		}
	}
	own := len(functions)
	for _, name := range slices.Concat(needs, l.handlers) {
		need(name)
	}
	for i := own; i < len(functions) && err == nil; i++ {
		functions[i].Walk(func(n *ir.Node) bool {
			if tree.IsCalling(n.Op) || n.Op == tree.OpFault || n.Op == tree.OpAddress {
				need(n.Subject().Name())
			}
			return true
		})
	}
	// In b, the root would share a slab with the data, which would keep it alive through the later passes.
	return tree.NewProgram(new(ir.Builder), functions, data), err
}

// runtimeListing is what translate reads of a target's spec.
type runtimeListing struct {
	spec.Place
	Extends   spec.Text   `spec:"extends"`
	Runtime   []spec.Text `spec:"runtime"`
	Collector spec.Text   `spec:"collector"`
	Rest      spec.Node   `spec:",rest"`
}

// findListing gives the target, or else its nearest ancestor, that has the key runtime.
func findListing(reference spec.Text) (*runtimeListing, error) {
	listings, err := spec.LoadChain(reference, func(l *runtimeListing) spec.Text {
		if l.Runtime != nil || l.Collector.Given() {
			return spec.Text{}
		}
		return l.Extends
	})
	if err != nil {
		return nil, err
	}
	listing := listings[0]
	switch {
	case listing.Runtime != nil:
		return listing, nil
	case listing.Collector.Given():
		return nil, listing.Collector.Errorf("a collector is part of a run-time library, so it needs the key runtime beside it")
	}
	return nil, listing.Errorf("a target needs the key runtime, which lists the files of its run-time library")
}

// lacks makes the error for a name that no listed file defines. The usual cause is a list that was meant to add to the inherited one.
func (l *runtimeListing) lacks(name ir.Name) error {
	place := l.Place
	if len(l.Runtime) > 0 {
		place = l.Runtime[0].Place
	}
	missing := place.Errorf("the target's run-time library has no %s", name)
	if !l.Extends.Given() {
		return missing
	}
	parent, err := findListing(l.Extends)
	if err != nil {
		return missing
	}
	var files []string
	for _, file := range parent.Runtime {
		files = append(files, file.Path())
	}
	for _, file := range l.Runtime {
		if !slices.Contains(files, file.Path()) {
			files = append(files, file.Value)
		}
	}
	if len(files) == len(l.Runtime) { // it has them all already
		return missing
	}
	missing.Message += ": this list takes the place of the inherited one"
	return missing.Hint("to add to the inherited files, list them first: runtime: [" + strings.Join(files, ", ") + "]")
}
