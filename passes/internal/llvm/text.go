package llvm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/internal/spec"
	"github.com/nano/nano/ir"
)

// text is a piece of LLVM's syntax with holes such as {name}. LLVM has braces
// of its own, so only a lone word in braces is a hole.
type text []piece

// piece is some characters, and the hole after them unless it is the last.
type piece struct {
	characters string
	hole       spec.Text
}

func parseText(written spec.Text) text {
	var t text
	value, from := strings.TrimRight(written.Value, "\n"), 0
	for at := range len(value) {
		if value[at] != '{' {
			continue
		}
		length := strings.IndexFunc(value[at+1:], func(r rune) bool { return !isWordCharacter(r) })
		if end := at + 1 + length; length > 0 && value[end] == '}' {
			t, from = append(t, piece{value[from:at], written.Slice(at+1, end)}), end+1
		}
	}
	return append(t, piece{characters: value[from:]})
}

// allow refuses any hole but those named.
func (t text) allow(names ...string) error {
	for _, p := range t {
		if name := p.hole.Value; name != "" && !slices.Contains(names, name) {
			return p.hole.ErrorAt(0, len(name), "there is no {%s} here, only %s", name, diag.Join(names, "and"))
		}
	}
	return nil
}

func (t text) has(hole string) bool {
	return slices.ContainsFunc(t, func(p piece) bool { return p.hole.Value == hole })
}

// holes says what goes into each hole.
type holes map[string]string

func (t text) fill(with holes) string {
	var out strings.Builder
	for _, p := range t {
		out.WriteString(p.characters)
		out.WriteString(with[p.hole.Value])
	}
	return out.String()
}

func isWordCharacter(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' || r == '.' || r == '-'
}

// identifier spells a name so that it needs no quotes, and differs from any other.
func identifier(name ir.Name) string {
	var out []byte
	for i, c := range []byte(name.String()) {
		if isWordCharacter(rune(c)) && (i > 0 || c > '9') {
			out = append(out, c)
		} else {
			out = fmt.Appendf(out, "$%02X", c)
		}
	}
	return string(out)
}

// byteArray gives the type and the constant of a string.
func byteArray(value string) (arrayType, constant string) {
	arrayType = fmt.Sprintf("[%d x i8]", len(value))
	out := []byte(arrayType + ` c"`)
	for _, c := range []byte(value) {
		if ' ' <= c && c <= '~' && c != '"' && c != '\\' {
			out = append(out, c)
		} else {
			out = fmt.Appendf(out, `\%02X`, c)
		}
	}
	return arrayType, string(append(out, '"'))
}
