package automata

import (
	"fmt"

	"github.com/nano/nano/internal/syntax/charset"
)

// Limits on one automaton. A short regex can need exponentially many DFA
// states, so every construction counts as it goes and gives up in good time.
const (
	MaxNFAStates = 500_000
	MaxDFAStates = 100_000
	MaxWork      = 50_000_000 // table cells, and members of the sets that states stand for
)

// A LimitError says that a construction was given up.
type LimitError struct {
	What  string // such as "the DFA"
	Limit int
	Unit  string // such as "states"
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s needs more than the limit of %d %s", e.What, e.Limit, e.Unit)
}

// An explorer is the worklist algorithm that builds a DFA each of whose states stands for a key:
// a set of NFA states, a list of derivatives, or a pair of states of other DFAs.
type explorer[K comparable] struct {
	keys   []K // of each state
	states map[K]State
	work   int
}

// stateOf returns the state that stands for key, which is added if it is new.
func (e *explorer[K]) stateOf(key K) State {
	s, known := e.states[key]
	if !known {
		if e.states == nil {
			e.states = map[K]State{}
		}
		s = State(len(e.keys))
		e.states[key] = s
		e.keys = append(e.keys, key)
	}
	return s
}

// explore visits the states added so far, and those that they lead to, breadth
// first. For each, expand fills in its row and returns the rule that it accepts.
func (e *explorer[K]) explore(classes *charset.Classes, expand func(s State, row []State) Rule) (*DFA, error) {
	d := &DFA{Classes: classes}
	row := make([]State, classes.Len())
	for s := State(0); int(s) < len(e.keys); s++ {
		d.Accept = append(d.Accept, expand(s, row))
		d.Next = append(d.Next, row...)
		if len(e.keys) > MaxDFAStates {
			return nil, &LimitError{"the DFA", MaxDFAStates, "states"}
		}
		e.work += len(row)
		if e.work > MaxWork {
			return nil, &LimitError{"building the DFA", MaxWork, "steps"}
		}
	}
	return d, nil
}
