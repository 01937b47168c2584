package llvm

import (
	"strconv"
	"strings"

	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
)

// Every function has the same type, so that any may tail-call any other.
// A short list of arguments is filled up, and the end of a long one goes through memory.

// declareArguments makes room for the end of the longest list.
func (t *llvmTarget) declareArguments(functions []*ir.Node) string {
	most := 0
	for _, f := range functions {
		most = max(most, len(cfg.AsFunction(f).Params()))
	}
	var lines []string
	for i := t.arguments; i < most; i++ {
		lines = append(lines, t.declare.fill(strconv.Itoa(i)))
	}
	return strings.Join(lines, "\n")
}

// pass gives a call's list of arguments, with a comma before each.
func (w *writer) pass(arguments []*ir.Node, each treedialect.Type) (list string) {
	for i, argument := range arguments {
		value := w.operand(argument, each)
		if i < w.arguments {
			list += ", i32 " + value
		} else {
			w.write(w.put, strconv.Itoa(i), value)
		}
	}
	return list + strings.Repeat(", i32 undef", max(0, w.arguments-len(arguments)))
}

// receive puts each argument in its temporary, and gives the function's list of parameters.
func (w *writer) receive(params []*ir.Node) (list string) {
	for i, param := range params {
		name := identifier(param.Name())
		if i < w.arguments {
			list += ", i32 %" + name + ".in"
		} else {
			w.write(w.get, strconv.Itoa(i), name)
		}
		w.write(w.parameter, name)
	}
	return list + strings.Repeat(", i32", max(0, w.arguments-len(params)))
}
