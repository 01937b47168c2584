package machine

import (
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/model/target"
)

// document is the JSON form. The text form is read into one too, so that one builder serves both.
// Keys marked "output only" spare another program the reading of the target's spec, and are ignored on the way in.
type document struct {
	Registers *registersDoc `json:"registers,omitempty"` // output only
	Floats    bool          `json:"floats,omitempty"`
	Delayed   bool          `json:"delayed,omitempty"`
	Functions []functionDoc `json:"functions"`
	Data      []datumDoc    `json:"data"`
}

type registersDoc struct {
	Allocatable []string   `json:"allocatable"`
	CallerSaved []string   `json:"callerSaved"`
	Arguments   []string   `json:"arguments"`
	Result      string     `json:"result"`
	Classes     []classDoc `json:"classes,omitempty"`
}

// classDoc is a class other than that of words.
type classDoc struct {
	Name        string   `json:"name"`
	Holds       []string `json:"holds"`
	Allocatable []string `json:"allocatable"`
	Arguments   []string `json:"arguments"`
	Result      string   `json:"result"`
}

type functionDoc struct {
	Name        string           `json:"name"`
	Line        int              `json:"line"`
	Column      int              `json:"column"`
	Params      int32            `json:"params"`
	ClassParams map[string]int32 `json:"classParams,omitempty"`
	Frame       int32            `json:"frame"`
	Clobbers    []string         `json:"clobbers"`
	Blocks      []blockDoc       `json:"blocks"`
	Graph       []nodeDoc        `json:"graph,omitempty"`
	at          diag.Span
}

type blockDoc struct {
	Label   string     `json:"label"`
	LiveIn  []string   `json:"liveIn,omitzero"`
	Code    []instrDoc `json:"code"`
	LiveOut []string   `json:"liveOut,omitzero"`
	at      diag.Span
}

type instrDoc struct {
	Op             string   `json:"op"`
	Args           []string `json:"args"`
	Reads          []int    `json:"reads,omitempty"`          // output only
	Writes         []int    `json:"writes,omitempty"`         // output only
	ImplicitReads  []string `json:"implicitReads,omitempty"`  // output only
	ImplicitWrites []string `json:"implicitWrites,omitempty"` // output only
	at             diag.Span
}

type nodeDoc struct {
	Register   string   `json:"register"`
	Interferes []string `json:"interferes"`
	InMemory   bool     `json:"inMemory,omitempty"`
	at         diag.Span
}

type datumDoc struct {
	Name string  `json:"name"`
	Text *string `json:"text,omitempty"`
	Size *int32  `json:"size,omitempty"`
	at   diag.Span
}

func (p *Program) document() *document {
	doc := &document{Registers: registersDocOf(p.Target), Floats: p.Target.HasFloatsFile, Delayed: p.Delayed, Data: []datumDoc{}}
	for _, f := range p.Functions {
		doc.Functions = append(doc.Functions, p.functionDoc(f))
	}
	for _, d := range p.Data {
		if d.IsText {
			doc.Data = append(doc.Data, datumDoc{Name: formatName(d.Name), Text: new(dump.BytesToJSON(d.Text))})
		} else {
			doc.Data = append(doc.Data, datumDoc{Name: formatName(d.Name), Size: &d.Size})
		}
	}
	return doc
}

func registersDocOf(t *target.Target) *registersDoc {
	classes := make([]classDoc, len(t.Classes))
	for id, class := range t.Classes {
		doc := &classes[id]
		*doc = classDoc{Name: class.Name, Allocatable: t.NamesOf(t.Allocatable & class.Members), Arguments: []string{}, Result: t.Names[class.Result]}
		for _, k := range class.Holds {
			doc.Holds = append(doc.Holds, k.String())
		}
		for _, r := range class.Arguments {
			doc.Arguments = append(doc.Arguments, t.Names[r])
		}
	}
	words := classes[target.Words]
	return &registersDoc{words.Allocatable, t.NamesOf(t.CallerSaved), words.Arguments, words.Result, classes[1:]}
}

func (p *Program) functionDoc(f *Function) functionDoc {
	doc := functionDoc{
		Name: formatName(f.Name), Line: f.Site.Line, Column: f.Site.Column,
		Params: f.Params[target.Words], ClassParams: map[string]int32{}, Frame: f.Frame, Clobbers: p.Target.NamesOf(f.Clobbers),
	}
	for id, class := range p.Target.Classes {
		if id != int(target.Words) && f.Params[id] > 0 {
			doc.ClassParams[class.Name] = f.Params[id]
		}
	}
	for b, block := range f.Blocks {
		written := blockDoc{Label: formatName(block.Label), Code: make([]instrDoc, len(block.Code))}
		for i := range block.Code {
			written.Code[i] = p.instrDoc(f, &block.Code[i])
		}
		if p.hasLiveness() {
			written.LiveIn = p.setNames(f, f.Live.In[b])
			written.LiveOut = p.setNames(f, f.Live.Out[b])
		}
		doc.Blocks = append(doc.Blocks, written)
	}
	if p.Dialect == Graphed {
		for _, r := range p.Virtuals(f) {
			doc.Graph = append(doc.Graph, nodeDoc{Register: p.RegisterName(f, r), Interferes: p.interfering(f, r), InMemory: f.Graph.IsInMemory(r)})
		}
	}
	return doc
}

func (p *Program) instrDoc(f *Function, in *Instr) instrDoc {
	desc := p.Target.Instructions[in.Op]
	reads, writes := p.Implicit(in)
	doc := instrDoc{
		Op: desc.Syntax, Args: make([]string, len(desc.Operands)), Reads: desc.Reads, Writes: desc.Writes,
		ImplicitReads: p.Target.NamesOf(reads), ImplicitWrites: p.Target.NamesOf(writes),
	}
	for i := range doc.Args {
		doc.Args[i] = p.Operand(f, in, i)
	}
	return doc
}

// opcodes gives each instruction by its syntax, which is how a document names it.
func opcodes(t *target.Target) map[string]target.Opcode {
	table := make(map[string]target.Opcode, len(t.Instructions))
	for op, desc := range t.Instructions {
		if desc.Variants == nil {
			table[desc.Syntax] = target.Opcode(op)
		}
	}
	return table
}
