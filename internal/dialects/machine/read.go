package machine

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/model/dataflow"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// reader builds a program from a document. It keeps the first mistake.
type reader struct {
	*Program
	dump    *pass.Dump
	doc     *document
	symbols map[ir.Name]int32
	opcodes map[string]target.Opcode

	here   location
	labels map[string]int32
	err    error
}

// location is a part of a program, by its indexes. Those that do not apply are none.
type location struct{ function, block, instr, node, datum int }

const none = -1

var nowhere = location{none, none, none, none, none}

// read builds and verifies, so that a broken invariant too is reported at its place in the dump.
func read(c *pass.Context, d *pass.Dump, dialect Dialect, isJSON bool) (*Program, error) {
	t, err := target.Of(c.Settings)
	if err != nil {
		return nil, err
	}
	doc := &document{}
	if isJSON {
		err = d.DecodeJSON(doc)
	} else {
		doc, err = parse(t, d)
	}
	if err == nil && doc.Floats {
		t, err = t.WithFloats()
	}
	if err != nil {
		return nil, err
	}
	r := &reader{Program: &Program{Dialect: dialect, Target: t, Delayed: doc.Delayed}, dump: d, doc: doc, opcodes: opcodes(t)}
	r.declare()
	for i := range doc.Functions {
		r.here = nowhere
		r.here.function = i
		r.define(r.Functions[i], &doc.Functions[i])
	}
	if r.err == nil {
		violation := r.findViolation(c)
		if violation != nil {
			r.here = violation.location
			r.fail("", "this is not valid %s: %s", dialect, r.inJSON(violation))
		}
	}
	return r.Program, r.err
}

// inJSON adds the function and the block to a message about JSON, where one line may hold the whole program.
func (r *reader) inJSON(v *violation) string {
	lineInText, _ := r.doc.find(v.location)
	if lineInText != (diag.Span{}) || v.function == none {
		return v.message
	}
	return r.blockOf(v.location) + ": " + v.message
}

// fail reports a mistake in a word of the part in hand.
func (r *reader) fail(word, format string, args ...any) {
	if r.err != nil {
		return
	}
	at, path := r.doc.find(r.here)
	if at == (diag.Span{}) {
		at = dump.Locate(r.dump.File, r.dump.Start, r.dump.End, path)
	}
	offset := strings.Index(r.dump.File.Text[at.Start:], word)
	if word != "" && offset >= 0 {
		at = diag.SpanOf(int(at.Start)+offset, int(at.Start)+offset+len(word))
	}
	r.err = r.dump.File.Errorf(at, diag.Dump, format, args...)
}

// find gives a part's line in the text form, and its path in the JSON form.
func (d *document) find(l location) (diag.Span, string) {
	switch {
	case l.datum != none:
		return d.Data[l.datum].at, fmt.Sprintf("data/%d", l.datum)
	case l.function == none:
		return diag.Span{}, ""
	}
	f := &d.Functions[l.function]
	path := fmt.Sprintf("functions/%d", l.function)
	switch {
	case l.node != none:
		return f.Graph[l.node].at, fmt.Sprintf("%s/graph/%d", path, l.node)
	case l.block == none:
		return f.at, path
	case l.instr == none:
		return f.Blocks[l.block].at, fmt.Sprintf("%s/blocks/%d", path, l.block)
	}
	return f.Blocks[l.block].Code[l.instr].at, fmt.Sprintf("%s/blocks/%d/code/%d", path, l.block, l.instr)
}

func (r *reader) name(word string) ir.Name {
	name, ok := parseName(word)
	if !ok || name.ID > treedialect.MaxID {
		r.fail(word, "expected a name such as x.3, with a number up to %d", treedialect.MaxID)
		return ir.Name{}
	}
	return name
}

func (r *reader) declare() {
	r.here = nowhere
	for i, f := range r.doc.Functions {
		r.here.function = i
		r.Functions = append(r.Functions, &Function{
			Name: r.name(f.Name), Site: diag.Position{Line: f.Line, Column: f.Column}, Params: r.params(&f), Frame: f.Frame,
		})
	}
	for i, d := range r.doc.Data {
		r.here.datum = i
		datum := Datum{Name: r.name(d.Name), IsText: d.Text != nil}
		ok := d.Size != nil
		if datum.IsText {
			datum.Text, ok = dump.BytesFromJSON(*d.Text)
		} else if ok {
			datum.Size = *d.Size
		}
		r.Data = append(r.Data, datum)
		if !ok {
			r.fail("", "a datum has a size, or a text of characters up to 255")
		}
	}
	r.symbols = r.SymbolTable()
}

