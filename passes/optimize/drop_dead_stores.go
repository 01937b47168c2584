package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// dropDeadStores, from ssa to ssa, drops a store whose word is not read before it is written again, or ever.
//
//	(store n.1 (address n.1) (temp a.3)) (store n.1 (address n.1) (temp b.4))
//	(store n.1 (address n.1) (temp b.4))
//
// A frame that so loses its last use goes too.
func dropDeadStores(p *places) {
	f := p.Original
	for v := range ssa.ID(len(f.Values)) {
		if value := &f.Values[v]; value.Op.IsStore() && !p.anywhere.Has(value.Aux) {
			p.Remove(v)
		}
	}
	p.choose(func(access *ssa.Value, previous ssa.ID) bool {
		return access.Op == ssa.Store && (isSlot(f, access.Args[0]) || f.Values[previous].Op == ssa.Store)
	})
	p.each(func(access ssa.ID, _ int, live bool) {
		if f.Values[access].Op == ssa.Store && !live {
			p.Remove(access)
		}
	})
}
