package emit

import (
	"errors"
	"slices"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// maxFirings is how many rules may fire for one instruction of the input, before they are taken to loop for ever.
const maxFirings = 10_000

// peepholes are a target's rules, indexed by the last instruction of each pattern.
type peepholes struct {
	target *target.Target
	all    []*peepholeRule
	byLast [][]*peepholeRule
	// skipping has the rules for a branch and the block that it skips.
	skipping []*peepholeRule
	slots    int
	// withFloats gives the rules of Target.WithFloats.
	withFloats func() (*peepholes, error)
}

type peepholeRule struct {
	*pass.Rule
	spec        target.PeepholeSpec
	variables   []target.Variable
	match, emit []target.Line
	guard       *formula.Formula[bool]
}

// preparePeephole makes the pass from framed to framed, which rewrites runs of instructions within a block.
//
//	sw $t0, 8($sp); lw $t1, 8($sp)
//	sw $t0, 8($sp); move $t1, $t0
//
// Rules look at the end of the output as each instruction joins it. What a rule
// emits goes back to the input, so one sweep leaves nothing that any rule fits.
func preparePeephole(s *pass.Setup) (pass.Step, error) {
	rules, err := loadPeepholes(s)
	return pass.Unary(rules.apply), err
}

func loadPeepholes(s *pass.Setup) (*peepholes, error) {
	t, err := target.Of(s.Settings)
	if err != nil {
		return nil, err
	}
	rules, err := compilePeepholes(t, s.Settings)
	rules.withFloats = sync.OnceValues(func() (*peepholes, error) {
		wider, err := t.WithFloats()
		if err != nil || wider == t {
			return rules, err
		}
		return compilePeepholes(wider, s.Settings)
	})
	s.DeferRules(func() { _, _ = rules.withFloats() })
	return rules, err
}

func compilePeepholes(t *target.Target, s *pass.Settings) (*peepholes, error) {
	rules := &peepholes{target: t, byLast: make([][]*peepholeRule, len(t.Instructions))}
	var errs diag.List
	for _, written := range t.File.Peepholes {
		scope := &target.Scope{Target: t}
		rule, err := compilePeephole(scope, written)
		if err != nil {
			errs = append(errs, diag.All(err)...)
			continue
		}

		rule.Rule = t.Rule(s, written.Name.Value, written.Place)
		rule.variables = scope.Variables
		rules.add(rule)
	}
	return rules, errs.Err()
}

func (rules *peepholes) add(rule *peepholeRule) {
	rules.all = append(rules.all, rule)
	rules.slots = max(rules.slots, len(rule.variables))
	last := rule.match[len(rule.match)-1].Op
	if rule.spec.Until.Given() {
		rules.skipping = append(rules.skipping, rule)
	} else {
		rules.byLast[last] = append(rules.byLast[last], rule)
	}
}

func compilePeephole(scope *target.Scope, written target.PeepholeSpec) (rule *peepholeRule, err error) {
	rule = &peepholeRule{spec: written}
	if len(written.Match) == 0 {
		return nil, written.Errorf("a rule must match at least one instruction")
	}
	rule.match, err = scope.Match(written.Match)
	if err != nil {
		return nil, err
	}
	rule.emit, err = scope.Emit(written.Emit)
	if err != nil {
		return nil, err
	}
	first := &rule.match[0]
	startsWithBranch := first.Flow == target.Branches && scope.Variables[first.Args[first.Destination].Slot].Name == written.Until.Value
	if written.Until.Given() && !startsWithBranch {
		return nil, written.Until.Errorf("the first instruction must be a branch to {%s}", written.Until.Value)
	}
	if written.When.Given() {
		rule.guard, err = formula.New[bool](written.When, scope.FormulaVariables())
	}
	return rule, err
}

func (rules *peepholes) apply(c *pass.Context, p *machine.Program) (*machine.Program, error) {
	if p.Delayed {
		return nil, errors.New("it must come before the delay slots are filled")
	}
	if p.Target.HasFloatsFile && !rules.target.HasFloatsFile {
		wider, err := rules.withFloats()
		if err != nil {
			return nil, err
		}
		return wider.apply(c, p)
	}
	return machine.Transform(c, p, machine.Framed, func(w *window, f *machine.Function) error {
		w.peepholes = rules
		w.monitor = c.Monitor
		w.values.Slots = slice.Zeroed(w.values.Slots, rules.slots)
		w.findTargets(p, f)
		w.Reserve(len(f.Blocks), f.Size())
		w.fired = false
		for b, block := range f.Blocks {
			absorbed := false
			if b > 0 && !w.isTarget[b] {
				absorbed = w.absorbSkippedBlock(p, f, b)
			}

			w.Begin(block.Label)
			if absorbed {
				continue
			}
			w.blockStart = len(w.Code)
			for i := range block.Code {
				w.Add(block.Code[i])
				if len(rules.byLast[block.Code[i].Op]) > 0 {
					w.rewriteToFixedPoint()
				}
			}
		}
		if w.fired {
			f.Blocks = w.Blocks()
		} else {
			w.Discard()
		}
		return pass.Failed(w.values.Err)
	})
}

// window is one worker's state.
type window struct {
	*peepholes
	monitor pass.Monitor
	machine.Writer
	blockStart int
	fired      bool // in this function
	values     target.Values
	pending    []machine.Instr // what goes to the output next, last first
	isTarget   []bool          // by block: whether a branch or a jump names it
}

func (w *window) findTargets(p *machine.Program, f *machine.Function) {
	w.isTarget = slice.Zeroed(w.isTarget, len(f.Blocks))
	for _, block := range f.Blocks {
		for i := p.FirstTerminator(block.Code); i < len(block.Code); i++ {
			if to, ok := p.TargetBlock(&block.Code[i]); ok {
				w.isTarget[to] = true
			}
		}
	}
}

// absorbSkippedBlock tries to rewrite the branch at the end of the output together with a block that it skips, which is left empty.
func (w *window) absorbSkippedBlock(p *machine.Program, f *machine.Function, b int) bool {
	code, end := f.Blocks[b].Code, len(w.Code)
	if end <= w.blockStart || len(f.Blocks[b-1].Code) == 0 || len(code) == 0 {
		return false
	}
	branch := &w.Code[end-1]
	desc := p.Target.Instructions[branch.Op]
	if desc.Flow != target.Branches || int(branch.Args[desc.Destination]) != b+1 {
		return false
	}
	for i, rule := range w.skipping {
		if len(rule.match) != 1+len(code) {
			continue
		}
		w.Code = append(w.Code, code...)
		if w.firstFit(w.skipping[i:i+1]) != nil {
			w.fire(rule)
			for len(w.pending) > 0 {
				w.addPending()
			}
			w.blockStart = len(w.Code)
			return true
		}
		w.Code = w.Code[:end]
	}
	return false
}

// rewriteToFixedPoint applies rules at the end of the output until none fits.
func (w *window) rewriteToFixedPoint() {
	firings := 0
	for w.values.Err == nil {
		rule := w.firstFit(w.byLast[w.Code[len(w.Code)-1].Op])
		if rule != nil {
			firings++
			if firings > maxFirings {
				w.values.Note(rule.Place.Errorf("the peephole rules never settle: %s keeps firing", rule.Name))
			}
			w.fire(rule)
		}
		if len(w.pending) == 0 {
			return
		}
		w.addPending()
	}
}

// addPending moves the next instruction that a rule has emitted to the output.
func (w *window) addPending() {
	last := len(w.pending) - 1
	w.Add(w.pending[last])
	w.pending = w.pending[:last]
}

func (w *window) firstFit(rules []*peepholeRule) *peepholeRule {
	last := &w.Code[len(w.Code)-1]
	for _, rule := range rules {
		why := w.refusal(rule)
		switch {
		case why == "" && (w.monitor == nil || w.monitor.Fire(rule.Rule, last.Span)):
			return rule
		case why == "":
			return nil
		case w.monitor != nil && w.monitor.Watches(rule.Rule):
			w.monitor.Miss(rule.Rule, last.Span, why)
		}
	}
	return nil
}

// refusal says why a rule does not fit the end of the output. If it does, its variables are bound.
func (w *window) refusal(rule *peepholeRule) string {
	start := len(w.Code) - len(rule.match)
	for i := range rule.match {
		if start < w.blockStart || w.Code[start+i].Op != rule.match[i].Op {
			return "other instructions come before it"
		}
		if !w.bind(&rule.match[i], &w.Code[start+i]) {
			return "an operand is not the one in the pattern"
		}
	}
	if rule.guard != nil {
		holds, err := rule.guard.Eval(&w.values.Machine, &w.values)
		w.values.Note(err)
		if !holds {
			return "the guard is false"
		}
	}
	if !w.values.Fit(rule.emit) {
		return "an integer does not fit its operand"
	}
	return ""
}

func (w *window) bind(line *target.Line, in *machine.Instr) bool {
	for i, arg := range line.Args {
		switch {
		case arg.Binds:
			w.values.Slots[arg.Slot] = in.Args[i]
		case arg.Slot == target.Literal && arg.Value != in.Args[i]:
			return false
		case arg.Slot >= 0 && w.values.Slots[arg.Slot] != in.Args[i]:
			return false
		}
	}
	return true
}

func (w *window) fire(rule *peepholeRule) {
	span := w.Code[len(w.Code)-1].Span
	w.Code = w.Code[:len(w.Code)-len(rule.match)]
	w.fired = true
	for i := range slices.Backward(rule.emit) {
		args, _ := w.values.Fill(&rule.emit[i])
		w.pending = append(w.pending, machine.Instr{Op: rule.emit[i].Op, Rule: rule.ID, Args: args, Span: span})
	}
}
