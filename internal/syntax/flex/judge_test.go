package flex

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/regex"
)

// judgeMain prints the rule and the length of the first match in each line, in each start condition.
const judgeMain = `
int main(void) {
  char line[99];
  while (fgets(line, sizeof line, stdin))
    for (int condition = 0; condition <= LAST; condition++) {
      YY_BUFFER_STATE buffer = yy_scan_string(line);
      BEGIN(condition);
      int rule = yylex();
      printf("%d %d\n", rule, (int)yyleng);
      yy_delete_buffer(buffer);
    }
}
`

func randomPattern(random *rand.Rand, depth int) string {
	atoms := strings.Fields(`a b A 0 - ] \. \n \x61 \142 \- \q . "a." "b\"" "a|b" \x20 [ab] [^a] [^\n0] []a] [a-] [-0] [^]-] [A-b] [\]\\.] ["^] ` +
		`[[:alpha:]] [[:^digit:]b] [^[:upper:][:punct:]] [[:space:]] [a-z]{-}[b] [0]{+}[A] {PAIR} {EITHER} ($a) a^ a< [\0-\377]`)
	if depth == 0 {
		return atoms[random.IntN(len(atoms))]
	}
	forms := []string{"%s%s", "%s%s", "%s|%s", "(%s)*%s", "%s(%s)+", "%s?%s", "(%s){2}%s", "%s{1,2}%s", "%s(%s){2,}", "(?i:%s)%s", "(?s:%s)%s", "(?x: (%s) )%s", "(?i:a(?-i:%s))%s"}
	return fmt.Sprintf(forms[random.IntN(len(forms))], randomPattern(random, random.IntN(depth)), randomPattern(random, random.IntN(depth)))
}

func randomScanner(random *rand.Rand, conditions int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%%option noyywrap nowarn\nPAIR a{EITHER}\nEITHER b|0\n%%{\n#define LAST %d\n%%}\n", conditions)
	for c := range conditions {
		fmt.Fprintf(&text, "%%%c C%d\n", "xxs"[c%3], c)
	}
	text.WriteString("%%\n")
	for rule := 1; rule <= 3*conditions; rule++ {
		form := []string{"<C%d>%s return %d;\n", "<C%d>{\n  %s {\n return %d; }\n}\n"}[rule%2]
		if rule%25 == 0 {
			form = "<C%d>{\n}\n%s return %d;\n"
		}
		fmt.Fprintf(&text, form, random.IntN(conditions), randomPattern(random, 3), rule)
	}
	return text.String() + "<*>.|\\n return 0;\n%%" + judgeMain
}

func TestLongestMatchesAreThoseOfFlex(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	source := randomScanner(random, 60)
	lines := make([]string, 300)
	for i := range lines {
		for range random.IntN(6) {
			lines[i] += string(`aaaabbbAB00-].q "|$^<\`[random.IntN(22)])
		}
		lines[i] += "\n"
	}
	verdicts := strings.Split(runFlex(t, source, strings.Join(lines, "")), "\n")
	scanner, err := read(source)
	if err != nil {
		t.Fatal(err)
	}
	for c, condition := range scanner.Conditions {
		if err := condition.Refusals(); err != nil {
			t.Fatal(err)
		}
		longest := longestMatcher(t, source, condition)
		for i, line := range lines {
			if got, want := longest(line), verdicts[i*len(scanner.Conditions)+c]; got != want {
				t.Fatalf("in %s, %q gives rule and length %s, and by flex %s, of\n%s", condition.Name, line, got, want, strings.Join(condition.RuleNames(), "\n"))
			}
		}
	}
}

func longestMatcher(t *testing.T, source string, condition *Condition) func(string) string {
	var patterns []*regex.Node
	for _, rule := range condition.Rules {
		patterns = append(patterns, rule.Pattern)
	}
	d, err := automata.Compile(patterns...)
	if err != nil {
		t.Fatal(err)
	}
	return func(line string) string {
		for length := len(line); length > 0; length-- {
			if r := d.RuleAt(d.Run(line[:length])); r != automata.Reject {
				_, action, _ := strings.Cut(source[condition.Rules[r].Span.End:], "return ")
				number, _, _ := strings.Cut(action, ";")
				return fmt.Sprint(number, " ", length)
			}
		}
		return "none"
	}
}

func runFlex(t *testing.T, source, input string) string {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "judge.l"), []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	var output []byte
	for _, line := range [][]string{{testenv.Tool(t, "flex"), "judge.l"}, {testenv.Tool(t, "clang"), "-w", "lex.yy.c"}, {filepath.Join(dir, "a.out")}} {
		command := exec.CommandContext(t.Context(), line[0], line[1:]...)
		command.Dir, command.Stdin = dir, strings.NewReader(input)
		var err error
		output, err = command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", line[0], err, output)
		}
	}
	return string(output)
}
