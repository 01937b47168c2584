package nano_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/testenv"
)

const module = "github.com/nano/nano/"

// TestImportsRunOneWay holds the layers of docs/architecture.md apart.
func TestImportsRunOneWay(t *testing.T) {
	t.Parallel()
	engines := []string{"internal/automata", "internal/regex", "internal/grammar/l", "internal/dataflow", "internal/rewrite", "internal/sim", "internal/diag"}
	forbidden := []struct{ from, to []string }{
		{[]string{"ir"}, []string{"internal/pass", "internal/driver", "internal/dialects"}},
		{[]string{"internal/driver"}, []string{"internal/passes", "internal/dialects", "ir/dialects", "internal/cli"}},
		{[]string{"internal/dialects"}, []string{"internal/passes", "internal/driver"}}, // so checkers share no logic with the passes
		{[]string{"internal/passes"}, []string{"internal/cli", "internal/blame", "internal/explain"}},
		{engines, []string{"internal/passes", "internal/driver", "ir/dialects", "internal/target"}},
		{[]string{"cmd/nano"}, []string{"internal/testenv", "internal/toolchain", "internal/randprog", "github.com/chromedp"}},
	}
	listing, err := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "list", "-buildvcs=false", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	under := func(path string, prefixes []string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(path, prefix) })
	}
	for _, rule := range forbidden {
		checked := 0
		for line := range strings.Lines(strings.ReplaceAll(string(listing), module, "")) {
			if paths := strings.Fields(line); under(paths[0], rule.from) {
				checked++
				if i := slices.IndexFunc(paths[1:], func(path string) bool { return under(path, rule.to) }); i >= 0 {
					t.Errorf("%s depends on %s", paths[0], paths[1+i])
				}
			}
		}
		if checked == 0 {
			t.Errorf("there is no package under %v", rule.from)
		}
	}
}
