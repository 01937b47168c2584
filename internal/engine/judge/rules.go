package judge

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/formula"
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Rules is a compiled file of typing rules. It is safe for concurrent use.
type Rules struct {
	// Library is what the predefined scope of that name holds. Set it if UsesLibrary says so.
	Library     []Declaration
	UsesLibrary bool

	file      *File
	in, out   *treedialect.Dialect
	functions []formula.Function
	class     diag.Class
	spaces    []string
	ownForms  map[string]ownForm
	// judgments holds the primitives, and then the file's.
	judgments    []*judgment
	start        *rule
	show, locate *judgment
	unknown      *term
	templates    []*template
	// mismatch is the message for an output that is not the one wanted, if the rules have none.
	mismatch *message

	// For lint: the variables that are never used, and the forms that some pattern mentions.
	unused  diag.List
	matched map[ir.Op]bool
}

// Declaration is one entry of the library.
type Declaration struct {
	Space   string
	Name    ir.Name
	Meaning *ir.Node
}

// ownForm is a form that belongs to neither dialect.
type ownForm struct {
	op      ir.Op
	fields  int
	written string
}

// Load compiles a file of rules that go from one dialect to another.
func Load(settings *pass.Settings, reference spec.Text, in, out *treedialect.Dialect) (*Rules, error) {
	file, err := read(reference)
	if err != nil {
		return nil, err
	}
	return Compile(settings, file, in, out)
}

// Compile is Load for a file that has been read.
func Compile(settings *pass.Settings, file *File, in, out *treedialect.Dialect) (*Rules, error) {
	rs := &Rules{file: file, in: in, out: out, class: diag.Type, functions: functionsOver(in, out), matched: map[ir.Op]bool{}}
	for _, step := range []func() error{rs.declareWords, rs.declareForms, rs.declareJudgments} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	var errs diag.List
	for _, written := range file.Rules {
		identity := settings.NewRule(written.Key.Value, written.Value.Rule.Place)
		errs = append(errs, diag.All(rs.compileRules(identity, written.Value.Rule))...)
	}
	for _, step := range []func() error{rs.compileStart, rs.compileUnknown, rs.findHooks} {
		errs = append(errs, diag.All(step())...)
	}
	if len(errs) > 0 {
		return nil, errs.Err()
	}
	for _, j := range rs.judgments[len(primitives):] {
		if len(j.rules) == 0 && !j.descends && j.isUsed {
			errs = append(errs, j.written.Errorf("the judgment %s is used, but no rule concludes it", j.name))
		}
		j.index()
		j.plan()
	}
	return rs, errs.Err()
}

// Lowers is true of rules that reject no program. Where they find no proof, the fault is theirs.
func (rs *Rules) Lowers() bool { return rs.file.Lowers }

func (rs *Rules) declareWords() error {
	for _, space := range rs.file.Spaces {
		if !isVariable(space.Value) {
			return space.Errorf("a name space is a word")
		}
		rs.spaces = append(rs.spaces, space.Value)
	}
	if !rs.file.Class.Given() {
		return nil
	}
	class, ok := classNamed(rs.file.Class.Value)
	if !ok {
		return rs.file.Class.Errorf("the class is syntax, scope or type")
	}
	rs.class = class
	return nil
}

