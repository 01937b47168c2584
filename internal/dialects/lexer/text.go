package lexer

import (
	"bytes"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/diagram"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// An action is one of a rule's keys that has a value, which all but pop do.
type action struct {
	key   string
	value *string
}

func actionsOf(a *tokenspec.Actions) []action {
	return []action{
		{"token", &a.Token}, {"value", &a.Value}, {"show", &a.Show}, {"push", &a.Push},
		{"append", &a.Append}, {"insert", &a.Insert}, {"error", &a.Error},
	}
}

func (d *document) print(out *bytes.Buffer) {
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
	if r.Pop {
		out.WriteString(" pop")
	}
	for _, a := range actionsOf(&r.Actions) {
		if *a.value != "" {
			out.WriteString(" " + a.key + " " + dump.Word(*a.value))
		}
	}
	out.WriteByte('\n')
}

func parseText(source *pass.Dump) (*document, error) {
	places := map[string]diag.Span{modePath(0): diag.SpanOf(source.Start, source.Start)}
	d := &document{file: source.File, locate: func(path string) diag.Span { return places[path] }}
	for offset, text := range source.Lines() {
		line := dump.NewLine(source.File, offset, text)
		places[d.readLine(line)] = diag.SpanOf(offset, offset+len(text))
		if err := line.End(); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// readLine adds the part that a line gives, and returns its path.
func (d *document) readLine(line *dump.Line) string {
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
		line.Failf("a line starts with mode, rule, state or on")
	}
	return modePath(m) + "/" + path
}

func readRule(line *dump.Line) (r ruleEntry) {
	r.Name = line.Word("the rule's name")
	if strings.HasPrefix(line.Rest, "/") {
		r.Match = readRegex(line)
	}
	actions := actionsOf(&r.Actions)
	for line.Rest != "" {
		key := line.Word("")
		if i := slices.IndexFunc(actions, func(a action) bool { return a.key == key }); i >= 0 {
			*actions[i].value = line.Word("the value of " + key)
		} else if r.Pop = true; key != "pop" {
			line.Failf("unknown action %s", key)
		}
	}
	return r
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
	if _, flaw := d.Modes[m].States.NFA(nil); flaw != nil {
		return nil, d.errorf(modePath(m)+"/"+flaw.Path, "%s", flaw.Message)
	}
	return d.Modes[m].States, nil
}
