package jvm

import (
	"slices"

	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// splitter is one try at splitting one function.
//
// A variable that only one part uses is a local of that part. Any other is a field of a record, the frame,
// that each call of the function makes and hands to its parts. The main program runs once, so it uses globals.
//
// A part cannot jump into its caller. So for a break, a continue or a return it notes which, and its caller makes the jump.
type splitter struct {
	*fitter
	old    typed.Function
	isMain bool
	budget int // forms in a part

	parts     []typed.Function
	variables []ir.Name
	// jump is the variable in which a jump is noted, and result that for the value of a return.
	jump, result ir.Name
}

// jumps are noted by their place in this list, from 1.
var jumps = []ir.Op{core.OpBreak, typed.OpContinue, typed.OpReturn}

// addition is what splitting gives: the function, and then its parts.
type addition struct{ types, globals, functions []*ir.Node }

func (s *splitter) split() addition {
	s.jump, s.result = s.newVariable("jump", intType), s.newVariable("result", s.old.Result())
	at := s.b.At
	body := s.cut(s.old.Body())
	s.b.At = at
	return s.placeVariables(body)
}

func (s *splitter) newVariable(spelling string, of *ir.Node) ir.Name {
	name := s.fresh(spelling)
	s.local(name, of, s.zero(of))
	s.variables = append(s.variables, name)
	return name
}

// outline makes a part of an expression, and gives its call.
func (s *splitter) outline(n *ir.Node) *ir.Node {
	of := s.typeOf(n)
	leaves := map[ir.Op]bool{}
	body := s.noteJumps(n, of, false, leaves)
	b := s.b.From(n)
	name := s.fresh(s.old.Name().Symbol.String() + "-part")
	s.parts = append(s.parts, typed.AsFunction(s.closed(name, nil, of, body)))
	call := core.NewCall(b, name, nil)
	if len(leaves) == 0 {
		return call
	}
	value := s.newVariable("value", of)
	steps := []*ir.Node{s.assign(value, call)}
	for i, op := range jumps {
		if !leaves[op] {
			continue
		}
		jump := s.seq(s.assign(s.jump, core.NewInt(b, 0)), b.Form(op))
		if op == typed.OpReturn {
			jump = typed.NewReturn(b, s.read(s.result))
		}
		if op == typed.OpReturn && of == bottomType {
			return s.seq(append(steps, jump)...)
		}
		isNoted := core.NewComparison(b, core.OpEq, s.read(s.jump), core.NewInt(b, int32(i+1)))
		steps = append(steps, typed.NewIf(b, unitType, isNoted, jump, s.seq()))
	}
	return s.seq(append(steps, s.read(value))...)
}

// noteJumps replaces each jump that leaves a part, whose result has some type, and tells which kinds it met.
func (s *splitter) noteJumps(n, of *ir.Node, isInLoop bool, leaves map[ir.Op]bool) *ir.Node {
	if n.Op == core.OpWhile {
		test := s.noteJumps(core.AsWhile(n).Test(), of, isInLoop, leaves)
		body := s.noteJumps(core.AsWhile(n).Body(), of, true, leaves)
		return core.NewWhile(s.b.From(n), test, body)
	}
	n = s.b.Map(n, func(kid *ir.Node) *ir.Node { return s.noteJumps(kid, of, isInLoop, leaves) })
	code := slices.Index(jumps, n.Op) + 1
	if code == 0 || isInLoop && n.Op != typed.OpReturn {
		return n
	}
	leaves[n.Op] = true
	b := s.b.From(n)
	steps := []*ir.Node{s.assign(s.jump, core.NewInt(b, int32(code))), typed.NewReturn(b, s.zero(of))}
	if n.Op == typed.OpReturn {
		steps = slices.Insert(steps, 0, s.assign(s.result, typed.AsReturn(n).Value()))
	}
	return s.seq(steps...)
}

const several = -1

// findUsers gives for each variable the one body that uses it, counted from 1, or several. The first has the parameters.
func (s *splitter) findUsers(bodies []*ir.Node) map[ir.Name]int {
	users := map[ir.Name]int{}
	for _, param := range s.old.Params() {
		users[typed.AsParam(param).Name()] = 1
	}
	for i, body := range bodies {
		body.Walk(func(n *ir.Node) bool {
			if n.Op != core.OpVar {
				return true
			}
			name := core.AsVar(n).Name()
			if users[name] == 0 {
				users[name] = i + 1
			} else if users[name] != i+1 {
				users[name] = several
			}
			return false
		})
	}
	return users
}

// placeVariables declares each variable where it is to live, and makes functions of the body and the parts.
func (s *splitter) placeVariables(body *ir.Node) (made addition) {
	b := &s.b
	bodies := []*ir.Node{body}
	frame := &sharedFrame{isField: map[ir.Name]bool{}, isPart: map[ir.Name]bool{}}
	for _, part := range s.parts {
		bodies = append(bodies, part.Body())
		frame.isPart[part.Name()] = !s.isMain
	}
	users := s.findUsers(bodies)
	for _, param := range s.old.Params() {
		name := typed.AsParam(param).Name()
		if users[name] == several {
			frame.add(s, name, s.read(name))
		}
	}
	locals := make([][]*ir.Node, len(bodies))
	for _, name := range s.variables {
		of := s.typeOfName(name)
		user := users[name]
		switch {
		case user == several && s.isMain:
			made.globals = append(made.globals, s.global(name, of))
		case user == several:
			frame.add(s, name, s.zero(of))
		case user != 0:
			locals[user-1] = append(locals[user-1], s.local(name, of, s.zero(of)))
		}
	}
	if !s.isMain {
		frame.record = s.fresh(s.old.Name().Symbol.String() + "-frame")
		made.types = append(made.types, s.declare(core.NewType(b, frame.record, core.NewRecordType(b, frame.members))))
	}
	at := b.At
	for i, f := range append([]typed.Function{s.old}, s.parts...) {
		b.At = at
		holder, params := s.fresh("frame"), f.Params()
		switch {
		case s.isMain:
		case i == 0:
			locals[0] = append(locals[0], s.local(holder, core.NewNamed(b, frame.record), core.NewRecord(b, frame.record, frame.inits)))
		default:
			params = []*ir.Node{s.param(holder, core.NewNamed(b, frame.record))}
		}
		reached := frame.reach(s, bodies[i], holder)
		b.At = at
		made.functions = append(made.functions, s.closed(f.Name(), params, f.Result(), s.block(locals[i], reached)))
	}
	return made
}

// sharedFrame is the record of the variables that the parts of a function share.
type sharedFrame struct {
	record          ir.Name
	members, inits  []*ir.Node
	isField, isPart map[ir.Name]bool
}

func (f *sharedFrame) add(s *splitter, name ir.Name, init *ir.Node) {
	f.isField[name] = true
	f.members = append(f.members, core.NewMember(&s.b, name, s.typeOfName(name)))
	f.inits = append(f.inits, core.NewInit(&s.b, name, init))
}

// reach has a body find the shared variables in the frame that some variable holds, and hand that on to parts.
func (f *sharedFrame) reach(s *splitter, n *ir.Node, holder ir.Name) *ir.Node {
	name := n.Subject().Name()
	switch {
	case n.Op == core.OpVar && f.isField[name]:
		return typed.NewUncheckedField(s.b.From(n), f.record, s.read(holder), name)
	case n.Op == core.OpCall && f.isPart[name]:
		return core.NewCall(s.b.From(n), name, []*ir.Node{s.read(holder)})
	}
	return s.b.Map(n, func(kid *ir.Node) *ir.Node { return f.reach(s, kid, holder) })
}
