package diagram

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/syntax/regex"
)

// maxJFLAPClass is the most characters on one edge. JFLAP's conversions need a transition for each.
const maxJFLAPClass = 256

// JFLAP writes d as a .jff file.
func (d Diagram) JFLAP() (string, error) {
	d = d.withOneStart()
	var out strings.Builder
	out.WriteString(`<?xml version="1.0" encoding="UTF-8" standalone="no"?>` + "\n<structure>\n\t<type>fa</type>\n\t<automaton>\n")
	const margin, spacing = 80, 130 // pixels
	for s, at := range d.layout() {
		// Every other column is lower, since JFLAP draws edges straight, through any state in between.
		x, y := margin+spacing*at.column, margin+spacing*at.row+spacing/2*(at.column%2)
		fmt.Fprintf(&out, "\t\t<state id=\"%d\" name=\"%s\">\n\t\t\t<x>%d.0</x>\n\t\t\t<y>%d.0</y>\n", s, escapeXML(d[s].Name), x, y)
		label := cmp.Or(d[s].Rule, d[s].Note)
		if label != "" {
			fmt.Fprintf(&out, "\t\t\t<label>%s</label>\n", escapeXML(label))
		}
		if d[s].Start {
			out.WriteString("\t\t\t<initial/>\n")
		}
		if d[s].Accepting {
			out.WriteString("\t\t\t<final/>\n")
		}
		out.WriteString("\t\t</state>\n")
	}
	index := d.indexes()
	for s, state := range d {
		for _, e := range state.Edges {
			reads, err := jflapReads(e.On)
			if err != nil {
				return "", err
			}
			for _, read := range reads {
				fmt.Fprintf(&out, "\t\t<transition>\n\t\t\t<from>%d</from>\n\t\t\t<to>%d</to>\n\t\t\t%s\n\t\t</transition>\n", s, index[e.To], read)
			}
		}
	}
	out.WriteString("\t</automaton>\n</structure>\n")
	return out.String(), nil
}

// withOneStart adds a start state if d has none or several, since JFLAP needs exactly one.
func (d Diagram) withOneStart() Diagram {
	d = slices.Clone(d)
	start := State{Name: "start", Start: true}
	for _, state := range d {
		if state.Start {
			start.Edges = append(start.Edges, Edge{Epsilon, state.Name})
		}
	}
	if len(start.Edges) == 1 {
		return d
	}
	for s := range d {
		d[s].Start = false
	}
	for slices.Contains(d.Names(), start.Name) {
		start.Name += "'"
	}
	return append(d, start)
}

// jflapReads gives a <read> element for each character of a label.
func jflapReads(label string) (reads []string, _ error) {
	if label == Epsilon {
		return []string{"<read/>"}, nil
	}
	chars, ok := charactersOf(label, maxJFLAPClass)
	if !ok {
		return nil, fmt.Errorf("JFLAP needs a transition for each character, and %.40s has more than %d; narrow it with --alphabet", label, maxJFLAPClass)
	}
	for _, r := range chars {
		isControl := r < ' ' && r != '\t' && r != '\n' && r != '\r'
		if isControl || r == 0xFFFE || r == 0xFFFF {
			return nil, fmt.Errorf("a JFLAP file is XML, which cannot hold the character %U", r)
		}
		reads = append(reads, "<read>"+escapeXML(string(r))+"</read>")
	}
	return reads, nil
}

// charactersOf lists the characters of a label, unless there are more than limit.
func charactersOf(label string, limit int) (chars []rune, ok bool) {
	set, err := regex.ParseLabel(label)
	for r := range set.Characters() {
		if len(chars) == limit {
			return nil, false
		}
		chars = append(chars, r)
	}
	return chars, err == nil
}

func escapeXML(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // into a buffer, which cannot fail
	return out.String()
}