func (rs *Rules) declareForms() error {
	rs.ownForms = map[string]ownForm{}
	for _, entry := range rs.file.Forms {
		t, err := sexpr.ParseSpec(entry.Key)
		if err != nil {
			return err
		}
		isField := func(item *sexpr.Term) bool { return item.Kind == sexpr.Word }
		if t.Kind != sexpr.Form || !all(t.Items, isField) {
			return entry.Key.Errorf("a form is declared by its name and its fields, as in (arrow from to)")
		}
		if len(rs.layouts(t.Text)) > 0 {
			return entry.Key.Errorf("there is a form %s already: %s", t.Text, rs.layouts(t.Text)[0].written)
		}
		rs.ownForms[t.Text] = ownForm{ir.OpNamed(t.Text), len(t.Items), entry.Key.Value}
	}
	return nil
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// layouts gives the forms of a name, for messages: the two dialects may give it different fields.
func (rs *Rules) layouts(name string) (forms []ownForm) {
	if form, ok := rs.ownForms[name]; ok {
		return []ownForm{form}
	}
	for _, dialect := range []*treedialect.Dialect{rs.in, rs.out} {
		form := dialect.FormNamed(name)
		if form != nil {
			forms = append(forms, ownForm{form.Op, len(form.Fields), form.String()})
		}
	}
	return slices.Compact(forms)
}

// formNamed finds the form with a name and a number of fields.
func (rs *Rules) formNamed(name string, fields int) (ir.Op, bool) {
	if form, ok := rs.ownForms[name]; ok {
		return form.op, form.fields == fields
	}
	for _, dialect := range []*treedialect.Dialect{rs.in, rs.out} {
		form := dialect.FormNamed(name)
		if form != nil && len(form.Fields) == fields {
			return form.Op, true
		}
	}
	return 0, false
}

// family gives the members of a family, or nil.
func (rs *Rules) family(name string) (members []string) {
	own, _ := rs.file.Families.Get(name)
	if len(own) == 0 {
		return rs.dialectFamily(name)
	}
	for _, member := range own {
		inner := rs.dialectFamily(member.Value)
		if inner != nil {
			members = append(members, inner...)
		} else {
			members = append(members, member.Value)
		}
	}
	return members
}

func (rs *Rules) dialectFamily(name string) []string {
	members := rs.in.Families[name]
	if members != nil {
		return members
	}
	return rs.out.Families[name]
}

func (rs *Rules) declareJudgments() error {
	rs.judgments = slices.Clone(primitiveJudgments())
	rs.mismatch = rs.usualMismatch()
	for _, entry := range rs.file.Judgments {
		j, err := newJudgment(entry.Key.Value, entry.Value.Notation)
		if err != nil {
			return err
		}
		alike := slices.IndexFunc(rs.judgments, j.looksLike)
		if alike >= 0 {
			return j.written.Errorf("a rule could not tell this notation from %s", rs.judgments[alike].written.Value)
		}
		reserved := slices.IndexFunc(j.parts, func(p part) bool { return slices.Contains(keywords, p.word) })
		if reserved >= 0 {
			return j.written.Errorf("a notation cannot have the word %s, which has a meaning of its own in rules", j.parts[reserved].word)
		}
		j.descends = entry.Value.Descend
		if j.descends && (j.subject == none || j.outputs != 1) {
			return j.written.Errorf("a judgment that descends has a subject after |-, and one output")
		}
		rs.judgments = append(rs.judgments, j)
	}
	for i, entry := range rs.file.Judgments {
		if err := rs.compileDefaultMessages(rs.judgments[len(primitives)+i], entry.Value); err != nil {
			return err
		}
	}
	return nil
}

// usualMismatch makes the message "expected {wanted}, but found {found}".
func (rs *Rules) usualMismatch() *message {
	text := &template{
		pieces:       []string{"expected ", ", but found ", ""},
		values:       []*term{{kind: predefined, slot: wantedValue}, {kind: predefined, slot: foundValue}},
		conjunctions: []string{"", ""},
	}
	return &message{class: diag.Type, subject: none, text: &term{kind: interpolated, text: rs.register(text)}}
}

func (rs *Rules) register(text *template) *template {
	text.index = int32(len(rs.templates))
	rs.templates = append(rs.templates, text)
	return text
}

func (rs *Rules) compileDefaultMessages(j *judgment, written JudgmentSpec) (err error) {
	j.otherwise, err = rs.compileDefaultMessage(j, written.Else)
	if err != nil {
		return err
	}
	j.mismatch, err = rs.compileDefaultMessage(j, written.Mismatch)
	return err
}

func (rs *Rules) findHooks() (err error) {
	rs.show, err = rs.hook(rs.file.Show)
	if err != nil {
		return err
	}
	rs.locate, err = rs.hook(rs.file.Locate)
	return err
}

// hook finds a judgment that the engine itself uses, as it words a message.
func (rs *Rules) hook(name spec.Text) (*judgment, error) {
	if !name.Given() {
		return nil, nil
	}
	names := rs.file.Judgments.Keys()
	i := slices.Index(names, name.Value)
	if i < 0 {
		return nil, name.Errorf("there is no judgment %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(names)))
	}
	j := rs.judgments[len(primitives)+i]
	if j.inputs != 1 || j.outputs != 1 {
		return nil, name.Errorf("the judgment %s must have one input and one output", j.name)
	}
	j.isUsed = true
	return j, nil
}
