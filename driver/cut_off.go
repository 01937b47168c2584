package driver

import (
	"cmp"
	"path"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
)

// A target such as jvm takes the place of a pipeline's whole back end. Whoever added a pass there should hear that it does not run.

// applyNotingCuts makes a target's edits, and keeps the entries from outside nano that a replace-from leaves out.
func (f *pipelineFile) applyNotingCuts(edits []edit) error {
	for _, e := range edits {
		first := slices.IndexFunc(f.Passes, func(p *entry) bool { return p.Name.Value == e.From.Value })
		if e.From.Given() && first >= 0 {
			isExpected := func(p *entry) bool { return p.Name.File.Builtin() || p.Name.File == e.From.File }
			f.cutOff = append(f.cutOff, slices.DeleteFunc(slices.Clone(f.Passes[first:]), isExpected)...)
		}
		if err := f.applyOne(e); err != nil {
			return err
		}
	}
	return nil
}

// cutOffWarnings has one for each pass that would have run but for the target, unless it is only a copy of a built-in entry.
func (f *pipelineFile) cutOffWarnings(s *pass.Settings) (warnings []*diag.Error, err error) {
	if len(f.cutOff) == 0 {
		return nil, nil
	}
	builtin, err := builtinEntries()
	if err != nil {
		return nil, err
	}
	for _, e := range f.cutOff {
		if slices.ContainsFunc(builtin, e.isCopyOf) {
			continue
		}
		wanted, err := s.Holds(e.When, true)
		if err != nil {
			return nil, err
		}
		if !wanted {
			continue
		}
		warning := e.Name.Errorf("the pass %s does not run, since the target %s replaces this part of the pipeline", e.Name.Value, s.Target)
		warning = warning.Hint("move it earlier, or give it when: 'target != \"" + s.Target + "\"'")
		warnings = append(warnings, warning.AsWarning())
	}
	return warnings, nil
}

// builtinEntries lists those of every built-in pipeline.
func builtinEntries() (entries []*entry, err error) {
	for _, p := range builtinPipelines() {
		file, err := readPipeline(spec.Text{Value: p.path}, nil)
		if err != nil {
			return nil, err
		}
		entries = append(entries, file.Passes...)
	}
	return entries, nil
}

func (e *entry) isCopyOf(other *entry) bool {
	return e.Name.Value == other.Name.Value &&
		cmp.Or(e.Use.Value, e.Name.Value) == cmp.Or(other.Use.Value, other.Name.Value) &&
		path.Base(e.Spec.Value) == path.Base(other.Spec.Value)
}
