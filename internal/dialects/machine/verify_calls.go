package machine

import (
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/target"
)

// checkConvention checks the first instruction of some code, if it passes values between functions.
func (v *verifier) checkConvention(code []Instr) *violation {
	in, t := &code[0], v.Target
	desc := t.Instructions[in.Op]
	switch {
	case in.Op == target.Parameter:
		onStack := t.StackWords(v.f.Params)
		if v.here.block != 0 || in.Args[1]+v.wordsOf(in.Args[0]) > onStack {
			return v.violation("only the first block takes parameters, and %s came on the stack", diag.Count(int(onStack), "word"))
		}
	case in.Op == target.Argument:
		call := slices.IndexFunc(code, func(in Instr) bool { return in.Op == target.Call || in.Op == target.TailCall })
		if call < 0 || in.Args[0]+v.wordsOf(in.Args[1]) > t.StackWords(code[call].Counts()) {
			return v.violation("no call in this block takes this argument")
		}
	case in.Op == target.Return:
		kept := t.ResultSet(in.Counts()) &^ v.f.Clobbers
		if kept != 0 {
			return v.violation("a function that gives a value must be allowed to clobber %s", v.name(kept.First()))
		}
	case desc.Flow == target.Calls || desc.Flow == target.TailCalls:
		return v.checkCall(in, in.Args[desc.Destination])
	case desc.Flow.HasLabel() && in.Args[desc.Destination] < 0:
		handler := v.Function(v.f.Faults[^in.Args[desc.Destination]].Handler)
		if handler == nil || handler.Params != (target.Counts{target.Words: 2}) {
			return v.violation("a fault's handler is a function of a line and a column")
		}
	}
	return nil
}

// wordsOf is the room that a register takes on the stack.
func (v *verifier) wordsOf(r Reg) int32 {
	return v.Target.Classes[v.ClassOf(v.f, r)].Size / target.WordSize
}

func (v *verifier) describeArguments(counts target.Counts) string {
	text := diag.Count(int(counts[target.Words]), "argument")
	for id := 1; id < len(v.Target.Classes); id++ {
		text += fmt.Sprintf(", and %d of the class %s", counts[id], v.Target.Classes[id].Name)
	}
	return text
}

func (v *verifier) checkCall(in *Instr, symbol int32) *violation {
	callee := v.Function(symbol)
	reads, _ := v.Implicit(in)
	extra := (v.Clobbers(symbol) | reads&v.Target.General) &^ v.f.Clobbers
	switch {
	case callee == nil && v.Routine(symbol) == nil:
		return v.violation("%s is not a function", v.SymbolName(symbol))
	case callee != nil && in.Op.IsGeneric() && in.Counts() != callee.Params:
		return v.violation("%s takes %s", callee.Name, v.describeArguments(callee.Params))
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
		writes = v.Target.Results
	}
	for _, i := range desc.Writes {
		writes |= 1 << in.Args[i]
	}
	*known |= writes
	return nil
}
