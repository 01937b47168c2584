package driver

import (
	"bytes"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/pass"
)

// sourceDialect is where every program starts, so it is the one dialect that the driver knows.
var sourceDialect = pass.Define(pass.Definition[*pass.Source]{
	Name:    "source",
	Summary: "A program's text, as UTF-8 with \\n line ends.",
	Bare:    true,
	Print:   func(_ *pass.Context, out *bytes.Buffer, s *pass.Source) { out.WriteString(s.File.Text) },
	Read: func(c *pass.Context, d *pass.Dump) (*pass.Source, error) {
		return &pass.Source{File: diag.NewFile(c.Source.Name, d.File.Text[d.Start:d.End])}, nil
	},
	ToJSON: func(_ *pass.Context, s *pass.Source) any { return s.File.Text },
	FromJSON: func(c *pass.Context, d *pass.Dump) (*pass.Source, error) {
		var text string
		err := d.DecodeJSON(&text)
		return &pass.Source{File: diag.NewFile(c.Source.Name, text)}, err
	},
})
