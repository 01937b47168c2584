package optimize

import "github.com/nano/nano/ir"

// move copies one temporary to another.
type move struct {
	to, from ir.Name
	// readers counts the moves still to come that need the old value of to.
	readers int
	done    bool
}

// orderMoves sequentialises a parallel copy. A temporary is set only when no other move needs its old value,
// and a cycle is broken with a fresh temporary.
func orderMoves(moves []move, fresh func(like ir.Name) ir.Name, emit func(to, from ir.Name)) {
	if len(moves) == 0 {
		return
	}
	setter := make(map[int32]*move) // by the number of a temporary
	for i := range moves {
		setter[moves[i].to.ID] = &moves[i]
	}
	for _, m := range moves {
		if s, ok := setter[m.from.ID]; ok {
			s.readers++
		}
	}
	// Each move may be the last to need its source, which can then be set.
	run := func(m *move) {
		for m != nil && !m.done && m.readers == 0 {
			emit(m.to, m.from)
			m.done = true
			m = setter[m.from.ID]
			if m != nil {
				m.readers--
			}
		}
	}
	for i := range moves {
		run(&moves[i])
	}
	// What is left is cycles.
	for i := range moves {
		m := &moves[i]
		if !m.done {
			source := setter[m.from.ID]
			saved := fresh(m.from)
			emit(saved, m.from)
			m.from = saved
			source.readers = 0
			run(source)
		}
	}
}
