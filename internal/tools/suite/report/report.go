// Package report writes the results of nano test. It writes each sheet as it comes, and keeps none.
package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/suite"
)

// Formats names those that there are.
var Formats = []string{"text", "json", "junit", "tap", "csv"}

// Plan is what is known before any test has run.
type Plan struct {
	// IsClass says that there is a sheet for each of the Submissions. Otherwise there is only one.
	IsClass     bool
	Submissions []string
	Tests       []suite.Test
}

// format is one way to write a report.
type format interface {
	begin(out *bufio.Writer)
	// sheet writes the one that has index sheets before it.
	sheet(out *bufio.Writer, index int, s suite.Sheet) error
	end(out *bufio.Writer)
}

// Writer writes a report.
type Writer struct {
	out    *bufio.Writer
	format format
	sheets int
}

// New starts a report in one of the Formats.
func New(out io.Writer, name string, plan Plan) *Writer {
	formats := map[string]format{
		"text": &text{Plan: plan}, "json": jsonFormat{plan}, "junit": junit{}, "tap": &tap{Plan: plan}, "csv": csv{plan},
	}
	w := &Writer{out: bufio.NewWriter(out), format: formats[name]}
	w.format.begin(w.out)
	return w
}

// Write adds a sheet.
func (w *Writer) Write(s suite.Sheet) error {
	if err := w.format.sheet(w.out, w.sheets, s); err != nil {
		return err
	}
	w.sheets++
	return w.out.Flush()
}

// Close ends the report.
func (w *Writer) Close() error {
	w.format.end(w.out)
	return w.out.Flush()
}

// oneLine keeps a name from breaking its line, or acting on a terminal.
func oneLine(name string) string {
	return strings.ReplaceAll(diag.Printable(asUTF8(name)), "\n", "<U+000A>")
}

// asUTF8 spells out the bytes of a file's name that are not UTF-8, as from an old archive, so that two names stay apart.
func asUTF8(name string) string {
	var out strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		if r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&out, "<0x%02X>", name[0])
		} else {
			out.WriteRune(r)
		}
		name = name[size:]
	}
	return out.String()
}

// details gives all that is known of a failure.
func details(r suite.Result) string {
	headline, rest, _ := strings.Cut(r.Message, "\n")
	all := strings.TrimSpace(headline + "\n" + r.Diff + rest)
	if r.Blame != "" && !strings.Contains(headline, "pass "+r.Blame+" ") && !strings.HasSuffix(headline, " is "+r.Blame) {
		all += "\nthe pass to blame is " + r.Blame
	}
	return diag.Printable(all) + "\n"
}

// jsonFormat writes a sheet as an object, and those of a class as an array with one on each line.
type jsonFormat struct{ Plan }

func (j jsonFormat) begin(out *bufio.Writer) {
	if j.IsClass {
		out.WriteString("[")
	}
}

func (j jsonFormat) sheet(out *bufio.Writer, index int, s suite.Sheet) error {
	s.Name = asUTF8(s.Name)
	s.Results = append([]suite.Result{}, s.Results...) // a copy, and never null
	for i := range s.Results {
		s.Results[i].Name = asUTF8(s.Results[i].Name)
	}
	if !j.IsClass {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		return encoder.Encode(s)
	}
	if index > 0 {
		out.WriteString(",")
	}
	line, err := json.Marshal(s)
	out.WriteString("\n" + string(line))
	return err
}

func (j jsonFormat) end(out *bufio.Writer) {
	if j.IsClass {
		out.WriteString("\n]\n")
	}
}
