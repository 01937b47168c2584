//go:build unix

package graphviz

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// flakyDot draws one graph, a line, and half of the next. It then crashes, as it does at once on the graph "bad".
const flakyDot = `#!/bin/sh
read -r graph; [ "$graph" = bad ] || echo "<svg>$graph</svg>"
if [ "$graph" = bad ] || read -r graph || [ -n "$graph" ]; then echo "<svg>half"; echo "double free" >&2; exit 134; fi
`

func TestACrashInABatchLosesNoPicture(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "dot"), []byte(flakyDot), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	got, err := SVG(t.Context(), "a", "b", "c")
	if want := []string{"<svg>a</svg>\n", "<svg>b</svg>\n", "<svg>c</svg>\n"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := SVG(t.Context(), "a", "bad", "c"); err == nil || !strings.Contains(err.Error(), "double free") {
		t.Errorf("a graph that always crashes gives %v", err)
	}
}
