package scan

import (
	"unicode/utf8"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/charset"
)

// A Matcher finds longest matches of a DFA in one text.
//
// Most tokens end where the DFA stops, so it first runs a loop that does
// nothing but follow the table. Only if that stops in a state that does not
// accept, or at a character outside ASCII, does it start again and backtrack.
//
// Backing up can make scanning quadratic: with the rules x and x*y, every x of
// a long row is read to the end of the row. So backtracking remembers where
// it has failed and never goes on from there again, as in Reps' "Maximal-munch
// tokenization in linear time". It remembers only at checkpoints, which costs a
// constant per token and saves most of the memory.
type Matcher struct {
	text    string
	classes *charset.Classes

	// A state is the index of its row in table. The row holds the rule that
	// the state accepts, a cell that always leads to the dead state, and then
	// the next state for each character class.
	table  []int32
	column [256]int32 // of each byte; nonASCIIColumn outside ASCII
	start  int32

	failed      map[checkpoint]bool // nothing is accepted beyond these
	lastFailure int                 // the highest offset in failed
	passed      []checkpoint        // by the current match, since it last accepted
}

// A checkpoint is a state at the first character boundary after a multiple of checkpointGap.
type checkpoint struct {
	offset int
	state  int32
}

const (
	deadState = 0 // its row comes first

	ruleColumn     = 0
	nonASCIIColumn = 1
	firstColumn    = 2

	checkpointGap = 32 // bytes
)

// NewMatcher returns a matcher for d in text.
func NewMatcher(d *automata.DFA, text string) *Matcher {
	width := int32(firstColumn + d.Classes.Len())
	rowOf := func(s automata.State) int32 { return int32(s-automata.Dead) * width }
	m := &Matcher{text: text, classes: d.Classes, start: rowOf(d.Start())}
	m.table = make([]int32, (d.Len()+1)*int(width))
	m.table[deadState+ruleColumn] = int32(automata.Reject)
	for s := range automata.State(d.Len()) {
		row := m.table[rowOf(s):]
		row[ruleColumn] = int32(d.Accept[s])
		for class, to := range d.Row(s) {
			row[firstColumn+class] = rowOf(to)
		}
	}
	for b := range m.column {
		m.column[b] = nonASCIIColumn
		if b < utf8.RuneSelf {
			m.column[b] = int32(firstColumn + d.Classes.Of(rune(b)))
		}
	}
	return m
}

// Longest returns the rule and the end of the longest match at offset, or
// Reject if there is none. The empty string is never a match.
func (m *Matcher) Longest(offset int) (rule automata.Rule, end int) {
	if m.mayRepeatFailure(offset) {
		return m.backtracking(offset)
	}
	text, table := m.text, m.table
	state := m.start
	for end = offset; end < len(text); end++ {
		next := table[state+m.column[text[end]]]
		if next == deadState {
			if text[end] >= utf8.RuneSelf {
				return m.backtracking(offset)
			}
			break
		}
		state = next
	}
	rule = automata.Rule(table[state+ruleColumn])
	if rule == automata.Reject || end == offset {
		return m.backtracking(offset)
	}
	return rule, end
}

// mayRepeatFailure reports whether an earlier match read beyond offset in vain.
func (m *Matcher) mayRepeatFailure(offset int) bool { return offset < m.lastFailure }

// backtracking is Longest for any text: it decodes UTF-8 and keeps track of the last match.
func (m *Matcher) backtracking(offset int) (rule automata.Rule, end int) {
	if !m.mayRepeatFailure(offset) {
		m.failed = nil
	}
	rule, end = automata.Reject, offset
	m.passed = m.passed[:0]
	state := m.start
	for at := offset; at < len(m.text); {
		column, width := m.columnAt(at)
		state = m.table[state+column]
		at += width
		if state == deadState {
			break
		}
		accepted := automata.Rule(m.table[state+ruleColumn])
		if accepted != automata.Reject {
			rule, end = accepted, at
			m.passed = m.passed[:0]
			continue
		}
		isCheckpoint := at%checkpointGap < width
		if isCheckpoint {
			if m.failed[checkpoint{at, state}] {
				break
			}
			m.passed = append(m.passed, checkpoint{at, state})
		}
	}
	m.rememberFailures()
	return rule, end
}

// columnAt returns the table's column for the character at an offset, and its width in bytes.
func (m *Matcher) columnAt(offset int) (column int32, width int) {
	if m.text[offset] < utf8.RuneSelf {
		return m.column[m.text[offset]], 1
	}
	r, width := utf8.DecodeRuneInString(m.text[offset:])
	return int32(firstColumn + m.classes.Of(r)), width
}

func (m *Matcher) rememberFailures() {
	for _, c := range m.passed {
		if m.failed == nil {
			m.failed = map[checkpoint]bool{}
		}
		m.failed[c] = true
		m.lastFailure = max(m.lastFailure, c.offset)
	}
}
