package driver

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// edit is one change to the passes that a pipeline inherits.
type edit struct {
	spec.Place
	Insert  spec.OneOrMore[*entry]    `spec:"insert" doc:"Passes to add, after or before another."`
	After   spec.Text                 `spec:"after" doc:"The pass after which to insert."`
	Before  spec.Text                 `spec:"before" doc:"The pass before which to insert."`
	Replace spec.Text                 `spec:"replace" doc:"A pass to put another in place of."`
	From    spec.Text                 `spec:"replace-from" doc:"A pass to put others in place of, together with all that follow it."`
	With    spec.OneOrMore[*entry]    `spec:"with" doc:"What takes its place."`
	Remove  spec.OneOrMore[spec.Text] `spec:"remove" doc:"Passes to leave out."`
}

// keys names those that the edit gives, which say what kind of edit it is.
func (e edit) keys() string {
	var keys []string
	add := func(key string, given bool) {
		if given {
			keys = append(keys, key)
		}
	}
	add("insert", e.Insert != nil)
	add("after", e.After.Given())
	add("before", e.Before.Given())
	add("replace", e.Replace.Given())
	add("replace-from", e.From.Given())
	add("with", e.With != nil)
	add("remove", e.Remove != nil)
	return strings.Join(keys, " ")
}

func (f *pipelineFile) apply(edits []edit) error {
	for _, e := range edits {
		if err := f.applyOne(e); err != nil {
			return err
		}
	}
	return nil
}

func (f *pipelineFile) applyOne(e edit) error {
	switch e.keys() {
	case "insert after":
		return f.splice(e.After, 1, 1, e.Insert)
	case "insert before":
		return f.splice(e.Before, 0, 0, e.Insert)
	case "replace with":
		return f.splice(e.Replace, 0, 1, e.With)
	case "replace-from with":
		return f.splice(e.From, 0, len(f.Passes), e.With)
	case "remove":
		for _, name := range e.Remove {
			if err := f.splice(name, 0, 1, nil); err != nil {
				return err
			}
		}
		return nil
	}
	return e.Errorf("an edit is insert with after or before, replace with with, or remove")
}

// splice replaces a range of passes, counted from the one named.
func (f *pipelineFile) splice(name spec.Text, from, to int, entries []*entry) error {
	names := make([]string, len(f.Passes))
	for i, e := range f.Passes {
		names[i] = e.Name.Value
	}
	i := slices.Index(names, name.Value)
	if i < 0 {
		return name.Errorf("the pipeline has no pass %s%s", name.Value, diag.DidYouMean(name.Value, slices.Values(names)))
	}
	if i+to < len(f.Passes) {
		f.Passes[i+to].editBefore = name
	}
	f.Passes = slices.Replace(f.Passes, i+from, min(i+to, len(f.Passes)), entries...)
	return nil
}
