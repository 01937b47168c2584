package explain

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// describe gives the data that the page needs at once, and packs the rest into chunks.
func (r *run) describe(options Options, chunks *chunks) pageModel {
	page := pageModel{
		File:      r.context.Source.Name,
		Settings:  r.describeSettings(),
		Source:    chunks.add(func() any { return r.sourceListing().model(r.origins) }),
		Tokens:    r.describeTokens(),
		Functions: append([]*function{}, r.functions...),
		Narrowed:  r.narrowed,
		Dialects:  map[string]dialectModel{},
		Rules:     r.origins.describeRules(),
		Registers: chunks.add(func() any { return r.describeRegisters() }),
		Open:      len(r.pipeline.Stages) - 1,
		OpenView:  "text",
		OpenAt:    r.origins.of(options.At, options.Rule),
	}
	for i, stage := range r.pipeline.Stages {
		pass := r.describePass(i, chunks)
		page.Passes, page.Dialects[stage.Out.Name()] = append(page.Passes, pass), describeDialect(stage.Out)
	}
	failure, problems := r.describeFailure()
	page.Problems = problems
	if r.failed != nil {
		page.Open = slices.Index(r.pipeline.Stages, r.failed)
	}
	page.Passes[page.Open].Verdict = failure
	if options.Open != "" {
		page.Open = slices.IndexFunc(r.pipeline.Stages, func(s *bridge.Stage) bool { return s.Name == options.Open })
	}
	if options.Verdict != "" {
		page.Passes[page.Open].Verdict, page.OpenView = options.Verdict, "changes"
	}
	return page
}

func (r *run) describeSettings() []string {
	s := r.pipeline.Settings
	settings := []string{pipelineName(r.pipeline.Path), fmt.Sprintf("-O%d", s.Opt)}
	if s.Target != "" {
		settings = append(settings, s.Target)
	}
	if s.Registers > 0 {
		settings = append(settings, fmt.Sprintf("%d registers", s.Registers))
	}
	if s.GC != "" {
		settings = append(settings, "--gc "+s.GC)
	}
	return settings
}

// pipelineName gives the name of a pipeline's file, or that of its folder if the file is only called pipeline.yaml.
func pipelineName(file string) string {
	file = strings.TrimPrefix(file, spec.BuiltinPrefix)
	name, folder := strings.TrimSuffix(filepath.Base(file), ".yaml"), filepath.Base(filepath.Dir(file))
	if name == "pipeline" && strings.Trim(folder, "./") != "" {
		return folder
	}
	return name
}

// describePass relies on the steps being the first of the stages, in order.
func (r *run) describePass(i int, chunks *chunks) passModel {
	stage := r.pipeline.Stages[i]
	model := passModel{
		Name: stage.Name, Summary: stage.Pass.Summary, In: []string{}, Out: stage.Out.Name(), Fixed: stage.Fixed,
		Listing: none, Input: none, Views: []*view{},
	}
	for _, d := range stage.In {
		model.In = append(model.In, d.Name())
	}
	if i >= len(r.steps) {
		if stage == r.failed {
			model.Input = slices.Index(r.steps, r.inputOf(stage))
		}
		return model
	}
	s := r.steps[i]
	model.Micros, model.Input, model.Changed = s.Time.Microseconds(), slices.Index(r.steps, s.input), s.changed
	_ = pass.Catch(func() error { model.Size = s.Value.Size(); return nil }) // a broken value may have no size
	model.Listing = chunks.add(func() any { return s.listing.model(r.origins) })
	for _, v := range s.views {
		v.Figures = chunks.add(func() any { return append([]*figure{}, v.figures...) })
		model.Views = append(model.Views, v)
	}
	return model
}

func describeDialect(d *pass.Dialect) dialectModel {
	model := dialectModel{Summary: d.Summary(), Renumbers: d == ssa.Dialect}
	s := shapeOf(d)
	if s != nil {
		model.Forms = map[string][2]string{}
		for form := range s.Forms() {
			model.Forms[form.Name] = [2]string{form.String(), form.Doc}
		}
	}
	return model
}
