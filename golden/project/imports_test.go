package project_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

const module = "github.com/nano/nano/"

// mayImport holds the families of CONTRIBUTING.md apart: each may import itself, and those listed.
// The dialects do not import the passes, so that checkers share no logic with what they check.
var mayImport = map[string][]string{
	"specs":             {},
	"schemas":           {},
	"examples":          {},
	"internal/base":     {"specs"},
	"ir":                {"internal/base"},
	"internal/syntax":   {"internal/base"},
	"internal/pass":     {"internal/base", "ir"},
	"internal/model":    {"internal/base", "ir", "internal/pass"},
	"internal/dialects": {"internal/base", "ir", "internal/pass", "internal/syntax", "internal/model"},
	"internal/engine":   {"internal/base", "ir", "internal/pass", "internal/syntax", "internal/model", "internal/dialects"},
	"internal/bridge":   {"internal/base", "internal/pass", "internal/model"},
	"driver":            {"specs", "internal/base", "ir", "internal/pass", "internal/model", "internal/bridge"},
	machineView:         {"internal/pass", "internal/model", "internal/dialects", "internal/bridge", "driver"},
	"passes": {"internal/base", "ir", "internal/pass", "internal/syntax", "internal/model", "internal/dialects",
		"internal/engine", "internal/bridge", "driver"},
	"internal/tools": {"specs", "schemas", "examples", "internal/base", "ir", "internal/pass", "internal/syntax",
		"internal/model", "internal/dialects", "internal/engine", "internal/bridge", "passes"},
	"internal/dev":     {"internal/base", "ir", "internal/pass", "internal/syntax", "internal/bridge", "internal/tools"},
	"internal/release": {"internal/base"},
}

// machineView stands apart from the rest of ir. It is for users' passes, and nothing in nano imports it.
const machineView = "ir/dialects/machine"

// family gives the folder at the top, or under internal, that holds a package.
func family(path string) string {
	if path == machineView {
		return path
	}
	parts := strings.Split(path, "/")
	if parts[0] == "internal" {
		return parts[0] + "/" + parts[1]
	}
	return parts[0]
}

func TestImportsRunOneWay(t *testing.T) {
	t.Parallel()
	list := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "list", "-buildvcs=false", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")
	list.Dir = testenv.Root(t)
	listing, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		from, inside := strings.CutPrefix(paths[0], module)
		if !inside || slices.Contains([]string{"cmd", "golden", "bench"}, family(from)) {
			continue // nothing imports these, so they may import anything
		}
		allowed, known := mayImport[family(from)]
		if !known {
			t.Errorf("%s belongs to no family", from)
		}
		seen[family(from)] = true
		for _, path := range paths[1:] {
			to, inside := strings.CutPrefix(path, module)
			switch {
			case !inside:
			case family(to) != family(from) && !slices.Contains(allowed, family(to)):
				t.Errorf("%s imports %s", from, to)
			case from == "driver" && strings.HasPrefix(to, "ir/dialects"):
				t.Errorf("the driver knows the dialect %s", to)
			case strings.HasPrefix(from, "passes/") && (to == "driver" || to == "internal/bridge"):
				t.Errorf("%s sees the whole pipeline, through %s", from, to)
			}
		}
	}
	for name := range mayImport {
		if !seen[name] {
			t.Errorf("there is no package under %s", name)
		}
	}
}

func TestTheCommandLinksNothingThatOnlyTestsNeed(t *testing.T) {
	t.Parallel()
	listing, err := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "list", "-buildvcs=false", "-deps", module+"cmd/nano").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range strings.Fields(string(listing)) {
		if strings.HasPrefix(path, module+"internal/dev/") || strings.HasPrefix(path, "github.com/chromedp") {
			t.Errorf("nano links %s", path)
		}
	}
}
