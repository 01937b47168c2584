// Package regexlab is the workbench behind `nano regex`. It puts questions to
// the engines that build nano's scanners, and words the answers and the working.
package regexlab

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/regex"
)

// A Report is the answer to one command. Its exported fields are its JSON form.
type Report struct {
	Version int `json:"nano"`
	// Answer is set by the commands that ask a question.
	Answer *bool `json:"answer,omitempty"`
	// Summary is the answer and its evidence in words, or what the automaton is.
	Summary string `json:"summary,omitempty"`

	Witness   *string `json:"witness,omitempty"`
	WitnessIn string  `json:"witness_in,omitempty"`
	OnlyLeft  *string `json:"only_left,omitempty"`
	OnlyRight *string `json:"only_right,omitempty"`
	// StuckAt is the byte offset of the character at which a match became impossible.
	StuckAt *int `json:"stuck_at,omitempty"`

	Regex    string           `json:"regex,omitempty"`
	Nullable *bool            `json:"nullable,omitempty"`
	Tree     *Tree            `json:"tree,omitempty"`
	States   *diagram.Diagram `json:"states,omitempty"`
	Steps    []*Table         `json:"steps,omitempty"`

	// What can be drawn: the automaton that the answer is or rests on, or the regex that it is.
	automaton func() diagram.Diagram
	node      *regex.Node
	notation  regex.Notation
}

// A Table is one stage of the working.
type Table struct {
	Title   string     `json:"title"`
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

func (t *Table) add(cells ...string) { t.Rows = append(t.Rows, cells) }

// No reports whether the command asked a question, and the answer is no.
func (r *Report) No() bool { return r.Answer != nil && !*r.Answer }

// Text returns the working, if it was asked for, and then the answer.
func (r *Report) Text() string {
	var out bytes.Buffer
	for _, t := range r.Steps {
		t.write(&out)
	}
	switch {
	case r.States != nil:
		// As a comment, so that the whole reads back as an automaton.
		fmt.Fprintf(&out, "; %s\n", r.Summary)
		r.States.WriteText(&out, "")
	case r.Tree != nil:
		out.WriteString(r.Tree.outline() + "\n")
	case r.Regex != "":
		out.WriteString(r.Regex + "\n")
	default:
		out.WriteString(r.Summary + "\n")
	}
	return diag.Printable(out.String())
}

func (t *Table) write(out *bytes.Buffer) {
	var aligned bytes.Buffer
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{t.Columns}, t.Rows...) {
		fmt.Fprintln(w, strings.Join(row, "\t")+strings.Repeat("\t", len(t.Columns)-len(row)))
	}
	_ = w.Flush() // into a buffer, which cannot fail
	out.WriteString(t.Title + "\n")
	for line := range strings.Lines(aligned.String()) {
		out.WriteString("  " + strings.TrimRight(line, " \n") + "\n")
	}
	out.WriteByte('\n')
}

// JSON returns the report as one JSON object.
func (r *Report) JSON() (string, error) {
	r.Version = spec.Version
	return dump.IndentedJSON(r)
}

// Dot returns the report's automaton or tree as a Graphviz graph.
func (r *Report) Dot() (string, error) {
	if r.automaton == nil && r.node == nil {
		return "", errors.New("this answer has no graph or tree to draw; its formats are text, json, markdown and latex")
	}
	var out bytes.Buffer
	diagram.Draw(&out, func(p *diagram.Picture) {
		if r.automaton != nil {
			p.SoleAutomaton(r.automaton())
			return
		}
		p.Notation = r.notation
		p.Tree(r.node)
	})
	return out.String(), nil
}
