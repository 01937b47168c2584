package machine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// EntryPoint is the function in which a program starts.
const EntryPoint = "main"

// MaxFrame bounds the bytes of a function's captured variables, so that offsets cannot overflow.
const MaxFrame = 1 << 30

// flaw is a broken invariant.
type flaw struct {
	location
	message string
}

func (p *Program) verify(c *pass.Context, stage Stage) error {
	if p.Stage != stage {
		return c.Broken(ir.Span{}, "this is %s, not %s", p.Stage, stage)
	}
	found := p.findFlaw(c)
	switch {
	case found == nil:
		return nil
	case found.function == none:
		return c.Broken(ir.Span{}, "%s", found.message)
	}
	f := p.Functions[found.function]
	where, span := "in "+f.Name.String(), ir.Span{}
	if found.block != none {
		where += ", block " + f.Blocks[found.block].Label.String()
	}
	if found.instr != none {
		in := &f.Blocks[found.block].Code[found.instr]
		span = in.Span
		_ = pass.Catch(func() error { // an instruction may be too broken to print
			where += ", at " + p.Listing(f, in)
			return nil
		})
	}
	return c.Broken(span, "%s: %s", where, found.message)
}

// findFlaw gives the first invariant of its dialect that the program breaks, or nil.
func (p *Program) findFlaw(c *pass.Context) *flaw {
	if found := p.checkSymbols(); found != nil {
		return found
	}
	flaws, ends := make([]*flaw, len(p.Functions)), p.DataEnds()
	if err := c.Each(len(flaws), func(_, i int) error {
		v := &verifier{Program: p, f: p.Functions[i], here: nowhere, ends: ends}
		v.here.function = i
		flaws[i] = v.checkFunction()
		return nil
	}); err != nil {
		return &flaw{nowhere, err.Error()}
	}
	return cmp.Or(flaws...)
}

func (p *Program) checkSymbols() *flaw {
	table := p.SymbolTable()
	for symbol := range p.Symbols() {
		at, name := nowhere, p.SymbolName(symbol)
		if first := int(table[name]); first < len(p.Functions) {
			at.function = first
		} else if first < len(p.Functions)+len(p.Data) {
			at.datum = first - len(p.Functions)
		}
		if table[name] != symbol {
			return &flaw{at, name.String() + " is defined twice"}
		}
		if at.datum != none && uint32(p.Data[at.datum].Size) > treedialect.MaxSpace {
			return &flaw{at, fmt.Sprintf("the size of %s must be from 0 to %d", name, treedialect.MaxSpace)}
		}
	}
	if main, ok := table[ir.NameOf(EntryPoint)]; !ok || p.Function(main) == nil {
		return &flaw{nowhere, "there is no function " + EntryPoint}
	}
	if p.Delayed && p.Stage != Framed {
		return &flaw{nowhere, "delay slots can be filled only in framed code"}
	}
	return nil
}

// verifier checks one function.
type verifier struct {
	*Program
	f    *Function
	here location
	ends []int // by symbol
}

func (v *verifier) flaw(format string, args ...any) *flaw {
	return &flaw{v.here, fmt.Sprintf(format, args...)}
}

func (v *verifier) name(r Reg) string { return v.RegisterName(v.f, r) }

func (v *verifier) checkFunction() *flaw {
	switch f := v.f; {
	case len(f.Blocks) == 0:
		return v.flaw("a function needs a block")
	case f.Frame < 0 || f.Frame > MaxFrame || f.Params < 0 || f.Params > target.MaxSlots:
		return v.flaw("a function has from 0 to %d parameters, and a frame of from 0 to %d bytes", target.MaxSlots, MaxFrame)
	case f.Clobbers&^v.Target.CallerSaved != 0:
		return v.flaw("no function may clobber %s", v.name((f.Clobbers &^ v.Target.CallerSaved).First()))
	}
	labels := map[ir.Name]bool{}
	for b, block := range v.f.Blocks {
		if v.here.block, v.here.instr = b, none; labels[block.Label] {
			return v.flaw("two blocks have the label %s", block.Label)
		}
		labels[block.Label] = true
		if found := v.checkBlock(block.Code); found != nil {
			return found
		}
	}
	v.here.block, v.here.instr = none, none
	switch v.Stage {
	case Live, Graphed:
		return v.checkLiveness()
	case Allocated:
		return v.checkAllocation()
	}
	return nil
}

