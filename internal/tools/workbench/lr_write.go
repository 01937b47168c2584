package workbench

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

func (r *lrReport) write(p *page) {
	for i, set := range r.ItemSets {
		r.writeItemSet(p, i, set)
	}
	if r.Table != nil {
		r.writeTable(p)
	}
	for _, c := range r.Conflicts {
		c.write(p)
	}
	p.more(len(r.Conflicts), len(r.conflicts))
	p.line("%s: %s, %d shift/reduce and %d reduce/reduce conflicts.", r.Method.Class(), diag.Count(r.States, "state"), r.ShiftReduce, r.ReduceReduce)
	if r.Settled > 0 {
		p.line("Precedence settles %s.", diag.Count(r.Settled, "more conflict"))
	}
	switch {
	case r.Expected == nil:
	case r.Yes():
		p.line("That is what %%expect declares.")
	default:
		p.line("But %%expect declares %d shift/reduce and %d reduce/reduce.", r.Expected.ShiftReduce, r.Expected.ReduceReduce)
	}
	if r.Note != "" {
		p.line("%s", r.Note)
	}
	if r.Table == nil {
		p.line("--table shows the table, and --steps the item sets.")
	}
}

// writeItemSet marks with + the items that closure adds.
func (r *lrReport) writeItemSet(p *page, state int, set itemSet) {
	g := r.automaton.Grammar
	p.line("State %d", state)
	for i, item := range set.Items {
		if i < set.Kernel {
			p.line("    %s", item.text(g))
		} else {
			p.line("  + %s", item.text(g))
		}
	}
	edges := slices.SortedFunc(slices.Values(r.automaton.States[state].Edges), func(x, y lr.Edge) int { return int(x.To - y.To) })
	for _, e := range edges {
		p.line("    on %s go to %d", g.Spell(g.Name(e.Symbol)), e.To)
	}
	p.endParagraph()
}

// writeTable writes a grid, or if that would be too wide, the cells of each state that are not empty.
func (r *lrReport) writeTable(p *page) {
	var rules [][]string
	for i, rule := range r.Rules {
		rules = append(rules, []string{strconv.Itoa(i + 1), rule})
	}
	p.list([]string{"", "rule"}, rules)

	g := r.automaton.Grammar
	columns := slices.Concat(terminalsOf(g), []grammar.Symbol{grammar.End}, g.Nonterminals())
	columns = columns[:len(columns)-1] // there is no goto on S'
	names := spelled(g, columns)
	hasGrid := g.Terminals <= maxColumns || p.isDocument() && len(r.Table)*len(columns) <= maxCells
	var rows [][]string
	for state, actions := range r.Table {
		var cells []string
		for i, x := range columns {
			cell := strings.Join(actions[g.Name(x)], "/")
			if hasGrid {
				cells = append(cells, cell)
			} else if cell != "" {
				cells = append(cells, names[i]+" "+cell)
			}
		}
		if !hasGrid {
			cells = []string{strings.Join(cells, "   ")}
		}
		rows = append(rows, append([]string{strconv.Itoa(state)}, cells...))
	}
	if hasGrid {
		p.table(append([]string{""}, names...), rows)
	} else {
		p.list([]string{"state", "actions"}, rows)
	}
}

func (c lrConflict) write(p *page) {
	p.line("Conflict in state %d on %s:", c.State, c.Lookahead)
	for _, item := range c.Shift {
		p.line("  shift   %s", item)
	}
	for _, r := range c.Reduce {
		p.line("  reduce  %s", r.Rule)
		p.line("          shortest input: %s", r.Example)
		if r.Stack != r.Example {
			p.line("          as the stack:   %s", r.Stack)
		}
		if r.Spurious {
			p.line("          (%s never follows this rule here, which LALR(1) would see)", c.Lookahead)
		}
	}
	p.endParagraph()
}
