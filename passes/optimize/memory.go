package optimize

import (
	"math/bits"
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/dataflow"
)

// classes is how many alias classes a function has. Each region has its own, until they run out and must share.
const classes = 64

// maxLookBack is how many accesses of its class a load looks past for one to the same place.
const maxLookBack = 24

// memory remembers, during a walk of the dominator tree, the accesses whose places still hold what they saw.
type memory struct {
	*ssa.Editor
	*effects

	regions  []int32 // those that the function loads
	class    []int32 // by region, its index in regions plus 1
	latest   [classes]ssa.ID
	previous []ssa.ID // by access, the one before it in its class
	log      []change
	// By block, the classes that it may write, and those that the paths to it from its dominator may.
	writtenInBlock, writtenOnPaths []uint64
	passed                         []ssa.BlockID
	// writtenByCallee has, by Symbol, the classes that a call may write.
	writtenByCallee map[int32]uint64
	written         []int32
}

type change struct {
	class  int
	latest ssa.ID
}

func (m *memory) start() {
	if m.class == nil {
		m.class = make([]int32, len(m.Regions))
		m.writtenByCallee = map[int32]uint64{}
	}
	clear(m.writtenByCallee)
	for _, region := range m.regions {
		m.class[region] = 0
	}
	m.regions = m.regions[:0]
	m.latest = [classes]ssa.ID{}
	m.log = m.log[:0]
	for v := range m.Values {
		value := &m.Values[v]
		if value.Op.IsLoad() && m.class[value.Aux] == 0 && !m.isConstant(value.Aux) {
			m.regions = append(m.regions, value.Aux)
			m.class[value.Aux] = int32(len(m.regions))
		}
	}
	m.previous = slice.Zeroed(m.previous, len(m.Values))
	m.findWrites()
}

func (m *memory) findWrites() {
	n := len(m.Blocks)
	m.writtenInBlock = slice.Zeroed(m.writtenInBlock, n)
	m.writtenOnPaths = slice.Zeroed(m.writtenOnPaths, n)
	m.passed = slice.Zeroed(m.passed, n)
	for v := range m.Values {
		value := &m.Values[v]
		if value.Op.IsStore() && m.class[value.Aux] != 0 {
			m.writtenInBlock[value.Block] |= 1 << (m.class[value.Aux] % classes)
		} else if value.Op == ssa.Call {
			m.writtenInBlock[value.Block] |= m.writtenBy(value)
		}
	}
	// A header is reached by way of its whole loop.
	for b := ssa.BlockID(n - 1); b > 0; b-- {
		loop := m.Blocks[b].Loop
		if loop != 0 {
			m.writtenOnPaths[loop] |= m.writtenInBlock[b]
			if loop == b && outerLoop(&m.Func, b) != 0 {
				m.writtenOnPaths[outerLoop(&m.Func, b)] |= m.writtenOnPaths[b]
			}
		}
	}
	// A join is reached by way of the blocks between its dominator and its predecessors.
	for b := range ssa.BlockID(n) {
		for _, p := range m.Blocks[b].Preds {
			for ; p < b && p != m.Blocks[b].Dom && m.passed[p] != b; p = m.Blocks[p].Dom {
				m.writtenOnPaths[b] |= m.writtenInBlock[p] | m.writtenOnPaths[p]
				m.passed[p] = b
			}
		}
	}
}

// writtenBy gives the classes that a call may write.
func (m *memory) writtenBy(call *ssa.Value) uint64 {
	if mask, ok := m.writtenByCallee[call.Aux]; ok {
		return mask
	}
	mask := uint64(0)
	m.written = m.ofCall(call).writes.AppendMissing(m.written[:0], dataflow.Set{})
	for _, region := range m.written {
		if m.class[region] != 0 {
			mask |= 1 << (m.class[region] % classes)
		}
	}
	m.writtenByCallee[call.Aux] = mask
	return mask
}

// enter forgets what may have changed on the way to a block, and gives a mark for undo.
func (m *memory) enter(b ssa.BlockID) int {
	mark := len(m.log)
	m.forget(m.writtenOnPaths[b])
	return mark
}

// call forgets what a call may change.
func (m *memory) call(v *ssa.Value) { m.forget(m.writtenBy(v)) }

func (m *memory) forget(mask uint64) {
	for ; mask != 0; mask &= mask - 1 {
		class := bits.TrailingZeros64(mask)
		if m.latest[class] != ssa.None {
			m.set(class, ssa.None)
		}
	}
}

func (m *memory) set(class int, latest ssa.ID) {
	m.log = append(m.log, change{class, m.latest[class]})
	m.latest[class] = latest
}

func (m *memory) undo(mark int) {
	for _, c := range slices.Backward(m.log[mark:]) {
		m.latest[c.class] = c.latest
	}
	m.log = m.log[:mark]
}

// record notes an access.
func (m *memory) record(access ssa.ID) {
	class := int(m.class[m.Values[access].Aux])
	if class != 0 {
		m.previous[access] = m.latest[class%classes]
		m.set(class%classes, access)
	}
}

// find gives an earlier access to the same place, which no store since can have changed, or None.
// For a store, only a change to some other value than its own counts.
func (m *memory) find(access ssa.ID) ssa.ID {
	want := &m.Values[access]
	if m.class[want.Aux] == 0 {
		return ssa.None
	}
	v := m.latest[m.class[want.Aux]%classes]
	for i := 0; i < maxLookBack && v != ssa.None; i++ {
		found := &m.Values[v]
		storesTheSameWord := want.Op == ssa.Store && found.Op == ssa.Store && found.Args[1] == want.Args[1]
		switch {
		case found.Aux != want.Aux:
		case found.Args[0] == want.Args[0] && loadOf(found.Op) == loadOf(want.Op):
			return v
		case storesTheSameWord: // if the place held that word before, it still does
		case found.Op.IsStore() && m.mayOverlap(placeOf(&m.Func, found), placeOf(&m.Func, want)):
			return ssa.None
		}
		v = m.previous[v]
	}
	return ssa.None
}

// mayOverlap knows too that two allocations make two objects.
func (m *memory) mayOverlap(a, b place) bool {
	areBothNew := m.allocators.isCall(&m.Values[a.base]) && m.allocators.isCall(&m.Values[b.base])
	return mayOverlap(&m.Func, a, b) && (a.base == b.base || !areBothNew)
}
