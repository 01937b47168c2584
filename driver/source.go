package driver

import (
	"bytes"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/ir"
)

// sourceDialect is where every program starts, so it is the one dialect that the driver knows.
var sourceDialect = ir.Define(ir.Definition[*ir.Source]{
	Name:    "source",
	Summary: "A program's text, as UTF-8 with \\n line ends.",
	Bare:    true,
	Print:   func(_ *ir.Context, out *bytes.Buffer, s *ir.Source) { out.WriteString(s.File.Text) },
	Read: func(c *ir.Context, d *ir.Dump) (*ir.Source, error) {
		return &ir.Source{File: diag.NewFile(c.Source.Name, d.File.Text[d.Start:d.End])}, nil
	},
	ToJSON: func(_ *ir.Context, s *ir.Source) any { return s.File.Text },
	FromJSON: func(c *ir.Context, d *ir.Dump) (*ir.Source, error) {
		var text string
		err := d.DecodeJSON(&text)
		return &ir.Source{File: diag.NewFile(c.Source.Name, text)}, err
	},
})
