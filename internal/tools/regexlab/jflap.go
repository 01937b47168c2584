package regexlab

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/regex"
)

// A jflapElement is a <type>, a <state>, a <transition> or an <expression> of a JFLAP file.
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
type jflapFile struct{ types, states, transitions, expressions []jflapElement }

// readJFLAP reads a finite automaton or a regex from a .jff file, or a .jflap file of JFLAP 8.
func (lab *Lab) readJFLAP(file *diag.File) (*Language, error) {
	f, err := parseJFLAP(file)
	if err != nil {
		return nil, err
	}
	for _, e := range f.types {
		kind := strings.TrimSpace(e.Text)
		switch kind {
		case "fa":
		case "re":
			if len(f.expressions) != 1 {
				return nil, file.Errorf(e.span, diag.Dump, "a JFLAP regex has one <expression>, and this has %d", len(f.expressions))
			}
			return lab.jflapRegex(file, f.expressions[0])
		case "grammar":
			return nil, file.Errorf(e.span, diag.Dump, "this JFLAP file is of type grammar, which nano grammar reads")
		default:
			return nil, file.Errorf(e.span, diag.Dump, "this JFLAP file is of type %s; only a finite automaton or a regex can be read", kind)
		}
	}
	d, err := lab.jflapAutomaton(file, f)
	if err != nil {
		return nil, err
	}
	return lab.languageOf(file, d)
}

func (lab *Lab) jflapRegex(file *diag.File, e jflapElement) (*Language, error) {
	// No line end can be typed in JFLAP, so blanks around one are the XML's layout.
	text := e.Text
	if strings.ContainsAny(text, "\r\n") {
		text = strings.TrimSpace(text)
	}
	offset := int(e.span.End)
	place := func(mistake *regex.Error) *diag.Error {
		if strings.HasPrefix(file.Text[offset:], text) {
			return errorIn(file, offset, mistake)
		}
		return file.Errorf(e.span, classRegex, "%s", mistake.Message) // entities such as &lt; have moved it
	}
	if text == "" {
		lab.warn(file.Errorf(e.span, classRegex, "the regex is blank, and is read as the empty string"))
		return &Language{regex: regex.Empty()}, nil
	}
	node, warnings, err := regex.ParseJFLAP(text)
	if mistake, ok := errors.AsType[*regex.Error](err); ok {
		return nil, place(mistake)
	}
	for _, warning := range warnings {
		lab.warn(place(warning))
	}
	return &Language{regex: node}, nil
}

func (lab *Lab) jflapAutomaton(file *diag.File, f *jflapFile) (diagram.Diagram, error) {
	var b diagramBuilder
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
	warned := map[string]bool{} // by label
	for _, e := range f.transitions {
		from, to := names[strings.TrimSpace(e.From)], names[strings.TrimSpace(e.To)]
		if from == "" || to == "" {
			return nil, file.Errorf(e.span, diag.Dump, "this transition's from and to must be the ids of states")
		}
		doubt := doubtAboutLabel(e.Read)
		if doubt != "" && !warned[e.Read] && len(warned) < diag.MaxErrors {
			warned[e.Read] = true
			lab.warn(file.Errorf(e.labelSpan(file), diag.Dump, "%s", doubt))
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
	list := map[string]*[]jflapElement{
		"type": &f.types, "state": &f.states, "transition": &f.transitions, "expression": &f.expressions, "exp": &f.expressions,
	}[start.Name.Local]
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
	case "editor_panel", "transition_graph", "exp": // what matters is inside
		return nil
	case "regex":
		f.types = append(f.types, jflapElement{Text: "re", span: span})
		return nil
	case "input_alph":
		return decoder.Skip()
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
