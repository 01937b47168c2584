package jvm

import (
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/pass"
)

// peephole-stack-code, from jvm-code to jvm-code, rewrites instructions that follow one another, until no rule fits.
//
//	iload 0, ldc 1, iadd, istore 0
//	iinc 0 1

type peepholeSpec struct {
	spec.Place
	Name  spec.Text `spec:"name,required" doc:"What traces and errors call the rule."`
	Match spec.Text `spec:"match,required" doc:"Instructions and labels, between commas. An operand in braces is a variable."`
	When  spec.Text `spec:"when" doc:"A condition on the variables. One that is in any formula matches only an integer."`
	Emit  spec.Text `spec:"emit,required" doc:"What takes their place."`
}

type peepholeOptions struct {
	Rules spec.Text `spec:"rules" doc:"The target's key that holds the rules: peepholes, which is the default, or short-forms."`
}

type peephole struct {
	*pass.Rule
	// match has a variable, in braces, in place of some operands.
	match     []jvm.Instr
	variables []string
	guard     *formula.Formula[bool] // nil if there is none
	emit      []template
	// integers are the slots of the variables that formulas use.
	integers []int
}

// peepholes has the rules by the last instruction that they match.
type peepholes map[*jvm.Opcode][]*peephole

func preparePeephole(s *pass.Setup) (pass.Step, error) {
	var options peepholeOptions
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	file, err := targetFileOf(s)
	if err != nil {
		return nil, err
	}
	written, ok := map[string][]peepholeSpec{"": file.Peepholes, "peepholes": file.Peepholes, "short-forms": file.ShortForms}[options.Rules.Value]
	if !ok {
		return nil, options.Rules.Errorf("this is peepholes or short-forms")
	}
	rules := peepholes{}
	var errs diag.List
	for _, w := range written {
		p, err := w.compile()
		if err != nil {
			errs = append(errs, diag.All(err)...)
			continue
		}
		p.Rule = s.NewRule(w.Name.Value, w.Place)
		last := p.match[len(p.match)-1].Op
		rules[last] = append(rules[last], p)
	}
	return pass.Unary(func(c *pass.Context, program *jvm.Program) (*jvm.Program, error) {
		var machine formula.Machine
		return program.MapMethods(func(_ *jvm.Class, m *jvm.Method) error { return pass.Failed(rules.rewrite(c, &machine, m)) })
	}), errs.Err()
}

func (written peepholeSpec) compile() (p *peephole, err error) {
	p = &peephole{}
	for _, item := range splitItems(written.Match) {
		if err := p.addToMatch(item); err != nil {
			return nil, err
		}
	}
	if len(p.match) == 0 {
		return nil, written.Match.Errorf("a rule must match something")
	}
	var variables []formula.Variable
	for _, name := range p.variables {
		variables = append(variables, formula.Var[int](name))
	}
	if written.When.Given() {
		p.guard, err = formula.New[bool](written.When, variables)
		if err != nil {
			return nil, err
		}
		p.noteIntegers(written.When.Value)
	}
	for _, item := range splitItems(written.Emit) {
		t, err := parseTemplate(item, func(hole spec.Text) (fill, error) {
			if !slices.Contains(p.variables, hole.Value) {
				p.noteIntegers(hole.Value)
			}
			return compileHole[int](hole, variables, p.variables, nil)
		})
		if err == nil && len(t.holes) == 0 {
			_, err = t.instruction(nil, nil)
		}
		if err != nil {
			return nil, err
		}
		p.emit = append(p.emit, t)
	}
	return p, nil
}

func (p *peephole) noteIntegers(formulaText string) {
	isSign := func(r rune) bool { return strings.ContainsRune(" ()+-*,<>=!&|?:", r) }
	for _, word := range strings.FieldsFunc(formulaText, isSign) {
		slot := slices.Index(p.variables, word)
		if slot >= 0 {
			p.integers = append(p.integers, slot)
		}
	}
}

