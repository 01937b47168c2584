package table

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
)

func printText(out *bytes.Buffer, t *Table) {
	g, l := t.Parser().Grammar().Marked(), listingOf(t)
	if t.LR != nil {
		out.WriteString(g.String())
		printStates(out, l.States)
		return
	}
	out.WriteString(g.Declarations())
	for i, p := range l.Predictions {
		if i > 0 && g.Rules[i].Left != g.Rules[i-1].Left {
			out.WriteByte('\n')
		}
		fmt.Fprintf(out, "%s%s%s\n", g.RuleText(&g.Rules[i]), clause("%on", p.On), clause("%yields", p.Yields))
	}
}

func clause(keyword string, names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "  " + keyword + " " + grammar.SpellAll(names)
}

func printStates(out *bytes.Buffer, states [][]entry) {
	for state, entries := range states {
		fmt.Fprintf(out, "\n%%state %d\n", state)
		for _, e := range entries {
			switch e.Do {
			case "reduce":
				fmt.Fprintf(out, "  %%reduce %s%s\n", grammar.Spell(e.Rule), clause("%on", e.On))
			case "accept":
				out.WriteString("  %accept\n")
			default:
				fmt.Fprintf(out, "  %%%s %s %d\n", e.Do, grammar.SpellAll(e.On), e.State)
			}
		}
	}
}

func readText(d *pass.Dump) (*Table, error) {
	lines, err := grammar.Lines(d.File, d.Start, d.End)
	if err != nil {
		return nil, err
	}
	var l listing
	first := slices.IndexFunc(lines, func(line []grammar.Field) bool { return line[0].Is("%state") })
	if first >= 0 {
		l.States, err = readStates(d.File, lines[first:])
		lines = lines[:first]
	} else {
		l.Predictions = cutPredictions(lines)
	}
	if err != nil {
		return nil, err
	}
	g, err := grammar.ReadLines(d.File, lines)
	if err != nil {
		return nil, err
	}
	return l.build(g)
}

// cutPredictions takes %on and %yields off the ends of the rules, which leaves a plain grammar.
func cutPredictions(lines [][]grammar.Field) (predictions []prediction) {
	for i, line := range lines {
		if !line[0].IsDirective() {
			p := prediction{span: grammar.SpanOfFields(line)}
			line, p.Yields = cutClause(line, "%yields")
			lines[i], p.On = cutClause(line, "%on")
			predictions = append(predictions, p)
		}
	}
	return predictions
}

func cutClause(line []grammar.Field, keyword string) (before []grammar.Field, names []string) {
	at := slices.IndexFunc(line, func(f grammar.Field) bool { return f.Is(keyword) })
	if at > 0 {
		return line[:at], grammar.Texts(line[at+1:])
	}
	return line, nil
}

func readStates(file *diag.File, lines [][]grammar.Field) (states [][]entry, _ error) {
	for _, whole := range lines {
		line, on := cutClause(whole, "%on")
		e := entry{On: on, span: grammar.SpanOfFields(whole)}
		number, err := strconv.ParseInt(line[len(line)-1].Text, 10, 32)
		head := line[0]
		switch {
		case head.Is("%state") && len(whole) == 2 && err == nil && int(number) == len(states):
			states = append(states, nil)
			continue
		case head.Is("%state"):
			return nil, file.Errorf(e.span, diag.Dump, "expected %%state %d", len(states))
		case head.Is("%accept") && len(whole) == 1:
			e.On = []string{"$"}
		case head.Is("%reduce") && len(line) == 2:
			e.Rule = line[1].Text
		case head.Is("%shift", "%goto") && len(line) > 2 && on == nil && err == nil:
			e.On, e.State = grammar.Texts(line[1:len(line)-1]), int32(number)
		default:
			return nil, file.Errorf(e.span, diag.Dump, "expected %%shift a N, %%goto A N, %%reduce NAME %%on a b, or %%accept")
		}
		e.Do = line[0].Text[1:]
		states[len(states)-1] = append(states[len(states)-1], e)
	}
	return states, nil
}
