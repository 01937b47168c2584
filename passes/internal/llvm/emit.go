package llvm

import (
	"strconv"
	"strings"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/formula"
	"github.com/nano/nano/internal/rewrite"
	"github.com/nano/nano/internal/shape"
	"github.com/nano/nano/internal/spec"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// moduleHoles are what emit gives the target's module.
var moduleHoles = []string{"functions", "arguments", "text-types", "texts", "texts-start", "texts-size", "data-end", "source", "source-type"}

// emit, from cfg to llvm, writes each form by the first of the target's templates that fits it.
//
//	(move x.2 (add (temp x.2) (const 1)))
//	%v1 = load i32, i32* %x.2;  %v2 = add i32 %v1, 1;  store i32 %v2, i32* %x.2
//
// There are no costs, and temporaries stay in memory: LLVM builds SSA form and selects instructions for itself.
func emit(c *ir.Context, t *target, input *ir.Tree) (module, error) {
	program := tree.AsProgram(input.Root)
	data := layOut(program.Data())
	if data.end > maxData {
		return "", t.Errorf("the program has %d bytes of data, and this target holds %d", data.end, maxData)
	}
	functions := make([]string, len(program.Functions()))
	err := c.Each(len(functions), func(_, i int) error {
		w := &writer{target: t, context: c, data: data}
		functions[i] = w.writeFunction(program.Functions()[i])
		return w.err
	})
	sourceType, source := byteArray(c.Source.Name + "\x00")
	with := holes{
		"functions": strings.Join(functions, "\n\n"), "arguments": t.declareArguments(program.Functions()),
		"source": source, "source-type": sourceType,
		"text-types": structure(data.types), "texts": structure(data.texts),
		"texts-start": strconv.Itoa(dataStart), "texts-size": strconv.Itoa(data.textsEnd - dataStart), "data-end": strconv.Itoa(data.end),
	}
	for _, label := range t.dataHoles {
		with[label] = strconv.Itoa(data.addresses[ir.NameOf(label)])
	}
	return module(t.module.fill(with) + "\n"), err
}

func prepareEmit(s *driver.Setup) (driver.Step, error) {
	t, err := ir.Shared(s.Settings, "target", func(reference spec.Text) (*target, error) {
		return loadTarget(s.Settings, reference, shape.Of(s.In[0]))
	})
	return driver.Unary(func(c *ir.Context, program *ir.Tree) (module, error) { return emit(c, t, program) }), err
}

// writer writes one function.
type writer struct {
	*target
	context *ir.Context
	data    *layout
	machine formula.Machine

	lines    []byte
	lastName int
	err      error
}

func (w *writer) writeFunction(n *ir.Node) string {
	f := cfg.AsFunction(n)
	with := holes{"name": identifier(f.Name()), "frame": strconv.Itoa(wholeWords(int(f.Frame())))}
	for _, name := range temporaries(f) {
		w.write(w.temporary.fill(holes{"name": identifier(name)}))
	}
	with["params"] = w.receive(f.Params())
	with["temporaries"] = w.take()

	if site := tree.AsAt(f.Site()); site.Line() > 0 {
		w.write(w.guard.fill(holes{"line": strconv.Itoa(int(site.Line())), "column": strconv.Itoa(int(site.Column()))}))
	}
	// A loop may lead back to the first block, and nothing may lead back to LLVM's.
	w.form(tree.NewJump(new(ir.Builder), cfg.AsBlock(f.Blocks()[0]).Label()))
	for _, node := range f.Blocks() {
		block := cfg.AsBlock(node)
		w.write(identifier(block.Label()) + ":")
		for _, step := range block.Steps() {
			w.form(step)
		}
		w.form(block.Exit())
	}
	with["blocks"] = w.take()
	return w.function.fill(with)
}

// temporaries lists the locals that are not labels, parameters first.
func temporaries(f cfg.Function) (names []ir.Name) {
	seen := map[ir.Name]bool{}
	note := func(n *ir.Node) bool {
		for _, kid := range n.Kids {
			if kid.Op == ir.OpLocal && !seen[kid.Name()] {
				seen[kid.Name()], names = true, append(names, kid.Name())
			}
		}
		return true
	}
	note(&ir.Node{Kids: f.Params()})
	for _, block := range f.Blocks() {
		seen[cfg.AsBlock(block).Label()] = true
	}
	for _, block := range f.Blocks() {
		block.Walk(note)
	}
	return names
}

// form writes a form after its operands, and gives what stands for its value, if it has one.
func (w *writer) form(n *ir.Node) string {
	t, bindings := w.choose(n)
	if t == nil {
		return ""
	}
	with := make(holes, len(t.variables)+1)
	for slot, v := range t.variables {
		if t.families[slot] {
			with[v.Name] = bindings[slot].Op.String()
		} else if t.emit.has(v.Name) || t.value.has(v.Name) {
			with[v.Name] = w.operand(bindings[slot], v.Type)
		}
	}
	if t.emit.has("new") {
		with["new"] = w.newName()
	}
	w.write(t.emit.fill(with))
	return t.value.fill(with)
}

func (w *writer) choose(n *ir.Node) (*template, rewrite.Bindings) {
	for _, t := range w.templates[n.Op] {
		bindings := make(rewrite.Bindings, len(t.variables))
		fits := w.err == nil && t.pattern.Match(n, bindings)
		if fits && t.guard != nil {
			fits, w.err = t.guard.Eval(&w.machine, &bindings)
		}
		if fits {
			if monitor := w.context.Monitor; monitor != nil {
				monitor.Fire(t.Rule, n.Span) // only to be traced: a form cannot go without its code
			}
			return t, bindings
		}
	}
	if w.err == nil {
		w.err = w.Errorf("the target has no template for %s", shape.Excerpt(n))
	}
	return nil, nil
}

// operand gives what goes into a variable's hole. The label of a datum stands for its address.
func (w *writer) operand(n *ir.Node, wanted shape.Type) string {
	switch {
	case n.Op == ir.OpInt:
		return strconv.Itoa(int(n.Int))
	case n.Op == ir.OpName && w.data.addresses[n.Name()] != 0:
		return strconv.Itoa(w.data.addresses[n.Name()])
	case n.Op.IsAtom():
		return identifier(n.Name())
	case n.Op == ir.OpList:
		return w.pass(n.Kids, wanted.Item())
	case tree.IsTest(n.Op) && wanted.Name != "test":
		with := holes{"test": w.form(n), "new": w.newName()}
		w.write(w.widen.fill(with))
		return "%" + with["new"]
	}
	return w.form(n)
}

func (w *writer) newName() string {
	w.lastName++
	return "v" + strconv.Itoa(w.lastName)
}

// write adds lines, and indents those that are not labels.
func (w *writer) write(lines string) {
	for line := range strings.Lines(lines) {
		if line = strings.TrimSpace(line); !strings.HasSuffix(line, ":") {
			w.lines = append(w.lines, "  "...)
		}
		w.lines = append(append(w.lines, line...), '\n')
	}
}

// take gives the lines so far, and starts anew.
func (w *writer) take() string {
	lines := strings.TrimSuffix(string(w.lines), "\n")
	w.lines = w.lines[:0]
	return lines
}
