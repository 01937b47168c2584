package lex

import (
	"encoding/json"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

const indentationSpec = `
indentation: {newline: N, indent: '>', dedent: '<', brackets: {'(': ')', '[': ']'}}
rules:
  - {match: '\s+|#.*', skip: true}
  - {match: '\\\r?\n', join-lines: true}
  - literals: [a, b, c, d, ':', '(', ')', '[', ']']
  - {token: S, match: '"""[^"]*"""'}
`

func TestIndentation(t *testing.T) {
	const mixed = "this line and the block above are indented with different mixes of tabs and spaces"
	const misaligned = "this line is indented less than the block above, but lines up with no enclosing block"
	wantOutcomes(t, indentationSpec, [][2]string{
		{"", ""},
		{"  # nothing\n\n", ""},
		{"a", "a, N"},
		{"a\n  b\n    c\nd\n", "a, N, >, b, N, >, c, N, <, <, d, N"},
		{"a\r\n\tb\r\n\r\n\t  c", "a, N, >, b, N, >, c, N, <, <"},
		{"a\n  b # \\\n\n# c\n      # d\n  c\n  ", "a, N, >, b, N, c, N, <"},
		{"a (\n b [\nc]\n\t) d\nb", "a, (, b, [, c, ], ), d, N, b, N"},
		{"a \\\n    b\nc", "a, b, N, c, N"},
		{"a \"\"\"\n  \"\"\" b\nc", "a, S, b, N, c, N"},
		{"  a\n\fb", ">, a, N, <, b, N"},
		{")\na", "), N, a, N"},
		{"a\n    b\n  c\n  d\na", "3:1 " + misaligned},
		{"a\n\tb\n        c", "3:1 " + mixed},
		{"a\n    b\n  $", "3:3 unexpected character '$'"},
	})
}

const pythonTokenizer = `
import io, json, sys, tokenize
names = {tokenize.NEWLINE: "N", tokenize.INDENT: ">", tokenize.DEDENT: "<"}
ignored = {tokenize.NL, tokenize.COMMENT, tokenize.ENDMARKER}
for text in json.load(sys.stdin):
    try:
        tokens = tokenize.generate_tokens(io.StringIO(text).readline)
        print(", ".join(names.get(t.type, t.string) for t in tokens if t.type not in ignored))
    except IndentationError:
        print("error")
`

func TestIndentationAgreesWithPython(t *testing.T) {
	python := exec.CommandContext(t.Context(), testenv.Tool(t, "python3"), "-c", pythonTokenizer)
	lines := []string{"a", "b c:", "", "# d", "a # (", "a (\nb\n   )", "[c\n # ]\n d]", "a \\\n b"}
	random := rand.New(rand.NewPCG(1, 0))
	texts := make([]string, 300)
	for i := range texts {
		for range 1 + random.IntN(8) {
			blanks := strings.Repeat("  ", random.IntN(3))
			line := lines[random.IntN(len(lines))]
			texts[i] += blanks + line + "\n"
		}
	}
	input, err := json.Marshal(texts)
	if err != nil {
		t.Fatal(err)
	}
	python.Stdin = strings.NewReader(string(input))
	output, err := python.Output()
	if err != nil {
		t.Fatal(err)
	}
	wanted := strings.Split(string(output), "\n")
	p := load(t, indentationSpec, standardPasses)
	for i, text := range texts {
		got := outcome(t, p, text)
		if strings.Contains(got, "lines up with no enclosing block") {
			got = "error"
		}
		if got != wanted[i] {
			t.Errorf("%q gives\n%s\nand in Python\n%s", text, got, wanted[i])
		}
	}
}