func (r *reader) params(doc *functionDoc) target.Counts {
	params := target.Counts{target.Words: doc.Params}
	for _, name := range slices.Sorted(maps.Keys(doc.ClassParams)) {
		class := r.Target.ClassNamed(name)
		if class == target.AnyClass || class == target.Words {
			r.fail(name, "the target has no further class %s", name)
		} else {
			params[class] = doc.ClassParams[name]
		}
	}
	return params
}

func (r *reader) define(f *Function, doc *functionDoc) {
	f.Clobbers = r.Target.CallerSaved
	if doc.Clobbers != nil {
		f.Clobbers = 0
		for _, word := range doc.Clobbers {
			f.Clobbers |= 1 << r.fixed(word)
		}
	}
	f.Blocks = make([]Block, len(doc.Blocks))
	r.labels = make(map[string]int32, len(doc.Blocks))
	for b, block := range doc.Blocks {
		r.here.block = b
		f.Blocks[b].Label = r.name(block.Label)
		r.labels[block.Label] = int32(b)
	}
	for b, block := range doc.Blocks {
		r.here.block, r.here.instr = b, none
		if r.hasLiveness() {
			f.Live.In = append(f.Live.In, r.set(f, block.LiveIn))
			f.Live.Out = append(f.Live.Out, r.set(f, block.LiveOut))
		}
		for i := range block.Code {
			r.here.instr = i
			f.Blocks[b].Code = append(f.Blocks[b].Code, r.instr(f, &block.Code[i]))
		}
	}
	if r.Dialect == Graphed {
		r.graph(f, doc.Graph)
	}
}

func (r *reader) instr(f *Function, doc *instrDoc) (in Instr) {
	op, known := r.opcodes[doc.Op]
	desc := r.Target.Instructions[op]
	if !known || len(doc.Args) != len(desc.Operands) {
		r.fail("", "the target has no instruction %q with %s", doc.Op, diag.Count(len(doc.Args), "operand"))
		return in
	}
	in.Op = op
	for i, word := range doc.Args {
		want := desc.Operands[i].Kind
		switch {
		case kindOf(r.Target, word) != want:
			r.fail(word, "expected %s, not %q", want, word)
		case want == target.Register:
			in.Args[i], in.At[i] = r.placed(f, word)
		case want == target.Label:
			in.Args[i] = r.label(f, word)
		case want == target.Symbol:
			in.Args[i] = r.symbol(word[len(symbolMark):])
		default:
			in.Args[i] = r.integer(word)
		}
	}
	return in
}

func (r *reader) set(f *Function, words []string) (set dataflow.Set) {
	for _, word := range words {
		set = set.With(r.virtual(f, word) - FirstVirtual)
	}
	return set
}

// graph reads the nodes. An edge need be listed at only one of its ends.
func (r *reader) graph(f *Function, nodes []nodeDoc) {
	inCode := dataflow.SetOf(r.Virtuals(f)...)
	size := int(FirstVirtual) + len(f.Temps)
	f.Graph = &Graph{Forbidden: make([]target.RegSet, size), InMemory: make([]bool, size)}
	node := func(word string) Reg {
		register := r.virtual(f, word)
		if inCode.Has(register) {
			return register
		}
		r.fail(word, "the code of %s has no %s", f.Name, word)
		return 0
	}
	var edges Edges
	for i, doc := range nodes {
		r.here.node = i
		from := node(doc.Register)
		f.Graph.InMemory[from] = doc.InMemory
		for _, word := range doc.Interferes {
			if !strings.HasPrefix(word, virtualMark) {
				f.Graph.Forbidden[from] |= 1 << r.fixed(word)
				continue
			}
			to := node(word)
			if to == from {
				r.fail("", "%s cannot interfere with itself", word)
			} else if r.err == nil {
				edges.Add(from, to)
			}
		}
	}
	edges.CopyTo(f.Graph)
}
