package optimize

import "github.com/nano/nano/internal/dialects/ssa"

// dropDeadStores, from ssa to ssa, drops a store whose word is not read before it is written again, or ever.
//
//	(store n.1 (address n.1) (temp a.3)) (store n.1 (address n.1) (temp b.4))
//	(store n.1 (address n.1) (temp b.4))
//
// This is dead store elimination, by liveness of memory. A frame that loses its last use goes too.
func dropDeadStores(p *places) {
	f := p.Original
	for v := range ssa.ID(len(f.Values)) {
		value := &f.Values[v]
		if value.Op.IsStore() && !p.readAnywhere.Has(value.Aux) {
			p.Remove(v)
		}
	}
	p.choose(func(access *ssa.Value, previous ssa.ID) bool {
		overwrites := f.Values[previous].Op.IsStore()
		return access.Op.IsStore() && (overwrites || isStaticOrFrame(f, access.Args[0]))
	})
	p.solve(func(access ssa.ID, _ int, live bool) {
		if f.Values[access].Op.IsStore() && !live {
			p.Remove(access)
		}
	})
}
