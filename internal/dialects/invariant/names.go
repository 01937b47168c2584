package invariant

import (
	"cmp"

	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/closures"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// These checks serve bound and typed alike, whose forms of one name have the same subject.

// namesAreBound checks that each declaration has a number of its own, and
// that each use names a declaration of the right kind that is in scope.
func namesAreBound(c *pass.Context, root *ir.Node) error {
	s := &scopes{context: c, declared: map[int32]declaration{}}
	s.visit(root)
	return s.err
}

type declaration struct {
	name    ir.Name
	kind    string
	inScope bool
}

type scopes struct {
	context  *pass.Context
	declared map[int32]declaration
	open     []int32
	err      error
}

func (s *scopes) visit(n *ir.Node) {
	switch n.Op {
	case core.OpVar:
		s.use(n, "variable")
	case core.OpCall, typed.OpFunctionValue, closures.OpClosure:
		s.use(n, "function")
	case core.OpNamed, core.OpRecord, core.OpArray:
		s.use(n, "type")
	case core.OpLet:
		defer s.close(len(s.open))
	case core.OpVariable, core.OpConstant, typed.OpStackArray, typed.OpStaticArray:
		defer s.declare(n, "variable") // after its initial value
	case core.OpFunction:
		defer s.close(len(s.open))
		s.declareAll(n, "variable")
	case core.OpFunctions:
		s.declareAll(n, "function")
	case core.OpTypes, typed.OpProgram:
		s.declareAll(n, "type")
	}
	for _, kid := range n.Kids {
		s.visit(kid)
	}
}

// declareAll declares the items of a form's list: a group's members, a function's parameters, a program's types.
func (s *scopes) declareAll(n *ir.Node, kind string) {
	for _, field := range n.Kids {
		if field.Op == ir.OpList {
			for _, item := range field.Kids {
				s.declare(item, kind)
			}
		}
	}
}

func (s *scopes) declare(n *ir.Node, kind string) {
	name := n.Subject().Name()
	_, taken := s.declared[name.ID]
	if (taken || name.ID == 0) && s.err == nil {
		s.err = s.context.Broken(n.Span, "the %s %s needs a number that no other declaration has", kind, name)
	}
	s.declared[name.ID] = declaration{name, kind, true}
	s.open = append(s.open, name.ID)
}

func (s *scopes) close(mark int) {
	for _, id := range s.open[mark:] {
		s.declared[id] = declaration{}
	}
	s.open = s.open[:mark]
}

func (s *scopes) use(n *ir.Node, kind string) {
	name := n.Subject().Name()
	if s.declared[name.ID] != (declaration{name, kind, true}) && s.err == nil {
		s.err = s.context.Broken(n.Span, "no %s %s is in scope here", kind, name)
	}
}

// breaksAreInLoops checks that each break is in the body of a loop of its own function.
func breaksAreInLoops(c *pass.Context, root *ir.Node) error {
	var check func(n *ir.Node, inLoop bool) error
	check = func(n *ir.Node, inLoop bool) error {
		switch {
		case n.Op == core.OpBreak && !inLoop:
			return c.Broken(n.Span, "this break is in no loop")
		case n.Op == core.OpWhile:
			return cmp.Or(check(core.AsWhile(n).Test(), inLoop), check(core.AsWhile(n).Body(), true))
		}
		for _, kid := range n.Kids {
			if err := check(kid, inLoop && n.Op != core.OpFunction); err != nil {
				return err
			}
		}
		return nil
	}
	return check(root, false)
}
