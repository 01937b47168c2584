// Package judge runs typing rules: inference rules that state a language's scopes and types, and build its next tree.
//
// A judgment is a function from trees to trees. To prove one, the engine takes the first rule whose conclusion
// and guards fit the inputs, proves its premises in order, and builds the outputs. It never backtracks.
// A premise that fails may report an error and go on, with an error value that silently fits everything.
//
// The files follow a rule on its way: file, lines, notation, rule, premise, term and plan compile it;
// prove, shortcuts, match, build, primitives, scope, unify and report run it.
// docs/typing-rules.md is the manual.
package judge

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// File is the format of a file of typing rules.
type File struct {
	spec.Place
	Extends   spec.Text              `spec:"extends" doc:"A file of rules to start from. A rule here replaces the one of its name, and new rules come first."`
	Class     spec.Text              `spec:"class" doc:"The class of errors that do not name one: scope or type, which is the default."`
	Renumbers bool                   `spec:"renumbers" doc:"Says that the rules replace every numbered name, so that fresh names may count from 1."`
	Lowers    bool                   `spec:"lowers" doc:"Says that the rules only translate a checked program, so a run that looks for errors can stop before them."`
	Spaces    []spec.Text            `spec:"spaces" doc:"The name spaces of scopes."`
	Forms     spec.Map[string]       `spec:"forms" doc:"Forms that only the rules use, such as (arrow from to), each with its meaning."`
	Families  spec.Map[[]spec.Text]  `spec:"families" doc:"Names for sets of forms with as many fields, which one rule can match."`
	Judgments spec.Map[JudgmentSpec] `spec:"judgments" doc:"The judgments, by name."`
	Start     spec.Text              `spec:"start" doc:"The premise that takes the variable input, and gives output."`
	Show      spec.Text              `spec:"show" doc:"The judgment that gives the text with which messages show a form, such as a type."`
	Locate    spec.Text              `spec:"locate" doc:"The judgment that gives the part of a form at which messages about it point."`
	Alike     spec.Text              `spec:"alike" doc:"The hint for a message that shows two different forms in the same words."`
	Unknown   spec.Text              `spec:"unknown" doc:"What a hole stands for if nothing fills it."`
	Kinds     Kinds                  `spec:"kinds" doc:"What an editor shows declared names as, where it would guess wrong."`
	Rules     spec.Map[RuleSpec]     `spec:"rules,required" doc:"The rules, by name. Where several fit, the first wins."`

	inheritedKinds []statedKind
}

// JudgmentSpec is a judgment as it is declared.
type JudgmentSpec struct {
	Notation spec.Text `spec:"notation,required,short" doc:"How it is written, with inputs in CAPITALS and outputs as ?CAPITALS."`
	Descend  bool      `spec:"descend" doc:"Where no rule fits, judge the subject's parts and put it together again."`
	Else     spec.Text `spec:"else" doc:"The message of a premise that has no proof and no else, written as after else."`
	Mismatch spec.Text `spec:"mismatch" doc:"Likewise, of a premise whose output is not the one wanted."`
}

// RuleSpec is a rule as it is written.
type RuleSpec struct {
	Rule     spec.Text `spec:"rule,required,short" doc:"Premises, a line of dashes, and the conclusion. With no dashes, each line is a rule."`
	Examples []Example `spec:"examples" doc:"Premises that use the rule, which lint proves."`
}

// Example is something that the rules should prove, or refuse.
type Example struct {
	Prove spec.Text `spec:"prove,required,short" doc:"Premises. Write a name as :x, since x is a variable."`
	Error spec.Text `spec:"error" doc:"The error or warning that proving them must give."`
}

// read opens a file of rules, with all that it inherits.
func read(reference spec.Text) (*File, error) {
	return spec.LoadExtended(reference, func(f *File) spec.Text { return f.Extends }, (*File).inherit)
}

// inherit takes all but Lowers, since the rules that are added may well have messages.
func (f *File) inherit(parent *File) {
	f.Class = cmp.Or(f.Class, parent.Class)
	f.Start = cmp.Or(f.Start, parent.Start)
	f.Show = cmp.Or(f.Show, parent.Show)
	f.Locate = cmp.Or(f.Locate, parent.Locate)
	f.Alike = cmp.Or(f.Alike, parent.Alike)
	f.Unknown = cmp.Or(f.Unknown, parent.Unknown)
	f.Renumbers = f.Renumbers || parent.Renumbers
	f.Spaces = slices.Concat(parent.Spaces, f.Spaces)
	f.inheritedKinds = parent.statedKinds()
	f.Forms = override(f.Forms, parent.Forms)
	f.Families = override(f.Families, parent.Families)
	f.Judgments = override(f.Judgments, parent.Judgments)
	f.Rules = override(f.Rules, parent.Rules)
}

// override puts each of a file's entries in the place of the inherited one of its name, or else before them all.
func override[T any](own, inherited spec.Map[T]) spec.Map[T] {
	var added spec.Map[T]
	kept := slices.Clone(inherited)
	names := inherited.Keys()
	for _, entry := range own {
		i := slices.Index(names, entry.Key.Value)
		if i < 0 {
			added = append(added, entry)
		} else {
			kept[i] = entry
		}
	}
	return slices.Concat(added, kept)
}

// classNamed gives the class of errors that a word names.
func classNamed(word string) (diag.Class, bool) {
	class := diag.Class(word)
	return class, class == diag.Scope || class == diag.Type || class == diag.Syntax
}
