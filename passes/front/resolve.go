package front

import (
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/library"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
)

// resolve, from core to bound, gives each declaration a number of its own and
// each use the number of its declaration.
//
//	(let [(variable x ...)] (call print [(var x)]))
//	(let [(variable x.1 ...)] (primitive print print [(var x.1)]))
//
// Afterwards no name hides another, so later passes need no scopes: they index slices by the numbers.
func resolve(c *pass.Context, names *library.Library, program *pass.Tree) (*pass.Tree, error) {
	r := &resolver{mistakes: mistakes{source: c.Source}, values: newScope[binding](), types: newScope[binding]()}
	for _, t := range names.Types {
		r.types.declare(ir.Name{Symbol: ir.Intern(t.Key.Value)}, &binding{builtin: t.Value.Value})
	}
	for _, f := range names.Functions {
		r.values.declare(ir.Name{Symbol: ir.Intern(f.Key.Value)}, &binding{builtin: f.Value.Value, callable: true})
	}
	return &pass.Tree{Root: r.resolve(program.Root)}, r.list.Err()
}

func prepareResolve(s *pass.Setup) (pass.Step, error) {
	names, err := library.Of(s.Settings)
	return pass.Unary(func(c *pass.Context, t *pass.Tree) (*pass.Tree, error) { return resolve(c, names, t) }), err
}

type resolver struct {
	mistakes
	b             ir.Builder
	values, types scope[binding] // variables and functions share a name space
	lastID        int32
	inLoop        bool
}

// binding is what a name stands for.
type binding struct {
	name     ir.Name
	declared *ir.Node
	callable bool
	builtin  string // the library's operation or type, in place of a name
}

func (r *resolver) resolve(n *ir.Node) *ir.Node {
	switch n.Op {
	case core.OpInt:
		return n
	case core.OpVar:
		return core.NewVar(r.b.From(n), r.value(n, core.AsVar(n).Name(), false).name)
	case core.OpCall:
		return r.call(n)
	case core.OpLet:
		values, types := r.values.mark(), r.types.mark()
		defer r.values.leave(values)
		defer r.types.leave(types)
	case core.OpVariable, core.OpConstant:
		return r.variable(n)
	case core.OpFunctions:
		r.declareGroup(&r.values, "function", core.AsFunctions(n).Members())
	case core.OpFunction:
		return r.function(n)
	case core.OpTypes:
		r.declareGroup(&r.types, "type", core.AsTypes(n).Members())
	case core.OpType:
		return r.renamed(n, r.types.visible[core.AsType(n).Name()].name)
	case core.OpRecordType:
		r.refuseRepeats("field", core.AsRecordType(n).Fields())
	case core.OpNamed:
		return r.namedType(n)
	case core.OpRecord:
		return r.renamed(n, r.madeType(n, core.AsRecord(n).Type(), "a record"))
	case core.OpArray:
		return r.renamed(n, r.madeType(n, core.AsArray(n).Type(), "an array"))
	case core.OpWhile:
		test := r.resolve(core.AsWhile(n).Test()) // a break here belongs to the loop outside
		body := r.body(core.AsWhile(n).Body(), true)
		return core.NewWhile(r.b.From(n), test, body)
	case core.OpBreak:
		if !r.inLoop {
			r.errorf(n, diag.Scope, "break must be inside the body of a loop, in the same function")
		}
	}
	return r.b.Map(n, r.resolve)
}

func (r *resolver) body(n *ir.Node, inLoop bool) *ir.Node {
	outer := r.inLoop
	r.inLoop = inLoop
	n = r.resolve(n)
	r.inLoop = outer
	return n
}

func (r *resolver) declare(in *scope[binding], declaration *ir.Node) ir.Name {
	written := declaration.Subject()
	r.lastID++
	name := ir.Name{Symbol: written.Symbol, ID: r.lastID}
	in.declare(written.Name(), &binding{name: name, declared: nameIn(declaration), callable: declaration.Op == core.OpFunction})
	return name
}

