package testenv

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Promised holds names that users may rely on to a file that lists them, one to a line.
// With update the file gains the new ones. It never loses one: that would break a user.
func Promised(t testing.TB, path string, names []string, update bool) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil && !update {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, name := range promised {
		if !slices.Contains(names, name) {
			t.Errorf("this was promised, and is gone or changed: %s", name)
		}
	}
	added := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(promised, name) })
	switch {
	case len(added) == 0:
	case !update:
		t.Errorf("these are new; if they are to be supported for good, add them to %s with -update:\n%s", path, strings.Join(added, "\n"))
	default:
		all := slices.Compact(slices.Sorted(slices.Values(append(promised, added...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
