package lower

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// parseRoutine reads a routine of the library. Its body is statements of the
// dialect tree, with this shorthand:
//
//	x, 4                       (temp x), (const 4), where an expression is wanted
//	(if test [then] [else])    the else may be left out
//	(while test [body])
func parseRoutine(dialect *treedialect.Dialect, name ir.Name, r routineSpec) (*ir.Node, error) {
	text := "[" + r.Body.Value + "\n]"
	inBody := func(start, end int, message string) error {
		return r.Body.ErrorAt(max(start-1, 0), max(end-1, 0), "%s", message)
	}
	body, problem := sexpr.Parse(text, 0)
	if problem != nil {
		return nil, inBody(problem.Start, problem.End, problem.Message)
	}
	params := &sexpr.Term{Kind: sexpr.List}
	for _, param := range r.Params {
		params.Items = append(params.Items, word(param))
	}
	zero := &sexpr.Term{Kind: sexpr.Int}
	expander := &shorthand{Dialect: dialect}
	written := form("function", word(name.String()), form("at", zero, zero), params, zero, expander.expand(body, treedialect.Type{Name: "stm"}))
	function, problem := dialect.Build(written, treedialect.Type{Name: "function"})
	if problem != nil {
		return nil, inBody(problem.Start, problem.End, problem.Message)
	}
	err := dialect.CheckAs(&pass.Context{Source: diag.NewFile("", text)}, function, "function")
	for _, e := range diag.All(err) {
		return nil, inBody(int(e.Span.Start), int(e.Span.End), e.Message)
	}
	function.Walk(func(n *ir.Node) bool {
		n.Span = ir.Span{} // the library is nowhere in the source
		return true
	})
	return function, nil
}

func form(head string, items ...*sexpr.Term) *sexpr.Term {
	return &sexpr.Term{Text: head, Items: items}
}

func word(text string) *sexpr.Term { return &sexpr.Term{Kind: sexpr.Word, Text: text} }

type shorthand struct {
	*treedialect.Dialect
	labels int
}

// expand changes t in place, where it can. For a list, want is the type of its items.
func (s *shorthand) expand(t *sexpr.Term, want treedialect.Type) *sexpr.Term {
	declared := s.FormNamed(t.Text)
	switch {
	case t.Kind == sexpr.Word && want.Name == "exp":
		return form("temp", t)
	case t.Kind == sexpr.Int && want.Name == "exp":
		return form("const", t)
	case t.Kind == sexpr.List:
		for i, item := range t.Items {
			t.Items[i] = s.expand(item, want)
		}
	case t.Kind != sexpr.Form:
	case t.Text == "if" && (len(t.Items) == 2 || len(t.Items) == 3), t.Text == "while" && len(t.Items) == 2:
		return s.expand(s.control(t), want)
	case declared != nil && len(declared.Fields) == len(t.Items):
		for i, field := range declared.Fields {
			t.Items[i] = s.expand(t.Items[i], field.Type)
		}
	}
	return t
}

// control spells an if or a while out in labels and jumps.
func (s *shorthand) control(t *sexpr.Term) *sexpr.Term {
	s.labels++
	label := func(role string) *sexpr.Term { return word(role + strconv.Itoa(s.labels)) }
	parts := append(slices.Clip(t.Items), nil)
	test := parts[0]
	body := form("seq", parts[1])
	otherwise := form("seq", cmp.Or(parts[2], &sexpr.Term{Kind: sexpr.List}))
	steps := []*sexpr.Term{
		form("branch", test, label("then"), label("else")),
		form("label", label("then")), body, form("jump", label("join")),
		form("label", label("else")), otherwise,
		form("label", label("join")),
	}
	if t.Text == "while" {
		steps = []*sexpr.Term{
			form("label", label("test")), form("branch", test, label("body"), label("done")),
			form("label", label("body")), body, form("jump", label("test")),
			form("label", label("done")),
		}
	}
	return form("seq", &sexpr.Term{Kind: sexpr.List, Items: steps})
}
