package machine

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
)

func (r *reader) integer(word string) int32 {
	value, err := strconv.ParseInt(word, 10, 32)
	if err != nil {
		r.fail(word, "expected an integer of 32 bits")
	}
	return int32(value)
}

func (r *reader) symbol(word string) int32 {
	symbol, ok := r.symbols[r.name(word)]
	if !ok {
		r.fail(word, "there is no function or datum %s", word)
	}
	return symbol
}

func (r *reader) label(f *Function, word string) int32 {
	if fault, ok := strings.CutPrefix(word, faultMark); ok {
		parts := strings.Split(fault, ":")
		n := len(parts) - 2
		if n > 0 {
			f.Faults = append(f.Faults, Fault{r.symbol(strings.Join(parts[:n], ":")), r.integer(parts[n]), r.integer(parts[n+1])})
			return ^int32(len(f.Faults) - 1)
		}
		r.fail(word, "expected !HANDLER:LINE:COLUMN")
	}
	block, ok := r.labels[word]
	if !ok {
		r.fail(word, "%s has no block %s", f.Name, word)
	}
	return block
}

// placed reads a register operand, and in allocated its place.
func (r *reader) placed(f *Function, word string) (register Reg, at uint8) {
	place, temp, isPlaced := strings.Cut(strings.TrimSuffix(word, ">"), "<")
	isVirtual := strings.HasPrefix(word, virtualMark)
	switch {
	case isVirtual && r.Dialect == Allocated:
		r.fail(word, "%s has not been given a register, as in %s<%s>", word, r.Target.Names[0], word[len(virtualMark):])
	case !isVirtual && isPlaced && r.Dialect == Allocated:
		return r.virtual(f, virtualMark+temp), uint8(r.fixed(place))
	case r.Dialect == Allocated:
		return r.fixed(word), uint8(r.fixed(word))
	}
	return r.register(f, word), 0
}

func (r *reader) register(f *Function, word string) Reg {
	if strings.HasPrefix(word, virtualMark) {
		return r.virtual(f, word)
	}
	return r.fixed(word)
}

func (r *reader) fixed(word string) Reg {
	register := r.Target.Register(word)
	if register != target.NoRegister {
		return register
	}
	owner := r.Target.Owner(word)
	if owner != target.NoRegister {
		r.fail(word, "%s is a part of %s, not a register of its own", word, r.Target.Names[owner])
	}
	r.fail(word, "the target has no register %s", word)
	return 0
}

func (r *reader) virtual(f *Function, word string) Reg {
	word, marked := strings.CutPrefix(word, virtualMark)
	name := r.name(word)
	if !marked || name.ID == 0 {
		r.fail(word, "expected a virtual register with a number, such as %sx.3", virtualMark)
	}
	f.Temps = append(f.Temps, make([]ir.Symbol, max(0, int(name.ID)+1-len(f.Temps)))...)
	f.Temps[name.ID] = cmp.Or(f.Temps[name.ID], name.Symbol)
	if f.Temps[name.ID] != name.Symbol {
		r.fail(word, "%s and %s have the same number", word, f.TempName(FirstVirtual+name.ID))
	}
	return FirstVirtual + name.ID
}
