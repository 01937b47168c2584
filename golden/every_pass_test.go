package golden

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/tools/builtin"
)

// TestSnapshotsOfOtherPipelines is for the passes that the default pipeline does not use.
// pipelines/PASS.yaml uses one, and PASS.txt is its result for program.tig.
func TestSnapshotsOfOtherPipelines(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(snapshotDir, "pipelines")
	program, _ := readSample(os.DirFS(dir), "program.tig")
	files, _ := filepath.Glob(filepath.Join(dir, "*.yaml"))
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".yaml")
		t.Run(name, func(t *testing.T) {
			if name == "exec" {
				testenv.Tool(t, "sed")
			}
			p, err := builtin.Load(file, bridge.Options{AllowExec: true})
			if err != nil {
				t.Fatal(err)
			}
			result, err := p.Compile(t.Context(), program.Name, []byte(program.Source), bridge.Job{StopAfter: name, Verify: true})
			if err != nil {
				t.Fatal(err)
			}
			snapshots := goldie.New(t, goldie.WithFixtureDir(dir), goldie.WithNameSuffix(".txt"))
			snapshots.Assert(t, name, []byte(withoutLibrary(result.Text())))
		})
	}
}

// TestEveryPassHasASnapshot asks for one in which the pass has done something.
func TestEveryPassHasASnapshot(t *testing.T) {
	t.Parallel()
	if updating() {
		t.Skip("the snapshots are being written")
	}
	shown := map[string]bool{}
	for _, file := range snapshotsWithChanges(t) {
		shown[passOf(t, file)] = true
	}
	for _, p := range builtin.Registered() {
		if !shown[p.Name] {
			t.Errorf("no snapshot shows pass %s at work; docs/testing.md says how to add one", p.Name)
		}
	}
}

// snapshotsWithChanges lists files as FOLDER/STAGE.EXTENSION.
func snapshotsWithChanges(t *testing.T) []string {
	var found []string
	snapshots := os.DirFS(snapshotDir)
	for _, pattern := range []string{"*/*.txt", "*/*.diff"} {
		files, _ := fs.Glob(snapshots, pattern)
		for _, file := range files {
			text, err := fs.ReadFile(snapshots, file)
			if err != nil {
				t.Fatal(err)
			}
			if string(text) != noChange {
				found = append(found, file)
			}
		}
	}
	return found
}

// passOf names the pass behind a snapshot. The file is named after a stage, which may have another name than its pass.
func passOf(t *testing.T, file string) string {
	how := optimized
	for _, s := range allSeries {
		if s.folder == path.Dir(file) {
			how = s.how
		}
	}
	pipeline := how.pipeline(t)
	for _, l := range otherLanguages {
		if l.name == path.Dir(file) {
			pipeline = plain.pipelineNamed(t, l.name)
		}
	}
	name := strings.TrimSuffix(path.Base(file), path.Ext(file))
	stage, err := pipeline.Stage(name)
	if err != nil {
		return name // one of the other pipelines
	}
	return stage.Pass.Name
}
