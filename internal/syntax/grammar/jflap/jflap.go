// Package jflap reads the grammar in a JFLAP file. There each character is a symbol,
// the capitals are the nonterminals, and the first left side is the start symbol.
package jflap

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/grammar"
)

// production is the XML element of that name.
type production struct {
	Left  string `xml:"left"`
	Right string `xml:"right"`
	span  diag.Span
}

// Read reads a .jff file.
func Read(file *diag.File) (*grammar.Draft, error) {
	productions, err := decode(file)
	if err != nil {
		return nil, err
	}
	draft := &grammar.Draft{File: file, Unspaced: true}
	for _, p := range productions {
		left := symbolsOf(p.Left)
		right := symbolsOf(p.Right)
		if len(left) == 0 && len(right) == 0 {
			continue // a blank row of JFLAP's table
		}
		if !slices.ContainsFunc(left, isNonterminal) {
			return nil, file.Errorf(p.span, diag.Spec, "a left side needs a nonterminal, which in JFLAP is a capital letter")
		}
		rule := grammar.DraftRule{Right: readRight(draft, right, p.span), Span: p.span}
		var fields []grammar.Field
		for _, name := range left {
			fields = append(fields, grammar.Field{Text: name, Span: p.span})
		}
		rule.SetLeft(fields)
		draft.Rules = append(draft.Rules, rule)
	}
	if draft.IsContextFree() {
		defineMissing(draft)
	}
	return draft, nil
}

func decode(file *diag.File) ([]production, error) {
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	// The text is UTF-8 by now, whatever its first line says.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	var productions []production
	kind, kindSpan := "", diag.Span{}
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.Token()
		element, _ := token.(xml.StartElement)
		switch element.Name.Local {
		case "type":
			err = decoder.DecodeElement(&kind, &element)
			kindSpan = diag.SpanOf(start, int(decoder.InputOffset()))
		case "production":
			var p production
			err = decoder.DecodeElement(&p, &element)
			p.span = diag.SpanOf(start, int(decoder.InputOffset()))
			productions = append(productions, p)
		}
		if errors.Is(err, io.EOF) {
			return productions, checkKind(file, strings.TrimSpace(kind), kindSpan)
		}
		if err != nil {
			at := int(decoder.InputOffset())
			return nil, file.Errorf(diag.SpanOf(at, at), diag.Spec, "this is not a well-formed JFLAP file: %v", err)
		}
	}
}

func checkKind(file *diag.File, kind string, at diag.Span) error {
	switch kind {
	case "grammar":
		return nil
	case "":
		return file.Errorf(at, diag.Spec, "this is not a JFLAP file: it has no <type>")
	case "fa", "re":
		return file.Errorf(at, diag.Spec, "this JFLAP file holds an automaton or a regex, not a grammar").Hint("nano regex reads it, with --file")
	}
	return file.Errorf(at, diag.Spec, "this JFLAP file is of type %s, not a grammar", kind)
}

// symbolsOf leaves out the line breaks and tabs of XML that has been laid out by hand.
func symbolsOf(text string) []string {
	if strings.ContainsAny(text, "\n\t") {
		text = strings.TrimSpace(text)
	}
	return strings.Split(text, "")
}

func isNonterminal(name string) bool { return unicode.IsUpper([]rune(name)[0]) }

// readRight goes by JFLAP, and warns where its users tend to mean something else.
func readRight(draft *grammar.Draft, right []string, at diag.Span) []string {
	if len(right) == 1 && strings.Contains("λεϵ", right[0]) {
		draft.Warnf(at, "%s is read as the empty string, though JFLAP takes one that is typed in for a terminal", right[0])
		return nil
	}
	if slices.Contains(right, "|") {
		draft.Warnf(at, "| is read as a terminal, as in JFLAP; each alternative needs a production of its own")
	}
	if slices.Contains(right, " ") {
		draft.Warnf(at, "a space is read as a terminal, as in JFLAP")
	}
	for i, name := range right {
		if name == "$" {
			right[i] = grammar.Literal(name) // it is not the end of the input
		}
	}
	return right
}

// defineMissing finds the capitals that have no rules.
func defineMissing(draft *grammar.Draft) {
	defined := make(map[string]bool)
	for _, r := range draft.Rules {
		defined[r.Left] = true
	}
	for _, r := range slices.Clone(draft.Rules) {
		for _, name := range r.Right {
			if isNonterminal(name) && !defined[name] {
				defined[name] = true
				draft.DeriveNothing(name, r.Span)
			}
		}
	}
}
