package lexer

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// A field is one key of a line, with the variable that holds its value.
type field[T any] struct {
	key   string
	value *T
}

// find returns the variable of a key, or nil.
func find[T any](fields []field[T], key string) *T {
	for _, f := range fields {
		if f.key == key {
			return f.value
		}
	}
	return nil
}

// flagsOf lists the actions that are written as a key alone.
func flagsOf(a *tokenspec.Actions) []field[bool] {
	return []field[bool]{{"pop", &a.Pop}, {"wrap", &a.Wrap}, {"join-lines", &a.JoinLines}}
}

// wordsOf lists the actions that are written as a key and a word.
func wordsOf(a *tokenspec.Actions) []field[string] {
	return []field[string]{
		{"token", &a.Token}, {"value", &a.Value}, {"show", &a.Show}, {"push", &a.Push},
		{"append", &a.Append}, {"insert", &a.Insert}, {"error", &a.Error},
	}
}

func tokensOf(in *tokenspec.Indentation) []field[tokenspec.IndentationToken] {
	return []field[tokenspec.IndentationToken]{{"newline", &in.Newline}, {"indent", &in.Indent}, {"dedent", &in.Dedent}}
}

func printIndentation(out *bytes.Buffer, in *tokenspec.Indentation) {
	for _, f := range tokensOf(in) {
		fmt.Fprintf(out, "indentation %s %s %s\n", f.key, dump.Word(f.value.Token), dump.Word(f.value.Show))
	}
	for _, pair := range in.Brackets {
		fmt.Fprintf(out, "indentation brackets %s %s\n", dump.Word(pair.Open), dump.Word(pair.Close))
	}
	out.WriteByte('\n')
}

func (d *document) print(out *bytes.Buffer) {
	if d.Indentation != nil {
		printIndentation(out, d.Indentation)
	}
	for m, mode := range d.Modes {
		if m > 0 {
			out.WriteByte('\n')
		}
		out.WriteString("mode " + dump.Word(mode.Name))
		if mode.Unclosed != "" {
			out.WriteString(" unclosed " + dump.Word(mode.Unclosed))
		}
		out.WriteByte('\n')
		for _, rule := range mode.Rules {
			rule.print(out)
		}
		mode.States.WriteText(out, "  ")
	}
}

func (r ruleEntry) print(out *bytes.Buffer) {
	out.WriteString("  rule " + dump.Word(r.Name))
	if r.Match != "" {
		out.WriteString(" /" + strings.ReplaceAll(r.Match, "/", `\/`) + "/")
	}
	for _, f := range flagsOf(&r.Actions) {
		if *f.value {
			out.WriteString(" " + f.key)
		}
	}
	for _, f := range wordsOf(&r.Actions) {
		if *f.value != "" {
			out.WriteString(" " + f.key + " " + dump.Word(*f.value))
		}
	}
	if r.Base != 0 {
		fmt.Fprintf(out, " base %d", r.Base)
	}
	for _, keyword := range r.Keywords {
		fmt.Fprintf(out, " keyword %s %s", dump.Word(keyword.Token), dump.Word(keyword.Literal))
	}
	out.WriteByte('\n')
}

