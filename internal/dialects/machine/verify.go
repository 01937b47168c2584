package machine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// EntryPoint is the function in which a program starts.
const EntryPoint = "main"

// MaxFrame bounds the bytes of a function's captured variables, so that offsets cannot overflow.
const MaxFrame = 1 << 30

// violation is a broken invariant.
type violation struct {
	location
	message string
}

func (p *Program) verify(c *pass.Context, dialect Dialect) error {
	if p.Dialect != dialect {
		return c.Broken(ir.Span{}, "this is %s, not %s", p.Dialect, dialect)
	}
	found := p.findViolation(c)
	switch {
	case found == nil:
		return nil
	case found.function == none:
		return c.Broken(ir.Span{}, "%s", found.message)
	}
	f := p.Functions[found.function]
	where := p.blockOf(found.location)
	span := ir.Span{}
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

// blockOf names a location's function, and its block if it is in one.
func (p *Program) blockOf(l location) string {
	f := p.Functions[l.function]
	if l.block == none {
		return "in " + f.Name.String()
	}
	return "in " + f.Name.String() + ", block " + f.Blocks[l.block].Label.String()
}

// findViolation gives the first invariant of its dialect that the program breaks, or nil.
func (p *Program) findViolation(c *pass.Context) *violation {
	found := p.checkSymbols()
	if found != nil {
		return found
	}
	violations := make([]*violation, len(p.Functions))
	ends := p.DataEnds()
	err := c.Each(len(violations), func(_, i int) error {
		v := &verifier{Program: p, f: p.Functions[i], here: nowhere, ends: ends}
		v.here.function = i
		violations[i] = v.checkFunction()
		return nil
	})
	if err != nil {
		return &violation{nowhere, err.Error()}
	}
	return cmp.Or(violations...)
}

func (p *Program) checkSymbols() *violation {
	table := p.SymbolTable()
	for symbol := range p.Symbols() {
		at, name := nowhere, p.SymbolName(symbol)
		first := int(table[name])
		if first < len(p.Functions) {
			at.function = first
		} else if first < len(p.Functions)+len(p.Data) {
			at.datum = first - len(p.Functions)
		}
		if table[name] != symbol {
			return &violation{at, name.String() + " is defined twice"}
		}
		if at.datum != none && uint32(p.Data[at.datum].Size) > treedialect.MaxSpace {
			return &violation{at, fmt.Sprintf("the size of %s must be from 0 to %d", name, treedialect.MaxSpace)}
		}
	}
	main, ok := table[ir.NameOf(EntryPoint)]
	if !ok || p.Function(main) == nil {
		return &violation{nowhere, "there is no function " + EntryPoint}
	}
	if p.Delayed && p.Dialect != Framed {
		return &violation{nowhere, "delay slots can be filled only in framed code"}
	}
	return nil
}

// verifier checks one function.
type verifier struct {
	*Program
	f           *Function
	here        location
	ends        []int // by symbol
	slotClasses map[int32]target.ClassID
}

func (v *verifier) violation(format string, args ...any) *violation {
	return &violation{v.here, fmt.Sprintf(format, args...)}
}

func (v *verifier) name(r Reg) string { return v.RegisterName(v.f, r) }

func (v *verifier) checkFunction() *violation {
	f := v.f
	switch {
	case len(f.Blocks) == 0:
		return v.violation("a function needs a block")
	case f.Frame < 0 || f.Frame > MaxFrame || slices.Min(f.Params[:]) < 0 || slices.Max(f.Params[:]) > target.MaxSlots:
		return v.violation("a function has from 0 to %d parameters, and a frame of from 0 to %d bytes", target.MaxSlots, MaxFrame)
	case f.Clobbers&^v.Target.CallerSaved != 0:
		return v.violation("no function may clobber %s", v.name((f.Clobbers &^ v.Target.CallerSaved).First()))
	}
	labels := map[ir.Name]bool{}
	for b, block := range v.f.Blocks {
		v.here.block, v.here.instr = b, none
		if labels[block.Label] {
			return v.violation("two blocks have the label %s", block.Label)
		}
		labels[block.Label] = true
		found := v.checkBlock(block.Code)
		if found != nil {
			return found
		}
	}
	v.here.block, v.here.instr = none, none
	switch v.Dialect {
	case Live, Graphed:
		return v.checkLiveness()
	case Allocated:
		return v.checkAllocation()
	}
	return nil
}

func (v *verifier) checkBlock(code []Instr) *violation {
	// known holds the target's registers that have a value, since none brings one from another block.
	known := ^v.Target.General
	if v.here.block == 0 {
		known |= v.Target.ArgumentSet(v.f.Params)
	}
	for i := range code {
		v.here.instr = i
		found := v.checkOperands(&code[i])
		if found == nil {
			found = v.checkClasses(&code[i])
		}
		if found == nil {
			found = cmp.Or(v.checkGenerics(&code[i]), v.checkConvention(code[i:]))
		}
		if found == nil && v.Dialect < Allocated {
			found = v.checkFixed(&code[i], &known)
		}
		if found != nil {
			return found
		}
	}
	return v.checkFlow(code)
}

func (v *verifier) checkOperands(in *Instr) *violation {
	desc := v.Target.Instructions[in.Op]
	for i, operand := range desc.Operands {
		low, high := operand.Min, operand.Max
		switch operand.Kind {
		case target.Register:
			isVirtual := in.Args[i] >= FirstVirtual
			if isVirtual && v.Dialect == Framed {
				return v.violation("%s is a virtual register", v.name(in.Args[i]))
			}
			low, high = 0, int32(len(v.Target.Names))-1
			if isVirtual {
				high = FirstVirtual + int32(len(v.f.Temps)) - 1
			}
		case target.Label:
			low = -int32(len(v.f.Faults))
			high = int32(len(v.f.Blocks)) - 1
		case target.Symbol:
			low, high = 0, v.Symbols()-1
		}
		if in.Args[i] < low || in.Args[i] > high {
			return v.violation("operand %s of %s holds from %d to %d, not %d", operand.Name, desc.Mnemonic(), low, high, in.Args[i])
		}
		if operand.Near > 0 && v.ends[in.Args[i]] > operand.Near {
			return v.violation("%s is not within the first %d bytes of data", v.SymbolName(in.Args[i]), operand.Near)
		}
	}
	return nil
}

// checkGenerics wants generic instructions for all that concerns the frame until there is one, and none after.
func (v *verifier) checkGenerics(in *Instr) *violation {
	desc := v.Target.Instructions[in.Op]
	isStackPointer := func(operand int) bool { return in.Args[operand] == v.Target.Stack }
	movesStackPointer := desc.FixedWrites.Has(v.Target.Stack) || slices.ContainsFunc(desc.Writes, isStackPointer)
	callsOrReturns := desc.Flow == target.Calls || desc.Flow == target.Returns || desc.Flow == target.TailCalls
	usesFrame := movesStackPointer || callsOrReturns
	switch {
	case v.Dialect == Framed && in.Op.IsGeneric() && in.Op != target.Unreachable:
		return v.violation("%s is not an instruction of the target", desc.Mnemonic())
	case v.Dialect != Framed && usesFrame && !in.Op.IsGeneric():
		return v.violation("before frame, only generic instructions may call or return, and none may set %s", v.name(v.Target.Stack))
	case v.Dialect < Allocated && (in.Op == target.Spill || in.Op == target.Reload):
		return v.violation("there are no spill slots before allocation")
	}
	return nil
}

// checkFlow wants a block to end with a branch to another, a jump, or both, or else with a return or the like.
func (v *verifier) checkFlow(code []Instr) *violation {
	branched, ended := false, false
	for i := 0; i < len(code); i++ {
		in := &code[i]
		desc := v.Target.Instructions[code[i].Op]
		to, toBlock := v.TargetBlock(in)
		jumpsToBlock := toBlock && desc.Flow == target.Jumps
		v.here.instr = i
		switch {
		case ended || branched && !jumpsToBlock:
			return v.violation("this comes after the end of its block")
		case toBlock && to == 0 && v.Dialect != Framed:
			return v.violation("nothing may jump to the first block, which takes the parameters")
		case v.Delayed && desc.Delayed:
			i++
			if i == len(code) || !v.canFillSlot(&code[i]) {
				return v.violation("its delay slot needs an instruction that does not jump")
			}
		}
		branched = toBlock
		ended = !desc.Flow.FallsThrough()
	}
	v.here.instr = none
	if !ended && v.here.block == len(v.f.Blocks)-1 {
		return v.violation("control falls off the end of the last block")
	}
	return nil
}

func (v *verifier) canFillSlot(in *Instr) bool {
	desc := v.Target.Instructions[in.Op]
	isTrap := desc.Flow == target.Branches && !desc.Delayed && in.Args[desc.Destination] < 0
	return desc.Flow == target.Continues || isTrap
}
