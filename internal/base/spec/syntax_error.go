package spec

import (
	"regexp"
	"sort"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// openQuote is what yaml.v3 says of a text that ends between quotes.
const openQuote = "found unexpected end of stream"

// syntaxError places and explains a message of yaml.v3.
func syntaxError(file *diag.File, err error) *diag.Error {
	_, problem := splitMessage(err)
	line := faultyLine(file, err)
	indent := func(line int) string {
		text := file.Line(line)
		return text[:len(text)-len(strings.TrimLeft(text, " \t\u00a0"))]
	}
	startOf := func(line int) diag.Span { return file.SpanAt(diag.Position{Line: line, Column: len(indent(line)) + 1}) }

	i := strings.IndexAny(indent(line), "\t\u00a0")
	if i >= 0 {
		return file.Errorf(file.SpanAt(diag.Position{Line: line, Column: i + 1}), diag.Spec,
			"YAML is indented with plain spaces, and this is a tab or a no-break space")
	}
	// A key whose colon no plain space follows runs on into the next line, where the mistake then shows.
	i = strings.Index(file.Text, ":\u00a0")
	if i >= 0 && file.Position(int32(i)).Line <= line {
		return file.Errorf(diag.SpanOf(i+1, i+1), diag.Spec, "YAML needs a plain space after a colon, and this is a no-break space")
	}
	if problem == openQuote {
		return file.Errorf(startOf(line), diag.Spec, "this line opens a quote and does not close it")
	}
	// A quote that is left open ends at the next one, where the mistake then shows.
	earlier := errorUpTo(file, line-1)
	_, earlierProblem := splitMessage(earlier)
	if earlierProblem == openQuote {
		opening := faultyLine(diag.NewFile(file.Name, linesUpTo(file, line-1)), earlier)
		return file.Errorf(startOf(opening), diag.Spec, "this line opens a quote and does not close it").
			Also(startOf(line), "so it runs on to this line, which is then not valid YAML")
	}
	return file.Errorf(startOf(line), diag.Spec, "this is not valid YAML: %s", problem).Hint(advice(problem))
}

// splitMessage takes a message of yaml.v3 apart. The line is 0 if it names none.
func splitMessage(err error) (line int, problem string) {
	if err == nil {
		return 0, ""
	}
	parts := regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`).FindStringSubmatch(err.Error())
	line, _ = strconv.Atoi(parts[1])
	return line, parts[2]
}

// faultyLine finds the first line at which the file, if it ended there, would have the same error.
// yaml.v3 itself names the start of the mapping or the list around a mistake, which may be pages above it.
func faultyLine(file *diag.File, err error) int {
	named, problem := splitMessage(err)
	lines := strings.Count(file.Text, "\n") + 1
	return 1 + sort.Search(lines-1, func(i int) bool {
		line, found := splitMessage(errorUpTo(file, i+1))
		// For what starts on the first line, yaml.v3 names the line where it stopped, and that may be the end.
		endsOnFirst := line > i && problem == openQuote
		return found == problem && (line == named || endsOnFirst)
	})
}

// errorUpTo gives the error of a file's first lines, if they have one.
func errorUpTo(file *diag.File, lines int) error {
	_, _, err := readDocuments(linesUpTo(file, lines))
	return err
}

func linesUpTo(file *diag.File, lines int) string {
	return file.Text[:file.SpanAt(diag.Position{Line: lines + 1, Column: 1}).Start]
}

// advice names the slips that most often lie behind one of yaml.v3's problems.
func advice(problem string) string {
	switch problem {
	case "did not find expected key", "did not find expected '-' indicator":
		return "either this line is not indented like its neighbours, or a quote ends early; between single quotes, write '' for '"
	case "mapping values are not allowed in this context":
		return "either this line is indented too far, or its value has a colon in it and needs quotes; text of several lines starts with |"
	case "could not find expected ':'":
		return "a key needs a colon and a space after it, and a value's further lines are indented"
	case "did not find expected ',' or ']'", "did not find expected ',' or '}'":
		return "a bracket is left open, a comma is missing, or an item that holds a bracket or a brace needs quotes"
	case "found unknown escape character":
		return "between double quotes a backslash is YAML's own; use single quotes"
	}
	return "a value with any of : # & * ! | > % @ [ { in it needs quotes"
}
