package report

import (
	"bufio"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/tools/suite"
)

// csv has a row for each test, or for each submission with a column for each test.
type csv struct{ Plan }

func (c csv) begin(out *bufio.Writer) {
	if !c.IsClass {
		writeRow(out, "test", "verdict", "weight", "instructions", "blame", "message")
		return
	}
	row := []string{"submission", "passed", "failed", "score", "total", "instructions"}
	for _, t := range c.Tests {
		row = append(row, textCell(t.Name))
	}
	writeRow(out, row...)
}

func (c csv) sheet(out *bufio.Writer, _ int, s suite.Sheet) error {
	if !c.IsClass {
		for _, r := range s.Results {
			headline, _, _ := strings.Cut(r.Message, "\n")
			writeRow(out, textCell(r.Name), string(r.Verdict), strconv.Itoa(r.Weight), blankIfZero(r.Instructions), textCell(r.Blame), textCell(headline))
		}
		return nil
	}
	row := []string{textCell(s.Name)}
	for _, n := range []int{s.Passed, s.Failed, s.Score, s.Total} {
		row = append(row, strconv.Itoa(n))
	}
	row = append(row, blankIfZero(s.Instructions))
	for _, r := range s.Results {
		row = append(row, string(r.Verdict))
	}
	writeRow(out, row...)
	return nil
}

func (csv) end(*bufio.Writer) {}

func writeRow(out *bufio.Writer, cells ...string) { out.WriteString(strings.Join(cells, ",") + "\n") }

// textCell keeps a spreadsheet from reading text as something else. It would run =1+1 as a formula, and
// take 007 for 7 and jan2 for a date, unless an apostrophe comes first. The quotes are always there,
// which encoding/csv cannot do, since in many countries a spreadsheet splits cells at semicolons too.
func textCell(text string) string {
	if text == "" {
		return ""
	}
	text = oneLine(text)
	first, _ := utf8.DecodeRuneInString(text)
	isPath := first == '/' || first == '_' || strings.HasPrefix(text, "./") || strings.HasPrefix(text, "../")
	if !unicode.IsLetter(first) && !isPath || wordThatIsAValue().MatchString(text) {
		text = "'" + text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// wordThatIsAValue matches the truth values and the dates that start with a letter, as an English spreadsheet reads them.
var wordThatIsAValue = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/., ]*\d[-/., \d]*) *$`)
})
