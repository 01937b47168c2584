package golden

import (
	"archive/zip"
	"errors"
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
	dir := t.TempDir()
	archive, err := zip.OpenReader(filepath.Join("testdata", "version1.zip"))
	if err == nil {
		err = errors.Join(os.CopyFS(dir, archive), archive.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	compile := func(pipeline, program string, how setting) {
		t.Run(pipeline+"/"+how.String(), func(t *testing.T) {
			p, err := builtin.Load(filepath.Join(dir, pipeline), bridge.Options(how))
			if err != nil {
				t.Fatal(err)
			}
			wantAnswer(t, p, p.Start(t.Context(), readStored(t, filepath.Join(dir, program))))
		})
	}
	for _, target := range append([]string{"llvm"}, storedMachines...) {
		compile("specs/pipelines/tiger.yaml", "answer.tig", setting{Target: target, Opt: 2})
	}
	compile("specs/languages/while", "answer.while", plain)
	compile("specs/languages/fun", "answer.fun", optimized)
	compile("own/rewrite", "answer.tig", plain)
	compile("own/dialect", "answer.tig", optimized)

	for _, language := range []string{"while", "fun"} {
		for name, text := range partlyStored(language) {
			name = language + "-" + name + ".yaml"
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
			compile(name, "answer."+language, plain)
		}
	}

	// The built-in rules name forms that these copies lack.
	mixed := "extends: tiger\ndialects: [specs/dialects/typed.yaml, specs/dialects/tree.yaml]\n"
	if err := os.WriteFile(filepath.Join(dir, "mixed.yaml"), []byte(mixed), 0o644); err != nil {
		t.Fatal(err)
	}
	compile("mixed.yaml", "answer.tig", optimized)

	for _, target := range storedMachines {
		t.Run("floats/"+target, func(t *testing.T) { wantFloatsRefused(t, filepath.Join(dir, "specs", "targets", target+".yaml")) })
	}

	dumps, _ := filepath.Glob(filepath.Join(dir, "dumps", "*"))
	if len(dumps) < 40 {
		t.Errorf("there are only %d dumps", len(dumps))
	}
	for _, path := range dumps {
		t.Run("dumps/"+filepath.Base(path), func(t *testing.T) { resumeStored(t, readStored(t, path)) })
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

func resumeStored(t *testing.T, file *diag.File) {
	header, err := dump.Open(file)
	if err != nil {
		t.Fatal(err)
	}
	p := setting{Target: header.Target, Opt: header.Opt}.pipeline(t)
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
			if err != nil || got.Stdout != "42" {
				t.Errorf("got %+v, %v", got, err)
			}
			return
		}
	}
	t.Error("no form of it runs")
}
