package library

import (
	"cmp"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
	"github.com/nano/nano/ir/dialects/typed"
)

// typedDialect is the built-in dialect typed. Routines are in it whatever a pipeline declares.
var typedDialect = sync.OnceValues(func() (dialect *treedialect.Dialect, err error) {
	for _, name := range []string{"core", "bound", "typed"} {
		declaration, err := spec.Load[treedialect.Declaration](spec.Text{Value: spec.BuiltinPrefix + "dialects/" + name + ".yaml"})
		if err != nil {
			return nil, err
		}
		dialect, err = treedialect.Declare(declaration, dialect)
		if err != nil {
			return nil, err
		}
	}
	return dialect, nil
})

// routineReader reads the dialect typed with this shorthand:
//
//	x, 4, 1.5, "a"    (var x), (int 4), (const-f64 1.5), (string "a"), where an expression or a place is wanted
//	int, f64, unit    (int-type), (f64-type), (unit-type) and so on, where a type is wanted
//
// Names need no numbers. It keeps the first error, and gives nothing more once it has one.
type routineReader struct {
	*Routines
	dialect *treedialect.Dialect
	b       ir.Builder
	end     int // of the excerpts so far
	err     error
}

func readRoutines(reference spec.Text) (*Routines, error) {
	file, err := spec.Load[RoutinesFile](reference)
	if err != nil {
		return nil, err
	}
	dialect, err := typedDialect()
	if err != nil {
		return nil, err
	}
	r := &routineReader{Routines: &Routines{byName: map[string]*ir.Node{}}, dialect: dialect}
	r.Globals = r.readAll(file.Globals, "declaration")
	for _, global := range r.Globals {
		if !isConstantGlobal(global) {
			return nil, r.errorAt(global.Span, "a global is a static-array, or a variable in-static that starts as a constant")
		}
	}
	for _, routine := range file.Routines {
		function := r.readRoutine(routine.Key, routine.Value)
		r.Functions = append(r.Functions, function)
		r.byName[routine.Key.Value] = function
	}
	if r.err != nil {
		return nil, r.err
	}
	numberNames(r.Declarations())
	return r.Routines, nil
}

// isConstantGlobal is true of a declaration whose value is the same whenever it is evaluated.
func isConstantGlobal(n *ir.Node) bool {
	if n.Op != typed.OpVariable {
		return n.Op == typed.OpStaticArray
	}
	v := typed.AsVariable(n)
	isConstant := v.Init().Op == core.OpInt || typed.IsFloatConst(v.Init().Op) || v.Init().Op == core.OpString || v.Init().Op == typed.OpNilOf
	return isConstant && v.Home().Op == typed.OpInStatic
}

func (r *routineReader) readRoutine(name spec.Text, routine RoutineSpec) *ir.Node {
	b := &r.b
	var params []*ir.Node
	for _, param := range routine.Params {
		of := r.readType(param.Value)
		params = append(params, b.Form(typed.OpParam, r.readName(param.Key), of, typed.NewInRegister(b)))
	}
	result := core.NewUnitType(b)
	if routine.Result.Given() {
		result = r.readType(routine.Result)
	}
	body := core.NewSeq(b, r.readAll(routine.Body, "exp"))
	r.refuseStaticArrays(body)
	return b.Form(typed.OpFunction, r.readName(name), typed.NewClosed(b), b.List(params...), result, body)
}

// refuseStaticArrays keeps all lasting state among the globals, since each call may get its own copy of a routine.
func (r *routineReader) refuseStaticArrays(body *ir.Node) {
	body.Walk(func(n *ir.Node) bool {
		if n.Op == typed.OpStaticArray && r.err == nil {
			r.err = r.errorAt(n.Span, "a static-array outlasts the call, so it belongs under globals")
		}
		return r.err == nil
	})
}

func (r *routineReader) readName(text spec.Text) *ir.Node {
	r.addExcerpt(text)
	return r.b.Name(ir.Name{Symbol: ir.Intern(text.Value)})
}

func (r *routineReader) readType(text spec.Text) *ir.Node {
	types := r.readAll(text, "type")
	if len(types) != 1 {
		r.err = cmp.Or(r.err, error(text.Errorf("expected one type, such as int or (view-type int)")))
		return nil
	}
	return types[0]
}

// addExcerpt gives a text the next range of spans, and places new nodes there.
func (r *routineReader) addExcerpt(text spec.Text) (start int) {
	start = r.end + 1
	r.end = start + len(text.Value) + 2
	r.excerpts = append(r.excerpts, excerpt{text, start})
	r.b.At = diag.SpanOf(start, start+len(text.Value))
	return start
}

// readAll reads any number of forms of one sort.
func (r *routineReader) readAll(text spec.Text, sort string) []*ir.Node {
	if r.err != nil {
		return nil
	}
	if strings.Contains(text.Value, ";") && text.IsFolded() {
		r.err = text.ErrorAt(0, 1, "YAML joins these lines into one, so a comment would run on to the end; put a | after the colon before them")
		return nil
	}
	shift := r.addExcerpt(text) - len("[")
	fail := func(start, end int, message string) []*ir.Node {
		r.err = r.errorAt(diag.SpanOf(max(start, shift+1), end), message)
		return nil
	}
	list, problem := sexpr.Parse("["+text.Value+"\n]", 0)
	if problem != nil {
		return fail(problem.Start+shift, problem.End+shift, problem.Message)
	}
	list.Walk(func(t *sexpr.Term) {
		t.Start += shift
		t.End += shift
	})
	want := treedialect.Type{Name: sort, List: true}
	forms, problem := r.dialect.Build(r.expand(list, want), want)
	if problem != nil {
		return fail(problem.Start, problem.End, problem.Message)
	}
	for _, form := range forms.Kids {
		for _, e := range diag.All(r.dialect.CheckAs(&pass.Context{Source: diag.NewFile("", "")}, form, sort)) {
			return fail(int(e.Span.Start), int(e.Span.End), e.Message)
		}
	}
	return forms.Kids
}

// expand spells the shorthand out.
func (r *routineReader) expand(t *sexpr.Term, want treedialect.Type) *sexpr.Term {
	form := func(head string, items ...*sexpr.Term) *sexpr.Term {
		return &sexpr.Term{Kind: sexpr.Form, Text: head, Items: items, Start: t.Start, End: t.End}
	}
	isExpression := want.Name == "exp" || want.Name == "place"
	switch {
	case t.Kind == sexpr.Word && isExpression:
		return form("var", t)
	case t.Kind == sexpr.Int && isExpression:
		return form("int", t)
	case t.Kind == sexpr.Float && isExpression:
		return form("const-f64", t)
	case t.Kind == sexpr.Text && isExpression:
		return form("string", t)
	case t.Kind == sexpr.Word && want.Name == "type":
		return form(t.Text + "-type")
	case t.Kind == sexpr.List:
		for i, item := range t.Items {
			t.Items[i] = r.expand(item, want.Item())
		}
	case t.Kind == sexpr.Form:
		declared := r.dialect.FormNamed(t.Text)
		if declared == nil || len(declared.Fields) != len(t.Items) {
			return t // Build reports it
		}
		for i, field := range declared.Fields {
			t.Items[i] = r.expand(t.Items[i], field.Type)
		}
	}
	return t
}
