package front

import (
	"iter"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/ir"
)

// mistakes gathers a program's errors, so that one run reports several.
type mistakes struct {
	source *diag.File
	list   diag.List
}

// mistake is an error that has been recorded, and can still be given notes.
type mistake struct{ recorded *diag.Error }

func (m mistake) also(at ir.Span, message string) { _ = m.recorded.Also(at, message) }

func (m mistake) hint(message string) { _ = m.recorded.Hint(message) }

func (m *mistakes) errorf(at *ir.Node, class diag.Class, format string, args ...any) mistake {
	e := m.source.Errorf(at.Span, class, format, args...)
	if !m.full() {
		m.list = append(m.list, e)
	}
	return mistake{e}
}

// nameIn is where an error about a form's name should point. A name that a pass made up has no place of its own.
func nameIn(n *ir.Node) *ir.Node {
	if name := n.Subject(); name.Span != (ir.Span{}) {
		return name
	}
	return n
}

// full is true at one error past those that are shown, so that the report can say there are more.
func (m *mistakes) full() bool { return len(m.list) > diag.MaxErrors }

// guess spares the search for an error that will not be shown.
func (m *mistakes) guess(wrong ir.Name, known iter.Seq[string]) string {
	if m.full() {
		return ""
	}
	return diag.DidYouMean(wrong.Symbol.String(), known)
}
