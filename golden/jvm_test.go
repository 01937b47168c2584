package golden

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
)

var plainJVM, optimizedJVM = setting{Target: "jvm"}, setting{Target: "jvm", Opt: 2}

// eachOnJVM tests the programs of all six languages that run. A quick run takes one of each language, at -O2.
func eachOnJVM(t *testing.T, withCorpora bool, test func(*testing.T, *bridge.Pipeline, sample)) {
	t.Parallel()
	settings := []setting{optimizedJVM}
	if *exhaustive {
		settings = append(settings, plainJVM)
	}
	for _, l := range append(slices.Clone(otherLanguages), otherLanguage{name: "tiger", pictured: "words.tig"}) {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			samples := l.forJVM(t, withCorpora && *exhaustive)
			l.onlyNative = nil // the JVM is no emulator
			l.eachRun(t, samples, settings, test)
		})
	}
}

func (l otherLanguage) forJVM(t *testing.T, withCorpus bool) (samples []sample) {
	switch {
	case l.name != "tiger" && withCorpus && l.corpusSize > 0:
		samples = append(l.own(t), l.corpus(t)...)
	case l.name != "tiger":
		samples = l.own(t)
	default:
		suites := own
		if withCorpus {
			suites = allSuites
		}
		for _, s := range suites {
			samples = append(samples, s.samples(t)...)
		}
	}
	return slices.DeleteFunc(samples, func(s sample) bool { return !*exhaustive && s.Name != l.pictured })
}

func compileForJVM(t *testing.T, p *bridge.Pipeline, program crosscheck.Program) bridge.Result {
	t.Helper()
	result, err := program.Compile(t.Context(), p, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// TestJVMUnderJava runs each jar in a JVM of its own, as a user would.
func TestJVMUnderJava(t *testing.T) {
	testenv.Tool(t, "java")
	eachOnJVM(t, true, func(t *testing.T, p *bridge.Pipeline, s sample) {
		outcome, err := s.RunOutside(compileForJVM(t, p, s.Program))
		s.check(t, outcome, err)
	})
}

// TestJVMBlame runs the program after every pass, on nano's own interpreters.
func TestJVMBlame(t *testing.T) {
	eachOnJVM(t, false, func(t *testing.T, p *bridge.Pipeline, s sample) {
		_, outcome, err := s.Blame(t.Context(), p)
		s.check(t, outcome, err)
	})
}

func TestJVMResume(t *testing.T) {
	t.Parallel()
	for _, l := range otherLanguages {
		if *exhaustive || l.name == "while" {
			program, _ := readSample(os.DirFS(testenv.Root(t, "examples", l.name)), l.pictured)
			resumeEverywhere(t, optimizedJVM.pipelineNamed(t, l.name), program.Program)
		}
	}
	// A routine has no line of its own, and this program does not start on the first.
	resumeEverywhere(t, optimizedJVM.pipelineNamed(t, "sysy"), crosscheck.Program{Name: "late.sy", Source: "\n\nint main() {\n  putint(7);\n  return 0;\n}"})
}

// TestJVMRandomPrograms holds each language's random programs to every pass, to java, and to the language's outside compiler.
func TestJVMRandomPrograms(t *testing.T) {
	if !*exhaustive {
		t.Skip("only with -exhaustive")
	}
	t.Parallel()
	for name, l := range crosscheck.Languages {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, tool := range append([]string{"java"}, l.Tools...) {
				testenv.Tool(t, tool)
			}
			cases, err := l.Cases(7000, 10)
			if err != nil {
				t.Fatal(err)
			}
			for i, c := range cases {
				how := []setting{plainJVM, optimizedJVM}[i%2]
				outcome, err := c.Agree(t.Context(), how.pipelineNamed(t, name), true)
				if err == nil {
					err = c.Check(outcome)
				}
				if err != nil {
					t.Errorf("%s, %s: %v", c.Name, how, err)
				}
			}
		})
	}
}

// TestJVMUnderJasmin has somebody else's assembler make the classes from nano's text.
func TestJVMUnderJasmin(t *testing.T) {
	if !*exhaustive {
		t.Skip("only with -exhaustive")
	}
	eachOnJVM(t, false, func(t *testing.T, p *bridge.Pipeline, s sample) {
		isExample := !strings.HasSuffix(s.Name, ".tig") || slices.Contains([]string{"words.tig", "nil-read.tig", "calculator.tig"}, s.Name)
		if p.Settings.Opt == 0 || !isExample {
			return
		}
		outcome, err := runUnderJasmin(t, compileForJVM(t, p, s.Program), s.Input)
		s.check(t, outcome, err)
	})
}

func runUnderJasmin(t *testing.T, result bridge.Result, input string) (toolchain.Outcome, error) {
	dir := t.TempDir()
	var files []string
	for i, class := range strings.Split("\n"+result.Text(), "\n.source ")[1:] {
		files = append(files, strconv.Itoa(i)+".j")
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(".source "+class), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	jasmin := exec.CommandContext(t.Context(), testenv.Tool(t, "jasmin"), files...)
	jasmin.Dir = dir
	// Its status is 0 even after an error, but it is silent otherwise.
	if said, err := jasmin.CombinedOutput(); err != nil || len(said) > 0 {
		t.Fatalf("jasmin: %v\n%.1000s", err, said)
	}
	java := toolchain.Toolchain{Source: "unused", Steps: [][]string{{"java", "-XX:TieredStopAtLevel=1", "-cp", dir, "Main"}}}
	return java.Run("", input)
}
