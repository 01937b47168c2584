// Command lsp measures how soon nano lsp shows errors after an edit, in programs of 10,000 lines, and how its memory goes on.
//
//	go run ./bench/lsp [-edits 1000] [-lines 10000]
package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/nano/nano/bench/internal/measure"
	"github.com/nano/nano/internal/dev/lspclient"
)

var edits = flag.Int("edits", 1000, "how many edits to make to the Tiger program; the others get a tenth")

var lines = flag.Int("lines", 10_000, "how long each program is")

// language gives the parts of a program. A unit is repeated, with its number in the place of #.
// Edits put a name that is not declared, or nothing, in the place of its operand 7.
type language struct{ extension, head, unit, tail string }

var languages = []language{
	{".tig", "let\n type pair = {a: int, b: int}\n function f0(n: int): int = n\n",
		" function f#(n: int): int =\n  let var p := pair{a = n, b = n * 2}\n      var sum := 7\n  in for i := 0 to n do\n" +
			"       if i < p.a & sum > 3 then sum := sum + p.b * i\n       else sum := sum - f0(i + 1);\n     sum + p.a\n  end\n",
		"in printi(f1(3)) end\n"},
	{".sy", "int g[10];\nint f0(int n) { return n; }\n",
		"int f#(int n) {\n  int i = 0, sum = 7;\n  while (i < n) {\n    if (i < g[1] && sum > 3) sum = sum + g[2] * i;\n" +
			"    else sum = sum - f0(i + 1);\n    i = i + 1;\n  }\n  return sum + g[0];\n}\n",
		"int main() { return f1(3); }\n"},
	{".java", "class Main { public static void main(String[] a) { System.out.println(1); } }\n",
		"class C# {\n  int a;\n  public int f(int n) {\n    int i; int sum;\n    sum = 7; i = 0;\n    while (i < n) {\n" +
			"      if (i < a && 3 < sum) sum = sum + a * i;\n      else sum = sum - this.f(i + 1);\n      i = i + 1;\n    }\n    return sum + a;\n  }\n}\n",
		""},
	{".ml", "let rec f0 n = n in\n",
		"let rec f# n =\n  let sum = 7 in\n  let (a, b) = (n, n + 2) in\n  if n < a then sum + b + n\n  else sum - f0 (n + 1) in\n",
		"print_int (f1 3)\n"},
}

func (l language) program() string {
	var text strings.Builder
	for i := range *lines / strings.Count(l.unit, "\n") {
		text.WriteString(strings.ReplaceAll(l.unit, "#", strconv.Itoa(i+1)))
	}
	return l.head + text.String() + l.tail
}

func main() { measure.Main(run) }

func run(b measure.Bench) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "program\tedits\tms to a type error\tto a syntax error\tto none\tCPU ms to each\tMiB after each quarter\t")
	for i, l := range languages {
		count := *edits
		if i > 0 {
			count /= 10
		}
		row, err := l.edit(b, max(count, 12))
		if err != nil {
			return fmt.Errorf("%s: %w", l.extension, err)
		}
		fmt.Fprintln(table, row)
	}
	fmt.Println("Times are the median, and the 95th percentile.")
	return table.Flush()
}

// edit makes a type error, a syntax error and a good program in turn. After each it asks for colours, as an editor would.
func (l language) edit(b measure.Bench, count int) (row string, err error) {
	server := exec.Command(b.Nano, "lsp")
	in, inErr := server.StdinPipe()
	out, outErr := server.StdoutPipe()
	if err := cmp.Or(inErr, outErr, server.Start()); err != nil {
		return "", err
	}
	defer func() { _ = in.Close() }()
	c := lspclient.New(in, out)
	uri, text := lspclient.URI(filepath.Join(b.Scratch, "big"+l.extension)), l.program()
	c.Call("initialize", lspclient.Object{"capabilities": lspclient.Object{}})
	c.Open(uri, text)
	c.Diagnostics(uri, 1)

	// The edit is near the end, since the parser stops at a syntax error.
	at := strings.LastIndex(text, "= 7") + len("= ")
	line, column := strings.Count(text[:at], "\n"), at-strings.LastIndex(text[:at], "\n")-1
	var times [3][]time.Duration
	var cpu [3]time.Duration
	var memory []string
	old := "7"
	for i := range count {
		operand := []string{"typo" + strconv.Itoa(i), "", "7"}[i%3]
		began, used := time.Now(), cpuTime(server.Process.Pid)
		c.Edit(uri, i+2, line, column, column+len(old), operand)
		found := c.Diagnostics(uri, i+2)
		times[i%3] = append(times[i%3], time.Since(began))
		cpu[i%3] += cpuTime(server.Process.Pid) - used
		if c.Err != nil || (len(found.Diagnostics) == 0) != (operand == "7") {
			return "", cmp.Or(c.Err, fmt.Errorf("with the operand %q, the errors are %q", operand, found))
		}
		c.Call("textDocument/semanticTokens/full", lspclient.At(uri, 0, 0))
		old = operand
		if (i+1)%(count/4) == 0 {
			memory = append(memory, resident(server.Process.Pid))
		}
	}
	c.Call("shutdown", nil)
	c.Notify("exit", nil)
	if err := cmp.Or(c.Err, server.Wait()); err != nil {
		return "", err
	}
	var means []string
	for kind, total := range cpu {
		means = append(means, fmt.Sprint(total.Milliseconds()/int64(len(times[kind]))))
	}
	return fmt.Sprintf("%s\t%d\t%s\t%s\t%s\t%s\t%s\t", l.extension, count,
		spread(times[0]), spread(times[1]), spread(times[2]), strings.Join(means, " "), strings.Join(memory, " ")), nil
}

func spread(times []time.Duration) string {
	slices.Sort(times)
	return fmt.Sprintf("%d, %d", times[len(times)/2].Milliseconds(), times[len(times)*95/100].Milliseconds())
}

// cpuTime gives what a process has used so far, which a busy machine changes less than it does the time on the clock. Only Linux tells.
func cpuTime(pid int) (total time.Duration) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", pid))
	for _, path := range threads {
		text, _ := os.ReadFile(path)
		first, _, _ := strings.Cut(string(text), " ")
		nanoseconds, _ := strconv.ParseInt(first, 10, 64)
		total += time.Duration(nanoseconds)
	}
	return total
}

// resident gives the MiB that a process has in memory. Only Linux tells.
func resident(pid int) string {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := regexp.MustCompile(`VmRSS:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return "?"
	}
	kibibytes, _ := strconv.Atoi(string(match[1]))
	return strconv.Itoa(kibibytes >> 10)
}
