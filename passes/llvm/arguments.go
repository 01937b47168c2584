package llvm

import (
	"strconv"
	"strings"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
)

// Every function has the same parameters, so that any may tail-call any other with a result of its kind.
// A short list of words is filled up. The end of a long one goes through memory, and so do floats.

// declareArguments makes room for the end of the longest list, and for floats if the program has any.
func (t *llvmTarget) declareArguments(functions []*ir.Node, floats *floats) string {
	most := 0
	for _, f := range functions {
		most = max(most, len(cfg.AsFunction(f).Params()))
	}
	var lines []string
	for i := t.arguments; i < most; i++ {
		lines = append(lines, t.declare.fill(strconv.Itoa(i)))
	}
	if floats != nil {
		lines = append(lines, floats.declareArguments(functions)...)
	}
	return strings.Join(lines, "\n")
}

// pass gives a call's list of arguments, with a comma before each.
func (w *writer) pass(arguments []*ir.Node, each treedialect.Type) (list string) {
	words := 0
	for i, argument := range arguments {
		value := w.operand(argument, each)
		k := w.operators.KindOf(argument)
		switch {
		case k.IsFloat():
			w.write(w.floats.put, w.typeOf(k), strconv.Itoa(i), value)
		case words < w.arguments:
			list += ", i32 " + value
			words++
		default:
			w.write(w.put, strconv.Itoa(i), value)
		}
	}
	return list + strings.Repeat(", i32 undef", w.arguments-words)
}

// receive puts each argument in its temporary, and gives the function's list of parameters.
func (w *writer) receive(params []*ir.Node) (list string) {
	words := 0
	for i, param := range params {
		name := identifier(param.Name())
		k := kind.OfName(param.Name())
		switch {
		case k.IsFloat():
			w.write(w.floats.get, w.typeOf(k), strconv.Itoa(i), name)
		case words < w.arguments:
			list += ", i32 %" + name + ".in"
			w.write(w.parameter, name)
			words++
		default:
			w.write(w.get, strconv.Itoa(i), name)
			w.write(w.parameter, name)
		}
	}
	return list + strings.Repeat(", i32", w.arguments-words)
}
