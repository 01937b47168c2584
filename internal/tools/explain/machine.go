package explain

import (
	"slices"

	"github.com/nano/nano/internal/base/flowchart"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// code is one function of machine code.
type code struct {
	*machine.Program
	function *machine.Function
}

func codeOf(p *machine.Program, name ir.Name) (c code, found bool) {
	i := slices.IndexFunc(p.Functions, func(f *machine.Function) bool { return f.Name == name })
	if i < 0 {
		return code{}, false
	}
	return code{p, p.Functions[i]}, true
}

// instructions goes through the code in order.
func (c code) instructions(yield func(*machine.Instr) bool) {
	for _, block := range c.function.Blocks {
		for i := range block.Code {
			if !yield(&block.Code[i]) {
				return
			}
		}
	}
}

// virtuals gives the virtual registers that an instruction reads and writes.
func (c code) virtuals(in *machine.Instr) (reads, writes []machine.Reg) {
	among := func(operands []int) (registers []machine.Reg) {
		for _, i := range operands {
			if in.Args[i] >= machine.FirstVirtual {
				registers = append(registers, in.Args[i])
			}
		}
		return registers
	}
	kind := c.Target.Instructions[in.Op]
	return among(kind.Reads), among(kind.Writes)
}

// machineViews gives the pictures of a step of the back end, with the most telling first.
func (r *run) machineViews(s *step, p *machine.Program) (views []*view) {
	// The allocator's choices are drawn on the code and the graph that it was given.
	given, allocated := p, (*machine.Program)(nil)
	graphed := s.allocatorInput()
	if graphed != nil {
		given, allocated = graphed, p
	}
	add := func(name, title string, draw func(*figure, code, homes)) {
		views = append(views, r.perFunction(s, name, title, func(section *section, f *figure) {
			if c, ok := codeOf(given, section.name); ok {
				draw(f, c, homesOf(c, allocated))
			}
		}))
	}
	if given.Dialect == machine.Graphed {
		add("interference", "Interference", r.drawInterference)
	}
	if given.Dialect == machine.Live || given.Dialect == machine.Graphed {
		add("ranges", "Ranges", r.drawRanges)
	}
	v := r.tilesView(s, p)
	if v != nil {
		views = append(views, v)
	}
	return append(views, r.flowView(s, func(section *section) (flowchart.Chart, [][]origin) {
		c, _ := codeOf(p, section.name)
		return r.machineChart(c)
	}))
}

func (r *run) machineChart(c code) (flowchart.Chart, [][]origin) {
	origins := make([][]origin, len(c.function.Blocks))
	for b, block := range c.function.Blocks {
		for _, in := range block.Code {
			origins[b] = append(origins[b], r.origins.of(in.Span, in.Rule))
		}
	}
	return c.Chart(c.function), origins
}

// recordCovers gives instruction selection a monitor, since only then does it keep the tiles that it chose.
func recordCovers(stage *bridge.Stage) pass.Monitor {
	if stage.Out.Name() == machine.Selected.String() {
		return pass.Bystander{}
	}
	return nil
}
