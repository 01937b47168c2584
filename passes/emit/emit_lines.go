package emit

import (
	"fmt"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// Line directives tell a debugger or a profiler which line of the source each instruction came from.
// A target gets them by giving the parts source, line and no-line.

func (e *emitter) writeSourceName() {
	if !e.Target.Has(target.SourcePart) {
		return
	}
	name := "<unknown>"
	if e.source != nil {
		name = e.source.Name
	}
	var escaped []byte
	for _, c := range []byte(name) {
		if isPlain(c) {
			escaped = append(escaped, c)
		} else {
			escaped = fmt.Appendf(escaped, `\%03o`, c)
		}
	}
	e.part(target.SourcePart, string(escaped))
}

// startLines starts a function, which has no site if it is a routine of the library.
func (e *emitter) startLines(site diag.Position) {
	e.line = 0
	if site.Line == 0 {
		e.part(target.NoLinePart)
	}
	e.writeLine(site)
}

// followSource goes before an instruction. One with no span, as those of a frame have, stays with the line before it.
func (e *emitter) followSource(span ir.Span) {
	if span != (ir.Span{}) && e.source != nil && e.Target.Has(target.LinePart) {
		e.writeLine(e.source.Position(span.Start))
	}
}

func (e *emitter) writeLine(at diag.Position) {
	if at.Line != e.line && e.function.Site.Line != 0 && e.Target.Has(target.LinePart) {
		e.line = at.Line
		e.part(target.LinePart, strconv.Itoa(at.Line), strconv.Itoa(at.Column))
	}
}