func parseText(source *pass.Dump) (*document, error) {
	places := map[string]diag.Span{modePath(0): diag.SpanOf(source.Start, source.Start)}
	d := &document{file: source.File, locate: func(path string) diag.Span { return places[path] }}
	for offset, text := range source.Lines() {
		line := dump.NewLine(source.File, offset, text)
		path := d.readLine(line)
		places[path] = diag.SpanOf(offset, offset+len(text))
		if err := line.End(); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// readLine adds the part that a line gives, and returns its path.
func (d *document) readLine(line *dump.Line) string {
	if line.Accept("indentation") {
		d.readIndentation(line)
		return indentationPath
	}
	if line.Accept("mode") {
		mode := modeEntry{Name: line.Word("the mode's name")}
		if line.Accept("unclosed") {
			mode.Unclosed = line.Word("a message")
		}
		d.Modes = append(d.Modes, mode)
		return modePath(len(d.Modes) - 1)
	}
	if len(d.Modes) == 0 {
		d.Modes = []modeEntry{{Name: tokenspec.MainMode}}
	}
	m := len(d.Modes) - 1
	mode := &d.Modes[m]
	if line.Accept("rule") {
		mode.Rules = append(mode.Rules, readRule(line))
		return rulePath(m, len(mode.Rules)-1)
	}
	path := mode.States.ReadLine(line)
	if path == "" {
		line.Word("")
		line.Failf("a line starts with indentation, mode, rule, state or on")
	}
	return modePath(m) + "/" + path
}

func readRule(line *dump.Line) (r ruleEntry) {
	r.Name = line.Word("the rule's name")
	if strings.HasPrefix(line.Rest, "/") {
		r.Match = readRegex(line)
	}
	for line.Rest != "" {
		r.readAction(line)
	}
	return r
}

func (r *ruleEntry) readAction(line *dump.Line) {
	key := line.Word("")
	flag := find(flagsOf(&r.Actions), key)
	word := find(wordsOf(&r.Actions), key)
	switch {
	case flag != nil:
		*flag = true
	case word != nil:
		*word = line.Word("the value of " + key)
	case key == "base":
		base, err := strconv.Atoi(line.Word("the value of base"))
		if err != nil {
			line.Failf("expected a number")
		}
		r.Base = base
	case key == "keyword":
		token := line.Word("the keyword's token")
		spelling := line.Word("the keyword's spelling")
		r.Keywords = append(r.Keywords, tokenspec.Keyword{Token: token, Literal: spelling})
	default:
		line.Failf("unknown action %s", key)
	}
}

func (d *document) readIndentation(line *dump.Line) {
	if d.Indentation == nil {
		d.Indentation = &tokenspec.Indentation{}
	}
	const keys = "newline, indent, dedent or brackets"
	key := line.Word(keys)
	kind := find(tokensOf(d.Indentation), key)
	switch {
	case kind != nil:
		kind.Token = line.Word("a token")
		kind.Show = line.Word("how it is shown")
	case key == "brackets":
		var pair tokenspec.Brackets
		pair.Open = line.Word("the opening token")
		pair.Close = line.Word("the closing token")
		d.Indentation.Brackets = append(d.Indentation.Brackets, pair)
	default:
		line.Failf("expected %s", keys)
	}
}

// readRegex reads from one slash to the next that has no backslash.
func readRegex(line *dump.Line) string {
	for i := 1; i < len(line.Rest); i++ {
		switch line.Rest[i] {
		case '\\':
			i++
		case '/':
			return line.Take(i + 1)[1:i]
		}
	}
	line.Take(len(line.Rest))
	line.Failf("this regex has no closing slash")
	return ""
}

// ReadAutomaton reads one automaton from a dump of the dialect nfa or dfa, or
// from bare states such as the workbench prints. mode says which, or is "" for the first.
func ReadAutomaton(file *diag.File, mode string) (diagram.Diagram, error) {
	envelope, err := dump.Open(file)
	if err != nil {
		return nil, err
	}
	parse := parseText
	if envelope.JSON {
		parse = parseJSON
	}
	d, err := parse(&pass.Dump{File: file, Start: envelope.Start, End: envelope.End})
	if err != nil {
		return nil, err
	}
	m := slices.IndexFunc(d.Modes, func(e modeEntry) bool { return e.Name == mode || mode == "" })
	switch {
	case m < 0 && mode != "":
		return nil, d.errorf(modePath(0), "there is no mode %s", mode)
	case m < 0 && envelope.Dialect == "": // bare states, but none: the empty language
		return nil, nil
	case m < 0 || envelope.Dialect == Regex.Name():
		return nil, d.errorf(modePath(0), "there is no automaton here")
	}
	_, flaw := d.Modes[m].States.NFA(nil)
	if flaw != nil {
		return nil, d.errorf(modePath(m)+"/"+flaw.Path, "%s", flaw.Message)
	}
	return d.Modes[m].States, nil
}
