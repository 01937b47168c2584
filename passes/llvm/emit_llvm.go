package llvm

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// moduleHoles are what emitLLVM gives the target's module, in order.
var moduleHoles = []string{
	"functions", "arguments", "source", "source-type",
	"texts", "text-types", "texts-start", "texts-size", "data-end",
}

// emitLLVM, from cfg to llvm, writes each form by the first of the target's templates that fits it.
//
//	(move x.2 (add (temp x.2) (const 1)))
//	%v1 = load i32, i32* %x.2;  %v2 = add i32 %v1, 1;  store i32 %v2, i32* %x.2
//
// There are no costs, and temporaries stay in memory: LLVM builds SSA form and selects instructions for itself.
func emitLLVM(c *pass.Context, t *llvmTarget, input *pass.Tree) (fragment, error) {
	program := tree.AsProgram(input.Root)
	data := layOut(program.Data())
	if data.end > maxData {
		return fragment{}, t.Errorf("the program has %d bytes of data, and this target holds %d", data.end, maxData)
	}
	var floats *floats
	if t.operators.UsesFloats(input.Root) {
		var err error
		floats, err = t.loadFloats()
		if err != nil {
			return fragment{}, err
		}
	}
	functions := make([]fragment, len(program.Functions()))
	writers := make([]writer, c.Workers())
	err := c.Each(len(functions), func(worker, i int) error {
		w := &writers[worker]
		w.llvmTarget = t
		w.context = c
		w.data = data
		w.floats = floats
		w.lastName = 0
		functions[i] = w.writeFunction(program.Functions()[i])
		return w.err
	})
	texts := make([]string, len(functions))
	for i, f := range functions {
		texts[i] = f.text
	}
	sourceType, source := byteArray(c.Source.Name + "\x00")
	values := []string{
		strings.Join(texts, "\n\n"), t.declareArguments(program.Functions(), floats), source, sourceType,
		structure(data.texts), structure(data.types), strconv.Itoa(dataStart), strconv.Itoa(data.textsEnd - dataStart), strconv.Itoa(data.end),
	}
	for _, label := range t.dataHoles {
		values = append(values, strconv.Itoa(data.addresses[ir.NameOf(label)]))
	}
	return around(t.module.fill(values...)+"\n", functions...), err
}

func targetOf(s *pass.Setup) (*llvmTarget, error) {
	return pass.Shared(s.Settings, "target", func(reference spec.Text) (*llvmTarget, error) {
		return loadTarget(s.Settings, reference, treedialect.Of(s.In[0]))
	})
}

func prepareEmit(s *pass.Setup) (pass.Step, error) {
	t, err := targetOf(s)
	return pass.Unary(func(c *pass.Context, program *pass.Tree) (fragment, error) { return emitLLVM(c, t, program) }), err
}

// writer writes one function at a time.
type writer struct {
	*llvmTarget
	context *pass.Context
	data    *layout
	floats  *floats   // nil if the program has none
	result  kind.Kind // of the function
	machine formula.Machine

	lines, scratch []byte
	marks          []pass.Mark // of the lines
	lastName       int
	err            error
}

func (w *writer) writeFunction(n *ir.Node) fragment {
	f := cfg.AsFunction(n)
	w.result = kind.OfName(f.Name())
	for _, name := range temporaries(f) {
		k := kind.OfName(name)
		if k.IsFloat() {
			w.write(w.floats.temporary, w.typeOf(k), identifier(name))
		} else {
			w.write(w.temporary, identifier(name))
		}
	}
	params := w.receive(f.Params())
	opening := w.take()

	site := tree.AsAt(f.Site())
	if site.Line() > 0 {
		w.write(w.guard, strconv.Itoa(int(site.Line())), strconv.Itoa(int(site.Column())))
	}
	// A loop may lead back to the first block, and nothing may lead back to LLVM's.
	w.form(tree.NewJump(new(ir.Builder), cfg.AsBlock(f.Blocks()[0]).Label()))
	for _, node := range f.Blocks() {
		block := cfg.AsBlock(node)
		w.lines = append(w.lines, identifier(block.Label())+":\n"...)
		for _, step := range block.Steps() {
			w.form(step)
		}
		w.form(block.Exit())
	}
	blocks := w.take()
	frame := strconv.Itoa(target.AlignToWord(int(f.Frame())))
	whole := around(w.function.fill(identifier(f.Name()), params, frame, opening.text, blocks.text, w.typeOf(w.result)), blocks)
	whole.marks = append(whole.marks, pass.Mark{End: len(whole.text), Function: f.Name()})
	return whole
}

