package lr_test

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/grammar"
	gt "github.com/nano/nano/internal/grammar/grammartest"
	"github.com/nano/nano/internal/grammar/lr"
	"github.com/nano/nano/internal/grammar/yacc"
	"github.com/nano/nano/internal/testenv"
)

// askBison reads the counts from bison's report. It has one state more, for shifting $end.
func askBison(t *testing.T, path, lrType string) (counts, bool) {
	t.Helper()
	dir := t.TempDir()
	bison := exec.CommandContext(t.Context(), testenv.Tool(t, "bison"), "-Wnone", "-Flr.type="+lrType, "--report=state", "--report-file=report", path)
	// Only the report matters, and m4, which writes the parser after it, takes most of the time.
	bison.Dir, bison.Env = dir, append(os.Environ(), "LC_ALL=C", "M4=/bin/false")
	_ = bison.Run()
	report, err := os.ReadFile(filepath.Join(dir, "report"))
	if err != nil {
		return counts{}, false
	}
	sum := func(pattern string) (total int) {
		for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(report, -1) {
			n, _ := strconv.Atoi(string(match[1]))
			total += n
		}
		return total
	}
	states := len(regexp.MustCompile(`(?m)^State \d+$`).FindAll(report, -1))
	return counts{states - 1, sum(`(\d+) shift/reduce`), sum(`(\d+) reduce/reduce`)}, true
}

func compareWithBison(t *testing.T, path string, methods ...lr.Method) {
	t.Helper()
	file, err := diag.ReadFile(path)
	gt.Must(t, err)
	g, err := yacc.Read(file)
	gt.Must(t, err)
	for _, method := range methods {
		if method == lr.LR1 && len(grammar.Useful(g).Rules) < len(g.Rules) {
			continue // bison 3.8.2's canonical states change when an unreachable rule is added
		}
		want, accepted := askBison(t, path, map[lr.Method]string{lr.LALR: "lalr", lr.LR1: "canonical-lr"}[method])
		a, err := lr.Build(g, method)
		if accepted != (err == nil) {
			t.Fatalf("%s: bison accepts it: %v; our error: %v", path, accepted, err)
		}
		if accepted && countsOf(a) != want {
			t.Errorf("%s, %s: got %+v, bison has %+v\n%.1000s", path, method, countsOf(a), want, file.Text)
		}
	}
}

// NANO_RANDOM_GRAMMARS asks for another number of grammars.
func TestRandomGrammarsAgreeWithBison(t *testing.T) {
	count, err := strconv.Atoi(os.Getenv("NANO_RANDOM_GRAMMARS"))
	if err != nil {
		count = 60
	}
	for seed := range uint64(count) {
		declarations, rules := "%token a b c d\n", "%%\n"
		for line := range strings.Lines(gt.Random(rand.New(rand.NewPCG(seed, 0)), seed%2 == 0)) {
			if line[0] == '%' {
				declarations += line
			} else {
				rules += strings.Replace(line, "->", ":", 1)
			}
		}
		path := filepath.Join(t.TempDir(), "random.y")
		gt.Must(t, os.WriteFile(path, []byte(declarations+rules), 0o600))
		compareWithBison(t, path, lr.LALR, lr.LR1)
	}
}

// NANO_YACC_FILES names another folder of .y files.
func TestBisonsExamplesAgreeWithBison(t *testing.T) {
	dir, methods := os.Getenv("NANO_YACC_FILES"), []lr.Method{lr.LALR}
	if dir == "" {
		dir, methods = filepath.Join(filepath.Dir(testenv.Tool(t, "bison")), "../share/doc/bison/examples"), append(methods, lr.LR1)
	}
	found := 0
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if extension := filepath.Ext(path); extension == ".y" || extension == ".yy" {
			found++
			t.Run(filepath.Base(path), func(t *testing.T) { compareWithBison(t, path, methods...) })
		}
		return err
	})
	if found == 0 {
		t.Skipf("bison's examples are not installed: %v", err)
	}
}

// Every sentence of a grammar without conflicts gets the one tree that it has.
func TestParsersFindTheOnlyTree(t *testing.T) {
	checked := 0
	for seed := range uint64(400) {
		g := gt.Plain(t, gt.Random(rand.New(rand.NewPCG(seed, 1)), false))
		for _, method := range lr.Methods() {
			if a, err := lr.Build(g, method); err == nil && a.Conflicts() == nil {
				table, err := a.Table()
				gt.Must(t, err)
				checked += gt.CheckParser(t, table, g)
			}
		}
	}
	if checked < 500 {
		t.Errorf("only %d sentences were checked", checked)
	}
}
