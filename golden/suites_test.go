package golden

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
)

var exhaustive = testenv.Exhaustive

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // thousands of small compiles leave little alive
	os.Exit(m.Run())
}

// setting is a way to compile.
type setting bridge.Options

func (s setting) String() string {
	name := fmt.Sprintf("%s-O%d", s.Target, s.Opt)
	if s.Registers > 0 {
		name += fmt.Sprintf("-registers%d", s.Registers)
	}
	if s.GC != "" {
		name += "-gc-" + s.GC
	}
	return name
}

var pipelines sync.Map // name and setting → func() (*driver.Pipeline, error)

func (s setting) pipeline(t *testing.T) *bridge.Pipeline { return s.pipelineNamed(t, "tiger") }

// pipelineNamed loads a pipeline once in each setting, for all the tests.
func (s setting) pipelineNamed(t *testing.T, name string) *bridge.Pipeline {
	t.Helper()
	type key struct {
		name string
		how  setting
	}
	load, _ := pipelines.LoadOrStore(key{name, s}, sync.OnceValues(func() (*bridge.Pipeline, error) {
		return builtin.Load(name, bridge.Options(s))
	}))
	p, err := load.(func() (*bridge.Pipeline, error))()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// suite is a folder of programs, each with the files that say what it must do.
type suite struct {
	name string
	dir  func(testing.TB) string
	// size guards against a folder that is silently empty.
	size int
}

var (
	language = suite{"language", func(testing.TB) string { return "testdata/language" }, 25}
	faults   = suite{"faults", func(testing.TB) string { return "testdata/faults" }, 15}
	rejected = suite{"rejected", func(testing.TB) string { return "testdata/rejected" }, 90}
	pitfalls = suite{"pitfalls", func(testing.TB) string { return "testdata/pitfalls" }, 13}
	pictured = suite{"snapshots", func(testing.TB) string { return snapshotDir }, 4}
	examples = suite{"examples", func(t testing.TB) string { return testenv.Root(t, "examples") }, 5}
	corpus   = suite{"corpus", func(t testing.TB) string { return testenv.Shared(t, "corpus") }, 226}
	bench    = suite{"bench", func(t testing.TB) string { return testenv.Root(t, "bench", "programs") }, 10}
	twins    = suite{"twins", func(t testing.TB) string { return testenv.Root(t, "bench", "quality", "twins") }, 9}

	own       = []suite{language, faults, pitfalls, pictured, examples}
	small     = slices.Concat(own, []suite{corpus})
	allSuites = slices.Concat(small, []suite{bench, twins})
)

// sample is a program and what it must do.
type sample struct {
	crosscheck.Program
	runs  bool // or else it is only compiled
	want  toolchain.Outcome
	class diag.Class // of the errors that refuse it
	// line, unless it is 0, is where the error or fault must be reported.
	line int
}

// errorMark stands on the line that is at fault, in the project's own programs.
const errorMark = "/* error */"

func (s suite) samples(t *testing.T) []sample {
	t.Helper()
	var samples []sample
	dir := os.DirFS(s.dir(t))
	for _, pattern := range []string{"*.tig", "*/*.tig"} {
		names, _ := fs.Glob(dir, pattern)
		for _, name := range names {
			if sample, ok := readSample(dir, name); ok {
				samples = append(samples, sample)
			}
		}
		if len(names) > 0 {
			break // the folders of examples have pipelines of their own
		}
	}
	if len(samples) < s.size {
		t.Fatalf("%s has %d programs, want at least %d", s.name, len(samples), s.size)
	}
	return samples
}

// readSample reads a program and the files beside it, of which one must give a verdict.
func readSample(dir fs.FS, name string) (s sample, ok bool) {
	beside := func(extension string) (string, bool) {
		text, err := fs.ReadFile(dir, strings.TrimSuffix(name, filepath.Ext(name))+extension)
		return string(text), err == nil
	}
	s.Name = filepath.ToSlash(name)
	s.Source, _ = beside(filepath.Ext(name))
	s.Input, _ = beside(".in")
	s.want.Stdout, s.runs = beside(".out")
	status, _ := beside(".exit")
	s.want.Exit, _ = strconv.Atoi(strings.TrimSpace(status))
	class, refused := beside(".err")
	s.class = diag.Class(strings.TrimSpace(class))
	_, compiles := beside(".ok")
	if before, _, marked := strings.Cut(s.Source, errorMark); marked {
		s.line = 1 + strings.Count(before, "\n")
	}
	return s, s.runs || refused || compiles
}

// forEach runs a test on each program that fits, in parallel.
func forEach(t *testing.T, suites []suite, fits func(sample) bool, test func(*testing.T, sample)) {
	for _, suite := range suites {
		t.Run(suite.name, func(t *testing.T) {
			t.Parallel()
			for _, s := range suite.samples(t) {
				if fits(s) {
					t.Run(s.Name, func(t *testing.T) {
						t.Parallel()
						test(t, s)
					})
				}
			}
		})
	}
}

func runs(s sample) bool     { return s.runs }
func compiles(s sample) bool { return s.class == "" }

var faultMessage = regexp.MustCompile(`\A(.*):(\d+):\d+: runtime error: [a-z ]+\n\z`)

// check holds an outcome to the sample's files. Standard error has a fault's message, or nothing.
func (s sample) check(t *testing.T, got toolchain.Outcome, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	want := s.want
	if want.Exit == pass.FaultStatus {
		want.Stderr = fmt.Sprintf("%s:%d:COLUMN: runtime error: WHAT\n", s.Name, s.line)
		if m := faultMessage.FindStringSubmatch(got.Stderr); m != nil && m[1] == s.Name && (s.line == 0 || m[2] == strconv.Itoa(s.line)) {
			want.Stderr = got.Stderr
		}
	}
	if err := got.Compare(want); err != nil {
		t.Error(err)
	}
}

func (s sample) compile(t *testing.T, how setting) bridge.Result {
	t.Helper()
	result, err := s.Compile(t.Context(), how.pipeline(t), nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}
