package pass

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
)

// Format is a way to write a value down.
type Format string

// The formats. Text and JSON read back.
const (
	Text Format = "text"
	JSON Format = "json"
	Dot  Format = "dot"
)

// Write dumps a value, with a header that says which pass it came after. The value may be Analyzed.
func (d *Dialect) Write(c *Context, v Value, format Format, after string) ([]byte, error) {
	header := dump.Header{Dialect: d.Name(), After: after}
	if c.Source != nil {
		header.Source, header.Opt, header.Target, header.Registers = c.Source.Name, c.Opt, c.Target, c.Registers
		header.GC = c.GC
	}
	analyzed, ok := v.(Analyzed)
	if ok {
		v = analyzed.Value
	}
	var out bytes.Buffer
	switch {
	case format == JSON:
		if analyzed.Facts != nil {
			header.Facts = analyzed.Facts.JSON()
		}
		return header.WrapJSON(d.def.ToJSON(c, v))
	case format == Dot && !d.CanDraw():
		return nil, fmt.Errorf("dialect %s is neither a graph nor a tree, so it cannot be drawn", d.Name())
	case format == Dot:
		d.def.Dot(c, &out, v)
	default:
		if !d.def.Bare {
			out.WriteString(header.Line())
		}
		if analyzed.Facts != nil {
			analyzed.Facts.Comments(&out)
		}
		d.def.Print(c, &out, v)
	}
	return out.Bytes(), nil
}

// Read reads a dump, text or JSON, whose header may be left out. The caller should Verify the value.
func (d *Dialect) Read(c *Context, file *diag.File) (v Value, err error) {
	envelope, err := dump.Open(file)
	if err != nil {
		return nil, err
	}
	found := envelope.Dialect
	if found != "" && found != d.Name() {
		return nil, file.Errorf(diag.Span{}, diag.Dump, "this dump is in dialect %s, but %s is wanted here", found, d.Name())
	}
	read := d.def.Read
	if envelope.JSON {
		read = d.def.FromJSON
	}
	err = Catch(func() error {
		v, err = read(c, &Dump{File: file, Start: envelope.Start, End: envelope.End})
		return err
	})
	return v, err
}

// Dump is the part of a file that holds a value.
type Dump struct {
	File       *diag.File
	Start, End int
}

// Errorf makes an error at some bytes of the file.
func (d *Dump) Errorf(start, end int, format string, args ...any) *diag.Error {
	return d.File.Errorf(diag.SpanOf(start, end), diag.Dump, format, args...)
}

// Lines gives each line of a text dump, trimmed, with its offset. It leaves out blank lines and comments.
func (d *Dump) Lines() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		offset := d.Start
		for line := range strings.Lines(d.File.Text[d.Start:d.End]) {
			trimmed := strings.TrimSpace(line)
			if trimmed != "" && trimmed[0] != ';' && !yield(offset+strings.Index(line, trimmed), trimmed) {
				return
			}
			offset += len(line)
		}
	}
}

// DecodeJSON unmarshals a JSON dump's value, and refuses keys that into lacks.
func (d *Dump) DecodeJSON(into any) error {
	body := d.File.Text[d.Start:d.End]
	decoder := dump.NewDecoder(body)
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if err == nil {
		return nil
	}
	at, message := 0, strings.TrimPrefix(err.Error(), "json: ")
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		at, message = int(mismatch.Offset)-1, fmt.Sprintf("%s cannot be this %s", cmp.Or(mismatch.Field, "the value"), mismatch.Value)
	} else if key, ok := strings.CutPrefix(message, "unknown field "); ok {
		at, message = strings.Index(body, key), "unknown key "+key
	}
	return d.Errorf(d.Start+max(at, 0), d.Start+max(at, 0), "%s", message)
}
