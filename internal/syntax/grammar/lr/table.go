package lr

import (
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
)

// Table is the ACTION and GOTO tables side by side: a row for each state and a column for each symbol.
type Table struct {
	g       *grammar.Grammar
	actions []Action
}

// Action is one cell of a Table. The zero Action is an error.
type Action struct {
	Kind ActionKind
	Arg  int32 // the state to go to, or the rule to reduce by
}

// ActionKind tells the actions apart.
type ActionKind uint8

// The kinds of action. A goto is a Shift in the column of a nonterminal.
const (
	Error ActionKind = iota
	Shift
	Reduce
	Accept
)

// MaxCells bounds a table: its states times its symbols.
const MaxCells = 1 << 25

// Empty returns a table of errors for a grammar without markers, for a reader to fill.
func Empty(g *grammar.Grammar, states int) *Table {
	return &Table{g, make([]Action, states*len(g.Names))}
}

// Table makes the table of an automaton. In a conflict it does as yacc does:
// it shifts, or else reduces by the earliest rule.
func (a *Automaton) Table() (*Table, error) {
	if len(a.States)*len(a.source.Names) > MaxCells {
		return nil, a.source.Errorf(a.source.Rules[0].Span, "the %s table is larger than the limit of %d cells", a.Method.Class(), MaxCells)
	}
	t := Empty(a.source, len(a.States))
	for i, s := range a.States {
		row := t.Row(i)
		for _, r := range slices.Backward(s.Reductions) {
			for next := range r.Lookaheads.All() {
				row[next] = Action{Reduce, r.Rule}
			}
		}
		for _, e := range s.Edges {
			row[e.Symbol] = Action{Shift, e.To}
		}
		for _, next := range s.Refused {
			row[next] = Action{}
		}
		if s.Accepts {
			row[grammar.End] = Action{Kind: Accept}
		}
	}
	return t, nil
}

// Grammar returns the grammar whose rules the table reduces by.
func (t *Table) Grammar() *grammar.Grammar { return t.g }

// States counts the rows.
func (t *Table) States() int { return len(t.actions) / len(t.g.Names) }

// Row returns the actions of a state, by symbol. To change it changes the table.
func (t *Table) Row(state int) []Action {
	return t.actions[state*len(t.g.Names) : (state+1)*len(t.g.Names)]
}

// Begin returns the first stack, which holds state 0.
func (t *Table) Begin() grammar.Stack { return grammar.Stack{0} }

// Step does what the table says for the state on top of the stack.
func (t *Table) Step(stack grammar.Stack, next grammar.Symbol) (grammar.Stack, grammar.Move) {
	action := t.Row(int(stack[len(stack)-1]))[next]
	switch action.Kind {
	case Shift:
		return append(stack, action.Arg), grammar.Move{Kind: grammar.Shift}
	case Reduce:
		rule := &t.g.Rules[action.Arg]
		stack = stack[:len(stack)-len(rule.Right)]
		return append(stack, t.Row(int(stack[len(stack)-1]))[rule.Left].Arg), grammar.Move{Kind: grammar.Reduce, Rule: action.Arg}
	case Accept:
		return stack, grammar.Move{Kind: grammar.Shift}
	default:
		return stack, grammar.Move{Kind: grammar.Stuck}
	}
}
