package judge

import (
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/ir"
)

// message is an error or a warning, as a rule words it.
type message struct {
	isWarning bool
	class     diag.Class
	text      *term
	at        *term // nil for the usual place
	remarks   []remark
	// subject is the slot of the rule's subject, or none if there is none, or if an iteration has a place of its own.
	subject int
}

// remark is a note, which points at a second place, or a hint, which may have a condition.
type remark struct {
	text      *term
	at        *term
	condition *premise
}

// template is a text with values in it. Each value follows the piece of its index.
type template struct {
	index  int32 // in Rules.templates
	pieces []string
	values []*term
	// conjunctions has, for each value, the word that goes before the last item if it is a list.
	conjunctions []string
}

// startsMessage is true of a text, which a class may come before.
func (l line) startsMessage() bool {
	if len(l) > 1 && l[0].Kind == sexpr.Word {
		_, isClass := classNamed(l[0].Text)
		return isClass && l.isText(1)
	}
	return l.isText(0)
}

func (c *compiler) elseMessage(l line) (*message, error) {
	if l.is(0, "warning") || l.is(0, "error") {
		return c.message(l[1:], l.is(0, "warning"))
	}
	return c.message(l, false)
}

// message compiles: a class perhaps, a text, and any of `at X`, `note X "text"` and `hint "text" when PREMISE`.
func (c *compiler) message(l line, isWarning bool) (m *message, err error) {
	if c.file.Lowers {
		return nil, c.errorf(l[0], "rules with `lowers: true` give no messages, since nano check and editors do not run them")
	}
	m = &message{isWarning: isWarning, class: c.class, subject: none}
	if len(c.open) == 0 {
		m.subject = c.subjectSlot
	}
	if !l.isText(0) {
		m.class, _ = classNamed(l[0].Text)
		l = l[1:]
	}
	m.text, err = c.result(l[0])
	for l = l[1:]; len(l) > 0 && err == nil; {
		switch {
		case l.is(0, "at") && len(l) > 1:
			m.at, err = c.result(l[1])
			l = l[2:]
		case l.is(0, "note") && l.isText(2):
			err = c.note(m, l)
			l = l[3:]
		case l.is(0, "hint") && l.isText(1):
			end := 2 + l[2:].index("at", "note", "hint")
			err = c.hint(m, l[:end])
			l = l[end:]
		default:
			err = c.errorf(l[0], `after a message there may be: at X, note X "text", or hint "text" when PREMISE`)
		}
	}
	return m, err
}

func (c *compiler) note(m *message, l line) error {
	at, err := c.result(l[1])
	if err != nil {
		return err
	}
	text, err := c.result(l[2])
	m.remarks = append(m.remarks, remark{text: text, at: at})
	return err
}

func (c *compiler) hint(m *message, l line) error {
	text, err := c.result(l[1])
	if err != nil {
		return err
	}
	hint := remark{text: text}
	if len(l) > 2 {
		if !l.is(2, "when") || len(l) == 3 {
			return c.errorf(l[2], "after a hint there may be: when PREMISE")
		}
		hint.condition = &premise{written: l[3:].in(c.text)}
		mark := len(c.visible)
		if err := c.condition(hint.condition, l[3:], func() error { return nil }); err != nil {
			return err
		}
		hint.condition.plan()
		c.visible = c.visible[:mark]
	}
	m.remarks = append(m.remarks, hint)
	return err
}

// compileDefaultMessage compiles a message of a judgment's declaration, whose variables are the notation's inputs.
func (rs *Rules) compileDefaultMessage(j *judgment, text spec.Text) (*message, error) {
	if !text.Given() {
		return nil, nil
	}
	lines, err := readLines(text)
	if err != nil {
		return nil, err
	}
	if len(lines) != 1 || !lines[0].startsMessage() {
		return nil, text.Errorf(`this is written as after else, with its own quotes: '"{EXP} is not allowed"'`)
	}
	c := rs.newCompiler(text)
	for _, p := range j.parts {
		if p.isPlaceholder() && !p.isOutput {
			c.declare(&sexpr.Term{Text: p.word})
		}
	}
	c.slots += j.outputs
	c.hasMismatch = true
	m, err := c.message(lines[0], false)
	if err != nil {
		return nil, err
	}
	j.frameSize = max(j.frameSize, c.slots)
	return m, c.checkSlots()
}

// quoted compiles a text. Braces hold a variable or a formula, and {{ is a brace.
func (c *compiler) quoted(compiled *term) error {
	t := compiled.written
	text := &template{pieces: []string{""}}
	for rest := t.Text; ; {
		before, after, hasBrace := strings.Cut(rest, "{")
		last := &text.pieces[len(text.pieces)-1]
		*last += strings.ReplaceAll(before, "}}", "}")
		if !hasBrace {
			break
		}
		if strings.HasPrefix(after, "{") {
			*last += "{"
			rest = after[1:]
			continue
		}
		inside, following, isClosed := strings.Cut(after, "}")
		if !isClosed {
			return c.errorf(t, "a { in this text is never closed; write {{ for a brace")
		}
		// Escapes make the text shorter than its source, so this place may be a little early.
		start := t.Start + 1 + len(t.Text) - len(after)
		source := c.text.Slice(start, start+len(inside))
		source.Value = inside
		if err := c.interpolate(text, source); err != nil {
			return err
		}
		rest = following
	}
	if len(text.values) == 0 {
		compiled.kind, compiled.atom = constant, &ir.Node{Op: ir.OpText, Symbol: ir.Intern(text.pieces[0])}
	} else {
		compiled.kind, compiled.text = interpolated, c.register(text)
	}
	return nil
}

// interpolate compiles {x}, {items...}, {items... or} or {formula}.
func (c *compiler) interpolate(text *template, source spec.Text) error {
	value := &term{}
	name, conjunction, hasDots := strings.Cut(source.Value, "...")
	dots := 0
	if hasDots {
		dots = 1
	}
	if !c.refer(value, name, dots) {
		if err := c.computed(value, source); err != nil {
			return err
		}
	}
	text.values = append(text.values, value)
	text.conjunctions = append(text.conjunctions, strings.TrimSpace(conjunction))
	text.pieces = append(text.pieces, "")
	return nil
}

func (c *compiler) computed(compiled *term, source spec.Text) (err error) {
	names := c.names()
	if len(c.open) > 0 {
		names = append(names, "nth")
	}
	compiled.kind = computed
	compiled.formula, err = formula.NewDynamic(source, names, c.functions...)
	if err != nil {
		return err
	}
	for _, name := range compiled.formula.Uses {
		use := &term{}
		c.refer(use, name, 0)
		compiled.uses = append(compiled.uses, use)
	}
	return nil
}
