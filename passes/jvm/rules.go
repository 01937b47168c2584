package jvm

import (
	"maps"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// rule says what code a form becomes.
type rule struct {
	*pass.Rule
	pattern *rewrite.Pattern       // nil for any form
	guard   *formula.Formula[bool] // nil if there is none
	// variables are the pattern's, and then it.
	variables []rewrite.Variable
	steps     []step
}

// whole is the variable for the form itself, and targetLabel where the code of a test goes.
const whole, targetLabel = "it", "Target"

type stepKind int

const (
	instructionStep stepKind = iota // iload {slot(x)}
	labelStep                       // End:
	valueStep                       // {a}
	dropStep                        // {drop a}
	returnStep                      // {return a}
	ifStep                          // {if a Label}
	unlessStep                      // {unless a Label}
	jumpStep                        // {jump a Label}: if or unless, as the rule itself was asked
	loopStep                        // {loop a Break Continue}: drop, with the labels that those two go to
	breakStep                       // {break}
	continueStep                    // {continue}
)

// step is one item of a rule's emit.
type step struct {
	spec.Text
	kind   stepKind
	slot   int // of the part that it is the code of, or at which its fault is
	labels []string
	text   template // of an instruction
	fault  *fault
}

func (t *target) compile(written ruleSpec, g goal) (r *rule, err error) {
	scope := &rewrite.Scope{Language: t.language}
	r = &rule{}
	if written.Match.Given() {
		r.pattern, err = scope.Pattern(written.Match)
		if err != nil {
			return nil, err
		}
	}
	if scope.Slot(whole) != rewrite.NoSlot {
		return nil, written.Match.Errorf("%s is the whole form, so no part can have that name", whole)
	}
	r.variables = append(scope.Variables, rewrite.Variable{Name: whole})
	if written.When.Given() {
		r.guard, err = formula.New[bool](written.When, r.formulaVariables(), t.language.Functions...)
		if err != nil {
			return nil, err
		}
	}
	for _, item := range splitItems(written.Emit) {
		s, err := t.compileStep(r, item)
		if err != nil {
			return nil, err
		}
		r.steps = append(r.steps, s)
	}
	return r, r.checkLabels(g)
}

// formulaVariables shows an integer as one, and anything else as a part.
func (r *rule) formulaVariables() (variables []formula.Variable) {
	for _, v := range r.variables {
		if op, isAtom := v.Type.Atom(); isAtom && op == ir.OpInt {
			variables = append(variables, formula.Var[int](v.Name))
		} else {
			variables = append(variables, formula.Var[part](v.Name))
		}
	}
	return variables
}

func (t *target) compileStep(r *rule, item spec.Text) (s step, err error) {
	s.Text = item
	if strings.HasPrefix(item.Value, "{") && strings.IndexByte(item.Value, '}') == len(item.Value)-1 && !strings.Contains(item.Value, "(") {
		return r.compilePart(item)
	}
	mark := strings.LastIndex(item.Value, " ! ")
	if mark > strings.LastIndexByte(item.Value, '"') {
		s.fault, s.slot, err = t.compileFault(r, item.Slice(mark+len(" ! "), len(item.Value)))
		if err != nil {
			return s, err
		}
		item = item.Slice(0, mark)
	}
	s.text, err = parseTemplate(item, func(hole spec.Text) (fill, error) { return t.compileOperand(r, hole) })
	if err != nil || len(s.text.holes) > 0 {
		return s, err
	}
	in, err := jvm.ParseInstr(jvm.Words(item.Value))
	switch {
	case err != nil:
		return s, item.Errorf("%v", err)
	case in.IsLabel():
		s.kind, s.labels = labelStep, in.Operands[:1]
	case in.IsBranch():
		s.labels = in.Operands[:1]
	}
	return s, nil
}

// compileOperand compiles a hole within an instruction: an atom's variable, or a formula that gives a string or an integer.
func (t *target) compileOperand(r *rule, hole spec.Text) (fill, error) {
	slot := slices.Index(r.names(), hole.Value)
	if slot >= 0 {
		_, isAtom := r.variables[slot].Type.Atom()
		if !isAtom {
			return nil, hole.Errorf("the code for %s cannot be part of an instruction; put commas around {%[1]s}", hole.Value)
		}
	}
	asString, err := compileHole[string](hole, r.formulaVariables(), r.names(), t.language.Functions)
	if err == nil {
		return asString, nil
	}
	asInteger, notInteger := compileHole[int](hole, r.formulaVariables(), r.names(), t.language.Functions)
	if notInteger != nil {
		return nil, err
	}
	return asInteger, nil
}

// compileFault reads what follows a !: the name of a fault, and perhaps "at" and the part whose position it has.
func (t *target) compileFault(r *rule, text spec.Text) (f *fault, slot int, err error) {
	name, place, hasPlace := strings.Cut(text.Value, " at ")
	if !hasPlace {
		place = whole
	}
	f, slot = t.faults[name], slices.Index(r.names(), place)
	switch {
	case f == nil:
		err = text.Errorf("the key faults has no %s%s", name, diag.DidYouMean(name, maps.Keys(t.faults)))
	case slot < 0:
		err = text.Errorf("the variable %s is not bound by the pattern", place)
	}
	return f, slot, err
}

func (r *rule) names() (names []string) {
	for _, v := range r.variables {
		names = append(names, v.Name)
	}
	return names
}

// compilePart reads a step that is all in braces.
func (r *rule) compilePart(item spec.Text) (step, error) {
	words := strings.Fields(item.Value[1 : len(item.Value)-1])
	switch strings.Join(words, " ") {
	case "break":
		return step{Text: item, kind: breakStep}, nil
	case "continue":
		return step{Text: item, kind: continueStep}, nil
	}
	if len(words) <= 1 {
		words = slices.Insert(words, 0, "")
	}
	shape, ok := map[string]struct {
		kind   stepKind
		labels int
	}{
		"": {valueStep, 0}, "drop": {dropStep, 0}, "return": {returnStep, 0},
		"if": {ifStep, 1}, "unless": {unlessStep, 1}, "jump": {jumpStep, 1}, "loop": {loopStep, 2},
	}[words[0]]
	if !ok || len(words) != 2+shape.labels {
		return step{}, item.Errorf("this is none of {x}, {drop x}, {return x}, {if x LABEL}, {unless x LABEL}, {jump x LABEL}, {loop x LABEL LABEL}, {break} and {continue}")
	}
	slot := slices.Index(r.names(), words[1])
	if slot < 0 {
		return step{}, item.Errorf("the variable %s is not bound by the pattern%s", words[1], diag.DidYouMean(words[1], slices.Values(r.names())))
	}
	_, isAtom := r.variables[slot].Type.Atom()
	if isAtom {
		return step{}, item.Errorf("%s is no form, so it has no code", words[1])
	}
	return step{Text: item, kind: shape.kind, slot: slot, labels: words[2:]}, nil
}

func (r *rule) checkLabels(g goal) error {
	isDefined := map[string]bool{targetLabel: g == forTest}
	for _, s := range r.steps {
		if s.kind == labelStep {
			isDefined[s.labels[0]] = true
		}
	}
	for _, s := range r.steps {
		for _, label := range s.labels {
			if !isDefined[label] {
				return s.Errorf("the rule has no label %s", label)
			}
		}
	}
	return nil
}
