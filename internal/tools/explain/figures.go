package explain

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
)

// Limits on pictures. Past them a picture is too dense to read, or dot takes more than a moment.
const (
	// maxDrawnLines bounds the functions that get pictures, by the lines that they take in all the passes.
	maxDrawnLines = 30_000
	// maxGraph bounds one graph, by its nodes and edges.
	maxGraph = 400
	// narrowedFactor raises the limits on one picture, on a page that shows only one function.
	narrowedFactor = 4
	// maxCells bounds one table.
	maxCells = 40_000
)

// illustrate gives each step its views. The error says why Graphviz drew nothing.
func (r *run) illustrate() error {
	r.chooseDrawn()
	automata := r.tokenAutomata()
	r.each(func(s *step) {
		if s.Stage.Pass.Proves {
			defer func() { s.views = append(s.views, r.proofView(s)) }()
		}
		if s.Stage == r.failed {
			return // the other pictures rely on the dialect's invariants
		}
		switch value := s.Value.(type) {
		case *grammar.Grammar:
			s.views = []*view{setsView(value)}
		case *table.Table:
			s.views = []*view{tableView(value), setsView(value.Parser().Grammar())}
		case *pass.Tree, *ssa.Program:
			s.views = r.treeViews(s)
		case *machine.Program:
			s.views = r.machineViews(s, value)
		default:
			s.views = r.automatonViews(s, automata[s.Stage])
		}
		s.views = append(r.factsViews(s), s.views...)
	})
	return r.layOut()
}

// chooseDrawn takes the functions in order, and passes over those for which there is no room left.
func (r *run) chooseDrawn() {
	lines := make([]int, len(r.functions))
	for _, step := range r.steps {
		for _, s := range step.listing.sections {
			if step.changed && !s.nested {
				lines[s.function.index] += strings.Count(step.listing.text[s.start:s.end], "\n") + 1
			}
		}
	}
	room := maxDrawnLines
	for i, f := range r.functions {
		f.drawn = r.narrowed || lines[i] <= room
		if f.drawn {
			room -= lines[i]
		}
	}
}

// perFunction makes a view with a figure for each function of a step.
func (r *run) perFunction(s *step, name, title string, draw func(*section, *figure)) *view {
	v := &view{Name: name, Title: title}
	for _, section := range s.listing.sections {
		f := &figure{Name: section.function.Name, Function: section.function.index}
		v.figures = append(v.figures, f)
		if section.function.drawn {
			draw(section, f)
		} else {
			f.Note = "The program is too large to draw every function." + r.advice(f)
		}
	}
	slices.SortFunc(v.figures, func(a, b *figure) int { return cmp.Compare(a.Function, b.Function) })
	return v
}

// advice names the flag that may bring a missing picture.
func (r *run) advice(f *figure) string {
	if r.narrowed || f.Function == none {
		return ""
	}
	return fmt.Sprintf(" To narrow the page to this function, explain the program with --function %s.", f.Name)
}

// fits tells whether so many things are within a limit, and if not says so in the figure.
func (r *run) fits(f *figure, count, limit int, things string) bool {
	if r.narrowed {
		limit *= narrowedFactor
	}
	if count > limit {
		f.Note = fmt.Sprintf("With %d %s, this is too large to draw.%s", count, things, r.advice(f))
	}
	return count <= limit
}

// offer gives a figure a graph of so many nodes and edges, if that is few enough, and the table that stands in for it.
func (r *run) offer(f *figure, size int, graph func() string, asTable func() tableModel) {
	if size <= maxCells {
		f.Tables = []tableModel{asTable()}
	}
	if r.fits(f, size, maxGraph, "nodes and edges") {
		f.graph = graph()
	}
}

// layOut has dot draw all the graphs in one call, each only once. Each must name its layout, or it gets that of the one before.
func (r *run) layOut() error {
	var graphs []string
	showing := map[string][]*figure{}
	for _, s := range r.steps {
		for _, v := range s.views {
			for _, f := range v.figures {
				if f.graph != "" && showing[f.graph] == nil {
					graphs = append(graphs, f.graph)
				}
				showing[f.graph] = append(showing[f.graph], f)
			}
		}
	}
	if len(graphs) == 0 {
		return nil
	}
	pictures, err := graphviz.SVG(r.context, graphs...)
	for i, graph := range graphs {
		for _, f := range showing[graph] {
			switch {
			case err == nil:
				f.SVG, f.Tables, f.Caption = pictures[i], nil, strings.TrimSpace(f.Caption+" "+f.legend)
			case errors.Is(err, graphviz.ErrMissing):
				f.Note = "For a picture in place of this table, install Graphviz, so that dot is on the PATH, and explain the program again."
			default:
				f.Note = fmt.Sprintf("There is no picture: %v.%s", err, r.advice(f))
			}
		}
	}
	return err
}
