package tokens

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/pass"
)

type streamJSON struct {
	Kinds  []kindJSON  `json:"kinds"`
	Tokens []tokenJSON `json:"tokens"`
	End    string      `json:"end"`
}

type kindJSON struct {
	Name    string `json:"name"`
	Carries string `json:"carries"`
	Shown   string `json:"shown"`

	ScannedAs string `json:"scanned-as,omitempty"`
	Spelling  string `json:"spelling,omitempty"`
}

// A tokenJSON has its value under the key that its kind's Carries names.
type tokenJSON struct {
	Kind    string     `json:"kind"`
	At      string     `json:"at"`
	Name    *string    `json:"name,omitempty"`
	Integer *int32     `json:"integer,omitempty"`
	Float   *floatJSON `json:"float,omitempty"`
	Text    *string    `json:"text,omitempty"`
}

// A floatJSON is a number. JSON has none for an infinity, so that is a string, as it is in a tree.
type floatJSON float64

func (f floatJSON) MarshalJSON() ([]byte, error) {
	text := sexpr.FormatFloat(float64(f))
	if _, ok := sexpr.NonFinite(text); ok {
		return json.Marshal(text)
	}
	return json.Marshal(float64(f))
}

func (f *floatJSON) UnmarshalJSON(data []byte) error {
	if value, ok := sexpr.NonFinite(strings.Trim(string(data), `"`)); ok {
		*f = floatJSON(value)
		return nil
	}
	return json.Unmarshal(data, (*float64)(f))
}

func toJSON(c *pass.Context, s *Stream) any {
	out := streamJSON{Tokens: make([]tokenJSON, len(s.Tokens)), End: position(c, s.End)}
	for _, k := range s.Kinds {
		out.Kinds = append(out.Kinds, kindJSON{k.Name, carriesNames[k.Carries], k.Shown, k.ScannedAs, k.Spelling})
	}
	for i, t := range s.Tokens {
		token := &out.Tokens[i]
		token.Kind = s.Kinds[t.Kind].Name
		token.At = position(c, t.Span)
		switch s.Kinds[t.Kind].Carries {
		case Name:
			token.Name = new(s.Symbols[t.Value].String())
		case Int:
			token.Integer = new(t.Value)
		case Float:
			value, _ := s.FloatOf(t) // the verifier refuses any other spelling
			token.Float = new(floatJSON(value))
		case Text:
			token.Text = new(dump.BytesToJSON(s.Symbols[t.Value].String()))
		}
	}
	return out
}

func fromJSON(c *pass.Context, source *pass.Dump) (*Stream, error) {
	var in streamJSON
	err := source.DecodeJSON(&in)
	if err != nil {
		return nil, err
	}
	placed := func(path string, err error) error {
		span := dump.Locate(source.File, source.Start, source.End, path)
		return source.File.Errorf(span, diag.Dump, "%v", err)
	}
	b := newBuilder(c)
	for i, k := range in.Kinds {
		if err := b.addJSONKind(k); err != nil {
			return nil, placed(fmt.Sprint("kinds/", i), err)
		}
	}
	for i, t := range in.Tokens {
		if err := b.addJSONToken(t); err != nil {
			return nil, placed(fmt.Sprint("tokens/", i), err)
		}
	}
	b.End, err = b.span(in.End)
	if err != nil {
		return nil, placed("end", err)
	}
	return &b.Stream, nil
}

func (b *builder) addJSONKind(k kindJSON) error {
	carries, err := parseCarries(k.Carries)
	if err != nil {
		return err
	}
	return b.addKind(Kind{Name: k.Name, Shown: k.Shown, Carries: carries, ScannedAs: k.ScannedAs, Spelling: k.Spelling})
}

// fits reports whether t has the one key that its kind calls for, and no other.
func (t tokenJSON) fits(carries Carries) bool {
	nameFits := (t.Name != nil) == (carries == Name)
	integerFits := (t.Integer != nil) == (carries == Int)
	textFits := (t.Text != nil) == (carries == Text)
	floatFits := (t.Float != nil) == (carries == Float)
	return nameFits && integerFits && floatFits && textFits
}

func (b *builder) addJSONToken(t tokenJSON) error {
	token, carries, err := b.addToken(t.Kind, t.At)
	switch {
	case err != nil:
		return err
	case !t.fits(carries):
		return fmt.Errorf("the keys of this token do not fit its kind %s, which carries: %s", t.Kind, carriesNames[carries])
	case carries == Name:
		token.Value = b.symbol(*t.Name)
	case carries == Int:
		token.Value = *t.Integer
	case carries == Float:
		token.Value = b.float(float64(*t.Float))
	case carries == Text:
		text, ok := dump.BytesFromJSON(*t.Text)
		if !ok {
			return errors.New("each character of a text stands for a byte, so none may be above 255")
		}
		token.Value = b.symbol(text)
	}
	return nil
}
