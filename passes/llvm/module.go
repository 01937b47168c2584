package llvm

import (
	"bytes"
	"strings"

	"github.com/nano/nano/internal/pass"
)

var dialect = pass.Define(pass.Definition[fragment]{
	Name:    "llvm",
	Summary: "A module of LLVM's IR, as text, for clang to check and compile.",
	Bare:    true,
	Print:   func(_ *pass.Context, out *bytes.Buffer, p fragment) { out.WriteString(p.text) },
	Read: func(_ *pass.Context, d *pass.Dump) (fragment, error) {
		return fragment{text: d.File.Text[d.Start:d.End]}, nil
	},
	ToJSON: func(_ *pass.Context, p fragment) any { return p.text },
	FromJSON: func(_ *pass.Context, d *pass.Dump) (p fragment, err error) {
		err = d.DecodeJSON(&p.text)
		return p, err
	},
})

// fragment is a module or a part of one, with where its lines came from.
type fragment struct {
	text  string
	marks []pass.Mark
}

// Size counts the lines.
func (p fragment) Size() int { return strings.Count(p.text, "\n") }

// Marks implements marked.Text.
func (p fragment) Marks() []pass.Mark { return p.marks }

// around makes a fragment of a text that holds some parts in order, and moves their marks to where they now stand.
func around(text string, parts ...fragment) fragment {
	whole, at := fragment{text: text}, 0
	for _, part := range parts {
		gap := strings.Index(text[at:], part.text)
		if gap < 0 { // a spec is free to leave a hole out
			continue
		}
		at += gap
		for _, mark := range part.marks {
			mark.Start = mark.Start + at
			mark.End = mark.End + at
			whole.marks = append(whole.marks, mark)
		}
		at += len(part.text)
	}
	return whole
}
