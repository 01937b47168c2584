package golden

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
	"github.com/nano/nano/internal/tools/builtin"
)

// forSpim compiles a program, and gives its assembly and its warnings.
func forSpim(t *testing.T, name, source string) (assembly string, warnings diag.List) {
	t.Helper()
	p, err := builtin.Load("tiger", bridge.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p.Settings.OnWarning = func(warning *diag.Error) { warnings = append(warnings, warning) }
	result, err := crosscheck.Program{Name: name, Source: source}.Compile(t.Context(), p, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result.Text(), warnings
}

// wantFromSpim runs SPIM with no flags but those given.
func wantFromSpim(t *testing.T, flags []string, assembly string, want toolchain.Outcome) {
	t.Helper()
	spim := toolsOf(t, "spim")
	spim.Steps = [][]string{slices.Concat([]string{"spim"}, flags, []string{"-file", spim.Source})}
	outcome, err := spim.Run(assembly, "")
	if err == nil {
		err = outcome.Compare(want)
	}
	if err != nil {
		t.Error(err)
	}
}

func TestEveryByteOfAPathOrATextPassesThroughSpim(t *testing.T) {
	t.Parallel()
	var all, escaped strings.Builder
	for b := range 256 {
		all.WriteByte(byte(b))
		fmt.Fprintf(&escaped, `\%03d`, b)
	}
	name := all.String()[1:] + "café.tig"
	assembly, _ := forSpim(t, name, `(print("`+escaped.String()+`"); print(""); print("%s%n"); for i := 0 to 255 do print(chr(i));`+"\nprinti(1 / size(\"\")))")
	wantFromSpim(t, nil, assembly, toolchain.Outcome{
		Stdout: all.String() + "%s%n" + all.String(), Stderr: name + ":2:8: runtime error: division by zero\n", Exit: 120,
	})
}

// MARS's window shows a box after each call 15. SPIM plays the window here, by printing # after each.
func TestCallFifteenIsOnlyForOddBytesAndWholeMessages(t *testing.T) {
	t.Parallel()
	assembly, _ := forSpim(t, "test.tig", `let var s := "plain " in print(s); print(s); print("a"); printi(-12); print("\200\n"); printi(1 / size("")) end`)
	const call = "\tli $v0, 15\n\tsyscall\n"
	boxed := strings.ReplaceAll(assembly, call, "li $a0, 1\n"+call+"li $a0, 35\nli $v0, 11\nsyscall\n")
	wantFromSpim(t, nil, boxed, toolchain.Outcome{Stdout: "plain plain a-12\xc8\n#test.tig:1:95: runtime error: division by zero\n#", Exit: 120})
}

// MARS's heap starts inside large data. SPIM plays that here, with the end of the data moved up into its heap.
func TestTheHeapKeepsClearOfTheData(t *testing.T) {
	t.Parallel()
	assembly, _ := forSpim(t, "test.tig", `let type row = array of int var a := row[9000] of 1 var b := row[9000] of 2 in printi(a[8999] + b[8999]) end`)
	overlapping := strings.ReplaceAll(assembly, ", sys.data.end", ", 0x10038000")
	// On the way out it prints the word there, which must be the length of the first array.
	overlapping = strings.Replace(overlapping, "sys.exit:\n", "sys.exit:\nlw $a0, 0x10038000\nli $v0, 1\nsyscall\nli $a0, 0\n", 1)
	wantFromSpim(t, nil, overlapping, toolchain.Outcome{Stdout: "39000"})
}

func TestALargeProgramIsToldItsFlags(t *testing.T) {
	t.Parallel()
	code := func(count int) string {
		return "let var s := 0 var n := size(\"a\") in " + strings.Repeat("s := s + 1 / n;", count) + "printi(s) end"
	}
	data := func(size int) string {
		return `print(substring("` + strings.Repeat("a", size) + `bc", ` + fmt.Sprint(size) + ", 2))"
	}
	advice := regexp.MustCompile(`^run it with: spim (.*) -file FILE$`)
	for _, c := range []struct{ source, output, excess string }{
		{code(1400), "1400", ""},
		{code(1900), "1900", "bytes of code where 65500 fit"},
		{data(62000), "bc", ""},
		{data(66000), "bc", "bytes of data where 65536 fit"},
		{data(1100000), "bc", "bytes of data where 65536 fit"},
	} {
		assembly, warnings := forSpim(t, "test.tig", c.source)
		var flags []string
		switch {
		case c.excess == "" && len(warnings) == 0:
		case c.excess != "" && len(warnings) == 1 && strings.HasSuffix(warnings[0].Message, c.excess):
			flags = strings.Fields(advice.FindStringSubmatch(warnings[0].Notes[0].Message)[1])
		default:
			t.Fatalf("for %d bytes of source, got the warnings %v, want %q", len(c.source), warnings, c.excess)
		}
		wantFromSpim(t, flags, assembly, toolchain.Outcome{Stdout: c.output})
	}
	_, warnings := forSpim(t, "test.tig", data(4200000))
	if len(warnings) != 2 || warnings[1].Notes[0].Message != "MARS has no flag for more" {
		t.Errorf("for more data than MARS holds, got %v", warnings)
	}
}

func TestTheCalculatorTakesWindowsLineEnds(t *testing.T) {
	t.Parallel()
	source, err := os.ReadFile(testenv.Root(t, "examples", "calculator.tig"))
	if err != nil {
		t.Fatal(err)
	}
	assembly, _ := forSpim(t, "calculator.tig", string(source))
	outcome, err := toolsOf(t, "spim").Run(assembly, "1 + 2\r\n(3) * 4 \r\n")
	if err != nil || outcome != (toolchain.Outcome{Stdout: "3\n12\n"}) {
		t.Errorf("got %+v, %v", outcome, err)
	}
}
