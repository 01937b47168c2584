package golden

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/tools/scaffold"
	marks "github.com/nano/nano/internal/tools/suite"
)

// classroom is a folder in which the command is run, as a teacher would.
type classroom struct {
	*testing.T
	binary, dir string
}

func (c classroom) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(c.Context(), c.binary, args...)
	command.Dir = c.dir
	return command
}

func (c classroom) nano(status int, args ...string) []byte {
	c.Helper()
	var stderr bytes.Buffer
	command := c.command(args...)
	command.Stderr = &stderr
	output, err := command.Output()
	if command.ProcessState.ExitCode() != status {
		c.Fatalf("nano %s: %v, want status %d\n%s%s", strings.Join(args, " "), err, status, output, &stderr)
	}
	return output
}

func (c classroom) write(files scaffold.Folder) {
	c.Helper()
	if err := files.Write(c.dir); err != nil {
		c.Fatal(err)
	}
}

func (c classroom) read(path string) string {
	c.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		c.Fatal(err)
	}
	return string(text)
}

func (c classroom) grade(args ...string) (sheets []marks.Sheet) {
	c.Helper()
	if err := json.Unmarshal(c.nano(1, append([]string{"test", "--allow-exec", "--format", "json"}, args...)...), &sheets); err != nil {
		c.Fatal(err)
	}
	return sheets
}

func TestGrading(t *testing.T) {
	if !*exhaustive {
		t.Skip("only with -exhaustive")
	}
	binary := filepath.Join(t.TempDir(), "nano.exe")
	build := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), "build", "-buildvcs=false", "-o", binary, testenv.Root(t, "cmd", "nano"))
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%s", output)
	}
	run := func(name string, test func(classroom)) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(classroom{t, binary, t.TempDir()})
		})
	}
	for _, a := range assignments {
		run(a.pass, a.check)
	}
	for _, args := range []string{
		"parse-regex", "left-factor", "minimize", "parse", "hoist-invariants", "emit --target riscv32-linux",
		"fill-delay-slots --target mips-linux", "desugar -p while", "resolve -p minijava", "tokenize -p while --skeleton go", "escape --skeleton go",
	} {
		run("skeleton "+args, func(c classroom) { skeletonRunsAndFails(c, strings.Fields(args)) })
	}
	run("hundred", hundredSubmissions)
}

// assignment has a right solution, and a mistake that a student might make in it.
type assignment struct {
	pass         string
	right, wrong string
	verdict      marks.Verdict
}

var assignments = []assignment{
	{"tokenize", "if depth == 0:", `if mark[0] == "*/":`, marks.Wrong}, // comments do not nest
	{"typecheck", "return found == wanted or", "return found == wanted or found in meanings and wanted in meanings or", marks.Invalid},
	{"liveness", "changed = changed or live != live_in[i]", "changed = False", marks.Invalid}, // one round misses loops
	{"color", `live = set(block["liveOut"])`, "live = set()", marks.Invalid},
	{"escape", `node["name"] not in escaping`, `node["name"] not in escaping and node["form"] == "param"`, marks.Slow},
}

func (a assignment) check(c classroom) {
	testenv.Tool(c, "python3")
	c.nano(0, "init", "handout", "--assignment", a.pass, "--registers", "6")
	skeleton := c.read(filepath.Join(c.dir, "handout", "solution.py"))
	right := c.read(testenv.Root(c, "examples", "python-allocator", "color.py"))
	if a.pass != "color" {
		transform := c.read(filepath.Join("testdata", "assignments", a.pass+".py"))
		right = strings.Replace(skeleton, "def main(", transform+"\n\ndef main(", 1)
	}
	c.write(scaffold.Folder{
		"1-right/solution.py":    []byte(right),
		"2-wrong/solution.py":    []byte(strings.Replace(right, a.right, a.wrong, 1)),
		"3-skeleton/solution.py": []byte(skeleton),
	})
	sheets := c.grade("handout", "1-right", "2-wrong", "3-skeleton")
	if sheets[0].Failed > 0 || sheets[0].Passed < 5 || sheets[0].Instructions == 0 {
		c.Errorf("the right solution: %+v", sheets[0])
	}
	if sheets[1].Failed == 0 || sheets[2].Score > 1 {
		c.Errorf("the wrong solution scores %d, and the skeleton %d", sheets[1].Score, sheets[2].Score)
	}
	for _, r := range sheets[1].Results {
		isBlamed := r.Blame == a.pass || r.Verdict == marks.Slow
		if r.Verdict != marks.Pass && (r.Verdict != a.verdict || !isBlamed) {
			c.Errorf("the wrong solution: %+v", r)
		}
	}
}

