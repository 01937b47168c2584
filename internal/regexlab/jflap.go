package regexlab

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/nano/nano/internal/charset"
	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/diagram"
	"github.com/nano/nano/internal/regex"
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

// readJFLAP reads a finite automaton from a .jff file.
func readJFLAP(file *diag.File) (diagram.Diagram, error) {
	elements, err := jflapElements(file)
	if err != nil {
		return nil, err
	}
	for _, e := range elements["type"] {
		if kind := strings.TrimSpace(e.Text); kind != "fa" {
			return nil, file.Errorf(e.span, diag.Dump, "this JFLAP file is of type %s; only fa, a finite automaton, can be read", kind)
		}
	}
	var b sketch
	names := map[string]string{} // by id
	for _, e := range elements["state"] {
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
	for _, e := range elements["transition"] {
		from, to := names[strings.TrimSpace(e.From)], names[strings.TrimSpace(e.To)]
		if from == "" || to == "" {
			return nil, file.Errorf(e.span, diag.Dump, "this transition's from and to must be the ids of states")
		}
		b.addTransition(from, e.Read, to)
	}
	return b.Diagram, nil
}

// jflapElements collects elements by name, at any depth: JFLAP's versions nest them differently.
func jflapElements(file *diag.File) (map[string][]jflapElement, error) {
	elements := map[string][]jflapElement{}
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	// Whatever encoding the file declares, it has been decoded already.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		at := int(decoder.InputOffset())
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok && slices.Contains([]string{"type", "state", "transition"}, start.Name.Local) {
			e := jflapElement{span: diag.SpanOf(at, int(decoder.InputOffset()))}
			err = decoder.DecodeElement(&e, &start)
			elements[start.Name.Local] = append(elements[start.Name.Local], e)
		}
		if errors.Is(err, io.EOF) {
			return elements, nil
		} else if err != nil {
			at = int(decoder.InputOffset())
			return nil, file.Errorf(diag.SpanOf(at, at), diag.Dump, "this is not a JFLAP file: %v", err)
		}
	}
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
