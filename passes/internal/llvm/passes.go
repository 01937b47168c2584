// Package llvm holds the pass that takes the place of the whole back end for the target llvm.
package llvm

import (
	"bytes"
	"strings"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/ir"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{
	{Name: "emit-llvm", In: []string{"cfg"}, Out: "llvm", Prepare: prepareEmit,
		Summary: "Write the blocks as a module of LLVM's IR, by the target's templates"},
}

// Dialects lists the dialects that this stage brings.
var Dialects = []*ir.Dialect{ir.Define(ir.Definition[module]{
	Name:     "llvm",
	Summary:  "A module of LLVM's IR, as text, for clang to check and compile.",
	Bare:     true,
	Print:    func(_ *ir.Context, out *bytes.Buffer, m module) { out.WriteString(string(m)) },
	Read:     func(_ *ir.Context, d *ir.Dump) (module, error) { return module(d.File.Text[d.Start:d.End]), nil },
	ToJSON:   func(_ *ir.Context, m module) any { return m },
	FromJSON: func(_ *ir.Context, d *ir.Dump) (m module, err error) { err = d.DecodeJSON(&m); return m, err },
})}

// module is the text of a .ll file.
type module string

// Size counts the lines.
func (m module) Size() int { return strings.Count(string(m), "\n") }
