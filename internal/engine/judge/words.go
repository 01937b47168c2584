package judge

import (
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/ir"
)

// maxShown is how many forms one text shows. A type may be exponentially larger than its program.
const maxShown = 200

// wording is one text being put together.
type wording struct {
	*run
	forms    int
	hasError bool
}

// force words a text with values in it. That gives the error value if one of them is an error. Anything else stays as it is.
func (r *run) force(n *ir.Node) *ir.Node {
	if n.Op != opLazy {
		return n
	}
	w := &wording{run: r}
	text := w.value(n, "")
	if w.hasError {
		return errorValue
	}
	r.spend(len(text) / 8)
	return r.b.Text(ir.Intern(text))
}

// shown gives a value as a message shows it.
func (r *run) shown(n *ir.Node) string { return (&wording{run: r}).value(n, "") }

// showsAlike tells whether two of some values are different forms with the same words, as in "expected a point, but found a point".
func (r *run) showsAlike(values []*ir.Node) bool {
	for i, value := range values {
		a := r.resolve(value)
		for _, b := range values[:i] {
			if a.Op > ir.OpList && a.Op < opError && r.shown(a) == r.shown(b) && !r.compare(a, b, false) {
				return true
			}
		}
	}
	return false
}

func (w *wording) value(n *ir.Node, conjunction string) string {
	w.spend(1)
	n = w.resolve(n)
	switch n.Op {
	case ir.OpText, ir.OpName, ir.OpLocal:
		return n.Symbol.String() // a name's number is nothing that the program's author wrote
	case opLazy:
		return w.text(n)
	case ir.OpList:
		return w.list(n, conjunction)
	case opError:
		w.hasError = true
		return "?"
	case opHole:
		return "?"
	case opScope:
		return "a scope"
	}
	if n.Op.IsAtom() {
		return n.String()
	}
	return w.form(n)
}

func (w *wording) text(n *ir.Node) string {
	text := w.templates[n.Int]
	var out strings.Builder
	for i, value := range n.Kids {
		out.WriteString(text.pieces[i])
		out.WriteString(w.value(value, text.conjunctions[i]))
	}
	out.WriteString(text.pieces[len(n.Kids)])
	return out.String()
}

func (w *wording) values(nodes []*ir.Node) []string {
	words := make([]string, len(nodes))
	for i, n := range nodes {
		words[i] = w.value(n, "")
	}
	return words
}

func (w *wording) list(n *ir.Node, conjunction string) string {
	if conjunction == "" {
		return strings.Join(w.values(n.Kids), ", ")
	}
	return diag.Join(w.values(n.Kids), conjunction)
}

// form shows a form as the rules' judgment under show does, or else as it is written in a rule.
func (w *wording) form(n *ir.Node) string {
	w.forms++
	if w.forms > maxShown {
		return "…"
	}
	text := w.ask(w.show, n)
	if text != nil {
		return w.value(text, "")
	}
	words := append([]string{n.Op.String()}, w.values(n.Kids)...)
	for i, kid := range n.Kids {
		if w.resolve(kid).Op == ir.OpList {
			words[i+1] = "[" + words[i+1] + "]"
		}
	}
	return "(" + strings.Join(words, " ") + ")"
}

// statement writes a judgment in its notation, with the values that are known. It leaves out the tree after ~>, which is long.
func (r *run) statement(j *judgment, values []*ir.Node) string {
	var words []string
	for _, p := range j.parts {
		if p.word == "~>" {
			break
		}
		switch {
		case p.word == turnstile:
			words = append(words, "⊢")
		case !p.isPlaceholder():
			words = append(words, p.word)
		case p.slot >= len(values):
			words = append(words, "?")
		default:
			words = append(words, r.argument(p, values[p.slot], p.slot == j.subject))
		}
	}
	return strings.ReplaceAll(strings.Join(words, " "), " ,", ",")
}

// argument shows one value of a statement, briefly. A subject is shown as the program has it, and a scope by its placeholder.
func (r *run) argument(p part, n *ir.Node, isSubject bool) string {
	const width = 48
	source := r.context.Source.Text
	var text string
	n = r.resolve(n)
	switch {
	case n.Op == opScope:
		return p.word
	case r.isWritten(n, isSubject) && n.Span.Start < n.Span.End && int(n.Span.End) <= len(source):
		written := source[n.Span.Start:min(n.Span.End, n.Span.Start+8*width)]
		text = strings.Join(strings.Fields(strings.ToValidUTF8(written, "")), " ")
	case n.Op == ir.OpList:
		text = "[" + r.shown(n) + "]"
	default:
		text = r.shown(n)
	}
	runes := []rune(text)
	if len(runes) > width {
		return string(runes[:width]) + "…"
	}
	return text
}

// isWritten is true of a form of the program, and not of one that a rule has built in its place.
// Unless it is the subject, the rules must have no words of their own for it, as they have for a type.
func (r *run) isWritten(n *ir.Node, isSubject bool) bool {
	if r.written == nil {
		r.written = map[*ir.Node]bool{}
		r.input.Walk(func(form *ir.Node) bool {
			r.written[form] = form.Op != ir.OpList
			return true
		})
	}
	if isSubject {
		return r.written[n] || n.Op <= ir.OpList
	}
	return r.written[n] && r.ask(r.show, n) == nil
}

// appendKey writes a tree so that no other is written the same.
func (r *run) appendKey(key []byte, n *ir.Node) []byte {
	r.spend(1)
	n = r.force(r.resolve(n))
	key = strconv.AppendInt(append(key, '('), int64(n.Op), 10)
	key = strconv.AppendInt(append(key, ' '), int64(n.Int), 10)
	key = strconv.AppendQuote(key, n.Symbol.String())
	for _, kid := range n.Kids {
		key = r.appendKey(key, kid)
	}
	return append(key, ')')
}
