package judge

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
)

// rule is a compiled rule.
type rule struct {
	*pass.Rule
	conclusion spec.Text
	// inputs are the conclusion's patterns, and outputs what it builds.
	inputs, outputs []*term
	// tested lists the inputs whose patterns are more than a new variable.
	tested []placed
	// onlyTest is the pattern of the judgment's key, if a form's head and size are all that the rule asks for.
	onlyTest *term
	giving   buildPlan // of the outputs
	guards   []*premise
	premises []*premise
	// frameSize is set for what is no judgment's rule: the start, or an example.
	frameSize int
}

// keywords may not be words of a notation.
var keywords = []string{"when", "where", "each", "else"}

// compileRules compiles one entry of the file: a rule with a bar, or a table with a short rule on each line.
func (rs *Rules) compileRules(identity *pass.Rule, text spec.Text) error {
	if text.IsFolded() {
		return text.ErrorAt(0, 1, "YAML joins the lines of this rule into one; put a | after the colon before them")
	}
	lines, err := readLines(text)
	if err != nil {
		return err
	}
	mistaken := slices.IndexFunc(lines, line.isMistakenBar)
	if mistaken >= 0 {
		return lines[mistaken][0].Errorf("the line under the premises is three or more plain dashes").In(text)
	}
	bar := slices.IndexFunc(lines, line.startsWithBar)
	switch {
	case len(lines) == 0:
		return text.Errorf("this rule is empty")
	case bar >= 0 && len(lines[bar]) > 1:
		return lines[bar][1].Errorf("the dashes stand alone on their line: the rule's name is its key, and the conclusion is not indented").In(text)
	case bar >= 0 && len(lines) != bar+2:
		return lines[bar].in(text).ErrorAt(0, 1, "one conclusion must follow the dashes; indent a line to continue the one before")
	case bar >= 0:
		return rs.newCompiler(text).rule(identity, lines[:bar], lines[bar+1])
	}
	for _, l := range lines {
		if err := rs.newCompiler(text).shortRule(identity, l); err != nil {
			return err
		}
	}
	return nil
}

// shortRule compiles a conclusion that may be followed by `when GUARD`, by `where PREMISE`, or by both.
func (c *compiler) shortRule(identity *pass.Rule, l line) error {
	end := l.index("when", "where")
	where := l.index("where")
	last := len(l) - 1
	switch {
	case end == 0 || l.is(0, "each"):
		return c.errorf(l[0], "premises need a line of dashes under them, and then the conclusion")
	case l.is(last, "when") || l.is(last, "where"):
		return c.errorf(l[last], "a premise must follow %s", l[last].Text)
	}
	var premises []line
	if end < where {
		premises = append(premises, l[end:where])
	}
	if where < len(l) {
		premises = append(premises, l[where+1:])
	}
	return c.rule(identity, premises, l[:end])
}

// rule compiles in the order of a proof: the conclusion's inputs, the premises, and the conclusion's outputs.
func (c *compiler) rule(identity *pass.Rule, premises []line, conclusion line) error {
	j, err := c.judgmentOf(conclusion)
	if err != nil {
		return err
	}
	if j.primitive != nil {
		return c.errorf(conclusion[0], "this is the primitive %s, which no rule can conclude; a premise needs a line of dashes under it", j.written.Value)
	}
	r := &rule{Rule: identity, conclusion: conclusion.in(c.text), inputs: make([]*term, j.inputs)}
	c.concludes, c.slots = j, j.inputs+j.outputs
	for _, i := range inputOrder(j, conclusion) {
		if err := c.input(r, j.parts[i].slot, conclusion[i]); err != nil {
			return err
		}
	}
	if j.subject != none {
		c.subjectHeads, c.subjectSlot = r.inputs[j.subject].heads(), j.subject
	}
	if err := c.premisesOf(r, premises); err != nil {
		return err
	}
	for i, p := range j.parts {
		if p.isOutput {
			output, err := c.result(conclusion[i])
			if err != nil {
				return err
			}
			isTranslation := j.subject != none && i == len(j.parts)-1
			if !isTranslation {
				output.shareIfConstant()
			}
			r.outputs = append(r.outputs, output)
		}
	}
	c.noteUnused()
	j.rules = append(j.rules, r)
	j.frameSize = max(j.frameSize, c.slots)
	return c.checkSlots()
}

// input compiles the pattern of one input. A variable for the whole of it shares its slot, and so costs nothing.
func (c *compiler) input(r *rule, slot int, written *sexpr.Term) error {
	c.wholeInput, c.inputSlot = written, slot
	pattern, err := c.pattern(written)
	if err != nil {
		return err
	}
	r.inputs[slot] = pattern
	if pattern.kind != bind && pattern.kind != wildcard {
		r.tested = append(r.tested, placed{pattern, slot})
	}
	return nil
}

func (c *compiler) premisesOf(r *rule, lines []line) error {
	for _, l := range lines {
		isGuard := l.is(0, "when")
		if isGuard && len(r.premises) > 0 {
			return c.errorf(l[0], "guards come before the other premises, since they choose the rule")
		}
		compiled, err := c.premiseLine(l, isGuard)
		if err != nil {
			return err
		}
		if isGuard {
			r.guards = append(r.guards, compiled...)
		} else {
			r.premises = append(r.premises, compiled...)
		}
	}
	return nil
}

// goal compiles premises that stand alone.
func (c *compiler) goal() (*rule, error) {
	lines, err := readLines(c.text)
	if err != nil {
		return nil, err
	}
	r := &rule{conclusion: c.text}
	if err := c.premisesOf(r, lines); err != nil {
		return nil, err
	}
	r.premises = slices.Concat(r.guards, r.premises)
	return r, c.checkSlots()
}

func (rs *Rules) compileStart() error {
	text := rs.file.Start
	if !text.Given() {
		return rs.file.Errorf("the rules need the key start, with a premise such as: |- input ~> output")
	}
	c := rs.newCompiler(text)
	c.declare(&sexpr.Term{Text: "input"})
	start, err := c.goal()
	if err != nil {
		return err
	}
	if c.find("output") == nil {
		return text.Errorf("this must give the variable output, as in: |- input ~> output")
	}
	output, err := c.result(&sexpr.Term{Kind: sexpr.Word, Text: "output"})
	start.outputs = []*term{output}
	start.frameSize = c.slots
	rs.start = start
	return err
}

func (rs *Rules) compileUnknown() error {
	if !rs.file.Unknown.Given() {
		return nil
	}
	written, err := sexpr.ParseSpec(rs.file.Unknown)
	if err != nil {
		return err
	}
	rs.unknown, err = rs.newCompiler(rs.file.Unknown).result(written)
	return err
}

// noteUnused keeps for lint the variables that nothing uses, which is how a misspelt one shows,
// and those that look like a form without its parentheses.
func (c *compiler) noteUnused() {
	for _, v := range c.declared {
		_, isForm := c.formNamed(v.name, 0)
		if isForm {
			c.unused = append(c.unused, v.written.Errorf("the variable %[1]s fits anything; write (%[1]s) for the form, or else rename it", v.name).In(c.text))
		} else if !v.isUsed && !v.isFamily && !strings.HasPrefix(v.name, "_") {
			c.unused = append(c.unused, v.written.Errorf("the variable %s is never used; write _ for anything, or :%[1]s for the name itself", v.name).In(c.text))
		}
	}
}
