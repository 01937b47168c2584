package machine

import (
	"bytes"

	"github.com/nano/nano/internal/pass"
)

var descriptions = [...]struct{ name, summary, example, invariants string }{
	Selected: {"machine", "The target's instructions over virtual registers, with generic ones for calls and copies.", `
    COPY %n.1, $a0
    addiu $v0, %n.1, 1
    RETURN 1`, "A register of the target holds no value across a call or between blocks."},
	Live: {"live", "Machine code, and the virtual registers that are live into and out of each block.", `
    live-in:
    COPY %n.1, $a0
    live-out: %n.1`, "What a path reads before it writes is live."},
	Graphed: {"graph", "Live code, and which registers cannot share a place.", `
    ...
  %n.1 interferes: %t.3 $v0
  %far.4 in-memory`, "What an instruction writes interferes with all of its class that is live after it, but for the source of a copy."},
	Allocated: {"allocated", "Machine code in which each virtual register has been given one of the target's, or a spill slot.", `
    RELOAD $t4, [0]
    addiu $v0, $t4<n.1>, 1
    RETURN 1`, "Each operand that is read finds the value of its virtual register, through copies, spills and calls."},
	Framed: {"framed", "Only the target's own instructions and registers, with each function's frame made and given up.", `
    addiu $v0, $a0, 1
    jr $ra`, "No virtual register or generic instruction is left, but for UNREACHABLE."},
}

func (s Dialect) describe() string {
	return "function next.5 at 3:1 params 1 frame 0\n  entry.2:" + descriptions[s].example +
		"\n\nIntegers fit their operands, calls match their callees, and only the end of a block goes to another.\n" + descriptions[s].invariants + "\n"
}

func (s Dialect) String() string { return descriptions[s].name }

// Dialects gives the five dialects.
func Dialects() (dialects []*pass.Dialect) {
	for dialect := range Dialect(len(descriptions)) {
		dialects = append(dialects, pass.Define(pass.Definition[*Program]{
			Name:     dialect.String(),
			Summary:  descriptions[dialect].summary,
			Print:    func(_ *pass.Context, out *bytes.Buffer, p *Program) { p.print(out, func(Mark) {}) },
			Describe: dialect.describe,
			Verify:   func(c *pass.Context, p *Program) error { return p.verify(c, dialect) },
			Read:     func(c *pass.Context, d *pass.Dump) (*Program, error) { return read(c, d, dialect, false) },
			ToJSON:   func(_ *pass.Context, p *Program) any { return p.document() },
			FromJSON: func(c *pass.Context, d *pass.Dump) (*Program, error) { return read(c, d, dialect, true) },
			Dot:      func(_ *pass.Context, out *bytes.Buffer, p *Program) { p.dot(out) },
			Run:      func(c *pass.Context, p *Program, process *pass.Process) (int, error) { return p.run(c, process) },
		}))
	}
	return dialects
}
