package lr_test

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dev/bison"
	gt "github.com/nano/nano/internal/dev/grammartest"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/lr"
	"github.com/nano/nano/internal/syntax/grammar/yacc"
)

func compareWithBison(t *testing.T, path string, methods ...lr.Method) {
	t.Helper()
	testenv.Tool(t, "bison")
	file, err := diag.ReadFile(path)
	gt.Must(t, err)
	draft, err := yacc.Read(file)
	gt.Must(t, err)
	g, err := draft.Build()
	gt.Must(t, err)
	for _, method := range methods {
		if method == lr.LR1 && len(grammar.Useful(g).Rules) < len(g.Rules) {
			continue // bison 3.8.2's canonical states change when an unreachable rule is added
		}
		want, refusal := bison.Count(path, map[lr.Method]string{lr.LALR: "lalr", lr.LR1: "canonical-lr"}[method], t.TempDir())
		a, err := lr.Build(g, method)
		if (refusal == nil) != (err == nil) {
			t.Fatalf("%s: bison's error is %v, and ours %v", path, refusal, err)
		}
		if err == nil && countsOf(a) != want {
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
