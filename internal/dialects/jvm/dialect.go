package jvm

import (
	"bytes"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
)

// Code is the dialect of stack code of any size.
var Code = pass.Define(definition("jvm-code",
	"Classes of the JVM's stack code, in Jasmin's notation, which need not yet fit a class file."))

// Jasmin is the dialect of stack code that fits class files.
var Jasmin = pass.Define(fitting(definition("jasmin",
	"Classes that Jasmin can assemble: each method has its limits, and everything fits a class file.")))

func definition(name, summary string) pass.Definition[*Program] {
	return pass.Definition[*Program]{
		Name: name, Summary: summary, Describe: describe, Verify: verify, Run: run,
		Print: func(_ *pass.Context, out *bytes.Buffer, p *Program) { p.print(out) },
		Read: func(_ *pass.Context, d *pass.Dump) (*Program, error) {
			return Parse(d.File.Text[d.Start:d.End], func(start, end int, format string, args ...any) *diag.Error {
				return d.Errorf(d.Start+start, d.Start+end, format, args...)
			})
		},
		ToJSON:   func(_ *pass.Context, p *Program) any { return strings.Split(p.String(), "\n") },
		FromJSON: fromJSON,
	}
}

func fitting(d pass.Definition[*Program]) pass.Definition[*Program] {
	d.Verify = func(c *pass.Context, p *Program) error {
		_, err := ClassFiles(c, p)
		return err
	}
	d.Package = jar
	return d
}

// fromJSON reads a list of the lines of the text.
func fromJSON(_ *pass.Context, d *pass.Dump) (*Program, error) {
	var lines []string
	if err := d.DecodeJSON(&lines); err != nil {
		return nil, err
	}
	text := strings.Join(lines, "\n")
	return Parse(text, func(start, _ int, format string, args ...any) *diag.Error {
		err := d.Errorf(d.Start, d.Start, format, args...)
		return err.Hint("this is in the line that has " + diag.Count(strings.Count(text[:start], "\n"), "other") + " before it")
	})
}

func describe() string {
	var out strings.Builder
	out.WriteString("The instructions, with their codes, their operands, and what they pop > push:\n")
	for row := range strings.FieldsFuncSeq(instructionSet, func(r rune) bool { return r == ';' || r == '\n' }) {
		out.WriteString("  " + strings.TrimSpace(row) + "\n")
	}
	out.WriteString("and the short forms iconst_m1 to iconst_5, and iload_0 to astore_3.\n")
	return out.String()
}
