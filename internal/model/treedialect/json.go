package treedialect

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/ir"
)

// A form is an object with these keys and one for each field:
//
//	{"form": "int", "at": "3:14", "value": 7}
//
// A name is a string as it is printed. A text is a string whose characters, all below 256, are its bytes.
// A float is a number, or if JSON has none for it a string, such as "+inf.0".
const (
	formKey     = "form"
	positionKey = "at"
)

func (s *Dialect) appendJSON(out []byte, n *ir.Node, source *diag.File, around ir.Span) []byte {
	switch n.Op {
	case ir.OpInt:
		return n.AppendTo(out, -1)
	case ir.OpFloat:
		if _, ok := sexpr.NonFinite(n.String()); ok {
			return appendJSONString(out, n.String())
		}
		return n.AppendTo(out, -1)
	case ir.OpText:
		return appendJSONString(out, dump.BytesToJSON(n.Symbol.String()))
	case ir.OpName, ir.OpLocal:
		return appendJSONString(out, n.String())
	case ir.OpList:
		out = append(out, '[')
		for i, item := range n.Kids {
			if i > 0 {
				out = append(out, ',')
			}
			if !item.Op.IsAtom() {
				out = append(out, '\n')
			}
			out = s.appendJSON(out, item, source, around)
		}
		return append(out, ']')
	}
	out = appendJSONString(append(out, `{"`+formKey+`":`...), n.Op.String())
	around = cmp.Or(n.Span, around)
	if s.Positions && source != nil {
		out = appendJSONString(append(out, `,"`+positionKey+`":`...), source.Position(around.Start).String())
	}
	form := s.Form(n.Op)
	for i, kid := range n.Kids {
		key := strconv.Itoa(i) // for a tree that breaks its dialect, which someone will want to see
		if form != nil && i < len(form.Fields) {
			key = form.Fields[i].Name
		}
		out = append(appendJSONString(append(out, ','), key), ':')
		out = s.appendJSON(out, kid, source, around)
	}
	return append(out, '}')
}

func appendJSONString(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		printableASCII := ' ' <= r && r <= '~'
		if r == '"' || r == '\\' || r <= 0xff && !printableASCII {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = append(out, string(r)...)
		}
	}
	return append(out, '"')
}

// jsonReader turns JSON into the terms that the text form would give.
type jsonReader struct {
	*Dialect
	*dump.JSONReader
}

func (r jsonReader) term(depth int) (*sexpr.Term, error) {
	token, at, err := r.Next()
	if err != nil {
		return nil, err
	}
	if depth > sexpr.MaxDepth {
		return nil, r.Errorf(at, "this nests deeper than the limit of %d", sexpr.MaxDepth)
	}
	t := &sexpr.Term{Start: at, End: at}
	switch token := token.(type) {
	case string:
		t.Kind, t.Text = sexpr.Text, token
		return t, nil
	case json.Number:
		value, err := strconv.ParseInt(string(token), 10, 32)
		t.Kind, t.Int = sexpr.Int, int32(value)
		if err != nil {
			t.Kind = sexpr.Float
		}
		t.Float, err = strconv.ParseFloat(string(token), 64)
		if err == nil {
			return t, nil
		}
	case json.Delim:
		if token == '{' {
			return t, r.form(t, depth)
		}
		t.Kind = sexpr.List
		_, err := r.items(t, depth, false)
		return t, err
	}
	return nil, r.Errorf(at, "expected an object, an array, a string or a number")
}

// items reads up to the closing bracket, and gives the keys if there are any.
func (r jsonReader) items(t *sexpr.Term, depth int, keyed bool) (keys []string, err error) {
	for r.More() {
		if keyed {
			key, _, err := r.Next()
			if err != nil {
				return nil, err
			}
			keys = append(keys, fmt.Sprint(key))
		}
		item, err := r.term(depth + 1)
		if err != nil {
			return nil, err
		}
		t.Items = append(t.Items, item)
	}
	_, _, err = r.Next()
	return keys, err
}

func (r jsonReader) form(t *sexpr.Term, depth int) error {
	keys, err := r.items(t, depth, true)
	if err != nil {
		return err
	}
	values := t.Items
	take := func(key string) *sexpr.Term {
		i := slices.Index(keys, key)
		if i < 0 {
			return nil
		}
		value := values[i]
		keys = slices.Delete(keys, i, i+1)
		values = slices.Delete(values, i, i+1)
		return value
	}
	head := take(formKey)
	if head == nil || head.Kind != sexpr.Text {
		return r.Errorf(t.Start, "this object needs the key %q, with the form's name", formKey)
	}
	t.Text, t.Items = head.Text, nil
	position := take(positionKey)
	if position != nil {
		at, ok := sexpr.ParsePosition(position.Text)
		if !ok {
			return r.Errorf(position.Start, `a position is written "LINE:COL"`)
		}
		t.At = at
	}
	form := r.FormNamed(t.Text)
	if form == nil {
		return nil // building the tree reports it
	}
	for _, field := range form.Fields {
		value := take(field.Name)
		if value == nil {
			return r.Errorf(t.Start, "the key %q is missing from this %s", field.Name, form)
		}
		if err := r.classifyAtoms(value, field.Type); err != nil {
			return err
		}
		t.Items = append(t.Items, value)
	}
	if len(keys) > 0 {
		return r.Errorf(values[0].Start, "the key %q does not belong here in %s", keys[0], form)
	}
	return nil
}

// classifyAtoms decides, now that the field is known, whether a JSON string is a text, a name or a float, and what a number is.
func (r jsonReader) classifyAtoms(t *sexpr.Term, want Type) error {
	kind, _ := want.Atom()
	switch {
	case t.Kind == sexpr.List:
		for _, item := range t.Items {
			if err := r.classifyAtoms(item, want.Item()); err != nil {
				return err
			}
		}
	case t.Kind == sexpr.Float && kind != ir.OpFloat:
		return r.Errorf(t.Start, "expected an object, an array, a string or a 32-bit integer")
	case t.Kind == sexpr.Int && kind == ir.OpFloat:
		t.Kind = sexpr.Float // which keeps the sign of -0
	case t.Kind == sexpr.Text && kind == ir.OpFloat:
		value, ok := sexpr.NonFinite(t.Text)
		if !ok {
			return r.Errorf(t.Start, `a float is a number, "+inf.0", "-inf.0" or "+nan.0"`)
		}
		t.Kind, t.Float = sexpr.Float, value
	case t.Kind == sexpr.Text && kind == ir.OpText:
		text, ok := dump.BytesFromJSON(t.Text)
		if !ok {
			return r.Errorf(t.Start, "each character of a text stands for a byte, so it must be below 256")
		}
		t.Text = text
	case t.Kind == sexpr.Text:
		name, err := sexpr.Parse(t.Text, 0)
		if err != nil || name.Kind != sexpr.Word && name.Kind != sexpr.Name {
			return r.Errorf(t.Start, "expected %s, but found the string %q", describe(want), t.Text)
		}
		t.Kind, t.Text, t.Int = sexpr.Name, name.Text, name.Int
	}
	return nil
}
