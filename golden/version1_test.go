package golden

import (
	"archive/zip"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

// TestVersion1 opens files as users stored them in format version 1. They are
// in an archive so that no sweep through the tree can bring them up to date.
//
//	specs/      a whole copy of the built-in specs
//	own/        pipelines that extend a built-in one
//	answer.*    a program in each language, which prints 42
//	dumps/      answer.tig in each dialect, as text and as JSON
func TestVersion1(t *testing.T) {
	t.Parallel()
	stored := unpack(t, "version1.zip")
	for _, target := range append([]string{"llvm"}, storedMachines...) {
		stored.compile("specs/pipelines/tiger.yaml", "answer.tig", setting{Target: target, Opt: 2})
	}
	stored.compile("specs/languages/while", "answer.while", plain)
	stored.compile("specs/languages/fun", "answer.fun", optimized)
	stored.compile("own/rewrite", "answer.tig", plain)
	stored.compile("own/dialect", "answer.tig", optimized)

	for _, language := range []string{"while", "fun"} {
		for name, text := range partlyStored(language) {
			name = language + "-" + name + ".yaml"
			stored.write(name, text)
			stored.compile(name, "answer."+language, plain)
		}
	}

	// The built-in rules name forms that these copies lack.
	mixed := "extends: tiger\ndialects: [specs/dialects/typed.yaml, specs/dialects/tree.yaml]\n"
	stored.write("mixed.yaml", mixed)
	stored.compile("mixed.yaml", "answer.tig", optimized)

	for _, target := range storedMachines {
		t.Run("floats/"+target, func(t *testing.T) { wantFloatsRefused(t, stored.path("specs/targets/"+target+".yaml")) })
	}

	stored.resume("dumps/*", "tiger")
}

// archive is a set of stored files, unpacked. Its methods take paths within it, and run subtests.
type archive struct {
	t   *testing.T
	dir string
}

func unpack(t *testing.T, name string) archive {
	dir := t.TempDir()
	files, err := zip.OpenReader(filepath.Join("testdata", name))
	if err == nil {
		err = errors.Join(os.CopyFS(dir, files), files.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return archive{t, dir}
}

func (a archive) path(name string) string { return filepath.Join(a.dir, name) }

func (a archive) write(name, text string) {
	if err := os.WriteFile(a.path(name), []byte(text), 0o644); err != nil {
		a.t.Fatal(err)
	}
}

func (a archive) glob(pattern string) []string {
	names, _ := fs.Glob(os.DirFS(a.dir), pattern)
	if len(names) == 0 {
		a.t.Fatalf("no stored file matches %s", pattern)
	}
	return names
}

func (a archive) load(t *testing.T, pipeline string, how setting) *bridge.Pipeline {
	p, err := builtin.Load(a.path(pipeline), bridge.Options(how))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// compile has a stored pipeline compile a stored program.
func (a archive) compile(pipeline, program string, how setting) {
	a.t.Run(pipeline+"/"+how.String(), func(t *testing.T) {
		p := a.load(t, pipeline, how)
		wantAnswer(t, p, p.Start(t.Context(), readStored(t, a.path(program))))
	})
}

// resume has today's pipeline of some name go on from each stored dump that matches a pattern.
func (a archive) resume(pattern, pipeline string) {
	for _, name := range a.glob(pattern) {
		a.t.Run(name, func(t *testing.T) { resumeStored(t, readStored(t, a.path(name)), pipeline) })
	}
}

// storedMachines are the targets in the archive whose registers nano allocates.
var storedMachines = []string{"spim", "mips-linux", "riscv32-linux"}

// partlyStored gives pipelines that mix a language's built-in files with one stored copy, or that name the built-in ones.
func partlyStored(language string) map[string]string {
	pipelines := map[string]string{
		"tokens":  "extends: NAME\nedit: [{replace: parse-regex, with: {name: parse-regex, spec: specs/languages/NAME/tokens.yaml}}]",
		"grammar": "extends: NAME\nedit: [{replace: read-grammar, with: {name: read-grammar, spec: specs/languages/NAME/grammar.yaml}}]",
		"desugar": "extends: NAME\nedit: [{replace: desugar, with: {name: desugar, spec: specs/languages/NAME/desugar.yaml}}]",
		"ast":     "extends: NAME\ndialects: [specs/languages/NAME/ast.yaml]",
		"library": "extends: NAME\nspecs: {library: specs/languages/NAME/library.yaml}",
		"checks":  "extends: NAME\nedit: [{replace: resolve, with: resolve}, {replace: typecheck, with: typecheck}]",
		"named": `
extends: tiger
dialects: ['nano:languages/NAME/ast.yaml']
specs: {library: 'nano:languages/NAME/library.yaml'}
edit:
  - {replace: parse-regex, with: {name: parse-regex, spec: 'nano:languages/NAME/tokens.yaml'}}
  - {replace: read-grammar, with: {name: read-grammar, spec: 'nano:languages/NAME/grammar.yaml'}}
  - {replace: desugar, with: {name: desugar, spec: 'nano:languages/NAME/desugar.yaml'}}`,
	}
	for name, text := range pipelines {
		pipelines[name] = strings.ReplaceAll(text, "NAME", language)
	}
	return pipelines
}

func wantFloatsRefused(t *testing.T, target string) {
	p := setting{Target: target}.pipeline(t)
	for _, name := range []string{"floats", "float-library"} {
		_, err := p.Continue(readTyped(t, p, name), bridge.Job{})
		machinetest.WantError(t, err, name+".typed:", "this is a float, but the target")
	}
}

func readStored(t *testing.T, path string) *diag.File {
	file, err := diag.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func resumeStored(t *testing.T, file *diag.File, pipeline string) {
	header, err := dump.Open(file)
	if err != nil {
		t.Fatal(err)
	}
	p := setting{Target: header.Target, Opt: header.Opt, GC: header.GC}.pipelineNamed(t, pipeline)
	start, err := p.Read(t.Context(), file, header.After)
	if err != nil {
		t.Fatal(err)
	}
	if !start.Stage.Fixed {
		wantAnswer(t, p, start)
	} else if start.Value.Size() == 0 { // it holds no program
		t.Error("it reads as empty")
	}
}

// wantAnswer compiles to the end, and runs the last form that can run.
func wantAnswer(t *testing.T, p *bridge.Pipeline, start bridge.Result) {
	results := []bridge.Result{start}
	if _, err := p.Continue(start, bridge.Job{Verify: true, Observe: func(r bridge.Result) error {
		results = append(results, r)
		return nil
	}}); err != nil {
		t.Fatal(err)
	}
	for _, r := range slices.Backward(results) {
		if got, _, err := (crosscheck.Program{}).Interpret(r); !errors.Is(err, pass.ErrCannotRun) {
			if err != nil || strings.TrimSuffix(got.Stdout, "\n") != "42" { // MiniJava prints only whole lines
				t.Errorf("got %+v, %v", got, err)
			}
			return
		}
	}
	t.Error("no form of it runs")
}
