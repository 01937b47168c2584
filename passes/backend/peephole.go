package backend

import (
	"cmp"
	"errors"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

// maxFirings is how many rules may fire for one instruction of the input, before they are taken never to settle.
const maxFirings = 10_000

// peepholes are a target's rules, indexed by the last instruction of each pattern.
type peepholes struct {
	target *target.Target
	all    []*peepholeRule
	byLast [][]*peepholeRule
	// skipping has the rules for a branch and the block that it skips.
	skipping []*peepholeRule
	slots    int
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
	rules := &peepholes{target: t, byLast: make([][]*peepholeRule, len(t.Instructions))}
	var errs diag.List
	for _, written := range t.File.Peepholes {
		scope := &target.Scope{Target: t}
		rule, err := compilePeephole(scope, written)
		if errs = append(errs, diag.All(err)...); err == nil {
			rule.Rule, rule.variables = s.NewRule(written.Name.Value, written.Place), scope.Variables
			rules.add(rule)
		}
	}
	return rules, errs.Err()
}

func (rules *peepholes) add(rule *peepholeRule) {
	rules.all, rules.slots = append(rules.all, rule), max(rules.slots, len(rule.variables))
	if last := rule.match[len(rule.match)-1].Op; rule.spec.Until.Given() {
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
	if rule.match, err = scope.Match(written.Match); err != nil {
		return nil, err
	}
	if rule.emit, err = scope.Emit(written.Emit); err != nil {
		return nil, err
	}
	if first := &rule.match[0]; written.Until.Given() &&
		(first.Flow != target.Branches || scope.Variables[first.Args[first.Destination].Slot].Name != written.Until.Value) {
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
	return machine.Transform(c, p, machine.Framed, func(w *window, f *machine.Function) error {
		w.peepholes, w.monitor, w.values.Slots = rules, c.Monitor, machine.Zeroed(w.values.Slots, rules.slots)
		w.findTargets(p, f)
		w.Reserve(len(f.Blocks), f.Size())
		w.fired = false
		for b, block := range f.Blocks {
			if b > 0 && !w.isTarget[b] && w.skip(p, f, b) {
				w.Begin(block.Label)
				continue
			}
			w.Begin(block.Label)
			w.blockStart = len(w.Code)
			for i := range block.Code {
				if w.Add(block.Code[i]); len(rules.byLast[block.Code[i].Op]) > 0 {
					w.settle()
				}
			}
		}
		if w.fired {
			f.Blocks = w.Blocks()
		} else {
			w.Discard()
		}
		return w.values.Err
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
	w.isTarget = machine.Zeroed(w.isTarget, len(f.Blocks))
	for _, block := range f.Blocks {
		for _, in := range block.Code[p.Ending(block.Code):] {
			if kind := p.Target.Instructions[in.Op]; kind.Flow == target.Branches || kind.Flow == target.Jumps {
				w.isTarget[max(0, in.Args[kind.Destination])] = true
			}
		}
	}
}

// skip tries to rewrite the branch at the end of the output together with a block that it skips, which is left empty.
func (w *window) skip(p *machine.Program, f *machine.Function, b int) bool {
	code, end := f.Blocks[b].Code, len(w.Code)
	if end <= w.blockStart || len(f.Blocks[b-1].Code) == 0 || len(code) == 0 {
		return false
	}
	branch := &w.Code[end-1]
	if kind := p.Target.Instructions[branch.Op]; kind.Flow != target.Branches || int(branch.Args[kind.Destination]) != b+1 {
		return false
	}
	for i, rule := range w.skipping {
		if len(rule.match) != 1+len(code) {
			continue
		}
		if w.Code = append(w.Code, code...); w.firstFit(w.skipping[i:i+1]) != nil {
			w.fire(rule)
			for ; len(w.pending) > 0; w.pending = w.pending[:len(w.pending)-1] {
				w.Add(w.pending[len(w.pending)-1])
			}
			w.blockStart = len(w.Code)
			return true
		}
		w.Code = w.Code[:end]
	}
	return false
}

// settle applies rules at the end of the output until none fits.
func (w *window) settle() {
	for firings := 0; w.values.Err == nil; {
		if rule := w.firstFit(w.byLast[w.Code[len(w.Code)-1].Op]); rule != nil {
			if firings++; firings > maxFirings {
				w.values.Err = rule.Place.Errorf("the peephole rules never settle: %s keeps firing", rule.Name)
			}
			w.fire(rule)
		}
		if len(w.pending) == 0 {
			return
		}
		w.Add(w.pending[len(w.pending)-1])
		w.pending = w.pending[:len(w.pending)-1]
	}
}

func (w *window) firstFit(rules []*peepholeRule) *peepholeRule {
	last := &w.Code[len(w.Code)-1]
	for _, rule := range rules {
		switch why := w.refusal(rule); {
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
		if w.values.Err = cmp.Or(w.values.Err, err); !holds {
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
		case arg.Slot == target.Literal && arg.Value != in.Args[i], arg.Slot >= 0 && w.values.Slots[arg.Slot] != in.Args[i]:
			return false
		}
	}
	return true
}

func (w *window) fire(rule *peepholeRule) {
	span := w.Code[len(w.Code)-1].Span
	w.Code, w.fired = w.Code[:len(w.Code)-len(rule.match)], true
	for i := range slices.Backward(rule.emit) {
		args, _ := w.values.Fill(&rule.emit[i])
		w.pending = append(w.pending, machine.Instr{Op: rule.emit[i].Op, Rule: rule.ID, Args: args, Span: span})
	}
}
