package backend_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
)

var pipelines sync.Map // by driver.Options

func load(t *testing.T, options bridge.Options) *bridge.Pipeline {
	t.Helper()
	if p, ok := pipelines.Load(options); ok {
		return p.(*bridge.Pipeline)
	}
	p, err := builtin.Load("tiger", options)
	if err != nil {
		t.Fatal(err)
	}
	pipelines.Store(options, p)
	return p
}

// extending writes a target that adds some YAML to a built-in one, and gives its path.
func extending(t *testing.T, parent, yaml string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.yaml")
	if err := os.WriteFile(path, []byte("version: 1\nextends: nano:targets/"+parent+".yaml\n"+yaml+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// others is the rest of a program of machine code.
const others = `
function main at 1:1 params 0 frame 0
start.1:
UNREACHABLE
function g.2 at 1:1 params 1 frame 0
start.1:
UNREACHABLE
function bad.3 at 1:1 params 2 frame 0
start.1:
UNREACHABLE
space x.4 4
`

// function makes a program in which some lines, parted by "; ", are the body of a function of two parameters.
func function(body string) string {
	return "function f.1 at 1:1 params 2 frame 0\nstart.1:\n" + strings.ReplaceAll(body, "; ", "\n") + others
}

var (
	firstBody = regexp.MustCompile(`(?s)start\.\d+:\n(.*?)\n\n`)
	lineBreak = regexp.MustCompile(`\n\s*`)
)

// bodyOf undoes function.
func bodyOf(r bridge.Result) string {
	return lineBreak.ReplaceAllString(strings.TrimSpace(firstBody.FindStringSubmatch(r.Text())[1]), "; ")
}

func read(t *testing.T, p *bridge.Pipeline, after, text string) (bridge.Result, error) {
	return p.Read(t.Context(), diag.NewFile("test", text), after)
}

// between takes a dump made after one pass through the following ones, up to another.
func between(t *testing.T, options bridge.Options, after, until, text string) bridge.Result {
	t.Helper()
	p := load(t, options)
	result, err := read(t, p, after, text)
	if err == nil {
		result, err = p.Continue(result, bridge.Job{StopAfter: until, Verify: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// change is a body before and after some passes.
type change struct{ name, before, after string }

func checkChanges(t *testing.T, options bridge.Options, after, until string, changes []change) {
	t.Helper()
	for _, c := range changes {
		t.Run(c.name, func(t *testing.T) {
			if got := bodyOf(between(t, options, after, until, function(c.before))); got != c.after {
				t.Errorf("from %s\n got %s\nwant %s", c.before, got, c.after)
			}
		})
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v\nwant one with %s", err, part)
		}
	}
}
