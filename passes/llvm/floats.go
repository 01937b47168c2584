package llvm

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// floatsFile is the format of the part of a target that only programs with floats need.
type floatsFile struct {
	spec.Place
	Types struct {
		F32 string `spec:"f32,required" doc:"LLVM's type for a single."`
		F64 string `spec:"f64,required" doc:"LLVM's type for a double."`
	} `spec:"types,required" doc:"What goes in the hole {type}."`
	Families  spec.Map[[]string] `spec:"families" doc:"Names for sets of forms, which one template can match."`
	Templates []templateSpec     `spec:"templates,required" doc:"The code for the forms of floats, and for temporaries, calls and returns of their kinds."`
	Temporary spec.Text          `spec:"temporary,required" doc:"Makes room for the temporary {name}."`
	Arguments struct {
		Declare spec.Text `spec:"declare,required" doc:"Makes room for the float at {index}."`
		Put     spec.Text `spec:"put,required" doc:"Passes {value} as the float at {index}."`
		Get     spec.Text `spec:"get,required" doc:"Sets the temporary {name} from the float at {index}."`
	} `spec:"arguments,required" doc:"How functions are given floats."`
	Declarations string `spec:"declarations" doc:"Lines for the module, after those for the arguments."`
}

// floats is a compiled floatsFile.
type floats struct {
	types                        map[kind.Kind]string
	templates                    rewrite.Index[*template]
	temporary, declare, put, get text
	declarations                 string
}

func loadFloats(settings *pass.Settings, target *targetFile, input *treedialect.Dialect) (*floats, error) {
	if !target.Floats.Given() {
		return nil, target.Errorf("the program uses floats, and this target has none").Hint("a target names a file for them under the key floats")
	}
	if !slices.Contains(holeNames(target.Function.Value), "result") {
		return nil, target.Function.Errorf("a function may give a float, so this needs the hole {result} for its type")
	}
	file, err := spec.Load[floatsFile](target.Floats)
	if err != nil {
		return nil, err
	}
	language := &rewrite.Language{Dialects: []*treedialect.Dialect{input}, Families: file.Families}
	templates, errs := compileTemplates(settings, language, file.Templates)
	parse := func(written spec.Text, holes ...string) text {
		parsed, err := parseText(written, holes...)
		errs = append(errs, diag.All(err)...)
		return parsed
	}
	f := &floats{
		types:        map[kind.Kind]string{kind.F32: file.Types.F32, kind.F64: file.Types.F64},
		templates:    templates,
		temporary:    parse(file.Temporary, "type", "name"),
		declare:      parse(file.Arguments.Declare, "type", "index"),
		put:          parse(file.Arguments.Put, "type", "index", "value"),
		get:          parse(file.Arguments.Get, "type", "index", "name"),
		declarations: file.Declarations,
	}
	return f, errs.Err()
}

// declareArguments makes room for each kind of float at each index where some function takes one.
func (f *floats) declareArguments(functions []*ir.Node) (lines []string) {
	seen := map[string]bool{}
	for _, function := range functions {
		for i, param := range cfg.AsFunction(function).Params() {
			k := kind.OfName(param.Name())
			line := f.declare.fill(f.types[k], strconv.Itoa(i))
			if k.IsFloat() && !seen[line] {
				seen[line] = true
				lines = append(lines, line)
			}
		}
	}
	return append(lines, f.declarations)
}

// kindOf gives the kind that a form gives, sets or stores. For an operator that gives a word, it is that of an operand.
func (w *writer) kindOf(n *ir.Node) kind.Kind {
	switch n.Op {
	case tree.OpMove, canon.OpMoveCall, tree.OpDoCall, cfg.OpTailCall:
		return kind.OfName(n.Kids[0].Name()) // the target, or the callee
	case tree.OpReturn, tree.OpLeave:
		return w.result
	}
	k := w.operators.KindOf(n)
	o := w.operators.Get(n.Op)
	if o != nil && !k.IsFloat() {
		return slices.Max(o.Takes)
	}
	return k
}

// templatesFor lists the templates to try. For a form of floats, the target's own come before those of its file of floats.
func (w *writer) templatesFor(n *ir.Node) []*template {
	switch {
	case w.floats == nil || !w.kindOf(n).IsFloat():
		return w.templates.For(n.Op)
	case w.operators.IsFloatForm(n.Op):
		return slices.Concat(w.templates.For(n.Op), w.floats.templates.For(n.Op))
	}
	return w.floats.templates.For(n.Op)
}

func (w *writer) typeOf(k kind.Kind) string {
	if k.IsFloat() {
		return w.floats.types[k]
	}
	return "i32"
}

// floatLiteral is exact, as LLVM demands.
func floatLiteral(value float64) string { return fmt.Sprintf("0x%016X", math.Float64bits(value)) }
