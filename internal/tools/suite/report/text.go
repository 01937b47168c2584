package report

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/suite"
)

// Lines gives what the text format says of one test, as soon as it has run. For most that is nothing.
func Lines(path string, r suite.Result) (lines string) {
	if r.Verdict != suite.Pass {
		lines = fmt.Sprintf("FAIL %s: %s", oneLine(path), details(r))
	}
	if r.Updated > 0 {
		lines += fmt.Sprintf("updated %s: %s\n", oneLine(path), diag.Count(r.Updated, "file"))
	}
	return lines
}

// text sums up one sheet on a line, or a class in a table.
type text struct {
	Plan
	nameWidth int
	count     int
	flawless  int
}

func (t *text) begin(out *bufio.Writer) {
	if !t.IsClass {
		return
	}
	t.nameWidth = len("submission")
	for _, name := range t.Submissions {
		t.nameWidth = max(t.nameWidth, utf8.RuneCountInString(oneLine(name)))
	}
	t.row(out, "submission", "passed", "score", "instructions", "first failure")
}

func (t *text) row(out *bufio.Writer, name, passed, score, instructions, failure string) {
	row := fmt.Sprintf("%-*s  %7s  %7s  %12s  %s", t.nameWidth, oneLine(name), passed, score, instructions, oneLine(failure))
	out.WriteString(strings.TrimRight(row, " ") + "\n")
}

func (t *text) sheet(out *bufio.Writer, _ int, s suite.Sheet) error {
	if !t.IsClass {
		fmt.Fprintf(out, "%d passed, %d failed", s.Passed, s.Failed)
		if slices.ContainsFunc(t.Tests, func(test suite.Test) bool { return test.Weight != 1 }) {
			fmt.Fprintf(out, "; score %d/%d", s.Score, s.Total)
		}
		out.WriteString("\n")
		return nil
	}
	t.count++
	if s.Failed == 0 {
		t.flawless++
	}
	passed := fmt.Sprintf("%d/%d", s.Passed, s.Passed+s.Failed)
	score := fmt.Sprintf("%d/%d", s.Score, s.Total)
	t.row(out, s.Name, passed, score, blankIfZero(s.Instructions), firstFailure(s))
	return nil
}

func (t *text) end(out *bufio.Writer) {
	if t.IsClass {
		fmt.Fprintf(out, "%d of %s passed every test\n", t.flawless, diag.Count(t.count, "submission"))
	}
}

func firstFailure(s suite.Sheet) string {
	for _, r := range s.Results {
		switch {
		case r.Verdict == suite.Pass:
		case r.Blame == "":
			return fmt.Sprintf("%s: %s", r.Name, r.Verdict)
		default:
			return fmt.Sprintf("%s: %s (%s)", r.Name, r.Verdict, r.Blame)
		}
	}
	return ""
}

func blankIfZero(n int64) string {
	if n == 0 {
		return ""
	}
	return strconv.FormatInt(n, 10)
}
