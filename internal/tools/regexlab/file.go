package regexlab

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/lexer"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/flex"
	"github.com/nano/nano/internal/syntax/regex"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// ReadFile returns the language of the automaton, the regex or the scanner in a file, whose
// content tells its format. mode picks a part of a scanner. If the file has an alphabet and the
// lab has none, the lab takes it over.
func (lab *Lab) ReadFile(file *diag.File, mode string) (*Language, error) {
	switch {
	case strings.HasPrefix(strings.TrimSpace(file.Text), "<"):
		return lab.readJFLAP(file)
	case flex.Is(file):
		return lab.readFlex(file, mode)
	}
	d, err := lab.readDiagram(file, mode)
	if err != nil {
		return nil, err
	}
	return lab.languageOf(file, d)
}

func (lab *Lab) languageOf(file *diag.File, d diagram.Diagram) (*Language, error) {
	n, problem := d.NFA(nil)
	if problem != nil { // only in JSON: the other readers have pointed to theirs
		return nil, file.Errorf(dump.Locate(file, 0, len(file.Text), problem.Path), diag.Dump, "%s", problem.Message)
	}
	lab.keepToAlphabet(n)
	return &Language{nfa: n, names: d.Names()}, nil
}

func (lab *Lab) readDiagram(file *diag.File, mode string) (diagram.Diagram, error) {
	text := strings.TrimSpace(file.Text)
	var report struct{ States diagram.Diagram }
	switch {
	case dump.Is(file) || strings.HasPrefix(text, ";") || strings.HasPrefix(text, "state ") || strings.HasPrefix(text, "mode "):
		return lexer.ReadAutomaton(file, mode)
	case json.Unmarshal([]byte(text), &report) == nil && report.States != nil:
		return report.States, nil
	}
	return lab.readYAML(file)
}

// keepToAlphabet makes negated classes range over the alphabet, as they do in a regex.
func (lab *Lab) keepToAlphabet(n *automata.NFA) {
	if lab.Alphabet == nil {
		return
	}
	for s, edges := range n.Edges {
		n.Edges[s] = nil
		for _, e := range edges {
			if e.On.Has(unicode.MaxRune) {
				e.On = lab.Alphabet.Minus(e.On.Complement())
				if len(e.On) == 0 {
					continue
				}
			}
			n.AddEdge(automata.State(s), e.On, e.To)
		}
	}
}

// automatonSpec is the YAML form of an automaton. Its states are those that it mentions.
type automatonSpec struct {
	Alphabet  spec.Text                 `spec:"alphabet"`
	Start     spec.OneOrMore[spec.Text] `spec:"start,required"`
	Accepting spec.OneOrMore[spec.Text] `spec:"accepting,required"`
	Edges     []spec.Node               `spec:"edges,required"`
}

func (lab *Lab) readYAML(source *diag.File) (diagram.Diagram, error) {
	file, err := spec.Parse(source)
	if err != nil {
		return nil, err
	}
	var in automatonSpec
	if err := file.Decode(&in); err != nil {
		return nil, err
	}
	if len(in.Start) == 0 {
		return nil, file.Root.Errorf("start names no state")
	}
	if in.Alphabet.Given() && lab.Alphabet == nil {
		if lab.Alphabet, err = regex.ParseSet(in.Alphabet.Value); err != nil {
			return nil, tokenspec.Placed(err, in.Alphabet)
		}
	}
	var b diagramBuilder
	for _, name := range in.Start {
		b.state(name.Value).Start = true
	}
	for _, name := range in.Accepting {
		b.state(name.Value).Accepting = true
	}
	mentions := slices.Concat(in.Start, in.Accepting)
	for _, edge := range in.Edges {
		ends, err := b.addYAMLEdge(edge)
		if err != nil {
			return nil, err
		}
		mentions = append(mentions, ends...)
	}
	if len(in.Edges) > 0 {
		lab.warnOfLoneStates(mentions)
	}
	// Shorter names first, so that 10 comes after 9 and q10 after q9.
	slices.SortFunc(b.Diagram, func(x, y diagram.State) int {
		return cmp.Or(cmp.Compare(len(x.Name), len(y.Name)), cmp.Compare(x.Name, y.Name))
	})
	return b.Diagram, nil
}

// warnOfLoneStates finds the states that are named only once. No accepted string passes through one, so it is most likely misspelt.
func (lab *Lab) warnOfLoneStates(mentions []spec.Text) {
	count := map[string]int{}
	for _, name := range mentions {
		count[name.Value]++
	}
	for _, name := range mentions {
		if count[name.Value] == 1 && len(lab.Warnings) < diag.MaxErrors {
			guess := diag.DidYouMean(name.Value, maps.Keys(count))
			lab.warn(name.Errorf("the state %q is named only here, so it makes no difference%s", name.Value, guess))
		}
	}
}

// addYAMLEdge gives the names of the edge's two states.
func (b *diagramBuilder) addYAMLEdge(edge spec.Node) (ends []spec.Text, err error) {
	var parts []spec.Text
	if err := edge.Decode(&parts); err != nil {
		return nil, err
	}
	if len(parts) != 3 {
		return nil, edge.Errorf("an edge is [from, label, to]")
	}
	label := cmp.Or(parts[1].Value, diagram.Epsilon)
	if _, err := regex.ParseLabel(label); err != nil {
		return nil, tokenspec.Placed(err, parts[1])
	}
	b.addEdge(parts[0].Value, label, parts[2].Value)
	return []spec.Text{parts[0], parts[2]}, nil
}

// A diagramBuilder adds states to a diagram as they are mentioned.
type diagramBuilder struct {
	diagram.Diagram
	index map[string]int
}

func (b *diagramBuilder) state(name string) *diagram.State {
	if b.index == nil {
		b.index = map[string]int{}
	}
	if _, known := b.index[name]; !known {
		b.index[name] = len(b.Diagram)
		b.Diagram = append(b.Diagram, diagram.State{Name: name})
	}
	return &b.Diagram[b.index[name]]
}

func (b *diagramBuilder) addEdge(from, label, to string) {
	b.state(to)
	s := b.state(from)
	s.Edges = append(s.Edges, diagram.Edge{On: label, To: to})
}

// unusedName returns name, or else name with a number that no state has.
func (b *diagramBuilder) unusedName(name string) string {
	for n, base := len(b.Diagram), name; ; n++ {
		if _, taken := b.index[name]; !taken {
			return name
		}
		name = base + "." + strconv.Itoa(n)
	}
}
