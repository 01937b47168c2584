// Package asm is the dialect of assembly text. It runs on the built-in simulator, if it is in SPIM's syntax.
package asm

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/dialects/sim"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// Text is a file of assembly.
type Text struct {
	*diag.File
	// Marks says where each instruction and function stands. It is nil for a text that was read.
	Marks func() []machine.Mark
}

// Size counts the lines.
func (t *Text) Size() int { return strings.Count(t.Text, "\n") }

// sitePrefix starts the comment that says where in the source a function is.
const sitePrefix = "at "

// SiteComment gives the text of that comment. A name that is not plain ASCII goes in quotes, with
// escapes: a line end would end the comment, and SPIM hangs on most bytes above 127.
func SiteComment(file string, site diag.Position) string {
	isOdd := func(r rune) bool { return r < ' ' || r > '~' || r == '"' }
	if strings.ContainsFunc(file, isOdd) {
		file = strconv.QuoteToASCII(file)
	}
	return sitePrefix + file + ":" + site.String()
}

// unquoted undoes the quoting of SiteComment.
func unquoted(site string) string {
	quoted, err := strconv.QuotedPrefix(site)
	if err != nil || site[0] != '"' {
		return site
	}
	file, _ := strconv.Unquote(quoted)
	return file + site[len(quoted):]
}

// Dialect is the dialect asm.
var Dialect = pass.Define(pass.Definition[*Text]{
	Name:    "asm",
	Summary: "The text that the target's assembler takes.",
	Bare:    true,
	Verify:  verify,
	Print:   func(_ *pass.Context, out *bytes.Buffer, t *Text) { out.WriteString(t.Text) },
	Read:    func(c *pass.Context, d *pass.Dump) (*Text, error) { return &Text{File: d.File}, nil },
	ToJSON:  func(_ *pass.Context, t *Text) any { return strings.Split(t.Text, "\n") },
	FromJSON: func(_ *pass.Context, d *pass.Dump) (*Text, error) {
		var lines []string
		err := d.DecodeJSON(&lines)
		return &Text{File: diag.NewFile(d.File.Name, strings.Join(lines, "\n"))}, err
	},
	Run: run,
})

// assemble gives pass.ErrCannotRun for a target whose assembly the simulator does not take.
func assemble(c *pass.Context, t *Text) (*sim.Program, error) {
	machine, err := target.Of(c.Settings)
	if err != nil {
		return nil, err
	}
	if !machine.Simulated {
		return nil, pass.ErrCannotRun
	}
	return sim.Assemble(t.File, sim.Config{Rules: sim.StrictSPIM})
}

// verify wants the text to assemble, where there is an assembler to ask.
func verify(c *pass.Context, t *Text) error {
	_, err := assemble(c, t)
	if !errors.Is(err, pass.ErrCannotRun) {
		return err
	}
	return nil
}

func run(c *pass.Context, t *Text, p *pass.Process) (int, error) {
	program, err := assemble(c, t)
	if err != nil {
		return 0, err
	}
	var options sim.Options
	if c.Context != nil {
		options.Interrupted = c.Err
	}
	return t.simulate(program, p, options)
}

// Simulate runs a file written for SPIM or MARS. It needs no pipeline, and so starts at once.
func Simulate(file *diag.File, config sim.Config, p *pass.Process, warn func(*diag.Error)) (int, error) {
	program, err := sim.Assemble(file, config)
	if err != nil {
		return 0, err
	}
	for _, warning := range program.Warnings {
		warn(warning)
	}
	return (&Text{File: file}).simulate(program, p, sim.Options{Warn: warn})
}

func (t *Text) simulate(program *sim.Program, p *pass.Process, options sim.Options) (int, error) {
	options.Stdin, options.Stdout, options.Stderr = p.Stdin, p.Stdout, p.Stderr
	options.HeapLimit, options.StepLimit = p.MaxMemory, p.MaxSteps
	result, err := program.Run(options)
	p.Steps = result.Steps
	fault, ok := errors.AsType[*sim.Fault](err)
	if !ok {
		return result.Exit, err
	}
	lineStart := fault.File.SpanAt(diag.Position{Line: fault.Line, Column: 1})
	where := fault.File.Where(lineStart)
	switch fault.Kind {
	case sim.StepLimit:
		return 0, pass.ErrSteps
	case sim.StackExhausted:
		return 0, &pass.Fault{Where: siteBefore(fault.File, fault.Line, where), Cause: pass.ErrStack}
	default:
		return 0, &pass.Fault{Where: where, Cause: errors.New(fault.Message)}
	}
}

// siteBefore finds the source position of the function that holds a line. A routine
// of the library has none, and goes by the program's.
func siteBefore(file *diag.File, line int, otherwise string) string {
	lines := strings.Split(file.Text, "\n")
	start := line
	for start > 0 && lines[start-1] != "" { // a blank line parts the functions
		start--
	}
	for _, text := range slices.Concat(lines[start:line], lines[:start]) {
		if site, ok := strings.CutPrefix(strings.TrimSpace(text), "# "+sitePrefix); ok {
			return unquoted(site)
		}
	}
	return otherwise
}
