package regexlab

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/charset"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/regex"
)

// A jflapElement is a <type>, a <state> or a <transition> of a JFLAP file.
type jflapElement struct {
	Text    string    `xml:",chardata"`
	ID      string    `xml:"id,attr"`
	Name    string    `xml:"name,attr"`
	Initial *struct{} `xml:"initial"`
	Final   *struct{} `xml:"final"`
	From    string    `xml:"from"`
	To      string    `xml:"to"`
	Read    string    `xml:"read"`

	span diag.Span
}

// jflapFile is what a file of any version says.
type jflapFile struct{ types, states, transitions []jflapElement }

// readJFLAP reads a finite automaton from a .jff file, or a .jflap file of JFLAP 8.
func readJFLAP(file *diag.File) (diagram.Diagram, error) {
	f, err := parseJFLAP(file)
	if err != nil {
		return nil, err
	}
	for _, e := range f.types {
		if kind := strings.TrimSpace(e.Text); kind != "fa" {
			return nil, file.Errorf(e.span, diag.Dump, "this JFLAP file is of type %s; only fa, a finite automaton, can be read", kind)
		}
	}
	var b sketch
	names := map[string]string{} // by id
	for _, e := range f.states {
		if names[e.ID] != "" {
			return nil, file.Errorf(e.span, diag.Dump, "there is already a state with the id %q", e.ID)
		}
		names[e.ID] = b.unusedName(cmp.Or(e.Name, "q"+e.ID))
		s := b.state(names[e.ID])
		s.Start, s.Accepting = e.Initial != nil, e.Final != nil
	}
	if !slices.ContainsFunc(b.Diagram, func(s diagram.State) bool { return s.Start }) {
		return nil, file.Errorf(diag.Span{}, diag.Dump, "no state is marked as initial")
	}
	for _, e := range f.transitions {
		from, to := names[strings.TrimSpace(e.From)], names[strings.TrimSpace(e.To)]
		if from == "" || to == "" {
			return nil, file.Errorf(e.span, diag.Dump, "this transition's from and to must be the ids of states")
		}
		b.addTransition(from, e.Read, to)
	}
	return b.Diagram, nil
}

// parseJFLAP collects elements at any depth: JFLAP's versions nest them differently.
func parseJFLAP(file *diag.File) (*jflapFile, error) {
	f := &jflapFile{}
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	// Whatever encoding the file declares, it has been decoded already.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		at := int(decoder.InputOffset())
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = f.add(decoder, start, diag.SpanOf(at, int(decoder.InputOffset())))
		}
		if errors.Is(err, io.EOF) {
			return f, nil
		} else if err != nil {
			at = int(decoder.InputOffset())
			return nil, file.Errorf(diag.SpanOf(at, at), diag.Dump, "this is not a JFLAP file: %v", err)
		}
	}
}

// add reads the element that has started, if it is one that matters.
func (f *jflapFile) add(decoder *xml.Decoder, start xml.StartElement, span diag.Span) error {
	list := map[string]*[]jflapElement{"type": &f.types, "state": &f.states, "transition": &f.transitions}[start.Name.Local]
	if list != nil {
		*list = append(*list, jflapElement{span: span})
		return decoder.DecodeElement(&(*list)[len(*list)-1], &start)
	}
	for _, attribute := range start.Attr {
		if start.Name.Local == "structure" && attribute.Name.Local == "type" {
			return f.addStructure(decoder, start, attribute.Value, span)
		}
	}
	if start.Name.Local == "state_point_map" { // JFLAP 8's layout, whose <state>s are none
		return decoder.Skip()
	}
	return nil
}

// A jflapStructure is the unit of JFLAP 8's files: an automaton, or one of its parts.
type jflapStructure struct {
	Type   string           `xml:"type,attr"`
	Parts  []jflapStructure `xml:"structure"`
	States []struct {
		ID   string `xml:"id"`
		Name string `xml:"name"`
	} `xml:"state"`
	Transitions []struct {
		From  string `xml:"from>id"`
		To    string `xml:"to>id"`
		Input string `xml:"input"`
	} `xml:"fsa_trans"`
}

// addStructure restates an automaton of JFLAP 8 in the elements of the earlier versions.
func (f *jflapFile) addStructure(decoder *xml.Decoder, start xml.StartElement, kind string, span diag.Span) error {
	switch kind {
	case "editor_panel", "transition_graph": // the automaton is inside
		return nil
	case "fsa":
	default:
		f.types = append(f.types, jflapElement{Text: kind, span: span})
		return decoder.Skip()
	}
	var automaton jflapStructure
	if err := decoder.DecodeElement(&automaton, &start); err != nil {
		return err
	}
	parts, marks := map[string]jflapStructure{}, map[[2]string]*struct{}{}
	for _, part := range automaton.Parts {
		parts[part.Type] = part
		for _, s := range part.States {
			marks[[2]string{part.Type, s.ID}] = &struct{}{}
		}
	}
	for _, s := range parts["state_set"].States {
		initial, final := marks[[2]string{"start_state", s.ID}], marks[[2]string{"final_states", s.ID}]
		f.states = append(f.states, jflapElement{ID: s.ID, Name: s.Name, Initial: initial, Final: final, span: span})
	}
	for _, t := range parts["transition_set"].Transitions {
		f.transitions = append(f.transitions, jflapElement{From: t.From, To: t.To, Read: t.Input, span: span})
	}
	return nil
}

// addTransition adds what JFLAP lets a transition read: nothing, a range such
// as [0-9], or a string, which here takes a state between each two characters.
func (b *sketch) addTransition(from, read, to string) {
	chars := []rune(read)
	if _, err := regex.ParseLabel(read); read == "" || err == nil && len(chars) == len("[0-9]") && chars[0] == '[' && chars[2] == '-' {
		b.addEdge(from, cmp.Or(read, diagram.Epsilon), to)
		return
	}
	for i, r := range chars {
		next := to
		if i < len(chars)-1 {
			next = b.unusedName(to)
		}
		b.addEdge(from, charset.Of(r).Label(), next)
		from = next
	}
}