func (p *peephole) addToMatch(item spec.Text) error {
	var in jvm.Instr
	words := jvm.Words(item.Value)
	label, isLabel := strings.CutSuffix(item.Value, ":")
	if isLabel || len(words) == 0 {
		words = []string{"", label}
	} else {
		in.Op = jvm.OpcodeNamed(words[0])
		if in.Op == nil {
			return item.Errorf("%s", jvm.Unknown(words[0]))
		}
		count := in.Op.Operand.Count()
		if len(words)-1 != count {
			return item.Errorf("%s takes %s", in.Op.Name, diag.Count(count, "operand"))
		}
	}
	copy(in.Operands[:], words[1:])
	for _, operand := range in.Operands {
		if name, ok := variableIn(operand); ok && !slices.Contains(p.variables, name) {
			p.variables = append(p.variables, name)
		}
	}
	p.match = append(p.match, in)
	return nil
}

func variableIn(operand string) (name string, ok bool) {
	return strings.Trim(operand, "{}"), strings.HasPrefix(operand, "{")
}

// operands has the text of each variable.
type operands []string

// Int implements formula.Bindings.
func (o operands) Int(slot int) int {
	n, _ := strconv.Atoi(o[slot])
	return n
}

// Value implements formula.Bindings.
func (o operands) Value(slot int) any { return o[slot] }

// bind matches the end of some code.
func (p *peephole) bind(code []jvm.Instr) (bound operands, ok bool) {
	start := len(code) - len(p.match)
	if start < 0 || !slices.EqualFunc(p.match, code[start:], func(a, b jvm.Instr) bool { return a.Op == b.Op }) {
		return nil, false
	}
	bound = make(operands, len(p.variables))
	for i, pattern := range p.match {
		for k, wanted := range pattern.Operands {
			found := code[start+i].Operands[k]
			if name, isVariable := variableIn(wanted); isVariable {
				slot := slices.Index(p.variables, name)
				if bound[slot] == "" {
					bound[slot] = found
				}
				wanted = bound[slot]
			}
			if found != wanted {
				return nil, false
			}
		}
	}
	isNoInteger := func(slot int) bool { return strconv.Itoa(bound.Int(slot)) != bound[slot] }
	return bound, !slices.ContainsFunc(p.integers, isNoInteger)
}

// firingsPerInstruction is far more than any rules need that come to an end.
const firingsPerInstruction = 50

// rewrite moves instructions one at a time to the finished code. What a rule emits goes back, to be looked at again.
func (rules peepholes) rewrite(c *pass.Context, machine *formula.Machine, m *jvm.Method) error {
	done := make([]jvm.Instr, 0, len(m.Code))
	waiting := slices.Clone(m.Code)
	slices.Reverse(waiting)
	for fuel := firingsPerInstruction * len(m.Code); len(waiting) > 0; {
		done, waiting = append(done, waiting[len(waiting)-1]), waiting[:len(waiting)-1]
		p, bound, err := rules.choose(machine, done)
		if err != nil {
			return err
		}
		if p == nil {
			continue
		}
		start := len(done) - len(p.match)
		origin := done[start]
		if c.Monitor != nil && !c.Monitor.Fire(p.Rule, origin.Span) {
			continue
		}
		fuel--
		if fuel < 0 {
			return p.Place.Errorf("the peephole rules never come to an end, and %s is among them", p.Name)
		}
		done = done[:start]
		for _, t := range slices.Backward(p.emit) {
			in, err := t.instruction(machine, bound)
			if err != nil {
				return err
			}
			in.Line, in.Span, in.Rule = origin.Line, origin.Span, p.ID
			waiting = append(waiting, in)
		}
	}
	m.Code = done
	dropUnusedLabels(m)
	return nil
}

// choose gives the first rule that fits the end of some code, or nil.
func (rules peepholes) choose(machine *formula.Machine, code []jvm.Instr) (*peephole, operands, error) {
	for _, p := range rules[code[len(code)-1].Op] {
		bound, fits := p.bind(code)
		var err error
		if fits && p.guard != nil {
			fits, err = p.guard.Eval(machine, bound)
		}
		if fits || err != nil {
			return p, bound, err
		}
	}
	return nil, nil, nil
}
