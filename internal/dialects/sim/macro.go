package sim

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

// MARS's .eqv and .macro replace tokens with other tokens, before a line is parsed.

const (
	// maxExpansion bounds the bytes of text that .eqv, .macro and .include bring in, all told.
	maxExpansion = 8 << 20
	// maxNesting bounds the depth of each of those, and of expressions.
	maxNesting = 100
)

// macro is the lines between .macro and .end_macro.
type macro struct {
	name       token
	parameters map[string]int  // the position of each
	labels     map[string]bool // those that it defines, which each expansion renames
	body       [][]token
}

// signature tells macros apart: two may share a name, if not a number of parameters.
type signature struct {
	name       string
	parameters int
}

// mayExpand accounts for size more bytes of text, which are depth levels deep. Past a limit
// it stops the assembly.
func (a *assembler) mayExpand(at place, size, depth int) bool {
	a.expanded += size
	switch {
	case a.stopped:
	case depth > maxNesting:
		a.fail(at, "the expansion is nested more than %d deep; does this refer to itself?", maxNesting)
		a.stopped = true
	case a.expanded > maxExpansion:
		a.fail(at, "macros and included files expand to more than the limit of %d MiB", maxExpansion>>20)
		a.stopped = true
	}
	return !a.stopped
}

// textSize counts the bytes of tokens, with a blank after each.
func textSize(tokens []token) int {
	size := 0
	for _, t := range tokens {
		size += len(t.text) + 1
	}
	return size
}

// defineEquivalent handles ".eqv NAME TOKENS".
func (a *assembler) defineEquivalent(directive token, rest []token) {
	if len(rest) < 2 || rest[0].kind != nameToken {
		a.fail(directive.place, ".eqv takes a name, then what it stands for")
		return
	}
	name, value := rest[0], rest[1:]
	earlier, defined := a.equivalents[name.text]
	sameText := func(x, y token) bool { return x.text == y.text }
	if defined && !slices.EqualFunc(earlier, value, sameText) {
		a.fail(name.place, "%s already stands for something else", clip(name.text))
	}
	a.equivalents[name.text] = slices.Clone(value)
}

// replaceEquivalents appends tokens to out, with each name that .eqv defined replaced.
func (a *assembler) replaceEquivalents(out, tokens []token, depth int) []token {
	for i, t := range tokens {
		if t.isDirective(".eqv") {
			return append(out, tokens[i:]...)
		}
		value, defined := a.equivalents[t.text]
		if !defined {
			out = append(out, t)
			continue
		}
		if !a.mayExpand(t.place, textSize(value), depth) {
			break
		}
		value = appendInPlaceOf(nil, t, value)
		for j := range value {
			value[j].place = t.place // a mistake is shown where the name is used
		}
		out = a.replaceEquivalents(out, value, depth+1)
	}
	return out
}

// appendInPlaceOf appends tokens, parted from what comes before them as old was.
func appendInPlaceOf(out []token, old token, tokens []token) []token {
	first := tokens[0]
	first.afterBlank, first.afterComma = old.afterBlank, old.afterComma
	out = append(out, first)
	return append(out, tokens[1:]...)
}

// beginMacro handles ".macro NAME (%a, %b)". The parentheses are optional.
func (a *assembler) beginMacro(directive token, rest []token) {
	m := &macro{name: directive, parameters: map[string]int{}, labels: map[string]bool{}}
	a.openMacro = m
	if len(rest) == 0 || rest[0].kind != nameToken {
		a.fail(directive.place, ".macro takes a name, then its parameters")
		return
	}
	m.name = rest[0]
	for _, t := range rest[1:] {
		_, repeated := m.parameters[t.text]
		isParameter := t.kind == nameToken && (t.text[0] == '%' || t.text[0] == '$')
		switch {
		case t.is("("), t.is(")"):
		case !isParameter:
			a.unexpected(t, "a parameter such as %n")
		case repeated:
			a.fail(t.place, "there are two parameters %s", clip(t.text))
		default:
			m.parameters[t.text] = len(m.parameters)
		}
	}
}

// recordLine adds a line to the open macro, or ends that.
func (a *assembler) recordLine(line []token) {
	m := a.openMacro
	rest := line
	for startsWithLabel(rest) {
		m.labels[rest[0].text] = true
		rest = rest[2:]
	}
	labels := line[:len(line)-len(rest)]
	switch {
	case len(rest) == 0:
	case rest[0].isDirective(".macro"):
		a.fail(rest[0].place, "a macro cannot be defined inside another; %s lacks its .end_macro", clip(m.name.text))
	case rest[0].isDirective(".eqv"): // takes effect at once, as in MARS
		a.defineEquivalent(rest[0], rest[1:])
		line = labels
	case rest[0].isDirective(".end_macro"):
		if len(rest) > 1 {
			a.unexpected(rest[1], "the end of the line")
		}
		a.macros[signature{m.name.text, len(m.parameters)}] = m
		a.macroNames[m.name.text] = true
		a.openMacro = nil
		line = labels
	}
	if len(line) > 0 {
		m.body = append(m.body, slices.Clone(line))
	}
}

// splitArguments parts the tokens after a macro's name at commas and blanks.
func splitArguments(tokens []token) [][]token {
	last := len(tokens) - 1
	if last > 0 && tokens[0].is("(") && tokens[last].is(")") {
		tokens = tokens[1:last]
	}
	var arguments [][]token
	start := 0
	for end := 1; end <= len(tokens); end++ {
		if end == len(tokens) || tokens[end].afterBlank {
			arguments = append(arguments, tokens[start:end])
			start = end
		}
	}
	return arguments
}

// callMacro assembles the body of the macro that takes these arguments.
func (a *assembler) callMacro(name token, rest []token) {
	arguments := splitArguments(rest)
	m := a.macros[signature{name.text, len(arguments)}]
	if m == nil {
		a.fail(name.place, "no macro %s takes %s", clip(name.text), diag.Count(len(arguments), "argument"))
		return
	}
	suffix := fmt.Sprint("_M", a.expansions)
	a.expansions++
	a.calls = append(a.calls, name.place)
	for _, line := range m.body {
		line = a.instantiate(m, line, arguments, suffix)
		if a.stopped {
			break
		}
		a.assembleLine(line)
	}
	a.calls = a.calls[:len(a.calls)-1]
}

// instantiate copies a line of a macro, with arguments for parameters and its labels renamed.
func (a *assembler) instantiate(m *macro, line []token, arguments [][]token, suffix string) []token {
	a.failed = false
	out := make([]token, 0, len(line))
	for _, t := range line {
		replacement := []token{t}
		if position, ok := m.parameters[t.text]; ok {
			replacement = arguments[position]
		} else if m.labels[t.text] {
			replacement[0].text += suffix
		}
		if !a.mayExpand(t.place, textSize(replacement), len(a.calls)) {
			break
		}
		out = appendInPlaceOf(out, t, replacement)
	}
	return out
}
