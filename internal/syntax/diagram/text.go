package diagram

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/nano/nano/internal/base/dump"
)

const arrow = " -> "

// WriteText writes a line for each state and each edge:
//
//	state 0 start
//	  on [a-z] -> 1
//	state 1 accepts ID  ; a note
func (d Diagram) WriteText(out *bytes.Buffer, indent string) {
	for _, s := range d {
		out.WriteString(indent + "state " + dump.Word(s.Name))
		if s.Start {
			out.WriteString(" start")
		}
		if s.Rule != "" {
			out.WriteString(" accepts " + dump.Word(s.Rule))
		} else if s.Accepting {
			out.WriteString(" accepting")
		}
		if s.Note != "" {
			out.WriteString("  ; " + s.Note)
		}
		out.WriteByte('\n')
		for _, e := range s.Edges {
			fmt.Fprintf(out, "%s  on %s%s%s\n", indent, e.On, arrow, dump.Word(e.To))
		}
	}
}

// ReadLine adds the state or the edge that a line of text gives, and returns
// its path. If the line is neither, it reads nothing and returns "".
func (d *Diagram) ReadLine(line *dump.Line) (path string) {
	switch {
	case line.Accept("state"):
		*d = append(*d, readState(line))
		return StatePath(len(*d) - 1)
	case !line.Accept("on"):
		return ""
	case len(*d) == 0:
		line.Failf("an edge must come after the state that it leaves")
		return EdgePath(0, 0)
	}
	s := &(*d)[len(*d)-1]
	s.Edges = append(s.Edges, readEdge(line))
	return EdgePath(len(*d)-1, len(s.Edges)-1)
}

func readState(line *dump.Line) State {
	s := State{Name: line.Word("the state's name")}
	s.Start = line.Accept("start")
	if line.Accept("accepts") {
		s.Rule = line.Word("the name of a rule")
	}
	s.Accepting = s.Rule != "" || line.Accept("accepting")
	if line.Accept(";") {
		s.Note = line.Take(len(line.Rest))
	}
	if line.Rest != "" {
		line.Word("")
		line.Failf("after a state's name may come start, and then accepting or accepts RULE")
	}
	return s
}

func readEdge(line *dump.Line) Edge {
	// No label that nano prints holds an arrow, which has a space in it twice.
	on, _, found := strings.Cut(line.Rest, arrow)
	if !found {
		line.Failf("an edge is written: on LABEL -> STATE")
		return Edge{}
	}
	line.Take(len(on) + len(arrow))
	return Edge{strings.TrimRight(on, " \t"), line.Word("the name of a state")}
}
