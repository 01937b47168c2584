package explain

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// maxWholeMode is the most states of a mode that is also shown with all its rules together.
const maxWholeMode = 40

// tokenAutomata runs the scanner's own passes again, on a lexicon in which each rule
// is a mode to itself. Cutting one token out of the whole automaton would not do:
// there, the states of an identifier hold every prefix of every keyword.
func (r *run) tokenAutomata() map[*bridge.Stage]pass.Value {
	rules, first := earliest[*tokenspec.Lexicon](r)
	var last *step
	for _, s := range r.steps {
		if _, automata := automataOf(s.Value); automata != nil && s.Stage != r.failed {
			last = s
		}
	}
	values := map[*bridge.Stage]pass.Value{}
	if first == nil || last == nil || !last.Stage.Fixed {
		return values
	}
	from := first.Result
	from.Value = apart(rules)
	// Should a pass refuse this lexicon, it goes without these pictures.
	_, _ = r.pipeline.Continue(from, bridge.Job{StopAfter: last.Stage.Name, Verify: true, Observe: func(result bridge.Result) error {
		values[result.Stage] = result.Value
		return nil
	}})
	return values
}

// apart gives each rule a mode. Those whose token carries a value come first, since they have the most to show.
func apart(l *tokenspec.Lexicon) *tokenspec.Lexicon {
	var valued, others []tokenspec.Mode
	for m, mode := range l.Modes {
		for _, rule := range mode.Rules {
			alone := tokenspec.Mode{Name: rule.Name, Rules: []tokenspec.Rule{{Name: rule.Name, Pattern: rule.Pattern}}}
			alone.Rules[0].Token = rule.Token
			if m > 0 {
				alone.Name = mode.Name + ": " + rule.Name
			}
			if rule.Value != "" {
				valued = append(valued, alone)
			} else {
				others = append(others, alone)
			}
		}
	}
	return &tokenspec.Lexicon{Modes: slices.Concat(valued, others)}
}

// automataOf gives a scanner's automata as graphs, or nothing for any other value.
func automataOf(value pass.Value) (*tokenspec.Lexicon, []*automata.NFA) {
	switch scanner := value.(type) {
	case *lexer.NFAs:
		return scanner.Lexicon, scanner.Automata
	case *lexer.DFAs:
		graphs := make([]*automata.NFA, len(scanner.Automata))
		for i, dfa := range scanner.Automata {
			graphs[i] = dfa.NFA()
		}
		return scanner.Lexicon, graphs
	}
	return nil, nil
}

func (r *run) automatonViews(s *step, perToken pass.Value) []*view {
	v := &view{Name: "automaton", Title: "Automata"}
	rules, graphs := automataOf(perToken)
	for m, graph := range graphs {
		rule := rules.Modes[m].Rules[0]
		f := &figure{Name: rules.Modes[m].Name, Function: none, Token: rule.Token, Caption: diag.Count(graph.Len(), "state")}
		if rule.Pattern != nil {
			f.Caption += fmt.Sprintf(" for /%s/", rule.Pattern)
		}
		v.figures = append(v.figures, r.drawAutomaton(f, diagram.Of(graph, nil, nil)))
	}
	rules, graphs = automataOf(s.Value)
	for m, graph := range graphs {
		mode := rules.Modes[m]
		if graph.Len() <= maxWholeMode {
			f := &figure{Name: "all of mode " + mode.Name, Function: none, Caption: diag.Count(graph.Len(), "state")}
			v.figures = append(v.figures, r.drawAutomaton(f, diagram.Of(graph, nil, mode.RuleNames())))
		}
	}
	if len(v.figures) == 0 {
		return nil
	}
	return []*view{v}
}

func (r *run) drawAutomaton(f *figure, d diagram.Diagram) *figure {
	size, asTable := len(d), tableModel{Head: []string{"state", "is", "edges"}}
	for _, state := range d {
		var roles, edges []string
		if state.Start {
			roles = append(roles, "start")
		}
		if state.Accepting {
			roles = append(roles, strings.TrimSpace("accepting "+state.Rule))
		}
		for _, edge := range state.Edges {
			edges = append(edges, edge.On+" → "+edge.To)
		}
		size += len(edges)
		asTable.Rows = append(asTable.Rows, []string{state.Name, strings.Join(roles, ", "), strings.Join(edges, "\n")})
	}
	r.offer(f, size, func() string {
		var out bytes.Buffer
		diagram.Draw(&out, func(p *diagram.Picture) {
			out.WriteString("  layout=dot ranksep=0.25 node [fontname=monospace fontsize=12 width=0.35] edge [fontname=monospace fontsize=12 arrowsize=0.7]\n")
			p.SoleAutomaton(d)
		})
		return out.String()
	}, func() tableModel { return asTable })
	return f
}