func skeletonRunsAndFails(c classroom, args []string) {
	testenv.Tool(c, "python3")
	c.nano(0, append([]string{"init", "handout", "--assignment"}, args...)...)
	sheet := c.grade("handout", "handout")[0]
	if 4*sheet.Score > sheet.Total {
		c.Errorf("the skeleton scores %d of %d", sheet.Score, sheet.Total)
	}
	for _, r := range sheet.Results {
		isMisblamed := r.Blame != "" && r.Blame != args[0]
		if r.Verdict == marks.Crash || r.Verdict == marks.Timeout || isMisblamed {
			c.Errorf("the skeleton does not run, or is not blamed: %+v", r)
		}
	}
}

// hundredSubmissions watches the grader's memory as its report comes out.
func hundredSubmissions(c classroom) {
	files := scaffold.Folder{
		"handout/pipeline.yaml": []byte("{extends: tiger, edit: [{insert: {name: fold, use: rewrite, spec: fold.yaml, in: core, out: core}, after: desugar}]}"),
		"handout/fold.yaml":     []byte("rules: []"),
	}
	for i := range 20 {
		files[fmt.Sprintf("handout/%d.tig", i)] = fmt.Appendf(nil, "printi(%d + 1)", i)
		files[fmt.Sprintf("handout/%d.out", i)] = []byte(strconv.Itoa(i + 1))
	}
	// Every submission fails the last eight with large diffs, which would show if the grader kept them.
	const passable = 12
	for i := passable; i < 20; i++ {
		files[fmt.Sprintf("handout/%d.snap/tokenize.txt", i)] = []byte(strings.Repeat("long ", 3000))
	}
	args := []string{"test", "handout", "--format", "json"}
	for i := range 100 {
		name := fmt.Sprintf("class/%03d", i)
		files[name+"/fold.yaml"] = fmt.Appendf(nil, "rules: [{name: fold, match: '(add (int %d) (int b))', to: '(int b)'}]", i+1)
		args = append(args, name)
	}
	c.write(files)
	command := c.command(args...)
	command.Env = append(os.Environ(), "GOGC=100") // by default nano lets 80 MiB of garbage gather
	output, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		c.Fatal(err)
	}
	var peaks []int
	lines := bufio.NewScanner(output)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		var sheet marks.Sheet
		if json.Unmarshal(bytes.TrimSuffix(lines.Bytes(), []byte(",")), &sheet) != nil {
			continue // a bracket
		}
		index, want := len(peaks), passable
		if index+1 < passable {
			want-- // its rule is wrong for the test of that number
		}
		if sheet.Name != args[4+index] || sheet.Passed != want || sheet.Total != 20 {
			c.Errorf("%s passed %d of %d, want %d", sheet.Name, sheet.Passed, sheet.Total, want)
		}
		peaks = append(peaks, peakKiB(command.Process.Pid))
	}
	if err := command.Wait(); len(peaks) != 100 {
		c.Fatalf("%d sheets: %v", len(peaks), err)
	}
	c.Logf("the grader's peak: %d KiB after 30 submissions, and %d KiB after 90", peaks[29], peaks[89])
	if peaks[89] > peaks[29]+peaks[29]/5 {
		c.Error("its memory grows")
	}
}

// peakKiB is 0 on a system that does not say.
func peakKiB(pid int) int {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	peak, _ := strconv.Atoi(string(match[1]))
	return peak
}
