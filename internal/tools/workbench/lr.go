package workbench

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/graphviz"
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
func LR(g *grammar.Grammar, o Options) (Report, error) {
	a, err := lr.Build(g, lr.Method(o.Method))
	if err != nil {
		return nil, err
	}
	r := &lrReport{automaton: a, conflicts: a.Conflicts()}
	r.lrCounts, r.Conflicts = countsOf(a, r.conflicts), describeLR(a, r.conflicts[:min(len(r.conflicts), int(o.Conflicts))])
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

func countsOf(a *lr.Automaton, conflicts []lr.Conflict) lrCounts {
	shiftReduce, reduceReduce := lr.Count(conflicts)
	return lrCounts{a.Method, len(a.States), shiftReduce, reduceReduce, a.Settled}
}

func describeLR(a *lr.Automaton, conflicts []lr.Conflict) []lrConflict {
	g, described := a.Grammar, make([]lrConflict, len(conflicts))
	examples := a.Examples()
	for i, c := range conflicts {
		d, next := lrConflict{State: c.State, Lookahead: g.Name(c.Lookahead)}, []grammar.Symbol{c.Lookahead}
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

func (i item) String() string {
	if len(i.Lookaheads) == 0 {
		return i.Item
	}
	return i.Item + "   " + braces(i.Lookaheads)
}

func (r *lrReport) Yes() bool { return r.conflicts == nil }

func (r *lrReport) Text() string {
	var p page
	for i, set := range r.ItemSets {
		p.gap()
		r.writeItemSet(&p, i, set)
	}
	if r.Table != nil {
		r.writeTable(&p)
	}
	for _, c := range r.Conflicts {
		p.gap()
		c.write(&p)
	}
	p.more(len(r.Conflicts), len(r.conflicts))
	p.gap()
	p.line("%s: %s, %d shift/reduce and %d reduce/reduce conflicts.", r.Method.Class(), diag.Count(r.States, "state"), r.ShiftReduce, r.ReduceReduce)
	if r.Settled > 0 {
		p.line("Precedence settles %s.", diag.Count(r.Settled, "more conflict"))
	}
	if r.Table == nil {
		p.line("--table shows the table, and --steps the item sets.")
	}
	return p.String()
}

// writeItemSet marks with + the items that closure adds.
func (r *lrReport) writeItemSet(p *page, state int, set itemSet) {
	p.line("State %d", state)
	for i, item := range set.Items {
		if i < set.Kernel {
			p.line("    %s", item)
		} else {
			p.line("  + %s", item)
		}
	}
	edges := slices.SortedFunc(slices.Values(r.automaton.States[state].Edges), func(x, y lr.Edge) int { return int(x.To - y.To) })
	for _, e := range edges {
		p.line("    on %s go to %d", grammar.Spell(r.automaton.Grammar.Name(e.Symbol)), e.To)
	}
}

func (r *lrReport) writeTable(p *page) {
	var rules [][]string
	for i, rule := range r.Rules {
		rules = append(rules, []string{strconv.Itoa(i + 1), rule})
	}
	p.gap()
	p.table(rules)
	g := r.automaton.Grammar
	columns := slices.Concat(terminalsOf(g), []grammar.Symbol{grammar.End}, g.Nonterminals())
	columns = columns[:len(columns)-1] // there is no goto on S'
	grid, list := [][]string{append([]string{""}, spelled(g, columns)...)}, [][]string{}
	for state, actions := range r.Table {
		row, filled := []string{strconv.Itoa(state)}, []string{}
		for i, x := range columns {
			cell := strings.Join(actions[g.Name(x)], "/")
			if g.Terminals <= maxColumns {
				row = append(row, cell)
			} else if cell != "" {
				filled = append(filled, grid[0][i+1]+" "+cell)
			}
		}
		grid, list = append(grid, row), append(list, []string{row[0], strings.Join(filled, "   ")})
	}
	if p.gap(); g.Terminals > maxColumns {
		grid = list
	}
	p.table(grid)
}

func (c lrConflict) write(p *page) {
	p.line("Conflict in state %d on %s:", c.State, c.Lookahead)
	for _, item := range c.Shift {
		p.line("  shift   %s", item)
	}
	for _, r := range c.Reduce {
		p.line("  reduce  %s", r.Rule)
		if p.line("          shortest input: %s", r.Example); r.Stack != r.Example {
			p.line("          as the stack:   %s", r.Stack)
		}
		if r.Spurious {
			p.line("          (%s never follows this rule here, which LALR(1) would see)", c.Lookahead)
		}
	}
}

// Dot draws the automaton. A state with a conflict is red, and the one that accepts has a double border.
func (r *lrReport) Dot() string {
	var p page
	p.line("digraph automaton {\n  rankdir=LR\n  node [shape=box, fontname=monospace]")
	for i := range r.automaton.States {
		s, label, style := &r.automaton.States[i], strconv.Itoa(i), ""
		for _, item := range itemSetOf(r.automaton, s).Items {
			label += "\n" + item.String()
		}
		if s.Accepts {
			style += ", peripheries=2"
		}
		if slices.ContainsFunc(r.conflicts, func(c lr.Conflict) bool { return int(c.State) == i }) {
			style += ", color=red"
		}
		p.line("  %d [label=%s%s]", i, graphviz.QuoteLines(label), style)
		for _, e := range s.Edges {
			p.line("  %d -> %d [label=%s]", i, e.To, graphviz.Quote(r.automaton.Grammar.Name(e.Symbol)))
		}
	}
	p.line("}")
	return p.String()
}
