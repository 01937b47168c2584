package optimize

import (
	"slices"

	"github.com/nano/nano/internal/base/digraph"
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// splitRegions, from ssa to ssa, gives arrays regions of their own where inlining has shown that no access can reach both.
//
//	(store view/a.1 (add (address a.1) i) x) ... (load view/a.1 (add (address b.2) j))
//	(store view/a.1 (add (address a.1) i) x) ... (load view/a.7 (add (address b.2) j))
//
// translate puts two arrays in one region if they are ever passed as the same parameter. Once that function is inlined,
// each copy sees just one of them. So this is Steensgaard's points-to analysis again, now on the addresses.
func splitRegions(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	if !hasViews(p) {
		return p, nil
	}
	pt := newPointsTo(p)
	for i := range p.Funcs {
		pt.findAccesses(i)
	}
	regions := pt.chooseRegions()
	result, err := eachFunc(c, p, nil, func(e *ssa.Editor) edit {
		return func() {
			for _, a := range pt.accesses[pt.index[e.Name]] {
				if a.region != e.Values[a.value].Aux {
					e.Values[a.value].Aux = a.region
					e.MarkChanged()
				}
			}
		}
	})
	result.Regions = regions
	return result, err
}

// pointsTo is a union-find forest. Its nodes are the data, by Symbol, and then the values of each function.
// The nodes of a class may point into the same arrays. All the arrays of one frame count as one.
type pointsTo struct {
	*ssa.Program
	index    []int
	parents  []int32
	first    []int32 // by function, the node of its value 0
	isTraced []bool  // by node
	calls    [][]site
	accesses [][]viewAccess // by function
	work     []site
}

// site is a value of some function.
type site struct {
	function int
	value    ssa.ID
}

type viewAccess struct {
	value  ssa.ID
	node   int32 // that of its address
	region int32
}

// anywhere is the node of the addresses whose origin is not known. It is that of the zero Symbol.
const anywhere = 0

func newPointsTo(p *ssa.Program) *pointsTo {
	pt := &pointsTo{Program: p, index: p.Index(), calls: make([][]site, len(p.Funcs)), accesses: make([][]viewAccess, len(p.Funcs))}
	nodes := len(p.Names)
	for i, f := range p.Funcs {
		pt.first = append(pt.first, int32(nodes))
		nodes += len(f.Values)
		for v := range f.Values {
			call := &f.Values[v]
			if call.Op.IsCall() && pt.index[call.Aux] >= 0 {
				callee := pt.index[call.Aux]
				pt.calls[callee] = append(pt.calls[callee], site{i, ssa.ID(v)})
			}
		}
	}
	pt.isTraced = make([]bool, nodes)
	pt.parents = make([]int32, nodes)
	for node := range pt.parents {
		pt.parents[node] = int32(node)
	}
	return pt
}

func (pt *pointsTo) nodeOf(s site) int32 { return pt.first[s.function] + int32(s.value) }

func (pt *pointsTo) find(node int32) int32 { return digraph.Root(pt.parents, node) }

// unite keeps the lower root, so that anywhere stays one.
func (pt *pointsTo) unite(a, b int32) {
	a, b = pt.find(a), pt.find(b)
	pt.parents[max(a, b)] = min(a, b)
}

// findAccesses lists a function's accesses to views, and follows each address back to where it comes from.
func (pt *pointsTo) findAccesses(i int) {
	f := pt.Funcs[i]
	for v := range f.Values {
		access := &f.Values[v]
		if access.Op.IsAccess() && isView(pt.Regions[access.Aux]) {
			address := site{i, access.Args[0]}
			pt.accesses[i] = append(pt.accesses[i], viewAccess{ssa.ID(v), pt.nodeOf(address), access.Aux})
			pt.work = append(pt.work, address)
		}
	}
	for len(pt.work) > 0 {
		address := pt.work[len(pt.work)-1]
		pt.work = pt.work[:len(pt.work)-1]
		if !pt.isTraced[pt.nodeOf(address)] {
			pt.isTraced[pt.nodeOf(address)] = true
			pt.trace(address)
		}
	}
}

// trace unites an address with those from which it is made.
func (pt *pointsTo) trace(address site) {
	f, node := pt.Funcs[address.function], pt.nodeOf(address)
	comesFrom := func(source site) {
		pt.unite(node, pt.nodeOf(source))
		pt.work = append(pt.work, source)
	}
	value := &f.Values[address.value]
	switch {
	case value.Op == ssa.Frame:
	case value.Op == ssa.Address:
		pt.unite(node, value.Aux)
	case value.Op == ssa.Add && isOffset(f, value.Args[1]):
		comesFrom(site{address.function, value.Args[0]})
	case value.Op == ssa.Add && isOffset(f, value.Args[0]):
		comesFrom(site{address.function, value.Args[1]})
	case value.Op == ssa.Phi:
		for _, pred := range f.Blocks[value.Block].Preds {
			comesFrom(site{address.function, f.Incoming(address.value, pred)})
		}
	case value.Op == ssa.Param && !isRoot(pt.Program, f):
		for _, call := range pt.calls[address.function] {
			caller := pt.Funcs[call.function]
			arguments := caller.Operands(&caller.Values[call.value])
			comesFrom(site{call.function, arguments[address.value-1]})
		}
	default:
		pt.unite(node, anywhere)
	}
}

// isOffset is true of a term of a sum that cannot be the address.
func isOffset(f *ssa.Func, v ssa.ID) bool {
	op := f.Values[v].Op
	return op == ssa.Const || op == ssa.Shl || op == ssa.Mul
}

// chooseRegions gives each access its new region, and returns the new table of regions.
// The first class in a region keeps its name. A region with an access to anywhere stays whole.
func (pt *pointsTo) chooseRegions() []ir.Name {
	regions := slices.Clone(pt.Regions)
	staysWhole := make([]bool, len(regions))
	lastID := int32(0)
	for _, accesses := range pt.accesses {
		for _, a := range accesses {
			staysWhole[a.region] = staysWhole[a.region] || pt.find(a.node) == anywhere
			lastID = max(lastID, regions[a.region].ID)
		}
	}
	type part struct{ region, class int32 }
	parts := map[part]int32{}
	isTaken := make([]bool, len(regions))
	for _, accesses := range pt.accesses {
		for i, a := range accesses {
			key := part{a.region, pt.find(a.node)}
			region, isKnown := parts[key]
			switch {
			case isKnown:
			case staysWhole[a.region] || !isTaken[a.region]:
				region = a.region
				isTaken[region] = true
			default:
				lastID++
				region = int32(len(regions))
				regions = append(regions, ir.Name{Symbol: regions[a.region].Symbol, ID: lastID})
			}
			parts[key] = region
			accesses[i].region = region
		}
	}
	return regions
}
