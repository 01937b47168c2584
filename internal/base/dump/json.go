package dump

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// WrapJSON writes the header's keys, and the value under "value". A
// json.RawMessage goes in as it is, since a tree may nest deeper than encoding/json allows.
func (h Header) WrapJSON(value any) ([]byte, error) {
	h.Version = spec.Version
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(h); err != nil {
		return nil, err
	}
	out.Truncate(out.Len() - len("}\n"))
	out.WriteString(",\n\"value\":")
	if raw, ok := value.(json.RawMessage); ok {
		out.Write(raw)
	} else if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	out.WriteString("}\n")
	return out.Bytes(), nil
}

func openJSON(file *diag.File) (Envelope, error) {
	e := Envelope{JSON: true}
	r := NewJSONReader(file, 0, len(file.Text))
	keys := map[string]any{
		"nano": &e.Version, "dialect": &e.Dialect, "after": &e.After, "source": &e.Source,
		"target": &e.Target, "opt": &e.Opt, "registers": &e.Registers, "gc": &e.GC,
	}
	if _, _, err := r.Next(); err != nil {
		return e, err
	}
	for r.More() {
		token, at, err := r.Next()
		if err != nil {
			return e, err
		}
		key, _ := token.(string)
		switch {
		case key == "value":
			e.Start, e.End, err = r.skip()
		case key == "facts":
			_, _, err = r.skip()
		case keys[key] != nil:
			if r.decoder.Decode(keys[key]) != nil {
				err = r.Errorf(at, "the value of %q is not of the right kind", key)
			}
		case e.Version <= spec.Version:
			err = r.Errorf(at, "unknown key %q", key)
		default:
			return e, nil // the newer version is the better complaint
		}
		if err != nil {
			return e, err
		}
	}
	_, at, err := r.Next()
	if err != nil {
		return e, err
	}
	if strings.TrimSpace(file.Text[at+1:]) != "" {
		return e, r.Errorf(at+1, "there is more text after the dump")
	}
	if e.End == 0 {
		return e, r.Errorf(0, `a JSON dump needs the key "value"`)
	}
	return e, nil
}

// JSONReader gives JSON tokens with their places, to any depth.
type JSONReader struct {
	file    *diag.File
	start   int
	decoder *json.Decoder
}

// NewJSONReader reads the bytes of a file from start up to end.
func NewJSONReader(file *diag.File, start, end int) *JSONReader {
	decoder := NewDecoder(file.Text[start:end])
	decoder.UseNumber()
	return &JSONReader{file, start, decoder}
}

// NewDecoder decodes JSON that may have form feeds in it, which editors put between pages.
func NewDecoder(text string) *json.Decoder {
	return json.NewDecoder(strings.NewReader(strings.ReplaceAll(text, "\f", " ")))
}

// More tells whether the open array or object has another item.
func (r *JSONReader) More() bool { return r.decoder.More() }

// Next gives the next token and its offset.
func (r *JSONReader) Next() (json.Token, int, error) {
	rest := r.file.Text[r.offset():]
	at := len(r.file.Text) - len(strings.TrimLeft(rest, blank+",:"))
	token, err := r.decoder.Token()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, at, r.Errorf(at, "the JSON ends too soon")
	}
	if err != nil {
		return nil, at, r.Errorf(at, "this is not valid JSON: %v", err)
	}
	return token, at, nil
}

// Errorf makes an error at an offset.
func (r *JSONReader) Errorf(at int, format string, args ...any) error {
	return r.file.Errorf(diag.SpanOf(at, at), diag.Dump, format, args...)
}

func (r *JSONReader) offset() int { return r.start + int(r.decoder.InputOffset()) }

// skip passes over one value and says where it lay.
func (r *JSONReader) skip() (start, end int, err error) {
	for depth, first := 0, true; first || depth > 0; first = false {
		token, at, err := r.Next()
		if err != nil {
			return 0, 0, err
		}
		if first {
			start = at
		}
		switch token {
		case json.Delim('{'), json.Delim('['):
			depth++
		case json.Delim('}'), json.Delim(']'):
			depth--
		}
	}
	return start, r.offset(), nil
}

// BytesToJSON makes each byte a character, as JSON strings cannot hold arbitrary bytes.
func BytesToJSON(data string) string {
	characters := make([]rune, len(data))
	for i := range len(data) {
		characters[i] = rune(data[i])
	}
	return string(characters)
}

// BytesFromJSON undoes BytesToJSON. It fails on a character above 255.
func BytesFromJSON(text string) (string, bool) {
	data := make([]byte, 0, len(text))
	for _, r := range text {
		if r > 0xff {
			return "", false
		}
		data = append(data, byte(r))
	}
	return string(data), true
}

// IndentedJSON writes a report for people to read as well as programs: indented, and with <, > and & as they are.
func IndentedJSON(report any) (string, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(report)
	return out.String(), err
}
