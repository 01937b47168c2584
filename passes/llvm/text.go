package llvm

import (
	"fmt"
	"hash/fnv"
	"iter"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/ir"
)

// text is a piece of LLVM's syntax with holes such as {name}. LLVM has braces
// of its own, so only a lone word in braces is a hole.
type text []piece

// piece is some characters, or else a hole.
type piece struct {
	characters string
	hole       int // the index of its value, or noHole
}

const noHole = -1

// holesIn gives the word in each hole, with where the hole starts.
func holesIn(value string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for at := range len(value) {
			if value[at] != '{' {
				continue
			}
			length := strings.IndexFunc(value[at+1:], func(r rune) bool { return !isWordCharacter(r) })
			end := at + 1 + length
			isHole := length > 0 && value[end] == '}'
			if isHole && !yield(at, value[at+1:end]) {
				return
			}
		}
	}
}

func holeNames(value string) (names []string) {
	for _, name := range holesIn(value) {
		names = append(names, name)
	}
	return names
}

// parseText refuses any hole but those named. Their values are later given in the same order.
func parseText(written spec.Text, holes ...string) (t text, err error) {
	value := strings.TrimRight(written.Value, "\n")
	from := 0
	for at, name := range holesIn(value) {
		index := slices.Index(holes, name)
		if index < 0 {
			return nil, written.ErrorAt(at+1, at+1+len(name), "there is no {%s} here, only %s", name, diag.Join(holes, "and"))
		}
		t = append(t, piece{value[from:at], noHole}, piece{hole: index})
		from = at + len(name) + len("{}")
	}
	return append(t, piece{value[from:], noHole}), nil
}

func (t text) has(hole int) bool { return slices.Contains(t, piece{hole: hole}) }

func (t text) appendTo(out []byte, values ...string) []byte {
	for _, p := range t {
		if p.hole == noHole {
			out = append(out, p.characters...)
		} else {
			out = append(out, values[p.hole]...)
		}
	}
	return out
}

func (t text) fill(values ...string) string { return string(t.appendTo(nil, values...)) }

func isWordCharacter(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' || r == '.' || r == '-'
}

// LLVM reads only the first 1,024 characters of a local's name. So a long name ends in a hash, and not in its number.
const longestIdentifier = 200

// identifier spells a name so that it needs no quotes, and differs from any other. x:f64.3 becomes x$f64.3.
func identifier(name ir.Name) string {
	var out []byte
	colon := -1 // before the kind
	if kind.OfName(name) != kind.Word {
		colon = strings.LastIndexByte(name.String(), ':')
	}
	for i, c := range []byte(name.String()) {
		if i == colon {
			out = append(out, '$')
		} else if isWordCharacter(rune(c)) && (i > 0 || c > '9') {
			out = append(out, c)
		} else {
			out = fmt.Appendf(out, "$%02X", c)
		}
	}
	if len(out) > longestIdentifier {
		hash := fnv.New128a()
		hash.Write(out)
		return fmt.Sprintf("%s$$%x", out[:longestIdentifier], hash.Sum(nil))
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
