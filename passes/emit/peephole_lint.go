package emit

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/engine/lint"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// peepholeTrials is how many seeded instances of each rule lint runs.
const peepholeTrials = 2000

// lintPeephole reports each rule that changes what some instructions do.
func lintPeephole(s *pass.Setup) error {
	rules, err := loadPeepholes(s)
	if err == nil {
		rules, err = rules.withFloats()
	}
	if err != nil {
		return err
	}
	var findings diag.List
	for _, rule := range rules.all {
		findings = append(findings, diag.All(rules.test(rule))...)
	}
	return findings.Err()
}

// test draws the rule's registers from very few, since a wrong rule mostly forgets that two may be one.
func (rules *peepholes) test(rule *peepholeRule) error {
	t := rules.target
	random := rand.New(rand.NewPCG(1, 2))
	integers := lint.Boundaries(rule.spec.When.Value)
	var few [target.MaxClasses + 1][]machine.Reg
	for id, class := range t.Classes {
		few[id] = slices.Collect((t.Allocatable & class.Members).All())[:3]
	}
	few[target.AnyClass] = few[target.Words]
	p := &machine.Program{Dialect: machine.Framed, Target: t, Data: []machine.Datum{{Name: ir.NameOf("x")}}}
	f := &machine.Function{Blocks: []machine.Block{{Label: ir.NameOf("there")}}}
	w := &window{peepholes: rules}
	for range peepholeTrials {
		w.values.Slots = slice.Zeroed(w.values.Slots, rules.slots)
		for slot, v := range rule.variables {
			switch v.Kind {
			case target.Register:
				w.values.Slots[slot] = few[v.Class][random.IntN(len(few[v.Class]))]
			case target.Integer:
				w.values.Slots[slot] = integers[random.IntN(1+random.IntN(len(integers)))]
			}
		}
		w.Code = w.instances(rule.match)
		if !w.values.Fit(rule.match) || w.refusal(rule) != "" {
			continue
		}
		before := &machine.Trial{Target: t, Registers: map[machine.Reg]uint64{}}
		after := &machine.Trial{Target: t, Registers: map[machine.Reg]uint64{}}
		for _, r := range few[target.Words] {
			before.Registers[r] = kind.WordBits(integers[random.IntN(1+random.IntN(len(integers)))])
		}
		for _, class := range t.Classes[1:] {
			for r := range class.Members.All() {
				before.Registers[r] = floatFor(&class, random)
			}
		}
		for r := range (t.Classes[target.Words].Members &^ t.General &^ t.Invariant).All() {
			before.Registers[r] = uint64(random.IntN(2)) // it may be a flag
		}
		maps.Copy(after.Registers, before.Registers)
		before.Run(w.Code)
		if rule.spec.Until.Given() {
			before.Left, before.To = false, 0 // it only skipped to the end
		}
		after.Run(w.instances(rule.emit))
		what := changed(before, after)
		if what != "" {
			var lines []string
			for i := range w.Code {
				lines = append(lines, p.Listing(f, &w.Code[i]))
			}
			return rule.spec.Name.Errorf("rule %s is wrong: on %s it changes %s", rule.Name, strings.Join(lines, "; "), what)
		}
	}
	return w.values.Err
}

// floatFor draws the bits for a register of a class. Zero is common, so that a flag may be clear.
func floatFor(class *target.Class, random *rand.Rand) uint64 {
	values := [...]float64{0, 0, math.Copysign(0, -1), 1, -0.1, 1e30, math.Inf(1), math.NaN()}
	k := class.Holds[random.IntN(len(class.Holds))]
	return k.Bits(values[random.IntN(len(values))])
}

func (w *window) instances(lines []target.Line) (code []machine.Instr) {
	for i := range lines {
		args, _ := w.values.Fill(&lines[i])
		code = append(code, machine.Instr{Op: lines[i].Op, Args: args})
	}
	return code
}

// changed says what two trials differ in. Reserved registers hold nothing for long, but for the stack pointer.
func changed(before, after *machine.Trial) string {
	t := before.Target
	switch {
	case before.DividedByZero:
		return ""
	case before.Left != after.Left || before.To != after.To:
		return "where control goes"
	case !before.SameMemory(after):
		return "what is left in memory"
	}
	for r := range (t.General | target.SetOf(t.Stack)).All() {
		unused := 64 - 8*t.SizeOf(r)
		if before.Get(r)<<unused != after.Get(r)<<unused {
			return "what is left in " + t.Names[r]
		}
	}
	return ""
}
