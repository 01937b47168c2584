package analysis

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/ir"
)

// Report is the facts of every function of a program. It implements pass.Facts.
type Report struct {
	Solutions []*Solution
	Show
}

// Show says what a table has beside the facts around each block.
type Show struct{ Steps, Rounds bool }

// Table is the facts of one function in words, as a JSON dump has them.
type Table struct {
	Function string `json:"function"`
	// Rounds counts the last too, in which no block gave anything new.
	Rounds int `json:"rounds"`
	// TooLarge says that the facts are left out.
	TooLarge bool       `json:"tooLarge,omitempty"`
	Blocks   []BlockRow `json:"blocks,omitempty"`
	// History has the blocks after each of the first rounds, in the order in which a round takes them.
	History [][]BlockRow `json:"history,omitempty"`
}

// BlockRow is the facts at the start and at the end of a block.
type BlockRow struct {
	Label string    `json:"label"`
	In    []string  `json:"in"`
	Out   []string  `json:"out"`
	Steps []StepRow `json:"steps,omitempty"`
}

// StepRow is a statement or an instruction, with the facts that stand after it if they were asked for.
type StepRow struct {
	Number int      `json:"number"`
	Text   string   `json:"text"`
	Out    []string `json:"out,omitzero"`
	Form   *ir.Node `json:"-"`
}

// textsOf spells those of some facts that a state has. In a map that is each name that is not at the top, as x=3.
func (s *Solution) textsOf(at state, facts []int32) []string {
	texts := []string{}
	for _, fact := range facts {
		value := at.values.Get(fact)
		if at.set.Has(fact) {
			texts = append(texts, s.terms.text(fact))
		} else if value != dataflow.Top {
			texts = append(texts, s.terms.text(fact)+"="+s.Lattice.Text(value))
		}
	}
	return texts
}

func (s *Solution) texts(at state) []string {
	if s.Lattice != nil {
		return s.textsOf(at, s.terms.facts.Sorted())
	}
	return s.textsOf(at, at.set.Sorted())
}

func braced(facts []string) string { return "{" + strings.Join(facts, ", ") + "}" }

// maxListed bounds the Size of a table, so that a dump is not too large to read back.
const maxListed = 5_000_000

// Size bounds the facts that a table would list.
func (s *Solution) Size(show Show) int {
	points := 2 * len(s.Function.Blocks)
	if show.Rounds {
		points += points * len(s.history)
	}
	if show.Steps {
		points += len(s.steps)
	}
	return points * len(s.terms.facts.Sorted())
}

// Table spells the facts out.
func (s *Solution) Table(show Show) Table {
	row := func(facts dataflow.Facts[state], b int) BlockRow {
		return BlockRow{Label: s.Function.Blocks[b].Label.String(), In: s.texts(facts.In[b]), Out: s.texts(facts.Out[b])}
	}
	t := Table{Function: s.Function.Name.String(), Rounds: s.rounds, TooLarge: s.Size(show) > maxListed}
	if t.TooLarge {
		return t
	}
	for b, block := range s.Function.Blocks {
		t.Blocks = append(t.Blocks, row(s.blocks, b))
		t.Blocks[b].Steps = s.stepRows(block, show)
	}
	if !show.Rounds {
		return t
	}
	for _, facts := range s.history {
		var rows []BlockRow
		for _, b := range s.edges.Order {
			rows = append(rows, row(facts, int(b)))
		}
		t.History = append(t.History, rows)
	}
	return t
}

func (s *Solution) stepRows(block Block, show Show) (rows []StepRow) {
	for i := block.First; i < block.End; i++ {
		step := &s.Function.Steps[i]
		instructionGoesOn := i+1 < block.End && s.Function.Steps[i+1].Number == step.Number
		if instructionGoesOn {
			continue
		}
		row := StepRow{Number: step.Number, Text: step.Text(), Form: step.Form}
		switch {
		case !show.Steps:
		case s.File.IsBackward():
			row.Out = s.texts(s.steps[i].arriving)
		default:
			row.Out = s.texts(s.steps[i].leaving)
		}
		rows = append(rows, row)
	}
	return rows
}

// JSON implements pass.Facts.
func (r *Report) JSON() any {
	tables := []Table{}
	for _, s := range r.Solutions {
		tables = append(tables, s.Table(r.Show))
	}
	return tables
}

// Comments implements pass.Facts.
func (r *Report) Comments(out *bytes.Buffer) {
	for _, s := range r.Solutions {
		t := s.Table(r.Show)
		fmt.Fprintf(out, "; facts of %s, after %s\n", t.Function, diag.Count(t.Rounds, "round"))
		if t.TooLarge {
			out.WriteString(";   they are too many to list\n;\n")
			continue
		}
		for _, block := range t.Blocks {
			writeBlock(out, block)
		}
		for i, rows := range t.History {
			fmt.Fprintf(out, ";   round %d\n", i+1)
			writeRound(out, rows)
		}
		if r.Rounds && t.Rounds > len(t.History) {
			fmt.Fprintf(out, ";   and %d more\n", t.Rounds-len(t.History))
		}
		out.WriteString(";\n")
	}
}

func writeBlock(out *bytes.Buffer, block BlockRow) {
	fmt.Fprintf(out, ";   %s:\n;     in  %s\n", block.Label, braced(block.In))
	for i, step := range block.Steps {
		fmt.Fprintf(out, ";     %3d %s\n", step.Number, step.Text)
		if step.Out != nil && i+1 < len(block.Steps) {
			fmt.Fprintf(out, ";         %s\n", braced(step.Out))
		}
	}
	fmt.Fprintf(out, ";     out %s\n", braced(block.Out))
}

func writeRound(out *bytes.Buffer, rows []BlockRow) {
	const widestColumn = 60
	labels, ins := 0, 0
	for _, row := range rows {
		labels = max(labels, len(row.Label))
		ins = max(ins, min(len(braced(row.In)), widestColumn))
	}
	for _, row := range rows {
		fmt.Fprintf(out, ";     %-*s  in %-*s  out %s\n", labels, row.Label, ins, braced(row.In), braced(row.Out))
	}
}
