package regexlab

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/markup"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/diagram"
)

// maxTableCells bounds a transition table, which grows as states times classes.
const maxTableCells = 1_000_000

var errNoAutomaton = errors.New("this answer is not an automaton; nfa, dfa and minimize give one")

// JFLAP returns the report's automaton as a .jff file.
func (r *Report) JFLAP() (string, error) {
	if r.automaton == nil {
		return "", errNoAutomaton
	}
	return r.automaton().JFLAP()
}

// TikZ returns the report's automaton as a picture for LaTeX.
func (r *Report) TikZ() (string, error) {
	if r.automaton == nil {
		return "", errNoAutomaton
	}
	return r.automaton().TikZ()
}

// Markdown returns the working and the answer, with an automaton as its transition table.
func (r *Report) Markdown() (string, error) {
	paragraph := markup.EscapeMarkdown
	if r.Regex != "" { // at the start of a line, 1. or + would begin a list
		paragraph = func(text string) string { return "Regex: " + markup.EscapeMarkdown(text) }
	}
	return r.document(paragraph, func(t *Table) string {
		return "**" + markup.EscapeMarkdown(t.Title) + "**\n\n" + markup.MarkdownTable(t.Columns, t.Rows)
	})
}

// LaTeX is Markdown, for the body of a LaTeX document.
func (r *Report) LaTeX() (string, error) {
	return r.document(markup.EscapeLaTeX, func(t *Table) string {
		return `\textbf{` + markup.EscapeLaTeX(t.Title) + "}\n\n" + markup.LaTeXTable(t.Columns, t.Rows)
	})
}

func (r *Report) document(paragraph func(string) string, table func(*Table) string) (string, error) {
	var parts []string
	for _, t := range r.Steps {
		parts = append(parts, table(t))
	}
	switch {
	case r.States != nil:
		t, err := transitionTable(r.Summary, *r.States)
		if err != nil {
			return "", err
		}
		parts = append(parts, table(t))
	case r.Tree != nil:
		return "", errors.New("a syntax tree is not a table; its formats are text, json, dot and svg")
	case r.Regex != "":
		parts = append(parts, paragraph(r.Regex)+"\n")
	default:
		parts = append(parts, paragraph(r.Summary)+"\n")
	}
	return strings.Join(parts, "\n"), nil
}

// transitionTable has a row for each state and a column for each class of characters.
// As in textbooks, → marks a start state and * an accepting one, and an NFA's cells are sets.
func transitionTable(title string, d diagram.Diagram) (*Table, error) {
	n, problem := d.NFA(nil)
	if problem != nil {
		return nil, errors.New(problem.Message)
	}
	labels, targets, err := targetsByLabel(n)
	if err != nil {
		return nil, err
	}
	isDeterministic := len(n.Starts) == 1 && !slices.Contains(labels, diagram.Epsilon)
	for _, set := range targets {
		isDeterministic = isDeterministic && len(set) == 1
	}
	t := &Table{Title: title, Columns: append([]string{"state"}, labels...)}
	called := names(d.Names())
	for s, state := range d {
		row := []string{markedName(state)}
		for _, label := range labels {
			set := targets[tableCell{s, label}]
			switch {
			case len(set) == 0:
				row = append(row, "∅")
			case isDeterministic:
				row = append(row, called.of(set[0]))
			default:
				row = append(row, called.set(set))
			}
		}
		t.add(row...)
	}
	t.addColumn("accepts", d, func(s diagram.State) string { return s.Rule })
	t.addColumn("stands for", d, func(s diagram.State) string { return s.Note })
	return t, nil
}

type tableCell struct {
	state int
	label string
}

// targetsByLabel returns the labels of the columns that are not empty, and the states in each cell.
func targetsByLabel(n *automata.NFA) (labels []string, targets map[tableCell][]automata.State, _ error) {
	classes := n.Classes()
	if n.Len()*classes.Len() > maxTableCells {
		return nil, nil, fmt.Errorf("the table would pass the limit of %d cells", maxTableCells)
	}
	for _, set := range classes.Sets {
		labels = append(labels, set.Label())
	}
	labels = append(labels, diagram.Epsilon)
	targets = map[tableCell][]automata.State{}
	isUsed := map[string]bool{}
	for s, edges := range n.Edges {
		for _, e := range edges {
			columns := classes.Within(e.On)
			if e.IsEpsilon() {
				columns = []int{len(labels) - 1}
			}
			for _, column := range columns {
				cell := tableCell{s, labels[column]}
				if at, isThere := slices.BinarySearch(targets[cell], e.To); !isThere {
					targets[cell] = slices.Insert(targets[cell], at, e.To)
				}
				isUsed[cell.label] = true
			}
		}
	}
	return slices.DeleteFunc(labels, func(label string) bool { return !isUsed[label] }), targets, nil
}

func markedName(s diagram.State) string {
	name := s.Name
	if s.Accepting {
		name = "* " + name
	}
	if s.Start {
		name = "→ " + name
	}
	return name
}

// addColumn adds a cell for each state, unless all would be empty.
func (t *Table) addColumn(heading string, d diagram.Diagram, cell func(diagram.State) string) {
	if !slices.ContainsFunc(d, func(s diagram.State) bool { return cell(s) != "" }) {
		return
	}
	t.Columns = append(t.Columns, heading)
	for s, state := range d {
		t.Rows[s] = append(t.Rows[s], cell(state))
	}
}
