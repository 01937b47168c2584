package optimize

import (
	"slices"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// The target's routines take a whole number of blocks. A call pays from minMoved words on.
const (
	blockWords = 16
	minMoved   = 2 * blockWords
)

var fillName, copyName = ir.NameOf("sys.fill"), ir.NameOf("sys.copy")

// moveBlocks, from ssa to ssa, is loop idiom recognition: the target's own routine does most of a loop that only fills or only copies.
//
//	repeat (a[i] := b[i]; i := i + 1) until i = n
//	k := (n - 1 - i) and -16; if k >= 32 then (sys.copy(a + 4 * i, b + 4 * i, 4 * k); i := i + k); then the loop as before
//
// The loop always does the last words itself. So what it leaves in its variables is right, and save-roots still sees what it stores.
// Like skip-iterations, this follows reduce-strength.
func moveBlocks(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	p = p.With(p.Funcs)
	p.Names = appendIfAbsent(appendIfAbsent(slices.Clip(p.Names), fillName), copyName)
	fill, copy := slices.Index(p.Names, fillName), slices.Index(p.Names, copyName)
	wanted := func(f *ssa.Func) bool { return !isLibrary(f) && hasLoops(f) }
	return eachFunc(c, p, wanted, func(e *ssa.Editor) edit {
		m := &blockMover{inductions{Editor: e}, ssa.Symbol(fill), ssa.Symbol(copy)}
		return func() {
			for loop := range innermostLoops(e.Original) {
				m.replace(loop)
			}
		}
	})
}

// movesBlocks is true of the two system calls that may touch any region.
func movesBlocks(name ir.Name) bool { return name == fillName || name == copyName }

type blockMover struct {
	inductions
	fill, copy ssa.Symbol
}

func (m *blockMover) replace(loop ssa.Loop) {
	f := m.Original
	c, ok := findCounter(f, loop)
	countsUp := ok && c.test.op == ssa.Ne && (c.step == 1 || c.step == target.WordSize)
	if !countsUp || !carriesOnlyInductions(f, loop) || !hasOneExit(f, loop) {
		return
	}
	store := onlyStore(f, loop)
	if store == nil {
		return
	}
	m.analyze(loop)
	routine, source := m.chooseRoutine(store)
	if source == ssa.None || !m.goesWordByWord(store.Args[0]) {
		return
	}
	moved := m.wordsInBlocks(c)
	count, isConstant := m.Constant(moved)
	if isConstant && count < minMoved {
		return
	}
	size := m.inPreheader(ssa.Mul, moved, m.Int(target.WordSize))
	call := ssa.Value{Op: ssa.Call, Aux: int32(routine), Args: m.List(m.atStart(store.Args[0]), source, size), Span: store.Span}
	later := m.valuesAfter(moved)

	chooseVersion(m.Editor, loop.Preheader, []condition{{ssa.Ge, moved, m.Int(minMoved)}}, loop.Header, loop.Header)
	long := m.Blocks[loop.Preheader].Succs[0]
	m.Insert(m.Exit(long), call)
	m.SetJump(long, loop.Header, later...)
}

// onlyStore gives a loop's store, if that is of a word's size, is in every iteration, and is the only effect. Otherwise it gives nil.
func onlyStore(f *ssa.Func, loop ssa.Loop) (store *ssa.Value) {
	for _, value := range valuesIn(f, loop) {
		if !value.Op.HasEffect() || value.Op.IsExit() {
			continue
		}
		isWordSized := value.Op == ssa.Store || value.Op == ssa.StoreF32
		if store != nil || !isWordSized || !runsEveryIteration(f, loop, value) {
			return nil
		}
		store = value
	}
	return store
}

// chooseRoutine gives the routine that does what a store does, with its second argument. That is None if neither will do.
func (m *blockMover) chooseRoutine(store *ssa.Value) (routine ssa.Symbol, source ssa.ID) {
	f := m.Original
	stored := &f.Values[store.Args[1]]
	switch {
	case stored.Op == ssa.ConstF32:
		return m.fill, m.Int(stored.Aux)
	case store.Op == ssa.Store && isInvariant(f, m.loop, store.Args[1]):
		return m.fill, store.Args[1]
	// Two regions never overlap.
	case stored.Op == loadOf(store.Op) && stored.Aux != store.Aux && m.goesWordByWord(stored.Args[0]):
		return m.copy, m.atStart(stored.Args[0])
	}
	return 0, ssa.None
}

func (m *blockMover) goesWordByWord(address ssa.ID) bool {
	stride, isConstant := m.Constant(m.strideOf(address))
	return isConstant && stride == target.WordSize
}

// atStart computes what an induction variable is in the first iteration.
func (m *blockMover) atStart(v ssa.ID) ssa.ID { return m.valueAt(v, m.basicOf(v).first) }

// wordsInBlocks computes how many iterations come before the last, rounded down to whole blocks.
func (m *blockMover) wordsInBlocks(c counter) ssa.ID {
	words := m.distanceToLast(c)
	if c.step == target.WordSize {
		words = m.inPreheader(ssa.Shr, words, m.Int(2))
	}
	return m.inPreheader(ssa.And, words, m.Int(-blockWords))
}
