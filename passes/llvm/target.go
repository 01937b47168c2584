package llvm

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// targetFile is the format of the spec of a target that goes through LLVM.
type targetFile struct {
	spec.Place
	Extends   spec.Text          `spec:"extends" doc:"A target whose keys this one starts from. Its templates come after this one's."`
	Runtime   []spec.Text        `spec:"runtime" doc:"The files of the run-time library."`
	Collector spec.Text          `spec:"collector" doc:"The garbage collector, which overrides the files under runtime in a program that needs one. With none, memory is never freed."`
	Floats    spec.Text          `spec:"floats" doc:"The file for programs that use floats. With none, those are refused."`
	Edit      spec.Node          `spec:"edit" doc:"Changes to the pipeline's passes."`
	Build     []target.Recipe    `spec:"build" doc:"How nano build makes an executable: the first entry that suits the machine."`
	Families  spec.Map[[]string] `spec:"families" doc:"Names for sets of forms, which one template can match."`
	Templates []templateSpec     `spec:"templates" doc:"The code for each form. The first that fits wins."`
	Widen     spec.Text          `spec:"widen" doc:"Makes the word %{new} of the truth value {test}."`
	Temporary spec.Text          `spec:"temporary" doc:"Makes room for the temporary {name}."`
	Parameter spec.Text          `spec:"parameter" doc:"Sets the temporary {name} from the argument %{name}.in."`
	Arguments *argumentsSpec     `spec:"arguments" doc:"How functions are given their arguments."`
	Guard     spec.Text          `spec:"guard" doc:"Checks the stack in a function of the program, which stands at {line} and {column}."`
	Function  spec.Text          `spec:"function" doc:"A function, with {result}, {name}, {params}, {frame}, {temporaries} and {blocks}."`
	Module    spec.Text          `spec:"module" doc:"The whole file: the {functions}, the data and the system calls."`
}

type argumentsSpec struct {
	Count   int       `spec:"count,required" doc:"How many every function takes. Shorter lists are filled up, and the rest of longer ones go through memory."`
	Declare spec.Text `spec:"declare,required" doc:"Makes room for the argument at {index}."`
	Put     spec.Text `spec:"put,required" doc:"Passes {value} as the argument at {index}."`
	Get     spec.Text `spec:"get,required" doc:"Receives the argument at {index} as %{name}.in."`
}

type templateSpec struct {
	spec.Place
	Name  spec.Text `spec:"name,required" doc:"What traces and errors call the template."`
	Match spec.Text `spec:"match,required" doc:"The pattern."`
	When  spec.Text `spec:"when" doc:"A condition on the pattern's variables."`
	Emit  spec.Text `spec:"emit" doc:"Lines of LLVM, with {x} for a variable of the pattern and {new} for a new name."`
	Value spec.Text `spec:"value" doc:"The operand that stands for an expression. It is %{new} by default."`
}

// maxArguments bounds the count of arguments that every function takes.
const maxArguments = 64

// llvmTarget is a compiled targetFile.
type llvmTarget struct {
	spec.Place
	templates                                            rewrite.Index[*template]
	widen, temporary, parameter, guard, function, module text
	// arguments is how many every function takes. Three texts deal with those beyond.
	arguments         int
	declare, put, get text
	// dataHoles are the labels whose addresses the module asks for.
	dataHoles []string
	operators *operator.Table
	// loadFloats reads the file of floats, once. hasFloats says that there is one.
	loadFloats func() (*floats, error)
	hasFloats  bool
}

type template struct {
	*pass.Rule
	variables   []rewrite.Variable
	pattern     *rewrite.Pattern
	guard       *formula.Formula[bool] // nil if there is none
	emit, value text                   // their holes are the variables, and then new and type
	// families marks the variables that stand for a form's name, by slot.
	families []bool
}

// readTarget gives a target's file with all that it inherits merged in.
func readTarget(reference spec.Text) (*targetFile, error) {
	return spec.LoadExtended(reference, func(f *targetFile) spec.Text { return f.Extends }, (*targetFile).inherit)
}

