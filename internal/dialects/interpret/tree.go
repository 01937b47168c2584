package interpret

import (
	"github.com/nano/nano/internal/dialects/interpret/host"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// Tree runs a program of the dialect tree, canon or cfg, or any mixture of their forms.
func Tree(c *pass.Context, t *pass.Tree, p *pass.Process) (int, error) {
	return host.Run(c, p, func(w *host.World) {
		m := loadTree(w, tree.AsProgram(t.Root))
		m.operators = operator.In(c)
		m.call(ir.NameOf("main"), nil)
		w.Broken("main returned")
	})
}

// treeMachine is a running program of words and memory.
type treeMachine struct {
	*host.World
	operators *operator.Table
	memory    *host.Memory
	routines  map[ir.Name]*routine
	addresses map[ir.Name]int32
	effects   map[*ir.Node]*listing // of each eseq that has run
	stack     int32                 // the address of the newest frame
}

type routine struct {
	tree.Function
	node   *ir.Node
	body   *listing // made at the first call
	locals int
}

// listing is statements in a row, with no seq or block among them.
type listing struct {
	steps  []*ir.Node
	labels map[int32]int // where in steps each label stands
}

// word is a temporary's content, or a function's result. Copying no value is allowed, as a
// move on an edge may do. Computing with it is not.
type word struct {
	bits    uint64 // of a word or a float
	defined bool
}

func wordOf(value int32) word { return word{uint64(uint32(value)), true} }

// activation is one call of a function.
type activation struct {
	*treeMachine
	routine *routine
	temps   []word
	frame   int32
	// exit is the jump, branch, return or tail call that is taking control away, from the
	// middle of an expression if need be. While it is set nothing more is evaluated.
	exit   *ir.Node
	target ir.Name  // the label or callee of exit
	args   []uint64 // of a tail call
	result word
}

func loadTree(w *host.World, program tree.Program) *treeMachine {
	m := &treeMachine{
		World: w, memory: w.NewMemory(), stack: host.StackTop,
		routines: map[ir.Name]*routine{}, addresses: map[ir.Name]int32{}, effects: map[*ir.Node]*listing{},
	}
	for _, n := range program.Functions() {
		m.routines[tree.AsFunction(n).Name()] = &routine{Function: tree.AsFunction(n), node: n}
	}
	for _, n := range program.Data() {
		switch n.Op {
		case tree.OpText:
			m.addresses[tree.AsText(n).Label()] = m.memory.Text(tree.AsText(n).Value().String())
		case tree.OpSpace:
			m.addresses[tree.AsSpace(n).Label()] = m.memory.Space(tree.AsSpace(n).Size())
		default:
			w.Stop(pass.ErrCannotRun)
		}
	}
	return m
}

func list(statements ...*ir.Node) *listing {
	l := &listing{labels: map[int32]int{}}
	l.add(statements...)
	return l
}

func (l *listing) add(statements ...*ir.Node) {
	for _, n := range statements {
		switch n.Op {
		case tree.OpSeq:
			l.add(tree.AsSeq(n).Steps()...)
		case tree.OpLabel:
			l.labels[tree.AsLabel(n).Name().ID] = len(l.steps)
		case cfg.OpBlock:
			block := cfg.AsBlock(n)
			l.labels[block.Label().ID] = len(l.steps)
			l.add(block.Steps()...)
			l.add(block.Exit())
		default:
			l.steps = append(l.steps, n)
		}
	}
}

// call runs a function, and then each that it hands over to with a tail call.
func (m *treeMachine) call(callee ir.Name, args []uint64) word {
	for {
		r := m.routines[callee]
		if r == nil {
			return wordOf(m.memory.System(callee.String(), host.Words(args)))
		}
		a := m.activate(r, args)
		if a.exit.Op != cfg.OpTailCall {
			return a.result
		}
		callee, args = a.target, a.args
	}
}

// localsPerLevel is how many temporaries take as much room as a level of recursion.
const localsPerLevel = 32

// activate runs a function's body until it leaves.
func (m *treeMachine) activate(r *routine, args []uint64) *activation {
	if r.body == nil {
		r.body = list(r.Body()...)
		r.locals = int(r.node.MaxID(ir.OpLocal)) + 1
	}
	if len(args) != len(r.Params()) {
		m.Broken("%s takes %d arguments, and is given %d", r.Name(), len(r.Params()), len(args))
	}
	levels := 2 + r.locals/localsPerLevel
	callerFrame := m.stack
	m.Descend(levels)
	m.stack -= (r.Frame() + 3) &^ 3 // in whole words
	if m.stack < host.StackTop-host.StackSize {
		m.Stop(pass.ErrStack)
	}
	a := &activation{treeMachine: m, routine: r, temps: make([]word, r.locals), frame: m.stack}
	for i, param := range r.Params() {
		a.temps[param.Name().ID] = word{args[i], true}
	}
	a.run(r.body)
	switch {
	case a.exit == nil:
		m.Broken("%s runs past its end", r.Name())
	case a.jumping():
		m.Broken("%s jumps to %s, which is missing or inside an expression", r.Name(), a.target)
	}
	m.stack = callerFrame
	m.Ascend(levels)
	return a
}

func (a *activation) jumping() bool { return a.exit.Op == tree.OpJump || a.exit.Op == tree.OpBranch }

// run executes a listing until it ends, or control leaves it.
func (a *activation) run(l *listing) {
	for next := 0; next < len(l.steps); {
		a.execute(l.steps[next])
		next++
		if a.exit != nil {
			position, here := l.labels[a.target.ID]
			if !here || !a.jumping() {
				return
			}
			next = position
			a.exit = nil
		}
	}
}

func (a *activation) execute(n *ir.Node) {
	a.Step()
	switch n.Op {
	case tree.OpMove:
		move := tree.AsMove(n)
		a.assign(move.Target(), a.content(move.Value()))
	case canon.OpMoveCall:
		call := canon.AsMoveCall(n)
		a.assign(call.Target(), a.invoke(call.Callee(), call.Args()))
	case tree.OpDoCall:
		a.invoke(tree.AsDoCall(n).Callee(), tree.AsDoCall(n).Args())
	case tree.OpDo:
		a.content(tree.AsDo(n).Value())
	case tree.OpStore, tree.OpStoreByte, tree.OpStoreF32, tree.OpStoreF64:
		a.store(n)
	case tree.OpCheck:
		a.check(tree.AsCheck(n))
	case tree.OpJump:
		a.leave(n, tree.AsJump(n).Target())
	case tree.OpBranch:
		branch := tree.AsBranch(n)
		if a.value(branch.Test()) != 0 {
			a.leave(n, branch.Yes())
		} else {
			a.leave(n, branch.No())
		}
	case tree.OpReturn:
		result := a.content(tree.AsReturn(n).Value())
		if a.exit == nil {
			a.exit, a.result = n, result
		}
	case tree.OpLeave:
		a.exit = n
	case cfg.OpTailCall:
		a.args = a.values(cfg.AsTailCall(n).Args())
		a.leave(n, cfg.AsTailCall(n).Callee())
	case tree.OpUnreachable:
		a.Broken("%s reaches (unreachable)", a.routine.Name())
	default:
		a.Stop(pass.ErrCannotRun)
	}
}

// leave takes an exit, unless one of its operands has taken another.
func (a *activation) leave(exit *ir.Node, target ir.Name) {
	if a.exit == nil {
		a.exit, a.target = exit, target
	}
}

func (a *activation) assign(temp ir.Name, content word) {
	if a.exit == nil {
		a.temps[temp.ID] = content
	}
}

func (a *activation) store(n *ir.Node) {
	address := a.value(tree.AsStoring(n).Address())
	bits := a.bits(tree.AsStoring(n).Value())
	if a.exit == nil {
		a.memory.StoreAs(n.Op, address, bits)
	}
}

func (a *activation) check(check tree.Check) {
	failed := a.value(check.Test()) == 0
	if failed && a.exit == nil {
		fault := tree.AsFault(check.Fault())
		a.call(fault.Handler(), []uint64{uint64(fault.Line()), uint64(fault.Column())})
		a.Broken("the fault handler %s returned", fault.Handler())
	}
}

func (a *activation) invoke(callee ir.Name, args []*ir.Node) word {
	values := a.values(args)
	if a.exit != nil {
		return word{}
	}
	return a.call(callee, values)
}
