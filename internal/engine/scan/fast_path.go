package scan

import (
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/automata"
)

// The textbook's scanner loses most of its time to branch mispredictions, one at
// the end of each match. The fast path has no such branch: its table leads from
// the end of one match straight into the next, and every byte takes the same steps.
// It writes a token at each byte, but advances in the list only where one has ended.
//
// It handles only matches that end where the DFA stops, and that are skipped or make
// one token. At anything else it stops, and Longest takes over for one match.
const (
	minFastPathText = 8 << 10 // bytes; for less, the table does not pay for itself
	batchSize       = 1 << 10 // bytes at a time, so that the tokens are still in the cache for their values
)

// A fastCell is a cell of the fast path's table, which is laid out like a Matcher's.
type fastCell struct {
	next int32
	// ending says which match ends before this byte: noEnding, skippedEnding, or
	// 2*rule+1 for one that makes a token. So its lowest bit counts the tokens.
	ending int32
}

const (
	noEnding      = 0
	skippedEnding = 2
)

func (m *mode) buildFastTable() []fastCell {
	table := m.matcher.table
	start := int(m.matcher.start)
	width := firstColumn + m.matcher.classes.Len()
	cells := make([]fastCell, len(table))
	for row := width; row < len(table); row += width {
		ending := m.ending(automata.Rule(table[row+ruleColumn]))
		for column := firstColumn; column < width; column++ {
			next := table[row+column]
			if next == deadState && ending != noEnding {
				cells[row+column] = fastCell{table[start+column], ending}
			} else {
				cells[row+column] = fastCell{next, noEnding}
			}
		}
	}
	return cells
}

func (m *mode) ending(accepted automata.Rule) int32 {
	if accepted == automata.Reject {
		return noEnding
	}
	switch m.rules[accepted].effect {
	case general:
		return noEnding
	case skips:
		return skippedEnding
	default:
		return 2*int32(accepted) + 1
	}
}

// fastPath scans at most one batch from an offset, and returns the offset of the first match that it has left.
func (s *scanner) fastPath(m *mode, at int) int {
	first := len(s.Tokens)
	hasRoom := first+batchSize <= cap(s.Tokens)
	if m.fastTable == nil || !hasRoom || m.matcher.mayRepeatFailure(at) {
		return at
	}
	batch := (*[batchSize]tokens.Token)(s.Tokens[first : first+batchSize])
	end := min(len(s.file.Text), at+batchSize)
	count, next := m.scanBatch(s.file.Text[:end], at, batch)
	for i := range batch[:count] {
		token := &batch[i]
		r := &m.rules[token.Kind>>1]
		token.Kind = r.kind
		if r.effect == makesValuedToken {
			token.Value = s.value(r, token.Span)
		}
	}
	s.Tokens = s.Tokens[:first+count]
	return next
}

// scanBatch is the inner loop. Each token that it writes has its cell's ending in
// place of a kind. It is not inlined, since its variables would then spill.
//
//go:noinline
func (m *mode) scanBatch(text string, start int, batch *[batchSize]tokens.Token) (count, next int) {
	table := m.fastTable
	column := &m.matcher.column
	state := m.matcher.start
	for at := uint(start); at < uint(len(text)); at++ {
		cell := table[uint32(state+column[text[at]])]
		state = cell.next
		if state == deadState {
			break
		}
		token := &batch[uint(count)%batchSize] // the remainder spares a bounds check
		token.Kind = cell.ending
		token.Span.Start = int32(start)
		token.Span.End = int32(at)
		count += int(cell.ending & 1)
		if cell.ending != noEnding { // compiles to a conditional move
			start = int(at)
		}
	}
	return count, start
}
