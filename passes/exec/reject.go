package exec

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
)

// A command rejects a program as nano does: it writes diagnostics to standard error, and exits with 1.
//
//	a.tig:3:9: error: expected an int [type]
//	2:5: note: x is declared here
//
// The status alone is not enough, since a crash in Python or Java ends with 1 too.

const rejectedStatus = 1

// howToReject is for a command that seems to have tried.
const howToReject = "to reject a program, exit with 1 and write LINE:COL: error: MESSAGE [CLASS], where CLASS is lex, syntax, scope or type"

// A place may start with a file's name. There is only one source, so that is not read.
const place = `(?:(?:[^:]|:\S)*?:)??([1-9]\d{0,8}):([1-9]\d{0,8}): `

var (
	errorLine = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^` + place + `error: (.+) \[(lex|syntax|scope|type)\]$`)
	})
	noteLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + place + `)?note: (.+)$`) })
)

// maxNotes is how many notes one error keeps.
const maxNotes = 10

// readDiagnostics finds the errors in what a command wrote. It passes over other lines, such as a student's tracing.
func readDiagnostics(stderr string, source *diag.File) (errs diag.List) {
	for line := range strings.Lines(stderr) {
		line = strings.TrimRight(line, " \t\r\n")
		asError := errorLine().FindStringSubmatch(line)
		asNote := noteLine().FindStringSubmatch(line)
		switch {
		case asError != nil && len(errs) > diag.MaxErrors:
			return errs
		case asError != nil:
			at := spanAt(source, asError[1], asError[2])
			errs = append(errs, source.Errorf(at, diag.Class(asError[4]), "%s", asError[3]))
		case asNote == nil || len(errs) == 0 || len(errs[len(errs)-1].Notes) == maxNotes:
		case asNote[1] == "":
			_ = errs[len(errs)-1].Hint(asNote[3])
		default:
			_ = errs[len(errs)-1].Also(spanAt(source, asNote[1], asNote[2]), asNote[3])
		}
	}
	return errs
}

func spanAt(source *diag.File, line, column string) diag.Span {
	var at diag.Position
	at.Line, _ = strconv.Atoi(line) // the pattern lets through only numbers that fit
	at.Column, _ = strconv.Atoi(column)
	return source.SpanAt(at)
}
