package explain

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

func setsView(g *grammar.Grammar) *view {
	sets, t := grammar.Analyze(g), tableModel{Head: []string{"nonterminal", "nullable", "FIRST", "FOLLOW"}}
	spell := func(set grammar.Set) string { return strings.Join(g.NamesOf(set.Symbols()), " ") }
	for _, a := range g.Nonterminals() {
		nullable := ""
		if sets.IsNullable(a) {
			nullable = "yes"
		}
		t.Rows = append(t.Rows, []string{g.Name(a), nullable, spell(sets.First[a]), spell(sets.Follow[a])})
	}
	return soleTable("sets", "FIRST and FOLLOW", "The tokens that can start each nonterminal, and those that can come after it. $ ends the input.", t)
}

func tableView(t *table.Table) *view {
	if t.LL != nil {
		return soleTable("table", "LL table", "The rule to expand by, for a nonterminal and the next token. Where a cell has two, precedence chooses.", llGrid(t.LL))
	}
	return soleTable("table", "LR table", "In each state: s shifts and g goes to a state, and r reduces by a rule.", lrGrid(t.LR))
}

func soleTable(name, title, caption string, t tableModel) *view {
	f := &figure{Name: title, Function: none, Caption: caption, Tables: []tableModel{t}}
	cells := len(t.Rows) * len(t.Head)
	if cells > maxCells {
		f.Tables, f.Note = nil, fmt.Sprintf("With %d cells, this table is too large to show as a grid. The text has all of it.", cells)
	}
	return &view{Name: name, Title: title, figures: []*figure{f}}
}

func llGrid(t *ll.Table) tableModel {
	g := t.Grammar()
	grid := tableModel{Head: append([]string{""}, g.Names[:g.Terminals]...), Key: map[string]string{}}
	for _, a := range g.Nonterminals() {
		row := []string{g.Name(a)}
		for next := range grammar.Symbol(g.Terminals) {
			var numbers, texts []string
			cell := t.At(a, next)
			for _, rule := range []int32{cell.Rule, cell.Yield} {
				if rule != ll.None {
					numbers, texts = append(numbers, strconv.Itoa(int(rule)+1)), append(texts, g.RuleText(&g.Rules[rule]))
				}
			}
			row = append(row, strings.Join(numbers, "\n"))
			if numbers != nil {
				grid.Key[row[len(row)-1]] = strings.Join(texts, "   or   ")
			}
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}

func lrGrid(t *lr.Table) tableModel {
	g := t.Grammar()
	grid := tableModel{Head: append([]string{""}, g.Names...), Key: map[string]string{}}
	for state := range t.States() {
		row := []string{strconv.Itoa(state)}
		for x, action := range t.Row(state) {
			var cell, meaning string
			switch {
			case action.Kind == lr.Accept:
				cell, meaning = "acc", "accept"
			case action.Kind == lr.Reduce:
				cell, meaning = fmt.Sprint("r", action.Arg+1), "reduce by "+g.RuleText(&g.Rules[action.Arg])
			case action.Kind == lr.Shift && x < g.Terminals:
				cell, meaning = fmt.Sprint("s", action.Arg), fmt.Sprint("shift, and go to state ", action.Arg)
			case action.Kind == lr.Shift:
				cell, meaning = fmt.Sprint("g", action.Arg), fmt.Sprint("go to state ", action.Arg)
			}
			row, grid.Key[cell] = append(row, cell), meaning
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}
