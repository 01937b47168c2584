package treedialect

import (
	"bytes"
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/ir"
)

const (
	wideLine   = 100 // columns of a dump with no margin
	narrowLine = 80  // columns before the margin of positions
	// Indentation starts over at this depth, which keeps a deep tree's dump linear in its size.
	maxIndent = 60
)

// Mark says which bytes of a dump show a form.
type Mark struct {
	Node       *ir.Node
	Start, End int
}

// Print writes a tree, indented. With a source, and if the dialect keeps
// positions, each line gets a margin with those of the forms that open on it.
func (s *Dialect) Print(out *bytes.Buffer, root *ir.Node, source *diag.File) {
	p := &printer{Dialect: s, out: out.AvailableBuffer(), width: wideLine}
	if s.Positions && source != nil {
		p.source, p.width = source, narrowLine
	}
	p.print(root, 0)
	p.newline(0)
	out.Write(p.out)
}

// PrintMarked prints a tree with no margin, and says where each form went. Parents follow their kids.
func (s *Dialect) PrintMarked(root *ir.Node, width int) (string, []Mark) {
	p := &printer{Dialect: s, width: width, marks: []Mark{}}
	p.print(root, 0)
	return string(p.out) + "\n", p.marks
}

type printer struct {
	*Dialect
	out       []byte
	scratch   []byte
	width     int
	lineStart int
	marks     []Mark // nil unless wanted

	source *diag.File
	margin []diag.Position
	last   diag.Position
	// around is the place of the form being printed.
	around ir.Span
}

func (p *printer) print(n *ir.Node, indent int) {
	if n.Op.IsAtom() {
		p.out = n.AppendTo(p.out, -1)
		return
	}
	start := len(p.out)
	flat := p.fits(n)
	if n.Op == ir.OpList {
		p.list(n, indent, flat)
		return
	}
	outer := p.around
	p.around = cmp.Or(n.Span, outer) // a form with no place, such as a type that rules share, stands where its parent does
	if p.source != nil {
		p.margin = append(p.margin, p.source.Position(p.around.Start))
	}
	p.out = append(append(p.out, '('), n.Op.String()...)
	broken := false
	for i, kid := range n.Kids {
		if !flat && (broken || !p.staysOnLine(n, i)) {
			broken = true
			p.newline(indent + 2)
			p.print(kid, indent+2)
			continue
		}
		// A list opens on its form's line, as a block does in C.
		p.out = append(p.out, ' ')
		line := p.lineStart
		isLast := i == len(n.Kids)-1
		if kid.Op == ir.OpList && len(kid.Kids) > 0 && !isLast && !p.isBlock(kid) {
			p.print(kid, indent+2) // deeper than the fields that follow it
		} else {
			p.print(kid, indent)
		}
		broken = p.lineStart != line
	}
	p.out = append(p.out, ')')
	p.around = outer
	if p.marks != nil {
		p.marks = append(p.marks, Mark{n, start, len(p.out)})
	}
}

// staysOnLine keeps a broken form's short leading fields beside its head.
func (p *printer) staysOnLine(n *ir.Node, i int) bool {
	kid := n.Kids[i]
	if kid.Op.IsAtom() || kid.Op == ir.OpList {
		return true
	}
	isLast := i == len(n.Kids)-1
	return !isLast && p.fits(kid) && (i == 0 || p.isDetail(kid))
}

// isDetail is true of what is not code: a type, a site, a home.
func (p *printer) isDetail(n *ir.Node) bool {
	form := p.Form(n.Op)
	return form == nil || !p.Sort("exp").Has(n.Op) && !slices.Contains(p.lines, form.Sort)
}

func (p *printer) list(n *ir.Node, indent int, flat bool) {
	p.out = append(p.out, '[')
	for i, item := range n.Kids {
		if !flat && (!item.Op.IsAtom() || len(p.out)-p.lineStart > p.width) {
			p.newline(indent + 2)
		} else if i > 0 {
			p.out = append(p.out, ' ')
		}
		p.print(item, indent+2)
	}
	p.out = append(p.out, ']')
}

// fits tells whether n can go on the rest of the line.
func (p *printer) fits(n *ir.Node) bool {
	room := p.width - (len(p.out) - p.lineStart)
	p.scratch = n.AppendTo(p.scratch[:0], max(room, 0))
	if len(p.scratch) > room {
		return len(n.Kids) == 0
	}
	fits := true
	n.Walk(func(n *ir.Node) bool {
		fits = fits && !p.isBlock(n)
		return fits
	})
	return fits
}

// isBlock is true of a list whose items get a line each, as statements do.
func (p *printer) isBlock(n *ir.Node) bool {
	if n.Op != ir.OpList || len(n.Kids) == 0 {
		return false
	}
	return slices.ContainsFunc(p.lines, func(sort string) bool { return p.Sort(sort).Has(n.Kids[0].Op) })
}

func (p *printer) newline(indent int) {
	p.writeMargin()
	p.out = append(p.out, '\n')
	p.lineStart = len(p.out)
	for range indent % maxIndent {
		p.out = append(p.out, ' ')
	}
}

// writeMargin leaves out the last positions where they repeat the one before.
func (p *printer) writeMargin() {
	margin := p.margin
	p.margin = p.margin[:0]
	for len(margin) > 1 && margin[len(margin)-1] == margin[len(margin)-2] {
		margin = margin[:len(margin)-1]
	}
	if len(margin) == 0 || len(margin) == 1 && margin[0] == p.last {
		return
	}
	for range p.width - utf8.RuneCount(p.out[p.lineStart:]) {
		p.out = append(p.out, ' ')
	}
	p.out = append(p.out, " @"...)
	for _, position := range margin {
		p.out = append(append(p.out, ' '), position.String()...)
	}
	p.last = margin[len(margin)-1]
}
