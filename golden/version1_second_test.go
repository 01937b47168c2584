package golden

import (
	"path"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/tools/blame"
	marks "github.com/nano/nano/internal/tools/suite"
)

// storedPrograms has the program of each language folder in the second archive.
var storedPrograms = map[string]string{
	"while": "answer.while", "fun": "answer.fun", "mincaml": "answer.ml", "minijava": "answer.java", "sysy": "answer.sy",
}

// TestVersion1SecondRelease opens the kinds of file that the second release added to format version 1.
//
//	specs/           a whole copy of the built-in specs. A language's whole.yaml extends the copy of tiger
//	own/             operators, analyses, typing rules and indentation of a user's, a language from nano init, and an assignment
//	answer.*         a program in each language, which prints 42
//	dumps/LANGUAGE/  that program in the new dialects and forms, as text and as JSON
//	dumps/facts/     dumps with the facts of an analysis
func TestVersion1SecondRelease(t *testing.T) {
	t.Parallel()
	stored := unpack(t, "version1-second.zip")
	for language, program := range storedPrograms {
		stored.compile("specs/languages/"+language, program, plain)
	}
	stored.compile("specs/languages/sysy/whole.yaml", "answer.sy", native)
	stored.compile("specs/languages/mincaml/whole.yaml", "answer.ml", setting{Target: "jvm"})
	stored.compile("own/toy", "answer.toy", plain)
	stored.compile("own/rotate", "count.tig", optimized)
	stored.compile("own/dataflow", "count.tig", plain)
	stored.resume("dumps/mincaml/represent-data.*", "mincaml")
	stored.resume("dumps/minijava/shorten-jvm.*", "minijava")
	stored.resume("dumps/sysy/color-x86_64-linux.*", "sysy")
	if !*exhaustive {
		return
	}

	for _, target := range []string{"spim", "mips-linux", "riscv32-linux", "x86_64-linux", "llvm", "jvm"} {
		how := setting{Target: target, Opt: 2}
		stored.compile("specs/pipelines/tiger.yaml", "answer.tig", how)
		for language, program := range storedPrograms {
			stored.compile("specs/languages/"+language+"/whole.yaml", program, how)
		}
	}
	stored.compile("specs/pipelines/tiger.yaml", "answer.tig", setting{Target: "spim", GC: "stress"})
	stored.compile("own/analyses.yaml", "count.tig", plain)
	stored.compile("own/unset-variables", "answer.sy", plain)
	stored.compile("own/toy", "answer.toy", native)
	stored.compile("own/offside", "answer.off", plain)
	stored.resume("dumps/offside/*", stored.path("own/offside"))
	t.Run("own/typing-idioms", func(t *testing.T) { stored.load(t, "own/typing-idioms", plain) })
	for _, language := range []string{"tiger", "fun", "mincaml", "minijava", "sysy"} {
		stored.resume("dumps/"+language+"/*", language)
	}
	stored.resume("dumps/facts/*", stored.path("own/dataflow"))

	t.Run("suite", func(t *testing.T) { wantScore(t, stored, "own/toy", "tests/*.toy", 13) })
	t.Run("assignment", func(t *testing.T) {
		testenv.Tool(t, "python3")
		wantScore(t, stored, "own/homework", "tests/*.tig", 1)
	})
}

// wantScore runs a stored suite as its settings say. Every test must pass, and their weights add up to want.
func wantScore(t *testing.T, stored archive, folder, pattern string, want int) {
	settings, err := marks.ReadSettings(stored.path(folder))
	if err != nil {
		t.Fatal(err)
	}
	var tests []marks.Test
	for _, name := range (archive{t, stored.path(folder)}).glob(pattern) {
		tests = append(tests, marks.Test{Name: name, Path: stored.path(path.Join(folder, name))})
	}
	if err := settings.Mark(tests); err != nil {
		t.Fatal(err)
	}
	p := stored.load(t, folder, setting{
		Target: settings.Target.Value, Opt: *settings.Opt, Registers: *settings.Registers, GC: settings.GC.Value, AllowExec: true,
	})
	var sheet marks.Sheet
	for _, test := range tests {
		sheet.Add(test.Run(t.Context(), p, marks.Rules{MaxSteps: blame.DefaultSteps}))
	}
	if sheet.Failed > 0 || sheet.Score != want {
		t.Errorf("got %+v, want a score of %d", sheet, want)
	}
}
