package emit

import (
	"strconv"
	"strings"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/model/target"
)

// symbolLabels gives each symbol a label that any assembler takes, and that is like no other.
// All but main have a dot, which keeps them from being mnemonics, registers or the target's own labels.
func symbolLabels(p *machine.Program) []string {
	labels := make([]string, p.Symbols())
	taken := make(map[string]bool, p.Symbols())
	taken[dataEndLabel] = true
	for symbol := range p.Symbols() {
		name := p.SymbolName(symbol)
		label := string(appendPlain(nil, name.Symbol.String()))
		needsDot := label != machine.EntryPoint && !strings.Contains(label, ".")
		if name.ID != 0 || needsDot {
			label += "." + strconv.Itoa(int(name.ID))
		}
		// L3.done.7 would be a local label.
		looksLocal := strings.Count(label, ".") > 1 && isDigit(label[1])
		if !isLetter(label[0]) || looksLocal {
			label = "_" + label
		}
		for taken[label] {
			label += "_"
		}
		labels[symbol], taken[label] = label, true
	}
	return labels
}

func isLetter(c byte) bool { return c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// appendPlain writes a name with an underscore for each byte that a label cannot have.
func appendPlain(out []byte, name string) []byte {
	for i := range len(name) {
		c := name[i]
		if isLetter(c) || isDigit(c) || c == '.' {
			out = append(out, c)
		} else {
			out = append(out, '_')
		}
	}
	if name == "" {
		out = append(out, '_')
	}
	return out
}

// appendLocal writes a label of the current function: its index, a name, and a number that makes it unique.
func (e *emitter) appendLocal(out []byte, name string, number int32) []byte {
	return e.Target.Texts[target.LocalPart].Append(out, func(out []byte, _ int) []byte {
		out = strconv.AppendInt(out, int64(e.index), 10)
		out = append(out, '.')
		out = appendPlain(out, name)
		if number < 0 {
			return strconv.AppendInt(out, int64(-number), 10)
		}
		return strconv.AppendInt(append(out, '.'), int64(number), 10)
	})
}
