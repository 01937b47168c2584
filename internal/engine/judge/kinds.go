package judge

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Kinds tells an editor what the declared names are, where it would guess wrong. It has no bearing on a compile.
// Each key lists name spaces, forms and fields of forms.
type Kinds struct {
	Variable  spec.OneOrMore[spec.Text] `spec:"variable" doc:"The name spaces, forms and fields whose names are variables."`
	Parameter spec.OneOrMore[spec.Text] `spec:"parameter" doc:"Those whose names are parameters, which an outline leaves out."`
	Constant  spec.OneOrMore[spec.Text] `spec:"constant" doc:"Those whose names are constants."`
	Field     spec.OneOrMore[spec.Text] `spec:"field" doc:"Those whose names are fields."`
	Function  spec.OneOrMore[spec.Text] `spec:"function" doc:"Those whose names are functions."`
	Method    spec.OneOrMore[spec.Text] `spec:"method" doc:"Those whose names are methods, which are renamed with their overrides."`
	Type      spec.OneOrMore[spec.Text] `spec:"type" doc:"Those whose names are types."`
	Class     spec.OneOrMore[spec.Text] `spec:"class" doc:"Those whose names are classes."`
}

// statedKind is one word under kinds.
type statedKind struct {
	word spec.Text
	kind string
}

// statedKinds lists the words under kinds, the inherited ones first.
func (f *File) statedKinds() []statedKind {
	stated := slices.Clone(f.inheritedKinds)
	add := func(kind string, words []spec.Text) {
		for _, word := range words {
			stated = append(stated, statedKind{word, kind})
		}
	}
	add("variable", f.Kinds.Variable)
	add("parameter", f.Kinds.Parameter)
	add("constant", f.Kinds.Constant)
	add("field", f.Kinds.Field)
	add("function", f.Kinds.Function)
	add("method", f.Kinds.Method)
	add("type", f.Kinds.Type)
	add("class", f.Kinds.Class)
	return stated
}

// lintKinds finds the words under kinds that name nothing, and those that one file lists twice.
func (rs *Rules) lintKinds() (findings diag.List) {
	known := slices.Clone(rs.spaces)
	for name := range rs.ownForms {
		known = append(known, name)
	}
	known = slices.AppendSeq(known, rs.out.FormNames())
	for form := range rs.in.Forms() {
		known = append(known, form.Name)
		for _, field := range form.Fields {
			known = append(known, field.Name)
		}
	}
	slices.Sort(known)
	earlier := map[string]statedKind{}
	for _, stated := range rs.file.statedKinds() {
		word := stated.word
		other, isRepeated := earlier[word.Value]
		if !slices.Contains(known, word.Value) {
			suggestion := diag.DidYouMean(word.Value, slices.Values(known))
			findings = append(findings, word.Errorf("%s is no name space, form, or field of dialect %s%s", word.Value, rs.in.Name, suggestion))
		} else if isRepeated && other.word.File == word.File {
			findings = append(findings, word.Errorf("%s is listed under %s too", word.Value, other.kind))
		}
		earlier[word.Value] = stated
	}
	return findings
}

// indexKinds gives each declaration the kind that is stated for it, if any.
// The place of its name in the program says most, then the form of its meaning, and then its name space.
func (r *run) indexKinds(index *pass.Index) {
	index.Kinds = map[string]string{}
	for _, stated := range r.file.statedKinds() {
		index.Kinds[stated.word.Value] = stated.kind
	}
	if len(index.Kinds) == 0 {
		return
	}
	byPlace := map[ir.Span]string{}
	r.placeKinds(r.input, "", index.Kinds, byPlace)
	stateKinds(index, index.Declarations, byPlace)
	stateKinds(index, index.Duplicates, byPlace)
}

func stateKinds(index *pass.Index, declarations []pass.Declaration, byPlace map[ir.Span]string) {
	for i := range declarations {
		d := &declarations[i]
		if d.Name == nil {
			continue
		}
		meaning, byMeaning := index.Resolve(d.Meaning), ""
		if index.IsForm(meaning) {
			byMeaning = index.Kinds[meaning.Op.String()]
		}
		d.Kind = cmp.Or(byPlace[d.Name.Span], byMeaning, index.Kinds[d.Space])
	}
}

// placeKinds notes the kinds of the names in a form, which stands in the field within of another.
// Any name goes by its own field. A form's first name also goes by the form, and by the field that holds that.
func (r *run) placeKinds(form *ir.Node, within string, kinds map[string]string, byPlace map[ir.Span]string) {
	for field, item := range r.in.Parts(form) {
		if item.Op != ir.OpName {
			r.placeKinds(item, field, kinds, byPlace)
			continue
		}
		kind := kinds[field]
		if item == form.Subject() {
			kind = cmp.Or(kind, kinds[form.Op.String()], kinds[within])
		}
		// Desugaring may have copied the name to other forms, with its place. The declaration comes first.
		if kind != "" && item.Span != (ir.Span{}) {
			byPlace[item.Span] = cmp.Or(byPlace[item.Span], kind)
		}
	}
}
