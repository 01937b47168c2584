package scan

import (
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/automata"
)

// A scanner's time goes on guessing wrong where each match ends. A sprint does not
// guess: its table leads from the end of one match straight into the next, and
// every byte takes the same steps. It writes a token at each byte, and moves on
// in the list only where one has really ended.
//
// It knows only matches that end where the DFA stops, and that are skipped or make
// one token. At anything else it stops, and Longest takes over for one match.
const (
	sprintFrom  = 8 << 10 // bytes of text, below which the table does not pay for itself
	sprintBytes = 1 << 10 // at a time, so that the tokens are still in the cache for their values
)

// A stride is a cell of a sprint's table, which is laid out like a Matcher's.
type stride struct {
	next int32
	// ending is 0 unless a match ends before this byte. Then it is even
	// if the match is skipped, and otherwise twice its rule and one.
	ending int32
}

const skippedEnding = 2

// strides returns the table for a mode's sprints.
func (m *mode) strides() []stride {
	table, start, width := m.matcher.table, int(m.matcher.start), firstColumn+m.matcher.classes.Len()
	strides := make([]stride, len(table))
	for row := width; row < len(table); row += width {
		ending := m.ending(automata.Rule(table[row+ruleColumn]))
		for column := firstColumn; column < width; column++ {
			if next := table[row+column]; next == stop && ending != 0 {
				strides[row+column] = stride{table[start+column], ending}
			} else {
				strides[row+column] = stride{next, 0}
			}
		}
	}
	return strides
}

func (m *mode) ending(accepted automata.Rule) int32 {
	switch {
	case accepted == automata.Reject || m.rules[accepted].job == doesMore:
		return 0
	case m.rules[accepted].job == skips:
		return skippedEnding
	}
	return 2*int32(accepted) + 1
}

// sprint scans some way from an offset, and returns where the first match starts that it has left.
func (s *scanner) sprint(m *mode, at int) int {
	first := len(s.Tokens)
	if m.sprints == nil || at < m.matcher.horizon || first+sprintBytes > cap(s.Tokens) {
		return at
	}
	room := s.Tokens[first : first+sprintBytes]
	count, at := m.run(s.file.Text[:min(len(s.file.Text), at+sprintBytes)], at, (*[sprintBytes]tokens.Token)(room))
	for i := range room[:count] {
		token := &room[i]
		r := &m.rules[token.Kind>>1]
		if token.Kind = r.kind; r.job == makesToken {
			token.Value = s.value(r, token.Span)
		}
	}
	s.Tokens = s.Tokens[:first+count]
	return at
}

// run is the inner loop of a sprint, which inlined would run out of registers.
// The tokens that it writes have their endings for kinds.
//
//go:noinline
func (m *mode) run(text string, start int, room *[sprintBytes]tokens.Token) (count, left int) {
	table, column, state := m.sprints, &m.matcher.column, m.matcher.start
	for at := uint(start); at < uint(len(text)); at++ {
		cell := table[uint32(state+column[text[at]])]
		if state = cell.next; state == stop {
			break
		}
		token := &room[uint(count)%sprintBytes]
		token.Kind, token.Span.Start, token.Span.End = cell.ending, int32(start), int32(at)
		if count += int(cell.ending & 1); cell.ending != 0 {
			start = int(at)
		}
	}
	return count, start
}
