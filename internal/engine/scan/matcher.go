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
// accept, or at a character outside ASCII, does it take the careful way.
//
// Backing up can make scanning quadratic: with the rules x and x*y, every x of
// a long row is read to the end of the row. So the careful way remembers where
// it has failed and never goes on from there again, as in Reps' "Maximal-munch
// tokenization in linear time". It remembers only at checkpoints, which costs a
// constant per token and saves most of the memory.
type Matcher struct {
	text    string
	classes *charset.Classes

	// A state is the index of its row in table. The row holds the rule that
	// the state accepts, a cell that is always stop, and then the next state
	// for each class.
	table  []int32
	column [256]int32 // of each byte; stopColumn outside ASCII
	start  int32

	failed  map[checkpoint]bool // nothing is accepted beyond these
	horizon int                 // no failure reached past this offset
	passed  []checkpoint        // by the current match, since it last accepted
}

// A checkpoint is a state at the first character boundary of a stretch of text.
type checkpoint struct {
	offset int
	state  int32
}

const (
	stop = 0 // the dead state, whose row comes first

	ruleColumn  = 0
	stopColumn  = 1
	firstColumn = 2

	stretch = 32 // bytes between checkpoints
)

// NewMatcher returns a matcher for d in text.
func NewMatcher(d *automata.DFA, text string) *Matcher {
	width := int32(firstColumn + d.Classes.Len())
	rowOf := func(s automata.State) int32 { return int32(s-automata.Dead) * width }
	m := &Matcher{text: text, classes: d.Classes, table: make([]int32, (d.Len()+1)*int(width)), start: rowOf(d.Start())}
	m.table[stop+ruleColumn] = int32(automata.Reject)
	for s := range automata.State(d.Len()) {
		row := m.table[rowOf(s):]
		row[ruleColumn] = int32(d.Accept[s])
		for class, to := range d.Row(s) {
			row[firstColumn+class] = rowOf(to)
		}
	}
	for b := range m.column {
		m.column[b] = stopColumn
		if b < utf8.RuneSelf {
			m.column[b] = int32(firstColumn + d.Classes.Of(rune(b)))
		}
	}
	return m
}

// Longest returns the rule and the end of the longest match at offset, or
// Reject if there is none. The empty string is never a match.
func (m *Matcher) Longest(offset int) (rule automata.Rule, end int) {
	if offset < m.horizon {
		return m.careful(offset)
	}
	text, table, state := m.text, m.table, m.start
	for end = offset; end < len(text); end++ {
		next := table[state+m.column[text[end]]]
		if next == stop {
			if text[end] >= utf8.RuneSelf {
				return m.careful(offset)
			}
			break
		}
		state = next
	}
	if rule = automata.Rule(table[state+ruleColumn]); rule == automata.Reject || end == offset {
		return m.careful(offset)
	}
	return rule, end
}

// careful is Longest for any text: it decodes UTF-8 and keeps track of the last match.
func (m *Matcher) careful(offset int) (rule automata.Rule, end int) {
	if offset >= m.horizon {
		m.failed = nil
	}
	rule, end = automata.Reject, offset
	m.passed = m.passed[:0]
	for at, state := offset, m.start; at < len(m.text); {
		column, width := m.column[m.text[at]], 1
		if column == stopColumn {
			var r rune
			r, width = utf8.DecodeRuneInString(m.text[at:])
			column = int32(firstColumn + m.classes.Of(r))
		}
		if state, at = m.table[state+column], at+width; state == stop {
			break
		}
		if accepted := automata.Rule(m.table[state+ruleColumn]); accepted != automata.Reject {
			rule, end, m.passed = accepted, at, m.passed[:0]
		} else if at%stretch < width {
			if m.failed[checkpoint{at, state}] {
				break
			}
			m.passed = append(m.passed, checkpoint{at, state})
		}
	}
	m.rememberFailures()
	return rule, end
}

func (m *Matcher) rememberFailures() {
	for _, c := range m.passed {
		if m.failed == nil {
			m.failed = map[checkpoint]bool{}
		}
		m.failed[c] = true
		m.horizon = max(m.horizon, c.offset)
	}
}
