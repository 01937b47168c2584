package library_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/specs"
)

// load loads Tiger with some routines.
func load(t *testing.T, routines string) error {
	dir := t.TempDir()
	for name, text := range map[string]string{"pipeline.yaml": "version: 1\nextends: tiger\nspecs: {routines: r.yaml}\n", "r.yaml": routines} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	_, err := builtin.Load(dir, bridge.Options{})
	return err
}

// In each spec, « stands where the error should point.
var mistakes = map[string]string{
	"routines: {f: {body: '(seq [«(nope)])'}}":                                         "has no form nope",
	"routines: {f: {body: (assign «(int 1) 2)}}":                                       "expected a form of sort place",
	"routines: {f: {body: 1 «) 2}}":                                                    "",
	"routines: {f: {params: {n: «float}, body: n}}":                                    "has no form float-type",
	"routines: {f: {params: {n: «int int}, body: n}}":                                  "expected one type",
	"routines: {f: {params: {«n: unit}, body: n}}":                                     "cannot have the type",
	"routines: {f: {params: {n: int}, body: n}, g: {body: «n}}":                        "no variable n is in scope",
	"routines: {f: {result: string, body: «1 2}}":                                      "(string-type) is wanted",
	"routines:\n  f:\n    body: |\n      1\n      «(library f unit [])":                "has no operation f",
	"globals: «(variable g int (in-static) (add 1 1))\nroutines: {f: {body: g}}":       "starts as a constant",
	"routines: {f: {body: '(let [«(static-array a int 1 (zeroed []))] 0)'}}":           "belongs under globals",
	"globals: «(variable g int (in-frame) 1)\nroutines: {f: {body: (assign g 2)}}":     "a variable in-static",
	"globals: (variable g string (in-static) «1)\nroutines: {f: {body: (assign g g)}}": "(string-type) is wanted",
}

func TestMistakesInRoutinesAreReportedWhereTheyAre(t *testing.T) {
	for text, want := range mistakes {
		before, after, _ := strings.Cut("version: 1\n"+text, "«")
		errs := diag.All(load(t, before+after))
		if len(errs) == 0 {
			t.Errorf("%s: no error", text)
			continue
		}
		e := errs[0]
		if e.Class != diag.Spec || int(e.Span.Start) != len(before) || !strings.Contains(e.Message, want) {
			t.Errorf("%s: got %v, want %s at offset %d", text, e, want, len(before))
		}
	}
}

func FuzzRoutines(f *testing.F) {
	sysy, err := specs.FS.ReadFile("languages/sysy/routines.yaml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(sysy))
	f.Add("version: 1\nglobals: (static-array a int 2 (zeroed [(entry 1 3)]))\nroutines: {f: {result: (view-type int), body: a}}")
	f.Fuzz(func(t *testing.T, text string) {
		err := load(t, text)
		if err != nil && len(diag.All(err)) == 0 {
			t.Errorf("the error is no diagnostic: %v", err)
		}
	})
}
