package exec

import (
	"testing"

	"github.com/nano/nano/internal/base/diag"
)

func TestReadDiagnostics(t *testing.T) {
	for written, want := range map[string]string{
		"2:3: error: no [type]\n":                       "a.tig:2:3: error: no [type]",
		"tracing\nb.tig:1:2: error: a [b] [lex]\r\n":    "a.tig:1:2: error: a [b] [lex]",
		`C:\my work\7:1:2: error: no [scope]`:           "a.tig:1:2: error: no [scope]",
		"12:34: error: past the end [syntax]":           "a.tig:12:34: error: past the end [syntax]",
		"1:2: error: 3:4: error: quoted [type]":         "a.tig:1:2: error: 3:4: error: quoted [type]",
		"ValueError: 1:2: error: in a traceback [type]": "",
		"1:2: error: not about the program [spec]":      "",
		"0:0: error: nowhere [type]":                    "",
		"note: alone":                                   "",
	} {
		got := readDiagnostics(written, diag.NewFile("a.tig", "one\nand two\n")).Error()
		if got != want {
			t.Errorf("%q gave %q, want %q", written, got, want)
		}
	}
}

func FuzzReadDiagnostics(f *testing.F) {
	f.Add("a.tig:1:2: error: no [type]\n9:9: note: here\nnote: so\n")
	f.Fuzz(func(t *testing.T, written string) {
		errs := readDiagnostics(written, diag.NewFile("a.tig", "é\nb"))
		if len(errs) > diag.MaxErrors+1 || len(errs) > 0 && errs.Render(diag.Style{}) == "" {
			t.Errorf("%d errors, shown as %q", len(errs), errs.Render(diag.Style{}))
		}
	})
}
