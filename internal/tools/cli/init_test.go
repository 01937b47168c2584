package cli

import (
	"io/fs"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/examples"
	"github.com/nano/nano/specs"
)

// TestInitCopiesEveryLanguage runs, on each copy, the last command that init suggests.
func TestInitCopiesEveryLanguage(t *testing.T) {
	pipelines, _ := fs.Glob(specs.FS, "languages/*/pipeline.yaml")
	if len(pipelines) == 0 {
		t.Fatal("there are no built-in languages")
	}
	for _, pipeline := range pipelines {
		language := filepath.Base(filepath.Dir(pipeline))
		if _, err := fs.Stat(examples.FS, language); err != nil {
			continue // it has no program to suggest
		}
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			run := func(command string) string {
				words := strings.Fields(command)
				process := exec.CommandContext(t.Context(), words[0], words[1:]...)
				process.Dir = dir
				output, err := process.CombinedOutput()
				if err != nil {
					t.Fatalf("%s: %v\n%s", command, err, output)
				}
				return strings.TrimSpace(string(output))
			}
			advice := strings.Split(run("nano init copy --from "+language), "\n")
			if run(advice[len(advice)-1]) == "" {
				t.Error("the command printed nothing")
			}
		})
	}
}
