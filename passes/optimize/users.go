package optimize

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
)

// users holds the def-use chains: for each value, the values that use it, in order.
type users struct {
	starts []int32
	items  []ssa.ID
	// positions says, for each item, which of its operands the use is.
	positions []int32
}

// find is a counting sort of the uses, by the value that is used.
func (u *users) find(f *ssa.Func) {
	u.starts = slice.Zeroed(u.starts, len(f.Values)+1)
	for v := range f.Values {
		for _, operand := range f.Operands(&f.Values[v]) {
			u.starts[operand]++
		}
	}
	for v := range f.Values {
		u.starts[v+1] += u.starts[v]
	}
	u.items = slice.Zeroed(u.items, int(u.starts[len(f.Values)]))
	u.positions = slice.Zeroed(u.positions, len(u.items))
	for v := len(f.Values) - 1; v > 0; v-- {
		for i, operand := range f.Operands(&f.Values[v]) {
			u.starts[operand]--
			u.items[u.starts[operand]] = ssa.ID(v)
			u.positions[u.starts[operand]] = int32(i)
		}
	}
}

func (u *users) of(v ssa.ID) []ssa.ID { return u.items[u.starts[v]:u.starts[v+1]] }

// positionsOf says which operand v is of each of its users.
func (u *users) positionsOf(v ssa.ID) []int32 { return u.positions[u.starts[v]:u.starts[v+1]] }
