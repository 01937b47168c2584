// Package machinetest helps the tests of the back end, which give a pass a few lines of machine code and look at what comes out.
package machinetest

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

// Load gives the default pipeline, which is loaded once for each set of options.
func Load(t *testing.T, options bridge.Options) *bridge.Pipeline {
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

// Extending writes a target that adds some YAML to a built-in one, and gives its path.
func Extending(t *testing.T, parent, yaml string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.yaml")
	if err := os.WriteFile(path, []byte("version: 1\nextends: nano:targets/"+parent+".yaml\n"+yaml+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Others is the rest of a program of machine code.
const Others = `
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

// Function makes a program in which some lines, parted by "; ", are the body of a function of two parameters.
func Function(body string) string {
	return "function f.1 at 1:1 params 2 frame 0\nstart.1:\n" + strings.ReplaceAll(body, "; ", "\n") + Others
}

var (
	firstBody = regexp.MustCompile(`(?s)start\.\d+:\n(.*?)\n\n`)
	lineBreak = regexp.MustCompile(`\n\s*`)
)

// BodyOf undoes Function.
func BodyOf(r bridge.Result) string {
	return lineBreak.ReplaceAllString(strings.TrimSpace(firstBody.FindStringSubmatch(r.Text())[1]), "; ")
}

// Read reads a dump that was made after some pass.
func Read(t *testing.T, p *bridge.Pipeline, after, text string) (bridge.Result, error) {
	return p.Read(t.Context(), diag.NewFile("test", text), after)
}

// Between takes a dump made after one pass through the following ones, up to another.
func Between(t *testing.T, options bridge.Options, after, until, text string) bridge.Result {
	t.Helper()
	p := Load(t, options)
	result, err := Read(t, p, after, text)
	if err == nil {
		result, err = p.Continue(result, bridge.Job{StopAfter: until, Verify: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Change is the name of a test, a body before some passes, and the body after them.
type Change [3]string

// CheckChanges runs each change as a test of its own.
func CheckChanges(t *testing.T, options bridge.Options, after, until string, changes []Change) {
	t.Helper()
	for _, c := range changes {
		name, input, want := c[0], c[1], c[2]
		t.Run(name, func(t *testing.T) {
			got := BodyOf(Between(t, options, after, until, Function(input)))
			if got != want {
				t.Errorf("from %s\n got %s\nwant %s", input, got, want)
			}
		})
	}
}

// WantError fails unless the error has all the parts.
func WantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v\nwant one with %s", err, part)
		}
	}
}
