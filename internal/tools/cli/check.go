package cli

import (
	"encoding/json"
	"math"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
)

func (a *app) checkCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "check FILE...",
		Short:   "Report the errors in programs, and compile nothing",
		Example: a.examples("nano check *.tig", "nano check queens.tig --format json"),
		Args:    arguments(1, math.MaxInt, "at least one FILE"),
	}
	flags := a.addPipelineFlags(c)
	format := c.Flags().String("format", "text", "text, or json for editors, as the `FORMAT` of the errors")
	verify := c.Flags().Bool("verify", false, "check the result of every pass against its dialect")
	var traceRules []string
	addTraceFlag(c, &traceRules)
	c.RunE = func(c *cobra.Command, paths []string) error {
		if *format != "text" && *format != "json" {
			return usagef("the formats are text and json, not %s", *format)
		}
		status, found := 0, []jsonDiagnostic{}
		var lock sync.Mutex // passes may warn from several goroutines
		for _, path := range paths {
			if *format == "json" {
				flags.warn = func(warning *diag.Error) {
					lock.Lock()
					defer lock.Unlock()
					found = append(found, toJSON(warning, path))
				}
			}
			err := a.check(flags, path, bridge.Job{Verify: *verify}, traceRules)
			list := diag.All(err)
			if err != nil && (len(list) == 0 || list[0].Class == diag.Spec) {
				return err // it would be the same for every file
			}
			status = max(status, statusOf(list))
			if *format == "text" {
				a.show(list)
			}
			for _, e := range list[:min(len(list), diag.MaxErrors)] {
				found = append(found, toJSON(e, path))
			}
		}
		if *format == "json" {
			encoder := json.NewEncoder(a.stdout)
			encoder.SetIndent("", "  ")
			if err := encoder.Encode(found); err != nil {
				return err
			}
		}
		return exitWith(status)
	}
	return c
}

func (a *app) check(flags *pipelineFlags, path string, job bridge.Job, traceRules []string) error {
	p, start, err := a.open(flags, path, "")
	if err != nil {
		return err
	}
	job.Monitor, err = a.tracer(traceRules, p, start)
	if err != nil {
		return err
	}
	last := p.LastCheck()
	if last > slices.Index(p.Stages, start.Stage) && !job.Verify {
		job.StopAfter = p.Stages[last].Name
	}
	_, err = p.Continue(start, job)
	return err
}

type jsonPlace struct {
	File      string `json:"file,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	EndLine   int    `json:"end_line,omitempty"`
	EndColumn int    `json:"end_column,omitempty"`
	Message   string `json:"message"`
}

type jsonDiagnostic struct {
	jsonPlace
	Class   diag.Class  `json:"class"`
	Warning bool        `json:"warning,omitempty"`
	Notes   []jsonPlace `json:"notes,omitempty"`
}

func toJSON(e *diag.Error, path string) jsonDiagnostic {
	place := func(n diag.Note) jsonPlace {
		if n.File == nil {
			return jsonPlace{Message: n.Message}
		}
		start, end := n.File.Position(n.Span.Start), n.File.Position(n.Span.End)
		return jsonPlace{n.File.Name, start.Line, start.Column, end.Line, end.Column, n.Message}
	}
	d := jsonDiagnostic{jsonPlace: place(diag.Note{File: e.File, Span: e.Span, Message: e.Message}), Class: e.Class, Warning: e.Warning}
	if e.File == nil {
		d.File = path
	}
	for _, note := range e.Notes {
		d.Notes = append(d.Notes, place(note))
	}
	return d
}