func (v *verifier) checkBlock(code []Instr) *flaw {
	// known holds the target's registers that have a value, since none brings one from another block.
	known := ^v.Target.General
	if v.here.block == 0 {
		known |= v.Target.ArgumentSet(v.f.Params)
	}
	for i := range code {
		v.here.instr = i
		found := v.checkOperands(&code[i])
		if found == nil {
			found = cmp.Or(v.checkStage(&code[i]), v.checkConvention(code[i:]))
		}
		if found == nil && v.Stage < Allocated {
			found = v.checkFixed(&code[i], &known)
		}
		if found != nil {
			return found
		}
	}
	return v.checkFlow(code)
}

func (v *verifier) checkOperands(in *Instr) *flaw {
	kind := v.Target.Instructions[in.Op]
	for i, operand := range kind.Operands {
		low, high := operand.Min, operand.Max
		switch operand.Kind {
		case target.Register:
			if low, high = 0, int32(len(v.Target.Names))-1; in.Args[i] >= FirstVirtual && v.Stage == Framed {
				return v.flaw("%s is a virtual register", v.name(in.Args[i]))
			} else if in.Args[i] >= FirstVirtual {
				high = FirstVirtual + int32(len(v.f.Temps)) - 1
			}
		case target.Label:
			low, high = -int32(len(v.f.Faults)), int32(len(v.f.Blocks))-1
		case target.Symbol:
			low, high = 0, v.Symbols()-1
		}
		if in.Args[i] < low || in.Args[i] > high {
			return v.flaw("operand %s of %s holds from %d to %d, not %d", operand.Name, kind.Mnemonic(), low, high, in.Args[i])
		}
		if operand.Near > 0 && v.ends[in.Args[i]] > operand.Near {
			return v.flaw("%s is not within the first %d bytes of data", v.SymbolName(in.Args[i]), operand.Near)
		}
	}
	return nil
}

// checkStage wants generic instructions for all that concerns the frame until there is one, and none after.
func (v *verifier) checkStage(in *Instr) *flaw {
	kind := v.Target.Instructions[in.Op]
	usesFrame := kind.Flow == target.Calls || kind.Flow == target.Returns || kind.Flow == target.TailCalls || kind.FixedWrites.Has(v.Target.Stack) ||
		slices.ContainsFunc(kind.Writes, func(i int) bool { return in.Args[i] == v.Target.Stack })
	switch {
	case v.Stage == Framed && in.Op.IsGeneric() && in.Op != target.Unreachable:
		return v.flaw("%s is not an instruction of the target", kind.Mnemonic())
	case v.Stage != Framed && usesFrame && !in.Op.IsGeneric():
		return v.flaw("before frame, only generic instructions may call or return, and none may set %s", v.name(v.Target.Stack))
	case v.Stage < Allocated && (in.Op == target.Spill || in.Op == target.Reload):
		return v.flaw("there are no spill slots before allocation")
	}
	return nil
}

