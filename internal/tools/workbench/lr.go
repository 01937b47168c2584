package workbench

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// maxRows is the longest LR table that is shown without being asked for.
const maxRows = 60

// lrCounts sums up an automaton, after precedence.
type lrCounts struct {
	Method       lr.Method `json:"method"`
	States       int       `json:"states"`
	ShiftReduce  int       `json:"shift_reduce"`
	ReduceReduce int       `json:"reduce_reduce"`
	Settled      int       `json:"settled_by_precedence"`
}

type lrReport struct {
	lrCounts
	Expected  *grammar.Conflicts    `json:"expected,omitempty"` // by %expect
	Note      string                `json:"note,omitempty"`
	Conflicts []lrConflict          `json:"conflicts"`
	Rules     []string              `json:"rules,omitempty"` // r1 reduces by the first
	Table     []map[string][]string `json:"table,omitempty"` // by state and symbol
	ItemSets  []itemSet             `json:"item_sets,omitempty"`

	automaton *lr.Automaton
	conflicts []lr.Conflict
}

type lrConflict struct {
	State     int32         `json:"state"`
	Lookahead string        `json:"lookahead"`
	Shift     []string      `json:"shift,omitempty"`
	Reduce    []lrReduction `json:"reduce"`
}

type lrReduction struct {
	Rule     string `json:"rule"`
	Stack    string `json:"stack"`
	Example  string `json:"example"`
	Spurious bool   `json:"spurious,omitempty"`
}

type itemSet struct {
	Kernel int              `json:"kernel"` // how many of the items
	Items  []item           `json:"items"`
	Goto   map[string]int32 `json:"goto"`
}

type item struct {
	Item       string   `json:"item"`
	Lookaheads []string `json:"lookaheads,omitempty"`
}

// LR gives the automaton of one method: its counts, conflicts, table and item sets.
func LR(in *Input, o Options) (Report, error) {
	a, err := lr.Build(in.Grammar, lr.Method(o.Method))
	if err != nil {
		return nil, err
	}
	r := &lrReport{automaton: a, conflicts: a.Conflicts()}
	r.lrCounts = countsOf(a, r.conflicts)
	r.Conflicts = describeLR(a, r.conflicts[:min(len(r.conflicts), int(o.Conflicts))])
	r.Note = in.noteOnLRType(a.Method)
	if r.conflicts != nil || a.Method == in.ownMethod() { // a stronger method may lose the conflicts that are expected
		r.Expected = in.draft.Expect
	}
	if o.Table || len(a.States) <= maxRows {
		for i := range len(a.Grammar.Rules) - 1 {
			r.Rules = append(r.Rules, a.Grammar.RuleText(&a.Grammar.Rules[i]))
		}
		for i := range a.States {
			r.Table = append(r.Table, actionsOf(a.Grammar, &a.States[i]))
		}
	}
	for i := 0; o.Steps && i < len(a.States); i++ {
		r.ItemSets = append(r.ItemSets, itemSetOf(a, &a.States[i]))
	}
	return r, nil
}

// ownMethod is the one that the file is written for. IELR(1) has the conflicts of canonical LR(1), in fewer states.
func (in *Input) ownMethod() lr.Method {
	if slices.Contains([]string{"ielr", "canonical-lr"}, in.draft.LRType.Text) {
		return lr.LR1
	}
	return lr.LALR
}

func (in *Input) noteOnLRType(used lr.Method) string {
	if in.ownMethod() == lr.LALR || used == lr.LR1 {
		return ""
	}
	return fmt.Sprintf("The file's lr.type asks for %s, not %s; --method lr1 has the same power.", in.draft.LRType.Text, used.Class())
}

func countsOf(a *lr.Automaton, conflicts []lr.Conflict) lrCounts {
	shiftReduce, reduceReduce := lr.Count(conflicts)
	return lrCounts{a.Method, len(a.States), shiftReduce, reduceReduce, a.Settled}
}

func describeLR(a *lr.Automaton, conflicts []lr.Conflict) []lrConflict {
	g, described := a.Grammar, make([]lrConflict, len(conflicts))
	examples := a.Examples()
	for i, c := range conflicts {
		d := lrConflict{State: c.State, Lookahead: g.Name(c.Lookahead)}
		next := []grammar.Symbol{c.Lookahead}
		for _, item := range a.Shifting(c) {
			d.Shift = append(d.Shift, a.ItemText(item))
		}
		for _, rule := range c.Rules {
			e := examples(c, rule)
			d.Reduce = append(d.Reduce, lrReduction{g.RuleText(&g.Rules[rule]), g.DottedText(e.Stack, next), g.DottedText(e.Tokens, next), e.Spurious})
		}
		described[i] = d
	}
	return described
}

// actionsOf writes the cells of a row as textbooks do: s4, r2, acc, and a bare number for a goto.
func actionsOf(g *grammar.Grammar, s *lr.State) map[string][]string {
	row := make(map[string][]string)
	add := func(x grammar.Symbol, action string) { row[g.Name(x)] = append(row[g.Name(x)], action) }
	if s.Accepts {
		add(grammar.End, "acc")
	}
	for _, e := range s.Edges {
		if g.IsTerminal(e.Symbol) {
			add(e.Symbol, fmt.Sprint("s", e.To))
		} else {
			add(e.Symbol, fmt.Sprint(e.To))
		}
	}
	for _, r := range s.Reductions {
		for t := range r.Lookaheads.All() {
			add(t, fmt.Sprint("r", r.Rule+1))
		}
	}
	return row
}

func itemSetOf(a *lr.Automaton, s *lr.State) itemSet {
	set := itemSet{Kernel: len(s.Kernel), Goto: make(map[string]int32)}
	items, lookaheads := a.Items(s)
	for i := range items {
		set.Items = append(set.Items, item{a.ItemText(items[i]), namesIn(a.Grammar, lookaheads[i])})
	}
	for _, e := range s.Edges {
		set.Goto[a.Grammar.Name(e.Symbol)] = e.To
	}
	return set
}

func (i item) text(g *grammar.Grammar) string {
	if len(i.Lookaheads) == 0 {
		return i.Item
	}
	return i.Item + "   " + braces(g, i.Lookaheads)
}

// Yes goes by %expect as bison does: fewer conflicts are as wrong as more.
func (r *lrReport) Yes() bool {
	if r.Expected == nil {
		return r.conflicts == nil
	}
	return *r.Expected == grammar.Conflicts{ShiftReduce: r.ShiftReduce, ReduceReduce: r.ReduceReduce}
}