func (f *targetFile) inherit(parent *targetFile) {
	f.Families = slices.Concat(f.Families, parent.Families)
	f.Templates = slices.Concat(f.Templates, parent.Templates)
	f.Floats = cmp.Or(f.Floats, parent.Floats)
	f.Widen = cmp.Or(f.Widen, parent.Widen)
	f.Guard = cmp.Or(f.Guard, parent.Guard)
	f.Temporary = cmp.Or(f.Temporary, parent.Temporary)
	f.Parameter = cmp.Or(f.Parameter, parent.Parameter)
	f.Arguments = cmp.Or(f.Arguments, parent.Arguments)
	f.Function = cmp.Or(f.Function, parent.Function)
	f.Module = cmp.Or(f.Module, parent.Module)
}

func loadTarget(settings *pass.Settings, reference spec.Text, input *treedialect.Dialect) (*llvmTarget, error) {
	f, err := readTarget(reference)
	if err != nil {
		return nil, err
	}
	if f.Arguments == nil || f.Arguments.Count < 0 || f.Arguments.Count > maxArguments {
		return nil, f.Errorf("this target needs the key arguments, with a count from 0 to %d", maxArguments)
	}
	t := &llvmTarget{Place: f.Place, arguments: f.Arguments.Count, operators: input.Operators, hasFloats: f.Floats.Given()}
	t.loadFloats = sync.OnceValues(func() (*floats, error) { return loadFloats(settings, f, input) })
	errs := t.parseTexts(f)
	language := &rewrite.Language{Dialects: []*treedialect.Dialect{input}, Families: f.Families}
	templates, more := compileTemplates(settings, language, f.Templates)
	t.templates = templates
	return t, append(errs, more...).Err()
}

func compileTemplates(settings *pass.Settings, language *rewrite.Language, specs []templateSpec) (byHead rewrite.Index[*template], errs diag.List) {
	for _, written := range specs {
		compiled, err := written.compile(language)
		if err != nil {
			errs = append(errs, diag.All(err)...)
			continue
		}
		compiled.Rule = settings.NewRule(written.Name.Value, written.Place)
		byHead.Add(compiled.pattern, compiled)
	}
	return byHead, errs
}

func (t *llvmTarget) parseTexts(f *targetFile) (errs diag.List) {
	parse := func(key string, written spec.Text, holes ...string) text {
		parsed, err := parseText(written, holes...)
		if !written.Given() {
			err = f.Errorf("the key %s is missing here", key)
		}
		errs = append(errs, diag.All(err)...)
		return parsed
	}
	for _, name := range holesIn(f.Module.Value) {
		if strings.Contains(name, ".") {
			t.dataHoles = append(t.dataHoles, name)
		}
	}
	t.widen = parse("widen", f.Widen, "new", "test")
	t.temporary = parse("temporary", f.Temporary, "name")
	t.parameter = parse("parameter", f.Parameter, "name")
	t.declare = parse("declare", f.Arguments.Declare, "index")
	t.put = parse("put", f.Arguments.Put, "index", "value")
	t.get = parse("get", f.Arguments.Get, "index", "name")
	t.guard = parse("guard", f.Guard, "line", "column")
	t.function = parse("function", f.Function, "name", "params", "frame", "temporaries", "blocks", "result")
	t.module = parse("module", f.Module, slices.Concat(moduleHoles, t.dataHoles)...)
	return errs
}

func (s templateSpec) compile(language *rewrite.Language) (t *template, err error) {
	if !s.Emit.Given() && !s.Value.Given() {
		return nil, s.Errorf("a template needs the key emit, or value")
	}
	scope := &rewrite.Scope{Language: language}
	t = &template{}
	t.pattern, err = scope.Pattern(s.Match)
	if err != nil {
		return nil, err
	}
	t.guard, err = scope.Guard(s.When)
	if err != nil {
		return nil, err
	}
	t.variables = scope.Variables
	t.families = make([]bool, len(scope.Variables))
	t.markFamilies(t.pattern)
	var holes []string
	for _, v := range t.variables {
		holes = append(holes, v.Name)
	}
	holes = append(holes, "new", "type")
	t.emit, err = parseText(s.Emit, holes...)
	if err != nil {
		return nil, err
	}
	t.value, err = parseText(cmp.Or(s.Value, spec.Text{Value: "%{new}"}), holes...)
	return t, err
}

func (t *template) markFamilies(p *rewrite.Pattern) {
	if p.Kind == rewrite.Family {
		t.families[p.Slot] = true
	}
	for _, kid := range p.Kids {
		t.markFamilies(kid)
	}
}
