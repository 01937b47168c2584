package machine

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

// The text and the JSON form spell operands alike:
//
//	$t0  %x.3  $t0<x.3>    a register of the target, a virtual one, and one of each
//	%sum:f64.4             a virtual register that is not a word
//	-4   done.7  @try.5    an integer, a label and a symbol
//	!rt.bad_index:15:27    a fault: its handler, line and column
const (
	virtualMark = "%"
	symbolMark  = "@"
	faultMark   = "!"
)

// floatsLine starts the text of a program that is for the target with its file of floats.
const floatsLine = "floats"

// unnamed is the spelling of a virtual register that has no name in the source.
const unnamed = "t"

// formatName writes a name so that it is one token, whatever it holds.
func formatName(name ir.Name) string {
	text := name.Symbol.String()
	bare := kind.Unmark(name.Symbol).String()
	odd := func(r rune) bool { return !isLetter(r) && r != '.' && r != '-' && (r < '0' || r > '9') }
	if bare == "" || !isLetter(rune(bare[0])) || strings.ContainsFunc(bare, odd) || ir.NameOf(text).ID != 0 {
		text = strconv.Quote(text)
	}
	if name.ID != 0 {
		text += "." + strconv.Itoa(int(name.ID))
	}
	return text
}

func isLetter(r rune) bool { return r == '_' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// parseName undoes formatName.
func parseName(word string) (name ir.Name, ok bool) {
	quoted, err := strconv.QuotedPrefix(word)
	if err != nil {
		return ir.NameOf(word), word != "" && isLetter(rune(word[0]))
	}
	text, _ := strconv.Unquote(quoted)
	number := ir.NameOf(unnamed + word[len(quoted):])
	return ir.Name{Symbol: ir.Intern(text), ID: number.ID}, number.Symbol.String() == unnamed
}

// TempName gives a virtual register's name, without its mark.
func (f *Function) TempName(r Reg) string {
	name := ir.Name{ID: r - FirstVirtual}
	if int(name.ID) < len(f.Temps) {
		name.Symbol = f.Temps[name.ID]
	}
	if name.Symbol == (ir.Symbol{}) {
		return unnamed + "." + strconv.Itoa(int(name.ID))
	}
	return formatName(name)
}

// RegisterName spells a register of either kind.
func (p *Program) RegisterName(f *Function, r Reg) string {
	if r >= FirstVirtual {
		return virtualMark + f.TempName(r)
	}
	return p.Target.Names[r]
}

// Operand spells one operand of an instruction.
func (p *Program) Operand(f *Function, in *Instr, i int) string {
	value := in.Args[i]
	kind := p.Target.Instructions[in.Op].Operands[i].Kind
	switch {
	case kind == target.Register && p.Dialect == Allocated && value >= FirstVirtual:
		return p.Target.Names[in.At[i]] + "<" + f.TempName(value) + ">"
	case kind == target.Register:
		return p.RegisterName(f, value)
	case kind == target.Symbol:
		return symbolMark + formatName(p.SymbolName(value))
	case kind == target.Label && value < 0:
		fault := f.Faults[^value]
		return fmt.Sprintf("%s%s:%d:%d", faultMark, formatName(p.SymbolName(fault.Handler)), fault.Line, fault.Column)
	case kind == target.Label:
		return formatName(f.Blocks[value].Label)
	default:
		return strconv.Itoa(int(value))
	}
}

// Listing writes an instruction as the text form has it.
func (p *Program) Listing(f *Function, in *Instr) string {
	return string(p.Target.Instructions[in.Op].Listing.Append(nil, func(out []byte, i int) []byte {
		return append(out, p.Operand(f, in, i)...)
	}))
}
