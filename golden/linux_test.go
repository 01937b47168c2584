package golden

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/crosscheck"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
)

// numbered repeats a text, with # standing for 0, 1, 2 and so on.
func numbered(count int, text string) string {
	var all strings.Builder
	for i := range count {
		all.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
	}
	return all.String()
}

// limits are programs that reach the limits of a Linux target. Each reads the byte 1, so that no level can fold it away.
var limits = []struct {
	name, source string
	want         toolchain.Outcome
	slow         bool // left to -exhaustive
	// shows is something in the assembly at -O0, by target, without which the program has missed its point.
	shows map[string]string
}{
	{
		name:   "deep-recursion",
		source: `let function depth(n: int): int = if n = 0 then 0 else depth(n - 1) / 1 + 1 in printi(depth(1000000 * ord(getchar()))) end`,
		want:   toolchain.Outcome{Stdout: "1000000"},
	},
	{
		name:   "stack-overflow",
		source: "let\n  function down(n: int): int = if n = 0 then 0 else down(n) / n in print(\"kept\"); printi(down(ord(getchar()))) end",
		want:   toolchain.Outcome{Stdout: "kept", Stderr: "test.tig:2:3: runtime error: stack overflow\n", Exit: 120},
	},
	{
		name: "stack-overflow-in-the-library",
		slow: true,
		source: "let var s := getchar()\n  function down(n: int): int = if size(concat(s, substring(s, 0, n))) = 0 then 0 else down(n) / size(s)\n" +
			"in print(\"kept\"); printi(down(ord(s) - 1)) end",
		want: toolchain.Outcome{Stdout: "kept", Stderr: "test.tig:2:3: runtime error: stack overflow\n", Exit: 120},
	},
	{
		name: "out-of-memory",
		source: "let type row = array of int type rows = {row: row, rest: rows} var all: rows := nil in print(\"kept\");\n" +
			"while 1 do (all := rows{row = row[200000000] of 0, rest = all}; flush();\n" +
			"let var r := all in while r <> nil do (if r.row[0] then print(\"?\"); r := r.rest) end) end",
		want: toolchain.Outcome{Stdout: "kept", Stderr: "test.tig:2:31: runtime error: out of memory\n", Exit: 120},
	},
	{
		name: "huge-frame",
		source: "let function f(n: int): int = let " + numbered(8300, "var v# := n + # ") +
			"function sum(): int = let var s := 0 in " + numbered(8300, "s := s + v#; ") + "s end " +
			"in if n > 0 then f(n - 1) + sum() + n else 0 end in printi(f(ord(getchar()))) end",
		want:  toolchain.Outcome{Stdout: fmt.Sprint(8300*8301/2 + 1)},
		shows: map[string]string{"mips-linux": `store_far \$ra`, "riscv32-linux": `sw ra, 0\(t6\)`},
	},
	{
		name: "long-branches",
		slow: true,
		source: "let var n := ord(getchar()) var s := 0 in for i := 0 to n do if i = n then (" +
			numbered(12000, "s := s + # / n; ") + "printi(s)) end",
		want:  toolchain.Outcome{Stdout: fmt.Sprint(12000 * 11999 / 2)},
		shows: map[string]string{"mips-linux": `\.over\d+:`, "riscv32-linux": `\.over\d+:`},
	},
	{
		name: "much-data",
		source: `(print(substring("` + strings.Repeat("0123456789abcdef", 1<<16) + `", 1048574 + ord(getchar()), 1));` +
			numbered(1000, `print("`+strings.Repeat("-", 90)+`#");`) + `())`,
		want:  toolchain.Outcome{Stdout: "f" + numbered(1000, strings.Repeat("-", 90)+"#")},
		shows: map[string]string{"mips-linux": `(?s)%hi\(string.*%gp_rel\(rt`},
	},
	{
		name: "trap-in-a-delay-slot",
		source: "let type box = {n: int} function touch(b: box) = (b.n; print(\"\"))\n" +
			"in touch(if ord(getchar()) then nil else box{n = 1}) end",
		want: toolchain.Outcome{Stderr: "test.tig:1:51: runtime error: nil record\n", Exit: 120},
	},
}

func TestLimitsOfLinux(t *testing.T) {
	testenv.Slow(t)
	t.Parallel()
	levels := []int{0}
	if *exhaustive {
		levels = []int{0, 1, 2}
	}
	for _, target := range []string{"mips-linux", "riscv32-linux", "x86_64-linux"} {
		for _, level := range levels {
			for _, test := range limits {
				isQuick := !test.slow && target == native.Target
				if !isQuick && !*exhaustive {
					continue
				}
				how := setting{Target: target, Opt: level}
				t.Run(how.String()+"/"+test.name, func(t *testing.T) {
					t.Parallel()
					tools, program := toolsOf(t, target), crosscheck.Program{Name: "test.tig", Source: test.source}
					result, err := program.Compile(t.Context(), how.pipeline(t), nil)
					if err != nil {
						t.Fatal(err)
					}
					if shows := test.shows[target]; level == 0 && !regexp.MustCompile(shows).MatchString(result.Text()) {
						t.Errorf("the assembly has no %s", shows)
					}
					outcome, err := tools.Run(result.Text(), "\x01")
					if err == nil {
						err = outcome.Compare(test.want)
					}
					if err != nil {
						t.Error(err)
					}
				})
			}
		}
	}
}