// declareGroup declares all the members before any is resolved, so that they can refer to each other.
func (r *resolver) declareGroup(in *scope[binding], what string, members []*ir.Node) {
	r.refuseRepeats(what, members)
	for _, member := range members {
		r.declare(in, member)
	}
}

func (r *resolver) refuseRepeats(what string, declarations []*ir.Node) {
	first := make(map[ir.Name]*ir.Node, len(declarations))
	for _, declaration := range declarations {
		written := declaration.Subject()
		if earlier, ok := first[written.Name()]; ok {
			r.errorf(nameIn(declaration), diag.Scope, "the %s %s is declared twice", what, written.Symbol).also(earlier.Span, "the first is here")
		} else {
			first[written.Name()] = nameIn(declaration)
		}
	}
}

// renamed resolves the parts of a form, and gives it another subject.
func (r *resolver) renamed(n *ir.Node, name ir.Name) *ir.Node {
	return r.b.WithSubject(r.b.Map(n, r.resolve), name)
}

// variable declares the name last, as it is not in scope in its own initial value.
func (r *resolver) variable(n *ir.Node) *ir.Node {
	resolved := r.b.Map(n, r.resolve)
	return r.b.WithSubject(resolved, r.declare(&r.values, n))
}

func (r *resolver) function(n *ir.Node) *ir.Node {
	f := core.AsFunction(n)
	name := r.values.visible[f.Name()].name
	defer r.values.leave(r.values.mark())
	r.refuseRepeats("parameter", f.Params())
	params := make([]*ir.Node, len(f.Params()))
	for i, param := range f.Params() {
		params[i] = r.variable(param)
	}
	result, body := r.resolve(f.Result()), r.body(f.Body(), false)
	return core.NewFunction(r.b.From(n), name, params, result, body)
}

func (r *resolver) call(n *ir.Node) *ir.Node {
	written := core.AsCall(n).Callee()
	callee := r.value(n, written, true)
	if callee.builtin == "" {
		return r.renamed(n, callee.name)
	}
	args := core.AsCall(r.b.Map(n, r.resolve)).Args()
	return core.NewPrimitive(r.b.From(n), ir.NameOf(callee.builtin), written, args)
}

func (r *resolver) value(use *ir.Node, name ir.Name, called bool) *binding {
	found := r.values.visible[name]
	if found == nil {
		r.errorf(nameIn(use), diag.Scope, "the %s %s is not declared%s", valueKind(called), name.Symbol, r.guess(name, r.values.spellings()))
		return &binding{name: name}
	}
	if found.callable != called {
		e := r.errorf(nameIn(use), diag.Type, "%s is a %s, not a %s", name.Symbol, valueKind(found.callable), valueKind(called))
		if found.declared != nil {
			e.also(found.declared.Span, "it is declared here")
		}
	}
	return found
}

func valueKind(callable bool) string {
	if callable {
		return "function"
	}
	return "variable"
}

func (r *resolver) findType(use *ir.Node, name ir.Name) *binding {
	found := r.types.visible[name]
	if found == nil {
		r.errorf(nameIn(use), diag.Scope, "the type %s is not declared%s", name.Symbol, r.guess(name, r.types.spellings()))
		return &binding{name: name}
	}
	return found
}

func (r *resolver) namedType(n *ir.Node) *ir.Node {
	switch found := r.findType(n, core.AsNamed(n).Name()); found.builtin {
	case "int":
		return core.NewIntType(r.b.From(n))
	case "string":
		return core.NewStringType(r.b.From(n))
	default:
		return core.NewNamed(r.b.From(n), found.name)
	}
}

// madeType finds the type of a new record or array.
func (r *resolver) madeType(use *ir.Node, name ir.Name, what string) ir.Name {
	found := r.findType(use, name)
	if found.builtin != "" {
		r.errorf(nameIn(use), diag.Type, "%s is not %s type", name.Symbol, what)
	}
	return found.name
}
