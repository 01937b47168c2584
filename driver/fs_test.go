package driver_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/passes"
)

func filesOf(texts map[string]string) fstest.MapFS {
	files := fstest.MapFS{}
	for name, text := range texts {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

func TestAPipelineLoadsFromAFileSystem(t *testing.T) {
	files := filesOf(map[string]string{
		"mine/pipeline.yaml": "extends: ../base.yaml",
		"base.yaml":          "extends: tiger\nedit: [{after: desugar, insert: {name: swap, use: rewrite, in: core, out: core, spec: rules/swap.yaml}}]",
		"rules/swap.yaml":    "rules: [{name: seven, match: (int 6), to: (int 7)}]",
		"target.yaml":        "extends: nano:targets/spim.yaml",
	})
	p, err := passes.Builtin().LoadFS(files, "mine", driver.Options{Target: "target.yaml"})
	if err != nil {
		t.Fatal(err)
	}
	result, err := p.Compile(t.Context(), "a.tig", []byte("printi(6)"), driver.Job{})
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	_, err = result.Run(driver.Process{Stdout: &output})
	if err != nil || output.String() != "7" {
		t.Errorf("the program printed %q: %v", output.String(), err)
	}
}

func TestAFileSystemIsAllThatItsPipelineSees(t *testing.T) {
	onDisk := filepath.Join(t.TempDir(), "real.yaml")
	if err := os.WriteFile(onDisk, []byte("extends: tiger"), 0o644); err != nil {
		t.Fatal(err)
	}
	for pipeline, want := range map[string]string{
		"extends: " + onDisk:                     "outside the folder",
		"extends: ../specs/pipelines/tiger.yaml": "pipeline.yaml:1:10: error: cannot read ../specs/pipelines/tiger.yaml: it is outside",
		"extends: fs_test.go":                    "pipeline.yaml:1:10: error: cannot read fs_test.go: file does not exist",
		"extends: tiger\nedit: [{after: desugar, insert: {name: x, use: exec, in: core, out: core, command: [cat]}}]": "is not on the disk",
		"extends: tiger\nedit: [{replace: read-grammar, with: {name: read-grammar, spec: /g.y}}]":                     "outside the folder",
	} {
		_, err := passes.Builtin().LoadFS(filesOf(map[string]string{"pipeline.yaml": pipeline}), ".", driver.Options{AllowExec: true})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", pipeline, err, want)
		}
	}
}
