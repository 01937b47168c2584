package machine

import (
	"github.com/nano/nano/internal/dialects/interpret/host"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// run interprets a program of any of the dialects, by the meanings of its instructions.
//
// Until code is framed, each call has its own virtual registers, slots and frame, and the interpreter gives
// back the registers that the callee may not clobber. Framed code must see to all that itself.
// In every dialect a call leaves poison in the registers that it may clobber.
func (p *Program) run(c *pass.Context, process *pass.Process) (int, error) {
	return host.Run(c, process, func(w *host.World) {
		m := &interpreter{Program: p, world: w, memory: w.NewMemory(), addresses: make([]int32, p.Symbols())}
		m.Memory = m.memory
		m.Registers[p.Target.Stack] = kind.WordBits(host.StackTop)
		for i, d := range p.Data {
			if d.IsText {
				m.addresses[len(p.Functions)+i] = m.memory.Text(d.Text)
			} else {
				m.addresses[len(p.Functions)+i] = m.memory.Space(d.Size)
			}
		}
		m.call(p.SymbolTable()[ir.NameOf(EntryPoint)])
		for len(m.callers) > 0 {
			m.step()
		}
	})
}

// poison is what a register holds when the program has no right to its value. It is no address, and no likely float.
const poison = 0xdeadbeef_deadbeef

type interpreter struct {
	*Program
	Evaluator
	world     *host.World
	memory    *host.Memory
	addresses []int32 // by symbol

	activation
	callers []activation
	// outgoing holds the stack arguments of the next call, until code is framed.
	outgoing []uint64
}

// activation is one call in progress.
type activation struct {
	f           *Function
	block, next int
	// clobbers is that of the function that was called, which may since have made a tail call.
	clobbers target.RegSet

	// The rest is used until code is framed.
	temps, slots, incoming []uint64
	kept                   []uint64 // the registers that it must give back, in order
}

func (m *interpreter) step() {
	for m.next == len(m.f.Blocks[m.block].Code) {
		m.block, m.next = m.block+1, 0
	}
	in := m.fetch()
	leaves := m.execute(in)
	address := m.Address
	if m.Target.Instructions[in.Op].Flow == target.Calls {
		m.giveReturnAddress(len(m.callers) + 1)
	}
	desc := m.Target.Instructions[in.Op]
	if m.Delayed && desc.Delayed {
		slot := m.fetch()
		slotRuns := leaves || !desc.Annuls
		if slotRuns && m.execute(slot) { // a trap in the slot has fired
			in, leaves = slot, true
		}
	}
	if leaves {
		m.leave(in, address)
	}
}

func (m *interpreter) fetch() *Instr {
	m.world.Step()
	m.next++
	return &m.f.Blocks[m.block].Code[m.next-1]
}

// returnAddress stands for the place to which the call at some depth returns.
func returnAddress(depth int) uint64 { return uint64(depth) * target.WordSize }

// giveReturnAddress puts one in the link register, or else pushes it, once there are frames.
func (m *interpreter) giveReturnAddress(depth int) {
	switch {
	case m.Target.Link != target.NoRegister:
		m.Registers[m.Target.Link] = returnAddress(depth)
	case m.Dialect == Framed:
		stack := m.word(m.Target.Stack)
		if stack%m.Target.Alignment != 0 {
			m.world.Broken("at a call, the stack pointer is not a multiple of %d", m.Target.Alignment)
		}
		m.Registers[m.Target.Stack] = kind.WordBits(stack - m.Target.Pushed)
		m.memory.Store(stack-m.Target.Pushed, int32(returnAddress(depth)))
	}
}

// takeReturnAddress does what a system routine does to return.
func (m *interpreter) takeReturnAddress() int32 {
	if m.Target.Link != target.NoRegister {
		return m.word(m.Target.Link)
	}
	stack := m.word(m.Target.Stack)
	m.Registers[m.Target.Stack] = kind.WordBits(stack + m.Target.Pushed)
	return m.memory.Load(stack)
}

// word gives the value of one of the target's registers for words.
func (m *interpreter) word(r Reg) int32 { return int32(m.Registers[r]) }

// register gives the cell of a register operand.
func (m *interpreter) register(in *Instr, i int) *uint64 {
	r := in.Args[i]
	switch {
	case m.Dialect == Allocated:
		return &m.Registers[in.At[i]]
	case r >= FirstVirtual:
		return &m.temps[r-FirstVirtual]
	default:
		return &m.Registers[r]
	}
}

// execute does all of an instruction but its transfer of control, and tells whether there is one.
func (m *interpreter) execute(in *Instr) (leaves bool) {
	desc := m.Target.Instructions[in.Op]
	m.setOperands(&in.Args)
	for _, i := range desc.Reads {
		m.Operands[i] = *m.register(in, i)
	}
	to := desc.Destination
	if to >= 0 && desc.Operands[to].Kind == target.Symbol {
		m.Operands[to] = kind.WordBits(m.addresses[in.Args[to]])
	}
	if desc.Meaning == nil {
		m.generic(in.Op)
	} else {
		m.Do(desc.Meaning)
	}
	if m.DividedByZero {
		m.world.Broken("in %s, %s divides by zero", m.f.Name, m.Listing(m.f, in))
	}
	for _, i := range desc.Writes {
		*m.register(in, i) = m.Operands[i]
	}
	if m.Target.Zero != target.NoRegister {
		m.Registers[m.Target.Zero] = 0
	}
	return m.Leaves
}

func (m *interpreter) generic(op target.Opcode) {
	first := &m.Operands[0]
	second := m.Operands[1]
	switch op {
	case target.Copy:
		*first = second
	case target.Spill:
		*cell(&m.slots, *first) = second
	case target.Reload:
		*first = *cell(&m.slots, second)
	case target.Argument:
		*cell(&m.outgoing, *first) = second
	case target.Parameter:
		*first = *cell(&m.incoming, second)
	default:
		m.Leaves = true
	}
}

func cell(cells *[]uint64, i uint64) *uint64 {
	for int(i) >= len(*cells) {
		*cells = append(*cells, poison)
	}
	return &(*cells)[i]
}

func (m *interpreter) leave(in *Instr, address int32) {
	desc := m.Target.Instructions[in.Op]
	switch desc.Flow {
	case target.Calls:
		m.call(in.Args[desc.Destination])
	case target.TailCalls:
		m.restoreRegisters()
		m.enter(in.Args[desc.Destination])
	case target.Returns:
		m.restoreRegisters()
		if in.Op == target.Return {
			m.finish(m.Target.ResultSet(in.Counts()))
		} else {
			m.returnTo(address)
		}
	case target.Stops:
		m.world.Broken("in %s, control reaches UNREACHABLE", m.f.Name)
	default:
		label := in.Args[desc.Destination]
		if label >= 0 {
			m.block, m.next = int(label), 0
		} else {
			fault := m.f.Faults[^label]
			m.Registers[m.Target.Arguments[0]] = kind.WordBits(fault.Line)
			m.Registers[m.Target.Arguments[1]] = kind.WordBits(fault.Column)
			m.enter(fault.Handler)
		}
	}
}

func (m *interpreter) call(symbol int32) {
	m.world.Descend(1)
	m.callers = append(m.callers, m.activation)
	m.activation = activation{clobbers: m.Clobbers(symbol)}
	if len(m.callers) == 1 {
		m.giveReturnAddress(1)
	}
	m.enter(symbol)
}

// enter makes the activation one of another function.
func (m *interpreter) enter(symbol int32) {
	routine := m.Routine(symbol)
	if routine != nil {
		m.system(routine.Name)
		return
	}
	m.f = m.Function(symbol)
	m.block = 0
	m.next = 0
	if m.Dialect == Framed {
		return
	}
	m.temps = m.temps[:0]
	m.slots = m.slots[:0]
	m.kept = m.kept[:0]
	m.incoming = m.outgoing
	m.outgoing = nil
	if m.Dialect != Allocated && len(m.f.Temps) > 0 {
		cell(&m.temps, uint64(len(m.f.Temps)-1))
	}
	for r := range m.preserved().All() {
		m.kept = append(m.kept, m.Registers[r])
	}
	// The frame pays for the rest of the activation too, so that runaway recursion meets the end of the stack.
	size := (m.f.Frame + target.WordSize*int32(len(m.temps)/8+2)) &^ (target.WordSize - 1)
	stack := m.word(m.Target.Stack) - size
	m.Registers[m.Target.Stack] = kind.WordBits(stack)
	m.memory.Load(stack)
}

func (m *interpreter) preserved() target.RegSet {
	return m.Target.General&^m.f.Clobbers | target.SetOf(m.Target.Stack)
}

func (m *interpreter) restoreRegisters() {
	if m.Dialect != Framed {
		i := 0
		for r := range m.preserved().All() {
			m.Registers[r], i = m.kept[i], i+1
		}
	}
}

func (m *interpreter) system(name string) {
	args := make([]int32, 3)
	if name == "sys.grow" || name == "sys.exit" {
		args = args[:1]
	}
	for i := range min(len(args), len(m.Target.Arguments)) {
		args[i] = m.word(m.Target.Arguments[i])
	}
	m.Registers[m.Target.Result] = kind.WordBits(m.memory.System(name, args))
	if m.Dialect == Framed {
		m.returnTo(m.takeReturnAddress())
	} else {
		m.finish(target.SetOf(m.Target.Result))
	}
}

func (m *interpreter) returnTo(address int32) {
	if kind.WordBits(address) != returnAddress(len(m.callers)) {
		m.world.Broken("a function returns to an address that its caller did not give it")
	}
	m.finish(m.Target.Results)
}

// finish goes back to the caller, with results in some registers.
func (m *interpreter) finish(results target.RegSet) {
	clobbered := m.clobbers | m.Target.Links
	for r := range (clobbered &^ results).All() {
		m.Registers[r] = poison
	}
	m.activation = m.callers[len(m.callers)-1]
	m.callers = m.callers[:len(m.callers)-1]
	m.world.Ascend(1)
}
