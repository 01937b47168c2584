package machine

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/target"
)

// checkConvention checks the first instruction of some code, if it passes values between functions.
func (v *verifier) checkConvention(code []Instr) *violation {
	in, t := &code[0], v.Target
	desc := t.Instructions[in.Op]
	switch {
	case in.Op == target.Parameter && (v.here.block != 0 || int(in.Args[1]) >= v.f.Params-len(t.Arguments)):
		return v.violation("only the first block takes parameters, and %d came on the stack", max(0, v.f.Params-len(t.Arguments)))
	case in.Op == target.Argument:
		call := slices.IndexFunc(code, func(in Instr) bool { return in.Op == target.Call || in.Op == target.TailCall })
		if call < 0 || int(in.Args[0]) >= int(code[call].Args[1])-len(t.Arguments) {
			return v.violation("no call in this block takes this argument")
		}
	case in.Op == target.Return && in.Args[0] > 0 && !v.f.Clobbers.Has(t.Result):
		return v.violation("a function that gives a value must be allowed to clobber %s", v.name(t.Result))
	case desc.Flow == target.Calls || desc.Flow == target.TailCalls:
		return v.checkCall(in, in.Args[desc.Destination])
	case desc.Flow.HasLabel() && in.Args[desc.Destination] < 0:
		handler := v.Function(v.f.Faults[^in.Args[desc.Destination]].Handler)
		if handler == nil || handler.Params != 2 {
			return v.violation("a fault's handler is a function of a line and a column")
		}
	}
	return nil
}

func (v *verifier) checkCall(in *Instr, symbol int32) *violation {
	callee := v.Function(symbol)
	reads, _ := v.Implicit(in)
	extra := (v.Clobbers(symbol) | reads&v.Target.General) &^ v.f.Clobbers
	switch {
	case callee == nil && v.Routine(symbol) == nil:
		return v.violation("%s is not a function", v.SymbolName(symbol))
	case callee != nil && in.Op.IsGeneric() && int(in.Args[1]) != callee.Params:
		return v.violation("%s takes %s", callee.Name, diag.Count(callee.Params, "argument"))
	case v.Target.Instructions[in.Op].Flow == target.TailCalls && extra != 0:
		return v.violation("this tail call may change %s, which %s must keep", v.name(extra.First()), v.f.Name)
	}
	return nil
}

// checkFixed wants each of the target's registers that an instruction reads to have been set in its block.
func (v *verifier) checkFixed(in *Instr, known *target.RegSet) *violation {
	desc := v.Target.Instructions[in.Op]
	reads, writes := v.Implicit(in)
	for _, i := range desc.Reads {
		reads |= 1 << in.Args[i]
	}
	unknown := reads &^ *known
	if unknown != 0 {
		return v.violation("%s has no value here: only virtual registers keep one across a call or between blocks", v.name(unknown.First()))
	}
	if in.Op == target.Call {
		*known = ^v.Target.General
		writes = target.SetOf(v.Target.Result)
	}
	for _, i := range desc.Writes {
		writes |= 1 << in.Args[i]
	}
	*known |= writes
	return nil
}
