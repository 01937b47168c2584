package selection

import (
	"errors"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/canon"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

// selectProgram is the pass select, from cfg to machine. It covers each tree with the
// target's tiles at the least cost, by dynamic programming (Appel, section 9.1).
//
//	(move y (load _ (add (temp x) (const 8))))
//	lw %y, 8(%x)
//
// For each tree it chooses tiles from the leaves up (select_choose.go), and then emits them from the root down
// (select_cover.go). Moves, jumps, calls and returns have no tiles. They become generic instructions
// that say only what the allocator must know (select_calls.go), and the pass frame spells them out.
func selectProgram(c *pass.Context, t *pass.Tree, tiles *tileSet, shareConstants bool) (*machine.Program, error) {
	// Most programs have no float, and a search for one takes time. So select just
	// starts, and starts again if it meets one, unless a monitor would see that.
	if c.Monitor == nil || !tiles.Operators.UsesFloats(t.Root) {
		p, err := tiles.selectFunctions(c, t, shareConstants)
		if !errors.Is(err, errFloat) {
			return p, err
		}
	}
	tiles, err := tiles.forFloatsOf(c, t.Root)
	if err != nil {
		return nil, err
	}
	return tiles.selectFunctions(c, t, shareConstants)
}

func (ts *tileSet) selectFunctions(c *pass.Context, t *pass.Tree, shareConstants bool) (*machine.Program, error) {
	source := tree.AsProgram(t.Root)
	p := &machine.Program{Target: ts.Target, Data: dataOf(source.Data())}
	for _, n := range source.Functions() {
		f := cfg.AsFunction(n)
		site := tree.AsAt(f.Site())
		p.Functions = append(p.Functions, &machine.Function{
			Name: f.Name(), Site: diag.Position{Line: int(site.Line()), Column: int(site.Column())},
			Frame: f.Frame(), Clobbers: ts.CallerSaved,
		})
	}
	symbols := p.SymbolTable()
	ends := p.DataEnds()
	workers := make([]*selector, c.Workers())
	for i := range workers {
		workers[i] = ts.newSelector(c, symbols, ends)
		workers[i].shareConstants = shareConstants
	}
	return p, c.Each(len(p.Functions), func(worker, i int) error {
		return workers[worker].selectFunction(p.Functions[i], source.Functions()[i])
	})
}

// selectOptions are the keys of the pass's entry in a pipeline.
type selectOptions struct {
	ShareConstants spec.Text `spec:"share-constants" doc:"When select uses a register again that holds a constant, within a block. The default is opt >= 1."`
}

func prepareSelect(s *pass.Setup) (pass.Step, error) {
	var options selectOptions
	if err := s.Options(&options); err != nil {
		return nil, err
	}
	shareConstants, err := s.Holds(options.ShareConstants, s.Opt >= 1)
	if err != nil {
		return nil, err
	}
	tiles, err := loadTiles(s.Settings, treedialect.Of(s.Dialect("cfg")))
	if err != nil {
		return nil, err
	}
	target.CostsOf(s.Settings).NewEstimator = tiles.newEstimator
	return pass.Unary(func(c *pass.Context, t *pass.Tree) (*machine.Program, error) {
		return selectProgram(c, t, tiles, shareConstants)
	}), nil
}

// maxSmallSpace is the size of the run-time library's buffers.
const maxSmallSpace = 4096

// dataOf puts the variables first, then the texts, then the large arrays, so that the most data are near.
func dataOf(nodes []*ir.Node) []machine.Datum {
	var small, texts, large []machine.Datum
	for _, n := range nodes {
		if n.Op == tree.OpText {
			text := tree.AsText(n)
			texts = append(texts, machine.Datum{Name: text.Label(), IsText: true, Text: text.Value().String()})
			continue
		}
		space := machine.Datum{Name: tree.AsSpace(n).Label(), Size: tree.AsSpace(n).Size()}
		if space.Size <= maxSmallSpace {
			small = append(small, space)
		} else {
			large = append(large, space)
		}
	}
	return slices.Concat(small, texts, large)
}

// selector is one worker's state.
type selector struct {
	*tileSet
	context        *pass.Context
	shareConstants bool
	symbols        map[ir.Name]int32
	ends           []int // by symbol: see Program.DataEnds

	function *machine.Function
	machine.Writer
	temps   []ir.Symbol
	blockOf []int32 // by the number of a label

	constants []constant
	places    []argumentPlace // of the call in hand

	shapes shape // the root of the trie

	choices []choice // of the statement in hand
	// destinations are where its branch goes if the test holds and if it does not, or its check if it fails.
	destinations [2]int32
	bindings     rewrite.Bindings
	values       target.Values
	builder      ir.Builder
}

func (ts *tileSet) newSelector(c *pass.Context, symbols map[ir.Name]int32, ends []int) *selector {
	s := &selector{tileSet: ts, context: c, symbols: symbols, ends: ends, bindings: make(rewrite.Bindings, ts.slots)}
	s.values.Slots = make([]int32, ts.slots)
	s.values.Floats = make([]float64, ts.slots)
	return s
}

func (s *selector) selectFunction(f *machine.Function, n *ir.Node) error {
	source := cfg.AsFunction(n)
	size := measurement{operators: s.Operators}
	size.measure(n)
	if size.hasFloat && !s.takesFloats {
		return errFloat
	}
	highest, forms := size.highest, size.forms
	s.function = f
	s.temps = slice.Zeroed(s.temps, highest+1+forms/2)[:highest+1] // with room for the new ones
	s.blockOf = slice.Zeroed(s.blockOf, highest+1)
	s.Reserve(len(source.Blocks())+1, forms*3/4)
	first := int32(0)
	if isReentered(source.Blocks()) { // the parameters must be taken only once
		s.Begin(ir.Name{Symbol: ir.Intern("start"), ID: s.fresh(kind.Word) - machine.FirstVirtual})
		s.receive(source.Params())
		first++
	}
	for i, block := range source.Blocks() {
		s.blockOf[cfg.AsBlock(block).Label().ID] = first + int32(i)
	}
	for i, n := range source.Blocks() {
		block := cfg.AsBlock(n)
		s.constants = s.constants[:0]
		s.Begin(block.Label())
		if i == 0 && first == 0 {
			s.receive(source.Params())
		}
		for _, step := range block.Steps() {
			s.statement(step)
		}
		s.exit(block.Exit(), first+int32(i)+1)
	}
	f.Blocks = s.Blocks()
	f.Temps = append(f.Temps, s.temps...)
	return s.values.Err
}

func (s *selector) statement(n *ir.Node) {
	s.choices = s.choices[:0]
	switch n.Op {
	case tree.OpMove:
		s.cover(s.choose(tree.AsMove(n).Value()), s.temp(tree.AsMove(n).Target()))
	case tree.OpDoCall:
		s.call(target.Call, n, tree.AsDoCall(n).Callee(), tree.AsDoCall(n).Args())
	case canon.OpMoveCall:
		call := canon.AsMoveCall(n)
		s.call(target.Call, n, call.Callee(), call.Args())
		s.copy(s.temp(call.Target()), s.resultOf(call.Callee()), n.Span)
	case tree.OpCheck:
		fault := tree.AsFault(tree.AsCheck(n).Fault())
		s.destinations[0] = ^int32(len(s.function.Faults))
		s.function.Faults = append(s.function.Faults, machine.Fault{Handler: s.symbol(fault.Handler()), Line: fault.Line(), Column: fault.Column()})
		s.cover(s.chooseCheck(n), anywhere)
	default:
		s.cover(s.choose(n), anywhere)
	}
}

// exit ends a block, and falls through to the next where it can.
func (s *selector) exit(n *ir.Node, next int32) {
	s.choices = s.choices[:0]
	to := next
	switch n.Op {
	case tree.OpJump:
		to = s.blockOf[tree.AsJump(n).Target().ID]
	case tree.OpBranch:
		to = s.blockOf[tree.AsBranch(n).No().ID]
		s.destinations = [2]int32{s.blockOf[tree.AsBranch(n).Yes().ID], to}
		s.cover(s.chooseBranch(n), anywhere)
	case tree.OpReturn:
		s.returnValue(n, tree.AsReturn(n).Value())
	case tree.OpLeave:
		s.emit(target.Return, n.Span, 0)
	case cfg.OpTailCall:
		s.call(target.TailCall, n, cfg.AsTailCall(n).Callee(), cfg.AsTailCall(n).Args())
	default:
		s.emit(target.Unreachable, n.Span)
	}
	if to != next {
		s.emit(target.Jump, n.Span, to)
	}
}

func (s *selector) emit(op target.Opcode, span ir.Span, operands ...int32) {
	in := machine.Instr{Op: op, Span: span}
	copy(in.Args[:], operands)
	s.Add(in)
}

// copy puts a value in dst, unless anywhere will do, and says where it is.
func (s *selector) copy(dst, src machine.Reg, span ir.Span) machine.Reg {
	if dst == anywhere || dst == src {
		return src
	}
	s.emit(target.Copy, span, dst, src)
	return dst
}

// temp gives a temporary's virtual register, which has the same number.
func (s *selector) temp(name ir.Name) machine.Reg {
	s.temps[name.ID] = name.Symbol
	return machine.FirstVirtual + name.ID
}

// fresh makes up a virtual register. It needs a spelling only to carry a kind.
func (s *selector) fresh(k kind.Kind) machine.Reg {
	var spelling ir.Symbol
	if k.IsFloat() {
		spelling = k.Mark(ir.Intern("t"))
	}
	s.temps = append(s.temps, spelling)
	return machine.FirstVirtual + int32(len(s.temps)-1)
}

func (s *selector) symbol(name ir.Name) int32 {
	symbol, ok := s.symbols[name]
	if !ok {
		s.values.Note(s.File.Errorf("the program needs %s, which the target does not supply under its key system", name))
	}
	return symbol
}
