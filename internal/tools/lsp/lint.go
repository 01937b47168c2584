package lsp

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/uri"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/editor"
	"github.com/nano/nano/internal/tools/speclint"
)

// lintPause is how long typing must stop before lint starts, which takes far longer than a program's check.
const lintPause = 150 * time.Millisecond

// lint shows, in the specs themselves, what nano lint says of each pipeline that an open spec belongs to.
func (s *server) lint(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return nil
	case <-time.After(lintPause):
	}
	s.linting.Lock()
	defer s.linting.Unlock()
	var names []string
	var alone diag.List
	open := map[uri.URI]posting{} // so that a spec with no findings is told so
	for _, d := range s.openDocuments() {
		if !s.isSpec(d) {
			continue
		}
		names = append(names, s.pipelines.forSpec(d.path)...)
		alone = append(alone, s.lintAlone(d)...)
		open[d.uri] = posting{version: new(d.version)}
	}
	slices.Sort(names)
	// Most findings show at one level and for one target, in a tenth of the time that all take.
	for _, isQuick := range []bool{true, false} {
		postings := maps.Clone(open)
		seen := map[string]bool{} // several pipelines may read one spec
		add := func(pipeline string, findings diag.List) {
			for _, e := range findings {
				if !seen[e.Error()] {
					seen[e.Error()] = true
					s.addFinding(postings, pipeline, e)
				}
			}
		}
		for _, name := range slices.Compact(slices.Clone(names)) {
			add(name, s.lintPipeline(ctx, name, isQuick))
		}
		add("", alone)
		s.board.post(ctx, "lint", postings)
	}
	return nil
}

// lintAlone gives what can be said of some YAML without a pipeline, for none may name it yet.
// Unless it has nano's version it may be another program's, and then only its syntax is checked.
func (s *server) lintAlone(d *document) diag.List {
	if !isYAML(d.path) {
		return nil
	}
	file, err := diag.Decode(d.path, []byte(d.text))
	if err != nil {
		return diag.All(err)
	}
	if !slices.Equal(s.pipelines.skim(d.path)["version"], []string{"1"}) {
		return diag.All(spec.CheckSyntax(file))
	}
	_, err = spec.Parse(file)
	return diag.All(err)
}

// addFinding puts a finding in its spec. One that is in a built-in spec, or in none, goes in the pipeline's file.
func (s *server) addFinding(postings map[uri.URI]posting, pipeline string, e *diag.Error) {
	file := e.File
	if !isOnDisk(file) {
		file = diag.NewFile(pipeline, "")
	}
	name := s.uriOf(file.Name)
	p := postings[name]
	p.diagnostics = append(p.diagnostics, s.diagnostics(diag.List{e}, file.Name, newRuler(file.Text))...)
	postings[name] = p
}

func (s *server) lintPipeline(ctx context.Context, name string, isQuick bool) diag.List {
	var warnings diag.List
	var lock sync.Mutex // passes may warn from several goroutines
	job := speclint.Job{Options: s.Options, Levels: []int{2, 1, 0}}
	if isQuick {
		job.Levels, job.OneTarget = []int{0}, true
	}
	job.Warn = func(warning *diag.Error) {
		lock.Lock()
		defer lock.Unlock()
		warnings = append(warnings, warning.AsWarning())
	}
	job.Load = func(options bridge.Options) (*bridge.Pipeline, error) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		p, err := s.pipelines.load(name, options, &reading{})
		if err == nil {
			p.Settings.OnWarning = job.Warn
		}
		return p, err
	}
	findings, err := speclint.Run(ctx, job)
	return slices.Concat(editor.Diagnostics(err), findings, warnings)
}
