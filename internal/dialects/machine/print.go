package machine

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// Mark says which bytes of a text show one instruction, or with no Instr a whole function.
type Mark struct {
	Start, End int
	Function   ir.Name
	Instr      *Instr
}

// Marked gives the text form, and where each instruction and function stands in it.
func (p *Program) Marked() (string, []Mark) {
	var out bytes.Buffer
	var marks []Mark
	p.print(&out, func(m Mark) { marks = append(marks, m) })
	return out.String(), marks
}

func (p *Program) print(out *bytes.Buffer, mark func(Mark)) {
	if p.Target.HasFloatsFile {
		out.WriteString(floatsLine + "\n\n")
	}
	if p.Delayed {
		out.WriteString("delayed\n\n")
	}
	for _, f := range p.Functions {
		start := out.Len()
		p.printFunction(out, f, mark)
		mark(Mark{start, out.Len() - 1, f.Name, nil})
		out.WriteByte('\n')
	}
	for _, d := range p.Data {
		if d.IsText {
			fmt.Fprintf(out, "text %s %s\n", formatName(d.Name), strconv.Quote(d.Text))
		} else {
			fmt.Fprintf(out, "space %s %d\n", formatName(d.Name), d.Size)
		}
	}
}

func (p *Program) printFunction(out *bytes.Buffer, f *Function, mark func(Mark)) {
	fmt.Fprintf(out, "function %s at %s params %d", formatName(f.Name), f.Site, f.Params[target.Words])
	for id, class := range p.Target.Classes {
		if id != int(target.Words) && f.Params[id] > 0 {
			fmt.Fprintf(out, " %s %d", class.Name, f.Params[id])
		}
	}
	fmt.Fprintf(out, " frame %d", f.Frame)
	if f.Clobbers != p.Target.CallerSaved {
		out.WriteString(strings.Join(append([]string{" clobbers"}, p.Target.NamesOf(f.Clobbers)...), " "))
	}
	out.WriteByte('\n')
	for b, block := range f.Blocks {
		fmt.Fprintf(out, "  %s:\n", formatName(block.Label))
		if p.hasLiveness() {
			printList(out, "    live-in:", p.setNames(f, f.Live.In[b]))
		}
		for i := range block.Code {
			out.WriteString("    ")
			start := out.Len()
			out.WriteString(p.Listing(f, &block.Code[i]))
			mark(Mark{start, out.Len(), f.Name, &block.Code[i]})
			out.WriteByte('\n')
		}
		if p.hasLiveness() {
			printList(out, "    live-out:", p.setNames(f, f.Live.Out[b]))
		}
	}
	if p.Dialect == Graphed {
		p.printGraph(out, f)
	}
}

func (p *Program) hasLiveness() bool { return p.Dialect == Live || p.Dialect == Graphed }

func (p *Program) printGraph(out *bytes.Buffer, f *Function) {
	for _, r := range p.Virtuals(f) {
		if f.Graph.IsInMemory(r) {
			fmt.Fprintf(out, "  %s in-memory\n", p.RegisterName(f, r))
		} else {
			printList(out, "  "+p.RegisterName(f, r)+" interferes:", p.interfering(f, r))
		}
	}
}

func printList(out *bytes.Buffer, head string, words []string) {
	out.WriteString(head)
	for _, word := range words {
		out.WriteByte(' ')
		out.WriteString(word)
	}
	out.WriteByte('\n')
}

func (p *Program) setNames(f *Function, set dataflow.Set) []string {
	names := []string{}
	for _, number := range set.Sorted() {
		names = append(names, p.RegisterName(f, FirstVirtual+number))
	}
	return names
}

// interfering names all that a virtual register interferes with.
func (p *Program) interfering(f *Function, r Reg) []string {
	names := []string{}
	for _, neighbour := range f.Graph.Neighbours(r) {
		names = append(names, p.RegisterName(f, neighbour))
	}
	return append(names, p.Target.NamesOf(f.Graph.Forbidden[r])...)
}
