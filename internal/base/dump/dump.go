// Package dump reads and writes what surrounds a value in a dump: the header
// line of the text form, and the outer object of the JSON form.
package dump

import (
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// Header says where a dump came from, so that a run can go on from it.
type Header struct {
	Version   int    `json:"nano"`
	Dialect   string `json:"dialect"`
	After     string `json:"after,omitempty"`
	Source    string `json:"source,omitempty"`
	Target    string `json:"target,omitempty"`
	Opt       int    `json:"opt,omitempty"`
	Registers int    `json:"registers,omitempty"`
	GC        string `json:"gc,omitempty"`
	// Facts are those of an analysis, in a JSON dump. They are written and never read.
	Facts any `json:"facts,omitempty"`
}

// Envelope is a dump's header, and where in the file its value lies.
type Envelope struct {
	Header     // zero if the file has none
	JSON       bool
	Start, End int
}

const (
	mark  = "; nano "
	blank = " \t\n\f"
)

// Line is the first line of a text dump, such as
//
//	; nano 1 dialect=tree after=translate source="a.tig" target=spim
func (h Header) Line() string {
	line := mark + strconv.Itoa(spec.Version)
	add := func(key, value string) {
		if value != "" && value != "0" {
			line += " " + key + "=" + value
		}
	}
	quoted := func(text string) string {
		if strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' || r == '"' }) || text == "0" {
			return strconv.Quote(text)
		}
		return text
	}
	add("dialect", quoted(h.Dialect))
	add("after", quoted(h.After))
	add("source", quoted(h.Source))
	add("target", quoted(h.Target))
	add("opt", strconv.Itoa(h.Opt))
	add("registers", strconv.Itoa(h.Registers))
	add("gc", quoted(h.GC))
	return line + "\n"
}

// Is tells a dump with a header from a program's source.
func Is(file *diag.File) bool {
	text := pastComments(file.Text)
	if strings.HasPrefix(text, mark) {
		return true
	}
	return isJSON(text) && strings.Contains(text, `"nano"`) && strings.Contains(text, `"dialect"`)
}

// pastComments drops the notes that someone may have written above the header.
func pastComments(text string) string {
	for {
		text = strings.TrimLeft(text, blank)
		version, _ := strings.CutPrefix(text, mark)
		isHeader := version != "" && '0' <= version[0] && version[0] <= '9'
		if isHeader || !strings.HasPrefix(text, ";") {
			return text
		}
		_, text, _ = strings.Cut(text, "\n")
	}
}

func isJSON(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(text, blank), "{")
	return ok && strings.HasPrefix(strings.TrimLeft(rest, blank), `"`)
}

// Open tells the two forms apart by their content, and reads the header.
func Open(file *diag.File) (Envelope, error) {
	open := openText
	if isJSON(file.Text) {
		open = openJSON
	}
	e, err := open(file)
	knownVersion := 1 <= e.Version && e.Version <= spec.Version
	if err == nil && e.Header != (Header{}) && !knownVersion {
		err = file.Errorf(diag.Span{}, diag.Dump, "%s", spec.UnknownVersion(e.Version))
	}
	return e, err
}

func openText(file *diag.File) (Envelope, error) {
	e := Envelope{End: len(file.Text)}
	text := pastComments(file.Text)
	if !strings.HasPrefix(text, mark) {
		return e, nil
	}
	line, body, _ := strings.Cut(text, "\n")
	e.Start = len(file.Text) - len(body)
	lineEnd := len(file.Text) - len(text) + len(line)
	version, rest, _ := strings.Cut(line[len(mark):], " ")
	e.Version, _ = strconv.Atoi(version)
	if e.Version != spec.Version {
		return e, file.Errorf(diag.Span{}, diag.Dump, "%s", spec.UnknownVersion(e.Version))
	}
	texts := map[string]*string{"dialect": &e.Dialect, "after": &e.After, "source": &e.Source, "target": &e.Target, "gc": &e.GC}
	numbers := map[string]*int{"opt": &e.Opt, "registers": &e.Registers}
	for rest = strings.TrimLeft(rest, " \t"); rest != ""; rest = strings.TrimLeft(rest, " \t") {
		at := diag.SpanOf(lineEnd-len(rest), lineEnd-len(rest))
		var key, value string
		key, rest, _ = strings.Cut(rest, "=")
		value, rest = cutValue(rest)
		number, err := strconv.Atoi(value)
		switch {
		case texts[key] != nil:
			*texts[key] = value
		case numbers[key] != nil && err == nil:
			*numbers[key] = number
		default:
			return e, file.Errorf(at, diag.Dump, "a header holds dialect=, after=, source=, target=, gc=, opt=N and registers=N")
		}
	}
	return e, nil
}

func cutValue(text string) (value, rest string) {
	quoted, err := strconv.QuotedPrefix(text)
	if err == nil && text[0] == '"' {
		value, _ = strconv.Unquote(quoted)
		return value, text[len(quoted):]
	}
	value, rest, _ = strings.Cut(text, " ")
	return value, rest
}
