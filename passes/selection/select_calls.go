package selection

import (
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// convention hands out the places of one call's arguments, from left to right.
// Each class has registers of its own, and all share the stack.
type convention struct {
	counts     target.Counts
	stackWords int32
}

// argumentPlace is a register, or if that is NoRegister a word of the arguments on the stack.
type argumentPlace struct {
	register machine.Reg
	word     int32
}

func (c *convention) next(t *target.Target, k kind.Kind) argumentPlace {
	id := t.ClassFor(k)
	class, index := &t.Classes[id], c.counts[id]
	c.counts[id]++
	if int(index) < len(class.Arguments) {
		return argumentPlace{register: class.Arguments[index]}
	}
	place := argumentPlace{target.NoRegister, c.stackWords}
	c.stackWords += class.Size / target.WordSize
	return place
}

// receive takes a function's parameters from their places.
func (s *selector) receive(params []*ir.Node) {
	var c convention
	for _, param := range params {
		place := c.next(s.Target, kind.OfName(param.Name()))
		if place.register != target.NoRegister {
			s.copy(s.temp(param.Name()), place.register, param.Span)
		} else {
			s.emit(target.Parameter, param.Span, s.temp(param.Name()), place.word)
		}
	}
	s.function.Params = c.counts
}

// call works the arguments out straight into their places. They have no effects, so those
// on the stack can go first, which keeps the argument registers free for longer.
func (s *selector) call(op target.Opcode, n *ir.Node, callee ir.Name, args []*ir.Node) {
	var c convention
	s.places = s.places[:0]
	for _, arg := range args {
		place := c.next(s.Target, s.Operators.KindOf(arg))
		s.places = append(s.places, place)
		if place.register == target.NoRegister {
			s.emit(target.Argument, arg.Span, place.word, s.cover(s.choose(arg), anywhere))
		}
	}
	for i, place := range s.places {
		if place.register != target.NoRegister {
			s.cover(s.choose(args[i]), place.register)
		}
	}
	in := machine.Instr{Op: op, Args: target.Args{s.symbol(callee)}, Span: n.Span}
	copy(in.Args[1:], c.counts[:])
	s.Add(in)
	s.constants = s.constants[:0]
}

// resultOf gives the register in which a function leaves its value.
func (s *selector) resultOf(function ir.Name) machine.Reg {
	return s.Classes[s.ClassFor(kind.OfName(function))].Result
}

func (s *selector) returnValue(n, value *ir.Node) {
	var results target.Counts
	class := s.ClassFor(s.Operators.KindOf(value))
	results[class] = 1
	s.cover(s.choose(value), s.Classes[class].Result)
	s.emit(target.Return, n.Span, results[:]...)
}
