package jvm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/jvm"
)

// splitItems cuts a text at line ends, and at the commas that are in no braces or quotes.
func splitItems(text spec.Text) (items []spec.Text) {
	start, inBraces, inQuotes := 0, false, false
	for i, c := range []byte(text.Value + "\n") {
		switch {
		case c == '{' || c == '}':
			inBraces = c == '{'
		case c == '"' && (i == 0 || text.Value[i-1] != '\\'):
			inQuotes = !inQuotes
		case c == '\n' || c == ',' && !inBraces && !inQuotes:
			item := strings.TrimSpace(text.Value[start:i])
			if item != "" {
				start += strings.Index(text.Value[start:], item)
				items = append(items, text.Slice(start, start+len(item)))
			}
			start = i + 1
		}
	}
	return items
}

// template is an instruction with holes. There is one more of texts than of holes.
type template struct {
	spec.Text
	texts []string
	holes []fill
}

// fill gives the text for a hole.
type fill func(*formula.Machine, formula.Bindings) (string, error)

func parseTemplate(text spec.Text, compile func(hole spec.Text) (fill, error)) (template, error) {
	t := template{Text: text}
	for rest := text; ; {
		before, after, hasHole := strings.Cut(rest.Value, "{")
		t.texts = append(t.texts, before)
		if !hasHole {
			return t, nil
		}
		length := strings.IndexByte(after, '}')
		if length < 0 {
			return t, rest.ErrorAt(len(before), len(before)+1, "this { is never closed")
		}
		start := len(before) + 1
		hole, err := compile(rest.Slice(start, start+length))
		if err != nil {
			return t, err
		}
		t.holes = append(t.holes, hole)
		rest = rest.Slice(start+length+1, len(rest.Value))
	}
}

// compileHole makes the fill for a lone variable, or else for a formula with a result of type R.
func compileHole[R any](hole spec.Text, variables []formula.Variable, names []string, functions []formula.Function) (fill, error) {
	slot := slices.Index(names, hole.Value)
	if slot >= 0 {
		return func(_ *formula.Machine, b formula.Bindings) (string, error) { return fmt.Sprint(b.Value(slot)), nil }, nil
	}
	compiled, err := formula.New[R](hole, variables, functions...)
	return func(m *formula.Machine, b formula.Bindings) (string, error) {
		value, err := compiled.Eval(m, b)
		return fmt.Sprint(value), err
	}, err
}

// instruction fills the holes, and reads what that gives.
func (t template) instruction(m *formula.Machine, b formula.Bindings) (jvm.Instr, error) {
	line := t.texts[0]
	for i, hole := range t.holes {
		text, err := hole(m, b)
		if err != nil {
			return jvm.Instr{}, err
		}
		line += text + t.texts[i+1]
	}
	in, err := jvm.ParseInstr(jvm.Words(line))
	if err != nil {
		return in, t.Errorf("this gives %.60s, but %v", line, err)
	}
	return in, nil
}
