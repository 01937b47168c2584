package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

func aliasBomb() string {
	text := "a0: &a0 [x, x]\n"
	for i := range 40 {
		text += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	return text
}

func TestWhatIsPastALimitIsRefusedInFewWords(t *testing.T) {
	testenv.Slow(t)
	const million = 1_000_000
	many := func(text string) func() string { return func() string { return strings.Repeat(text, 2*million) } }
	lexer := func(regex string) func() string {
		return func() string {
			return fmt.Sprintf("rules: [{token: a, match: '%s'}]", regex)
		}
	}
	for name, c := range map[string]struct {
		text    func() string
		command string
		status  int
	}{
		"parentheses.tig": {many("("), "check", statusNo},
		"minus.tig":       {many("-"), "check", statusNo},
		"comments.tig":    {many("/*"), "check", statusNo},
		"sum.tig":         {func() string { return strings.Repeat("1+", million/2) + "1" }, "check", statusNo},
		"forms.core":      {func() string { return "; nano 1 after=desugar\n" + strings.Repeat("[", 2*million) }, "check", statusNo},
		"bomb.yaml":       {aliasBomb, "passes -p", statusUsage},
		"deep.yaml":       {func() string { return "edit: " + strings.Repeat("[", million) }, "passes -p", statusUsage},
		"tokens.yaml":     {lexer("(a|b)*a(a|b){40}"), "check a.tig -p scanner.yaml #", statusUsage},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			for file, text := range map[string]string{
				name: c.text(), "a.tig": "1",
				"scanner.yaml": "extends: tiger\nedit: [{replace: parse-regex, with: {name: parse-regex, spec: tokens.yaml}}]",
			} {
				if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			args, _, _ := strings.Cut(c.command+" "+name, " #")
			command := exec.CommandContext(t.Context(), "nano", strings.Fields(args)...)
			if runtime.GOOS == "linux" { // Go itself takes half of this much address space
				command = exec.CommandContext(t.Context(), "sh", "-c", "ulimit -v 3000000; exec nano "+args)
			}
			command.Dir = dir
			output, _ := command.CombinedOutput()
			refusal := regexp.MustCompile(`\A` + name + `:\d+:\d+: error: .*(limit|max depth)`)
			if command.ProcessState.ExitCode() != c.status || !refusal.Match(output) || len(output) > 1000 {
				t.Errorf("%v: %.1200s", command.ProcessState, output)
			}
		})
	}
}
