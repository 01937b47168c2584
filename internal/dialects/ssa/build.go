package ssa

import (
	"cmp"
	"slices"
	"sync"

	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/operator"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// FromCFG puts a program of the dialect cfg in single assignment form.
func FromCFG(c *pass.Context, root *ir.Node) (*Program, error) { return build(c, root, false) }

// build makes a Program of a tree. That is in cfg, or with alreadySSA in the written form of ssa.
func build(c *pass.Context, root *ir.Node, alreadySSA bool) (*Program, error) {
	functions := tree.AsProgram(root).Functions()
	p := &Program{Funcs: make([]*Func, len(functions)), Data: copyData(tree.AsProgram(root).Data())}
	shared := &sharedTables{Tables: &p.Tables, names: map[ir.Name]int32{{}: 0}, regions: map[ir.Name]int32{}}
	p.Names = []ir.Name{{}}
	p.Operators = operator.In(c)
	builders := make([]builder, c.Workers())
	err := c.Each(len(functions), func(worker, i int) (err error) {
		b := &builders[worker]
		if b.shared == nil {
			*b = builder{c: c, shared: shared, alreadySSA: alreadySSA, names: map[ir.Name]int32{}, regions: map[ir.Name]int32{}}
		}
		p.Funcs[i], err = b.function(functions[i])
		return err
	})
	return p, err
}

// sharedTables lets several builders fill in the tables at once.
type sharedTables struct {
	sync.Mutex
	*Tables
	names, regions map[ir.Name]int32
}

// builder makes one function at a time.
type builder struct {
	Editor
	c              *pass.Context
	shared         *sharedTables
	names, regions map[ir.Name]int32 // a cache of the shared ones, which needs no lock
	alreadySSA     bool

	temps  []ID      // by the number of a local
	labels []BlockID // likewise
	block  BlockID
	err    error
}

// number gives a name's index in a shared table, and adds the name if it is new.
func (b *builder) number(name ir.Name, cache, shared map[ir.Name]int32, table *[]ir.Name) int32 {
	if number, ok := cache[name]; ok {
		return number
	}
	b.shared.Lock()
	defer b.shared.Unlock()
	number, ok := shared[name]
	if !ok {
		number = int32(len(*table))
		*table = append(*table, name)
		shared[name] = number
	}
	cache[name] = number
	return number
}

func (b *builder) symbol(name ir.Name) int32 {
	return b.number(name, b.names, b.shared.names, &b.shared.Names)
}

func (b *builder) region(name ir.Name) int32 {
	return b.number(name, b.regions, b.shared.regions, &b.shared.Regions)
}

// spelling gives the Symbol of a local. Those that are printed for want of a name have none. It leaves the kind out.
func (b *builder) spelling(local ir.Name) Symbol {
	local.Symbol = kind.Unmark(local.Symbol)
	if local.Symbol == plainTemp || local.Symbol == plainLabel {
		return 0
	}
	return Symbol(b.symbol(ir.Name{Symbol: local.Symbol}))
}

func (b *builder) fail(at ir.Span, format string, args ...any) {
	b.err = cmp.Or(b.err, b.c.Broken(at, format, args...))
}

func (b *builder) function(n *ir.Node) (*Func, error) {
	f := b.convert(n, false)
	if b.err != nil {
		return nil, b.err
	}
	usesUnset := slices.ContainsFunc(f.Values, func(v Value) bool { return v.Op == Variable })
	if usesUnset {
		f = b.convert(n, true)
	}
	return f, b.err
}

// convert builds a function. A temporary that some path leaves unset stays a Variable,
// unless with zeroAll every one starts as 0, which costs more phis on the way.
func (b *builder) convert(n *ir.Node, zeroAll bool) *Func {
	source := cfg.AsFunction(n)
	site := tree.AsAt(source.Site())
	b.Open(&Func{
		Name: Symbol(b.symbol(source.Name())), Line: site.Line(), Column: site.Column(), Span: n.Span,
		Params: len(source.Params()), Result: kind.OfName(source.Name()), Frame: source.Frame(), Values: []Value{{}},
	})
	b.temps = b.temps[:0]
	b.labels = b.labels[:0]
	b.NewBlock(0)
	for _, block := range source.Blocks() {
		label := cfg.AsBlock(block).Label()
		*entryOf(&b.labels, label) = b.NewBlock(b.spelling(label))
	}
	b.enter(n)
	for i, block := range source.Blocks() {
		b.block = BlockID(i + 1)
		for _, step := range cfg.AsBlock(block).Steps() {
			b.step(step)
		}
		b.step(cfg.AsBlock(block).Exit())
	}
	if b.alreadySSA {
		b.connectPhis(source)
	}
	for _, variable := range b.temps {
		if zeroAll && variable != None {
			b.Assign(b.Blocks[0].Code[0], variable, b.Number(kind.Kind(b.Values[variable].Aux), 0))
		}
	}
	if b.err != nil {
		return nil
	}
	f, reducible := b.finish()
	if !reducible {
		b.fail(n.Span, "function %s has a loop with more than one way in, which ssa does not allow", source.Name())
	}
	return f
}

// enter fills in block 0, which receives the parameters. Nothing can jump back to it.
func (b *builder) enter(n *ir.Node) {
	params := cfg.AsFunction(n).Params()
	for _, param := range params {
		b.New(Value{Op: Param, Aux: int32(kind.OfName(param.Name())), Name: b.spelling(param.Name()), Span: param.Span})
	}
	b.block = 0
	for i, param := range params {
		b.assign(n, param.Name(), ID(i+1))
	}
	b.emit(n, Value{Op: Jump})
	b.Blocks[0].Succs[0] = 1
}

// entryOf gives a local name's entry in a table, which grows to hold it.
func entryOf[T any](table *[]T, name ir.Name) *T {
	for int(name.ID) >= len(*table) {
		var zero T
		*table = append(*table, zero)
	}
	return &(*table)[name.ID]
}

func (b *builder) emit(n *ir.Node, v Value) ID {
	v.Span, v.Rule = n.Span, n.Rule
	return b.Append(b.block, v)
}

func (b *builder) temp(name ir.Name) ID {
	variable := entryOf(&b.temps, name)
	if *variable == None {
		*variable = b.NewVariable(b.spelling(name))
		b.Values[*variable].Aux = int32(kind.OfName(name))
	}
	return *variable
}

func (b *builder) assign(n *ir.Node, target ir.Name, value ID) {
	variable := b.temp(target)
	if b.alreadySSA {
		b.define(n, target, value)
		return
	}
	set := b.emit(n, Value{Op: Set, Args: [2]ID{value}, Name: b.Values[variable].Name})
	b.notes[set].variable = variable
}

func (b *builder) step(n *ir.Node) {
	op := OpOf(n.Op)
	switch {
	case n.Op == tree.OpMove:
		value := b.expression(tree.AsMove(n).Value())
		if b.alreadySSA && b.Values[value].Op.IsLeaf() {
			value = b.emit(n, Value{Op: Copy, Args: [2]ID{value}})
		}
		b.assign(n, tree.AsMove(n).Target(), value)
	case n.Op == canon.OpMoveCall:
		call := canon.AsMoveCall(n)
		value := b.call(n, Call, call.Callee(), call.Args())
		b.assign(n, call.Target(), value)
	case op.IsCall():
		b.call(n, op, tree.AsDoCall(n).Callee(), tree.AsDoCall(n).Args())
	case op.IsStore():
		store := tree.AsStoring(n)
		b.emit(n, Value{Op: op, Args: b.pair(store.Address(), store.Value()), Aux: b.region(store.Region())})
	case op == Check:
		check := tree.AsCheck(n)
		fault := b.fault(tree.AsFault(check.Fault()))
		b.test(n, Check, check.Test(), fault)
	case op == Branch:
		branch := tree.AsBranch(n)
		b.test(n, Branch, branch.Test(), 0)
		b.Blocks[b.block].Succs = [2]BlockID{b.label(n, branch.Yes()), b.label(n, branch.No())}
	case op == Jump:
		b.emit(n, Value{Op: Jump})
		b.Blocks[b.block].Succs[0] = b.label(n, tree.AsJump(n).Target())
	case op == Return:
		value := b.expression(tree.AsReturn(n).Value())
		b.emit(n, Value{Op: Return, Args: [2]ID{value}})
	case op.IsExit():
		b.emit(n, Value{Op: op})
	case b.alreadySSA:
		b.phi(n)
	default:
		b.fail(n.Span, "ssa has no form %s", n.Op)
	}
}

func (b *builder) label(n *ir.Node, name ir.Name) BlockID {
	if *entryOf(&b.labels, name) == 0 {
		b.fail(n.Span, "there is no label %s", name)
	}
	return b.labels[name.ID]
}

func (b *builder) call(n *ir.Node, op Op, callee ir.Name, args []*ir.Node) ID {
	start := len(b.Lists)
	for _, arg := range args {
		b.List(b.expression(arg))
	}
	return b.emit(n, Value{Op: op, Args: [2]ID{ID(start), ID(len(b.Lists))}, Aux: b.symbol(callee)})
}

func (b *builder) test(n *ir.Node, op Op, test *ir.Node, aux int32) {
	comparison := tree.AsComparison(test)
	b.emit(n, Value{Op: op, Test: OpOf(test.Op), Args: b.pair(comparison.Left(), comparison.Right()), Aux: aux})
}

func (b *builder) fault(fault tree.Fault) int32 {
	handler := Symbol(b.symbol(fault.Handler()))
	b.shared.Lock()
	defer b.shared.Unlock()
	b.shared.Faults = append(b.shared.Faults, Fault{handler, fault.Line(), fault.Column()})
	return int32(len(b.shared.Faults) - 1)
}

func (b *builder) pair(left, right *ir.Node) [2]ID {
	return [2]ID{b.expression(left), b.expression(right)}
}

func (b *builder) expression(n *ir.Node) ID {
	op := OpOf(n.Op)
	switch {
	case n.Op == tree.OpTemp:
		return b.temp(tree.AsTemp(n).Name())
	case op == Const:
		return b.Int(tree.AsConst(n).Value())
	case op.IsConstant():
		bits, _ := operator.ConstantBits(n)
		return b.Number(op.Kind(), bits)
	case op == Address:
		return b.Leaf(Address, b.symbol(tree.AsAddress(n).Label()))
	case op == Frame:
		return b.Leaf(Frame, 0)
	case op.IsLoad():
		load := tree.AsLoading(n)
		return b.emit(n, Value{Op: op, Args: [2]ID{b.expression(load.Address())}, Aux: b.region(load.Region())})
	case op.IsOperator():
		return b.emit(n, Value{Op: op, Args: b.pair(tree.AsArithmetic(n).Left(), tree.AsArithmetic(n).Right())})
	case b.shared.Operators.Get(n.Op) != nil:
		v := Applying(b.shared.Operators.Get(n.Op))
		for i, operand := range n.Kids {
			v.Args[i] = b.expression(operand)
		}
		return b.emit(n, v)
	}
	b.fail(n.Span, "ssa has no form %s", n.Op)
	return b.Int(0)
}

// copyData lets the trees die. A node shares its slab with others, so to keep a datum would keep them and all that they lead to.
func copyData(data []*ir.Node) []*ir.Node {
	var b ir.Builder
	copies := make([]*ir.Node, len(data))
	for i, datum := range data {
		copies[i] = b.Copy(datum)
		for k, atom := range datum.Kids {
			copies[i].Kids[k] = b.Copy(atom)
		}
	}
	return copies
}
