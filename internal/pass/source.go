package pass

import (
	"bytes"

	"github.com/nano/nano/internal/base/diag"
)

// Source is the value of the dialect source: a program's text.
type Source struct{ File *diag.File }

// Size counts the bytes.
func (s *Source) Size() int { return len(s.File.Text) }

// SourceDialect is where every program starts, so it is the one dialect that the driver knows.
var SourceDialect = Define(Definition[*Source]{
	Name:    "source",
	Summary: "A program's text, as UTF-8 with \\n line ends.",
	Bare:    true,
	Print:   func(_ *Context, out *bytes.Buffer, s *Source) { out.WriteString(s.File.Text) },
	Read: func(c *Context, d *Dump) (*Source, error) {
		return &Source{File: diag.NewFile(c.Source.Name, d.File.Text[d.Start:d.End])}, nil
	},
	ToJSON: func(_ *Context, s *Source) any { return s.File.Text },
	FromJSON: func(c *Context, d *Dump) (*Source, error) {
		var text string
		err := d.DecodeJSON(&text)
		return &Source{File: diag.NewFile(c.Source.Name, text)}, err
	},
})
