package front

import (
	"iter"

	"github.com/nano/nano/ir"
)

// scope is a name space in which inner declarations hide outer ones.
type scope[T any] struct {
	visible map[ir.Name]*T
	hidden  []hiding[T] // one for each declaration in force, to undo it
}

type hiding[T any] struct {
	name ir.Name
	was  *T
}

func newScope[T any]() scope[T] { return scope[T]{visible: map[ir.Name]*T{}} }

func (s *scope[T]) declare(name ir.Name, meaning *T) {
	s.hidden = append(s.hidden, hiding[T]{name, s.visible[name]})
	s.visible[name] = meaning
}

// mark gives the point to which leave goes back.
func (s *scope[T]) mark() int { return len(s.hidden) }

func (s *scope[T]) leave(mark int) {
	for i := len(s.hidden) - 1; i >= mark; i-- {
		s.visible[s.hidden[i].name] = s.hidden[i].was
	}
	s.hidden = s.hidden[:mark]
}

// spellings lists the visible names that a program can write, which are those without a number.
func (s *scope[T]) spellings() iter.Seq[string] {
	return func(yield func(string) bool) {
		for name, meaning := range s.visible {
			if meaning != nil && name.ID == 0 && !yield(name.Symbol.String()) {
				return
			}
		}
	}
}