// checkConvention checks the first instruction of some code, if it passes values between functions.
func (v *verifier) checkConvention(code []Instr) *flaw {
	in, t := &code[0], v.Target
	kind := t.Instructions[in.Op]
	switch {
	case in.Op == target.Parameter && (v.here.block != 0 || int(in.Args[1]) >= v.f.Params-len(t.Arguments)):
		return v.flaw("only the first block takes parameters, and %d came on the stack", max(0, v.f.Params-len(t.Arguments)))
	case in.Op == target.Argument:
		call := slices.IndexFunc(code, func(in Instr) bool { return in.Op == target.Call || in.Op == target.TailCall })
		if call < 0 || int(in.Args[0]) >= int(code[call].Args[1])-len(t.Arguments) {
			return v.flaw("no call in this block takes this argument")
		}
	case in.Op == target.Return && in.Args[0] > 0 && !v.f.Clobbers.Has(t.Result):
		return v.flaw("a function that gives a value must be allowed to clobber %s", v.name(t.Result))
	case kind.Flow == target.Calls || kind.Flow == target.TailCalls:
		return v.checkCall(in, in.Args[kind.Destination])
	case (kind.Flow == target.Branches || kind.Flow == target.Jumps) && in.Args[kind.Destination] < 0:
		if handler := v.Function(v.f.Faults[^in.Args[kind.Destination]].Handler); handler == nil || handler.Params != 2 {
			return v.flaw("a fault's handler is a function of a line and a column")
		}
	}
	return nil
}

func (v *verifier) checkCall(in *Instr, symbol int32) *flaw {
	callee := v.Function(symbol)
	reads, _ := v.Implicit(in)
	switch extra := (v.Clobbers(symbol) | reads&v.Target.General) &^ v.f.Clobbers; {
	case callee == nil && v.Routine(symbol) == nil:
		return v.flaw("%s is not a function", v.SymbolName(symbol))
	case callee != nil && in.Op.IsGeneric() && int(in.Args[1]) != callee.Params:
		return v.flaw("%s takes %s", callee.Name, diag.Count(callee.Params, "argument"))
	case v.Target.Instructions[in.Op].Flow == target.TailCalls && extra != 0:
		return v.flaw("this tail call may change %s, which %s must keep", v.name(extra.First()), v.f.Name)
	}
	return nil
}

// checkFixed wants each of the target's registers that an instruction reads to have been set in its block.
func (v *verifier) checkFixed(in *Instr, known *target.RegSet) *flaw {
	kind := v.Target.Instructions[in.Op]
	reads, writes := v.Implicit(in)
	for _, i := range kind.Reads {
		reads |= 1 << in.Args[i]
	}
	if unknown := reads &^ *known; unknown != 0 {
		return v.flaw("%s has no value here: only virtual registers keep one across a call or between blocks", v.name(unknown.First()))
	}
	if in.Op == target.Call {
		*known, writes = ^v.Target.General, target.SetOf(v.Target.Result)
	}
	for _, i := range kind.Writes {
		writes |= 1 << in.Args[i]
	}
	*known |= writes
	return nil
}

// checkFlow wants a block to end with a branch to another, a jump, or both, or else with a return or the like.
func (v *verifier) checkFlow(code []Instr) *flaw {
	branched, ended := false, false
	for i := 0; i < len(code); i++ {
		in, kind := &code[i], v.Target.Instructions[code[i].Op]
		toBlock := (kind.Flow == target.Branches || kind.Flow == target.Jumps) && in.Args[kind.Destination] >= 0
		switch v.here.instr = i; {
		case ended || branched && (kind.Flow != target.Jumps || !toBlock):
			return v.flaw("this comes after the end of its block")
		case toBlock && in.Args[kind.Destination] == 0 && v.Stage != Framed:
			return v.flaw("nothing may jump to the first block, which takes the parameters")
		case v.Delayed && kind.Delayed:
			if i++; i == len(code) || !v.canFillSlot(&code[i]) {
				return v.flaw("its delay slot needs an instruction that does not jump")
			}
		}
		branched, ended = toBlock, kind.Flow >= target.Jumps
	}
	if v.here.instr = none; !ended && v.here.block == len(v.f.Blocks)-1 {
		return v.flaw("control falls off the end of the last block")
	}
	return nil
}

func (v *verifier) canFillSlot(in *Instr) bool {
	kind := v.Target.Instructions[in.Op]
	isTrap := kind.Flow == target.Branches && !kind.Delayed && in.Args[kind.Destination] < 0
	return kind.Flow == target.Continues || isTrap
}
