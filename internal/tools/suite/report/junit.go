package report

import (
	"bufio"
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/suite"
)

// junit is the XML that CI services read. A sheet is a testsuite.
type junit struct{}

type junitSuite struct {
	XMLName    xml.Name        `xml:"testsuite"`
	Name       string          `xml:"name,attr"`
	Tests      int             `xml:"tests,attr"`
	Failures   int             `xml:"failures,attr"`
	Properties []junitProperty `xml:"properties>property"`
	Cases      []junitCase     `xml:"testcase"`
}

type junitCase struct {
	Name       string          `xml:"name,attr"`
	Class      string          `xml:"classname,attr"`
	Time       float64         `xml:"time,attr"`
	Properties []junitProperty `xml:"properties>property"`
	Failure    *junitFailure   `xml:"failure"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

type junitFailure struct {
	Type    suite.Verdict `xml:"type,attr"`
	Message string        `xml:"message,attr"`
	Details string        `xml:",chardata"`
}

func (junit) begin(out *bufio.Writer) { out.WriteString(xml.Header + "<testsuites>\n") }

func (junit) sheet(out *bufio.Writer, _ int, s suite.Sheet) error {
	element := junitSuite{Name: oneLine(s.Name), Tests: len(s.Results), Failures: s.Failed}
	element.Properties = []junitProperty{{"score", strconv.Itoa(s.Score)}, {"total", strconv.Itoa(s.Total)}}
	for _, r := range s.Results {
		element.Cases = append(element.Cases, caseOf(element.Name, r))
	}
	encoder := xml.NewEncoder(out)
	encoder.Indent("  ", "  ")
	err := encoder.Encode(element)
	out.WriteString("\n")
	return err
}

func caseOf(class string, r suite.Result) junitCase {
	c := junitCase{Name: oneLine(r.Name), Class: class, Time: r.Seconds}
	c.Properties = []junitProperty{{"weight", strconv.Itoa(r.Weight)}}
	if r.Instructions > 0 {
		c.Properties = append(c.Properties, junitProperty{"instructions", blankIfZero(r.Instructions)})
	}
	if r.Blame != "" {
		c.Properties = append(c.Properties, junitProperty{"blame", r.Blame})
	}
	if r.Verdict != suite.Pass {
		headline, _, _ := strings.Cut(r.Message, "\n")
		c.Failure = &junitFailure{r.Verdict, diag.Printable(headline), details(r)}
	}
	return c
}

func (junit) end(out *bufio.Writer) { out.WriteString("</testsuites>\n") }
