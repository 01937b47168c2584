package optimize

import "github.com/nano/nano/ir"

// move copies one temporary to another.
type move struct {
	to, from ir.Name
	// readers counts the moves still to come that need the old value of to.
	readers int
	done    bool
}

// orderMoves does moves to different temporaries one by one, with the effect of doing them all at once.
func orderMoves(moves []move, fresh func() ir.Name, emit func(to, from ir.Name)) {
	if len(moves) == 0 {
		return
	}
	setter := make(map[int32]*move) // by the number of a temporary
	for i := range moves {
		setter[moves[i].to.ID] = &moves[i]
	}
	for _, m := range moves {
		if s := setter[m.from.ID]; s != nil {
			s.readers++
		}
	}
	// Each move may be the last to need its source, which can then be set.
	run := func(m *move) {
		for m != nil && !m.done && m.readers == 0 {
			emit(m.to, m.from)
			if m.done, m = true, setter[m.from.ID]; m != nil {
				m.readers--
			}
		}
	}
	for i := range moves {
		run(&moves[i])
	}
	// What is left is cycles.
	for i := range moves {
		if m := &moves[i]; !m.done {
			source, saved := setter[m.from.ID], fresh()
			emit(saved, m.from)
			m.from, source.readers = saved, 0
			run(source)
		}
	}
}
