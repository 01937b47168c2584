package jvm

import (
	"slices"

	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// group-captures, from typed to typed, gives a function a record for the variables that its nested functions use,
// if those are many. close-functions then passes that one record, much as a static link, and not each of them.
//
//	(let [(variable x.1 (int-type) (in-frame) e) ...] (var x.1))
//	(let [(variable frame.9 ...)] (seq [(assign (unchecked-field frame.8 (var frame.9) x.1) e) ...]))
func groupCaptures(c *pass.Context, tree *pass.Tree) (*pass.Tree, error) {
	g := &grouper{typing: newTyping(operator.In(c), tree.Root)}
	program := typed.AsProgram(tree.Root)
	body := g.group(nil, program.Body())
	return &pass.Tree{Root: typed.NewProgram(g.b.From(tree.Root), slices.Concat(program.Types(), g.definitions), body)}, nil
}

// fewCaptures are quicker as parameters, which the JVM keeps in registers.
const fewCaptures = 8

type grouper struct {
	*typing
	definitions []*ir.Node
	frames      ir.Table[*captureFrame] // of each variable that has become a field
}

// captureFrame is the type of a record, and the variable that holds it.
type captureFrame struct{ record, holder ir.Name }

// captured lists the declarations in a function, but for those in the functions inside it, that live in its frame.
func (g *grouper) captured(params []*ir.Node, body *ir.Node) (found []*ir.Node) {
	g.b.List(append(slices.Clone(params), body)...).Walk(func(n *ir.Node) bool {
		isInFrame := n.Op == typed.OpParam && typed.AsParam(n).Home().Op == typed.OpInFrame ||
			n.Op == typed.OpVariable && typed.AsVariable(n).Home().Op == typed.OpInFrame
		if isInFrame && !hasOneValue(g.typeOfName(n.Subject().Name())) {
			found = append(found, n)
		}
		return n.Op != typed.OpFunction
	})
	return found
}

// group converts the body of a function, or of the main program.
func (g *grouper) group(params []*ir.Node, body *ir.Node) *ir.Node {
	captured := g.captured(params, body)
	if len(captured) <= fewCaptures {
		return g.convert(body)
	}
	b := g.b.From(body)
	frame := &captureFrame{g.fresh("frame"), g.fresh("frame")}
	var members, inits []*ir.Node
	for _, declaration := range captured {
		name := declaration.Subject().Name()
		g.frames.Set(name, frame)
		init := g.zero(g.typeOfName(name))
		if declaration.Op == typed.OpParam {
			init = core.NewVar(b, name)
		}
		members, inits = append(members, core.NewMember(b, name, g.typeOfName(name))), append(inits, core.NewInit(b, name, init))
	}
	g.definitions = append(g.definitions, core.NewType(b, frame.record, core.NewRecordType(b, members)))
	holder := typed.NewVariable(b, frame.holder, core.NewNamed(b, frame.record), typed.NewInFrame(b), core.NewRecord(b, frame.record, inits))
	converted := g.convert(body)
	return core.NewLet(g.b.From(body), []*ir.Node{holder}, converted)
}

func (g *grouper) convert(n *ir.Node) *ir.Node {
	switch n.Op {
	case typed.OpFunction:
		return g.withBody(n, g.group(typed.AsFunction(n).Params(), typed.AsFunction(n).Body()))
	case core.OpVar:
		if g.frames.Get(core.AsVar(n).Name()) != nil {
			return g.field(n)
		}
	case core.OpLet:
		var parts []*ir.Node
		for _, declaration := range core.AsLet(n).Declarations() {
			part := g.convert(declaration)
			if part.Op == typed.OpVariable && g.frames.Get(typed.AsVariable(part).Name()) != nil {
				part = core.NewAssign(&g.b, g.field(part), typed.AsVariable(part).Init())
			}
			parts = append(parts, part)
		}
		body := g.convert(core.AsLet(n).Body())
		g.b.From(n)
		return g.block(parts, body)
	}
	return g.b.Map(n, g.convert)
}

// field gives the place of the variable that a form names.
func (g *grouper) field(n *ir.Node) *ir.Node {
	name := n.Subject().Name()
	b, frame := g.b.From(n), g.frames.Get(name)
	return typed.NewUncheckedField(b, frame.record, core.NewVar(b, frame.holder), name)
}