// temporaries lists the locals that are not labels, parameters first.
func temporaries(f cfg.Function) (names []ir.Name) {
	seen := map[ir.Name]bool{}
	note := func(n *ir.Node) bool {
		for _, kid := range n.Kids {
			if kid.Op == ir.OpLocal && !seen[kid.Name()] {
				seen[kid.Name()] = true
				names = append(names, kid.Name())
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
	values := make([]string, len(t.variables)+2)
	for slot, v := range t.variables {
		if t.families[slot] {
			values[slot] = bindings[slot].Op.String()
		} else if t.emit.has(slot) || t.value.has(slot) {
			values[slot] = w.operand(bindings[slot], v.Type)
		}
	}
	last := len(t.variables)
	if t.emit.has(last) {
		values[last] = w.newName()
	}
	values[last+1] = w.typeOf(w.kindOf(n))
	start := len(w.lines)
	w.write(t.emit, values...)
	if len(w.lines) > start {
		w.marks = append(w.marks, pass.Mark{Start: start, End: len(w.lines) - 1, Span: n.Span, Rule: t.ID})
	}
	return t.value.fill(values...)
}

func (w *writer) choose(n *ir.Node) (*template, rewrite.Bindings) {
	for _, t := range w.templatesFor(n) {
		bindings := make(rewrite.Bindings, len(t.variables))
		fits := w.err == nil && t.pattern.Match(n, bindings)
		if fits && t.guard != nil {
			fits, w.err = t.guard.Eval(&w.machine, &bindings)
		}
		if fits {
			monitor := w.context.Monitor
			if monitor != nil {
				monitor.Fire(t.Rule, n.Span) // only to be traced: a form cannot go without its code
			}
			return t, bindings
		}
	}
	if w.err == nil {
		w.err = w.Errorf("the target has no template for %s", treedialect.Excerpt(n))
	}
	return nil, nil
}

// operand gives what goes into a variable's hole. The label of a datum stands for its address.
func (w *writer) operand(n *ir.Node, wanted treedialect.Type) string {
	switch {
	case n.Op == ir.OpInt:
		return strconv.Itoa(int(n.Int))
	case n.Op == ir.OpFloat:
		return floatLiteral(n.Float())
	case n.Op == ir.OpName && w.data.addresses[n.Name()] != 0:
		return strconv.Itoa(w.data.addresses[n.Name()])
	case n.Op.IsAtom():
		return identifier(n.Name())
	case n.Op == ir.OpList:
		return w.pass(n.Kids, wanted.Item())
	case tree.IsTest(n.Op) && wanted.Name != "test":
		test, word := w.form(n), w.newName()
		w.write(w.widen, word, test)
		return "%" + word
	}
	return w.form(n)
}

func (w *writer) newName() string {
	w.lastName++
	return "v" + strconv.Itoa(w.lastName)
}

// write adds lines, and indents those that are not labels.
func (w *writer) write(t text, values ...string) {
	w.scratch = t.appendTo(w.scratch[:0], values...)
	for line := range bytes.Lines(w.scratch) {
		line = bytes.TrimSpace(line)
		if !bytes.HasSuffix(line, []byte(":")) {
			w.lines = append(w.lines, "  "...)
		}
		w.lines = append(append(w.lines, line...), '\n')
	}
}

// take gives the lines so far, and starts anew.
func (w *writer) take() fragment {
	taken := fragment{strings.TrimSuffix(string(w.lines), "\n"), w.marks}
	w.lines, w.marks = w.lines[:0], nil
	return taken
}
