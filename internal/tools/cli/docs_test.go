package cli

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/nano/nano/internal/dev/testenv"
)

var fence = regexp.MustCompile("(?ms)^```(\\w+)( [^\n]*)?\n(.*?)^```$")

// TestDocs runs the manual. Each page gets a folder of its own with examples/ and specs/ in it.
// A block that opens with ```LANG file=NAME is written to that file, and one with append=NAME is added to its end.
// In a ```console block, each line that starts with "$ " is run by sh, and the lines below it are its output, both streams;
// a line "..." there stands for any lines. ```console needs=TOOL,TOOL names outside programs.
// -update rewrites the output of the commands that have no "...".
func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob(testenv.Root(t, "docs", "*.md"))
	for _, page := range append(pages, testenv.Root(t, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			if filepath.Base(page) != "README.md" && !*update {
				testenv.Slow(t)
			}
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			for _, folder := range []string{"examples", "specs"} {
				_ = os.CopyFS(filepath.Join(dir, folder), os.DirFS(testenv.Root(t, folder)))
			}
			updated := fence.ReplaceAllStringFunc(string(text), func(block string) string { return runBlock(t, dir, block) })
			if *update && updated != string(text) {
				if err := os.WriteFile(page, []byte(updated), 0o644); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func runBlock(t *testing.T, dir, block string) string {
	parts := fence.FindStringSubmatch(block)
	language, option, body := parts[1], strings.TrimSpace(parts[2]), parts[3]
	if name, ok := strings.CutPrefix(option, "file="); ok {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(body), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if name, ok := strings.CutPrefix(option, "append="); ok {
		appendTo(t, filepath.Join(dir, name), body)
	}
	if language != "console" {
		return block
	}
	if tools, ok := strings.CutPrefix(option, "needs="); ok {
		for tool := range strings.SplitSeq(tools, ",") {
			testenv.Tool(t, tool)
		}
	}
	updated := "```" + language + parts[2] + "\n"
	for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(body, -1)[1:] {
		command, want, _ := strings.Cut(step, "\n")
		updated += "$ " + command + "\n" + runStep(t, dir, command, want)
	}
	return updated + "```"
}

func appendTo(t *testing.T, path, text string) {
	before, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, append(before, text...), 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func runStep(t *testing.T, dir, command, want string) string {
	shell := exec.CommandContext(t.Context(), testenv.Tool(t, "sh"), "-c", command)
	shell.Dir = dir
	output, _ := shell.CombinedOutput() // a page shows an exit status with echo $?
	got := regexp.MustCompile(`(?m) +$`).ReplaceAllString(string(output), "")
	if got != "" && !strings.HasSuffix(got, "\n") {
		got += "\n"
	}
	pattern := regexp.MustCompile(`(?m)^ *\\\.\\\.\\\.\n`).ReplaceAllLiteralString(regexp.QuoteMeta(want), `(?:.*\n)*`)
	if regexp.MustCompile(`\A` + pattern + `\z`).MatchString(got) {
		return want
	}
	if *update && pattern == regexp.QuoteMeta(want) {
		return got
	}
	t.Errorf("$ %s\n%s", command, udiff.Unified("page", "output", want, got))
	return want
}

var (
	link    = regexp.MustCompile(`\]\(([^):]*?)(?:#([^)]*))?\)`)
	heading = regexp.MustCompile(`(?m)^#+ (.*)`)
	inline  = regexp.MustCompile("`[^`\n]*`")
	notSlug = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(testenv.Root(t, "docs", "*.md"))
	prose := func(page string) string {
		text, _ := os.ReadFile(page)
		return fence.ReplaceAllString(string(text), "")
	}
	for _, page := range append(pages, testenv.Root(t, "README.md"), testenv.Root(t, "CONTRIBUTING.md")) {
		for _, l := range link.FindAllStringSubmatch(inline.ReplaceAllString(prose(page), ""), -1) {
			target, anchor := filepath.Join(filepath.Dir(page), cmp.Or(l[1], filepath.Base(page))), l[2]
			_, err := os.Stat(target)
			if err != nil || anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(prose(target), -1), func(h []string) bool {
				return strings.ReplaceAll(notSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor
			}) {
				t.Errorf("%s: %s leads nowhere", filepath.Base(page), l[0])
			}
		}
	}
}
