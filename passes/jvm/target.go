package jvm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// targetFile is the format of the spec of a target for the JVM.
type targetFile struct {
	spec.Place
	Extends    spec.Text           `spec:"extends" doc:"A target whose keys this one starts from. Its rules come after this one's."`
	Edit       spec.Node           `spec:"edit" doc:"Changes to the pipeline's passes."`
	Families   spec.Map[[]string]  `spec:"families" doc:"Names for sets of forms, which one rule can match."`
	Values     []ruleSpec          `spec:"values" doc:"Rules whose code pushes the value of a form, if it has one."`
	Effects    []ruleSpec          `spec:"effects" doc:"Rules whose code runs a form and pushes nothing."`
	Tests      []ruleSpec          `spec:"tests" doc:"Rules whose code goes to Target if a form is true, or if it is false: see sense."`
	Returns    []ruleSpec          `spec:"returns" doc:"Rules whose code returns the value of a form."`
	Faults     spec.Map[faultSpec] `spec:"faults" doc:"The faults that an instruction may name after a !."`
	Peepholes  []peepholeSpec      `spec:"peepholes" doc:"Rewrites of neighbouring instructions."`
	ShortForms []peepholeSpec      `spec:"short-forms" doc:"More of those, which choose among the JVM's encodings and so come last."`
	Classes    spec.Map[spec.Text] `spec:"classes" doc:"The text of the class for a record, a function-type and a function-value."`
	Runtime    []spec.Text         `spec:"runtime" doc:"The files of the run-time library. A later method takes the place of an earlier one."`
}

type ruleSpec struct {
	spec.Place
	Name  spec.Text `spec:"name,required" doc:"What traces and errors call the rule."`
	Match spec.Text `spec:"match" doc:"The pattern. With none, the rule is for every form."`
	When  spec.Text `spec:"when" doc:"A condition on the pattern's variables, and on it, the whole form."`
	Emit  spec.Text `spec:"emit,required" doc:"Instructions, labels and the code of parts, between commas or on lines of their own."`
}

type faultSpec struct {
	Catch spec.Text `spec:"catch,required" doc:"The class of the exception that the JVM throws."`
	Emit  spec.Text `spec:"emit,required" doc:"The handler, which finds the exception on the stack."`
}

// runtimeFile is the format of a part of the run-time library.
type runtimeFile struct {
	Class spec.Text `spec:"class,required" doc:"Fields and methods of the class Main, in Jasmin's notation. \"{source}\" is the name of the program's file."`
}

// goal is what the code for a form is to do with its value.
type goal int

const (
	forValue goal = iota
	forEffect
	forTest
	forReturn
	goals
)

func (g goal) String() string { return [...]string{"values", "effects", "tests", "returns"}[g] }

// target is a compiled targetFile.
type target struct {
	*targetFile
	language *rewrite.Language
	// rules has those for each goal and each form, in order.
	rules   [goals]map[ir.Op][]*rule
	faults  map[string]*fault
	library *jvm.Class
}

type fault struct {
	class   string
	handler *rule
}

// readTarget gives a target's file with all that it inherits merged in.
func readTarget(reference spec.Text) (*targetFile, error) {
	return spec.LoadExtended(reference, func(f *targetFile) spec.Text { return f.Extends }, (*targetFile).inherit)
}

func (f *targetFile) inherit(parent *targetFile) {
	f.Families = slices.Concat(f.Families, parent.Families)
	f.Values = slices.Concat(f.Values, parent.Values)
	f.Effects = slices.Concat(f.Effects, parent.Effects)
	f.Tests = slices.Concat(f.Tests, parent.Tests)
	f.Returns = slices.Concat(f.Returns, parent.Returns)
	f.Faults = slices.Concat(f.Faults, parent.Faults)
	f.Peepholes = slices.Concat(f.Peepholes, parent.Peepholes)
	f.ShortForms = slices.Concat(f.ShortForms, parent.ShortForms)
	f.Classes = slices.Concat(f.Classes, parent.Classes)
	if f.Runtime == nil {
		f.Runtime = parent.Runtime
	}
}

func targetFileOf(s *pass.Setup) (*targetFile, error) {
	return pass.Shared(s.Settings, "target", readTarget)
}

func targetOf(s *pass.Setup) (*target, error) {
	f, err := targetFileOf(s)
	if err != nil {
		return nil, err
	}
	return pass.Shared(s.Settings, "target", func(spec.Text) (*target, error) {
		input := []*treedialect.Dialect{treedialect.Of(s.In[0])}
		t := &target{targetFile: f, faults: map[string]*fault{}}
		t.language = &rewrite.Language{Dialects: input, Families: f.Families, Functions: ruleFunctions()}
		if err := cmp.Or(t.compileFaults(), t.loadLibrary(), t.checkClasses()); err != nil {
			return nil, err
		}
		return t, t.compileRules(s.Settings)
	})
}

func (t *target) compileFaults() error {
	for _, written := range slices.Backward(t.Faults) {
		handler, err := t.compile(ruleSpec{Emit: written.Value.Emit}, forValue)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(handler.steps, func(s step) bool { return s.kind != instructionStep || s.fault != nil }) {
			return written.Value.Emit.Errorf("a handler has only plain instructions")
		}
		class := written.Value.Catch
		if strings.ContainsAny(class.Value, "., ") {
			return class.Errorf("this must name one class, with slashes, as in java/lang/ArithmeticException")
		}
		t.faults[written.Key.Value] = &fault{class.Value, handler}
	}
	return nil
}

func (t *target) compileRules(settings *pass.Settings) error {
	var errs diag.List
	for g, list := range [goals][]ruleSpec{t.Values, t.Effects, t.Tests, t.Returns} {
		t.rules[g] = map[ir.Op][]*rule{}
		for _, written := range list {
			r, err := t.compile(written, goal(g))
			if err != nil {
				errs = append(errs, diag.All(err)...)
				continue
			}
			r.Rule = settings.NewRule(written.Name.Value, written.Place)
			for form := range t.language.Dialects[0].Forms() {
				if r.pattern == nil || slices.Contains(r.pattern.Heads(), form.Op) {
					t.rules[g][form.Op] = append(t.rules[g][form.Op], r)
				}
			}
		}
	}
	return errs.Err()
}

func (t *target) loadLibrary() error {
	if len(t.Runtime) == 0 {
		return t.Errorf("this target needs the key runtime")
	}
	for _, reference := range t.Runtime {
		file, err := spec.Load[runtimeFile](reference)
		if err != nil {
			return err
		}
		program, err := jvm.Parse(file.Class.Value, file.Class.ErrorAt)
		if err != nil {
			return err
		}
		if len(program.Classes) != 1 || program.Classes[0].Name != jvm.MainClass {
			return file.Class.Errorf("this must be one class, named %s", jvm.MainClass)
		}
		t.addToLibrary(program.Classes[0])
	}
	return nil
}

func (t *target) addToLibrary(class *jvm.Class) {
	if t.library == nil {
		t.library = class
		return
	}
	t.library.Fields = append(t.library.Fields, class.Fields...)
	for _, m := range class.Methods {
		isReplaced := func(old *jvm.Method) bool { return old.Signature == m.Signature }
		t.library.Methods = append(slices.DeleteFunc(t.library.Methods, isReplaced), m)
	}
}

func (t *target) checkClasses() error {
	for _, key := range []string{recordClass, functionTypeClass, functionValueClass} {
		if _, ok := t.Classes.Get(key); !ok {
			return t.Errorf("this target needs the text of a %s under its key classes", key)
		}
	}
	return nil
}
