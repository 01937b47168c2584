package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		data, _ := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		return data
	}
}

var waysToSave = map[string]func(string) string{
	"bom":             encoded(unicode.UTF8BOM),
	"utf-16le":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"utf-16be":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"windows-1252":    encoded(charmap.Windows1252),
	"cr":              func(text string) string { return strings.ReplaceAll(text, "\n", "\r") },
	"no last newline": func(text string) string { return strings.TrimRight(text, "\n") },
	"form feed":       func(text string) string { return strings.Replace(text, "\n", "\n\f\n", 1) },
	"ctrl-z":          func(text string) string { return text + "\x1a" },
}

func nano(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "nano", args...).CombinedOutput()
	if err != nil {
		t.Errorf("nano %s: %v\n%s", strings.Join(args, " "), err, output)
	}
	return string(output)
}

func TestFilesMeanTheSameHoweverTheyAreSaved(t *testing.T) {
	const text = "/* café */\n(print(\"naïve \");\n printi(6 * 7))\n"
	program := filepath.Join(t.TempDir(), "a.tig")
	if err := os.WriteFile(program, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	dump := func(pass, format string) string { return nano(t, program, "--stop-after", pass, "--format", format) }
	for name, file := range map[string]struct {
		text, want string
		command    []string
	}{
		"program.TIG":   {text, "naïve 42", []string{"run"}},
		"program.WHILE": {"// café\nx := 6;\nwrite \"naïve \"; write x * 7\n", "naïve 42", []string{"run"}},
		"tokens.TXT":    {dump("tokenize", "text"), "naïve 42", []string{"run"}},
		"tree.TXT":      {dump("typecheck", "text"), "naïve 42", []string{"run"}},
		"tree.JSON":     {dump("blocks", "json"), "naïve 42", []string{"run"}},
		"machine.TXT":   {dump("color", "text"), "naïve 42", []string{"run"}},
		"assembly.S":    {dump("emit", "text"), "naïve 42", []string{"run"}},
		"pipeline.YAML": {"# café\nextends: tiger\nedit:\n  - remove: peephole\n", "naïve 42", []string{"run", program, "-p"}},
		"grammar.TXT":   {"S -> é S\nS -> x\n", "é", []string{"grammar", "sets"}},
		"grammar.Y":     {"/* café */\n%token X\n%%\ns: \"é\" s | X;\n", "é", []string{"grammar", "sets"}},
		"notes.TXT":     {"E->TE'  # café\nE'->+TE'\n   | eps\nT->x\n", "{+}", []string{"grammar", "sets"}},
		"grammar.EBNF":  {"(* café *)\ns = { \"é\" },\n  \"x\";\n", "{x é}", []string{"grammar", "sets"}},
		"grammar.GRM":   {"(* café *)\n%%\n%term X\n%nonterm s\n%%\ns: X ()\n", "{X}", []string{"grammar", "sets"}},
		"grammar.CUP":   {"// café\nterminal X;\nnon terminal s;\ns ::= X;\n", "{X}", []string{"grammar", "sets"}},
		"grammar.MLY":   {"/* café */\n%token X\n%start s\n%%\ns: X { () }\n", "{X}", []string{"grammar", "sets"}},
		"grammar.G4":    {"// café\ngrammar G;\ns: 'é';\n", "{é}", []string{"grammar", "sets"}},
		"grammar.JFF":   {"<structure><type>grammar</type><production><left>S</left><right>é</right></production></structure>", "{é}", []string{"grammar", "sets"}},
		"scanner.L":     {"/* café */\nD [0-9]\n%%\n{D}+ return NUM;\n", "accepts NUM", []string{"regex", "dfa", "--file"}},
		"macros.ASM":    {"# café\n.eqv N 42\n.macro put (%x)\nli $a0, %x\nli $v0, 1\nsyscall\n.end_macro\nput (N)\n", "42", []string{"run"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := filepath.Join(t.TempDir(), "mes données")
			_ = os.Mkdir(dir, 0o755)
			for way, save := range waysToSave {
				path := filepath.Join(dir, name)
				if err := os.WriteFile(path, []byte(save(file.text)), 0o644); err != nil {
					t.Fatal(err)
				}
				if got := nano(t, append(file.command, path)...); !strings.Contains(got, file.want) {
					t.Errorf("%s: got %q", way, got)
				}
			}
		})
	}
}
