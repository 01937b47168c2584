package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/asm"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/tree"
)

// treeWidth is narrower than a dump, so that two passes fit beside the source.
const treeWidth = 66

// syntax says how the script should colour a listing.
type syntax string

const (
	plainSyntax  syntax = "plain"
	sourceSyntax syntax = "source"
	treeSyntax   syntax = "tree"
	codeSyntax   syntax = "code" // labels, instructions and comments
)

// listing is a value's text, and what is known about its parts.
type listing struct {
	text     string
	syntax   syntax
	marks    []mark
	sections []*section
}

// mark says that some bytes of a listing came from a span of the source, by a rule.
type mark struct {
	start, end int
	span       ir.Span
	rule       ir.RuleID
}

// section is the bytes of a listing that show one function.
type section struct {
	start, end int
	name       ir.Name
	span       ir.Span
	// nested marks a function of a dialect in which two may have the same name.
	nested bool
	// node gives the function, in a dialect that is written as a tree.
	node     func() *ir.Node
	function *function
}

// listingOf prints a value. A dialect that is not known here gets its plain text.
func listingOf(r bridge.Result) *listing {
	switch value := r.Value.(type) {
	case *pass.Tree:
		s := treedialect.Of(r.Dialect())
		if s != nil {
			return treeListing(s, value.Root)
		}
	case *ssa.Program:
		return ssaListing(value)
	case *tokens.Stream:
		return tokensListing(r.Text(), value)
	case *machine.Program:
		return machineListing(value.Marked())
	case *asm.Text:
		if value.Marks == nil {
			return machineListing(value.Text, nil)
		}
		return machineListing(value.Text, value.Marks())
	case pass.SourceMapped:
		return codeListing(r.Text(), value.Marks())
	}
	return &listing{text: r.Text(), syntax: plainSyntax}
}

// shapeOf gives the forms of a dialect that is written as a tree, or nil.
func shapeOf(d *pass.Dialect) *treedialect.Dialect {
	if d == ssa.Dialect {
		return ssa.Shape()
	}
	return treedialect.Of(d)
}

func machineListing(text string, parts []machine.Mark) *listing {
	marks := make([]pass.Mark, len(parts))
	for i, part := range parts {
		marks[i].Start, marks[i].End = part.Start, part.End
		if part.Instr == nil {
			marks[i].Function = part.Function
		} else {
			marks[i].Span, marks[i].Rule = part.Instr.Span, part.Instr.Rule
		}
	}
	return codeListing(text, marks)
}

func codeListing(text string, marks []pass.Mark) *listing {
	l := &listing{text: text, syntax: codeSyntax}
	for _, m := range marks {
		if m.Function != (ir.Name{}) {
			l.sections = append(l.sections, &section{start: m.Start, end: m.End, name: m.Function})
		} else {
			l.marks = append(l.marks, mark{m.End - len(strings.TrimLeft(text[m.Start:m.End], " \t")), m.End, m.Span, m.Rule})
		}
	}
	return l
}

func treeListing(s *treedialect.Dialect, root *ir.Node) *listing {
	text, forms := s.PrintMarked(root, treeWidth)
	l, nested := &listing{text: text, syntax: treeSyntax, marks: make([]mark, len(forms))}, s.Unit == ""
	if nested {
		l.sections = []*section{{end: len(text), name: mainName(), span: root.Span, nested: true}}
	}
	for i, form := range forms {
		n := form.Node
		l.marks[i] = mark{form.Start, form.End, n.Span, n.Rule}
		if s.Sort(s.Unit).Has(n.Op) || nested && n.Op == core.OpFunction {
			l.sections = append(l.sections, &section{start: form.Start, end: form.End, name: n.Subject().Name(), span: n.Span, nested: nested, node: func() *ir.Node { return n }})
		}
	}
	return l
}

// ssaListing lets go of the written form, since dozens of passes each make one anew and few functions are drawn.
func ssaListing(p *ssa.Program) *listing {
	l := treeListing(ssa.Shape(), ssa.ToTree(p))
	for i, s := range l.sections {
		s.node = func() *ir.Node {
			alone := *p
			alone.Funcs = p.Funcs[i : i+1]
			return tree.AsProgram(ssa.ToTree(&alone)).Functions()[0]
		}
	}
	return l
}

// tokensListing relies on the dump's last lines being one for each token, and then one for the end.
func tokensListing(text string, s *tokens.Stream) *listing {
	l := &listing{text: text, syntax: plainSyntax}
	end := strings.LastIndexByte(text[:len(text)-1], '\n')
	for _, token := range slices.Backward(s.Tokens) {
		start := strings.LastIndexByte(text[:end], '\n') + 1
		l.marks, end = append(l.marks, mark{start: start, end: end, span: token.Span}), start-1
	}
	return l
}

// section finds a function, or gives nil.
func (l *listing) section(f *function) *section {
	i := slices.IndexFunc(l.sections, func(s *section) bool { return s.function == f })
	if i >= 0 {
		return l.sections[i]
	}
	return nil
}

// only cuts a listing down to one function, with its indentation. If it has no functions, it stays whole.
func (l *listing) only(f *function) *listing {
	if len(l.sections) == 0 {
		return l
	}
	whole := l.section(f)
	if whole == nil {
		return &listing{text: f.Name + " is not in the program at this point.\n" + l.hostsOf(f), syntax: plainSyntax}
	}
	kept := *whole
	start := strings.LastIndexByte(l.text[:kept.start], '\n') + 1
	cut := &listing{text: strings.TrimSuffix(l.text[start:kept.end], "\n") + "\n", syntax: l.syntax, sections: []*section{&kept}}
	for _, m := range l.marks {
		if kept.start <= m.start && m.end <= kept.end {
			cut.marks = append(cut.marks, mark{m.start - start, m.end - start, m.span, m.rule})
		}
	}
	kept.start, kept.end = kept.start-start, kept.end-start
	return cut
}

// hostsOf names the functions that hold code from one that is gone, as after inlining.
func (l *listing) hostsOf(f *function) (advice string) {
	inside := func(span ir.Span) bool {
		return f.span.Start <= span.Start && span.Start < span.End && span.End <= f.span.End
	}
	for _, s := range l.sections {
		holds := func(m mark) bool { return s.start <= m.start && m.end <= s.end && inside(m.span) }
		if !inside(s.function.span) && slices.ContainsFunc(l.marks, holds) {
			advice += "For its code, explain the program with --function " + s.function.Name + "\n"
		}
	}
	return advice
}

func (l *listing) model(o *origins) listingModel {
	model := listingModel{l.text, l.syntax, make([]int32, 0, 5*len(l.marks)), [][3]int32{}}
	offsets := offsetsOf(l.text)
	slices.SortFunc(l.marks, func(a, b mark) int { return cmp.Or(a.start-b.start, b.end-a.end) })
	var lastStart, lastFrom int32
	for _, m := range l.marks {
		start, at := offsets.of(m.start), o.of(m.span, m.rule)
		model.Marks = append(model.Marks, start-lastStart, offsets.of(m.end)-start, at[0]-lastFrom, at[1]-at[0], at[2])
		lastStart, lastFrom = start, at[0]
	}
	for _, s := range l.sections {
		model.Sections = append(model.Sections, [3]int32{int32(s.function.index), offsets.of(s.start), offsets.of(s.end)})
	}
	slices.SortFunc(model.Sections, func(a, b [3]int32) int { return cmp.Compare(a[1], b[1]) })
	return model
}
