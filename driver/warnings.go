package driver

import (
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/model/treedialect"
)

// Warnings of what a pipeline may say, but hardly means.

func (f *pipelineFile) extensions() (all bridge.Extensions) {
	for _, extension := range f.Extensions {
		all = append(all, extension.Value)
	}
	return all
}

// extensionWarnings has one for each ending that no file's name has.
func (f *pipelineFile) extensionWarnings() (warnings []*diag.Error) {
	for _, extension := range f.Extensions {
		if strings.ContainsAny(strings.TrimPrefix(extension.Value, "."), ".*, ") {
			warnings = append(warnings, extension.Errorf("no file has this extension; each is a dot and one word, as in [.c, .h]").AsWarning())
		}
	}
	return warnings
}

// sortWarnings has one for each sort of a user's dialect whose forms can stand nowhere, as when the name of a parent's sort is misspelt.
func (p *pipeline) sortWarnings() (warnings []*diag.Error) {
	for _, dialect := range p.Dialects {
		d := treedialect.Of(dialect)
		if d == nil || d.Parent == nil || d.Place.File.Builtin() {
			continue
		}
		var inherited []string
		for _, sort := range d.Parent.Sorts {
			inherited = append(inherited, sort.Name)
		}
		for _, sort := range d.Sorts {
			if len(sort.Forms) == 0 || slices.Contains(inherited, sort.Name) || p.usesSort(sort.Name) {
				continue
			}
			form := sort.Forms[0]
			guess := diag.DidYouMean(sort.Name, slices.Values(inherited))
			warning := form.Place.Errorf("%s can stand nowhere, since its sort %s is new and no field has it%s", form.Name, sort.Name, guess)
			warnings = append(warnings, warning.AsWarning())
		}
	}
	return warnings
}

// usesSort tells whether some dialect has a sort as its root, in a field, or in another sort.
func (p *pipeline) usesSort(name string) bool {
	for _, dialect := range p.Dialects {
		d := treedialect.Of(dialect)
		if d == nil {
			continue
		}
		if d.Root == name {
			return true
		}
		for form := range d.Forms() {
			if slices.ContainsFunc(form.Fields, func(f treedialect.Field) bool { return f.Type.Name == name }) {
				return true
			}
		}
		for _, sort := range d.Sorts {
			if slices.ContainsFunc(sort.Includes, func(i treedialect.Inclusion) bool { return i.Sort == name }) {
				return true
			}
		}
	}
	return false
}
