package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// propagateStatics, from ssa to ssa, tells all functions what main knows of a static that is set
// once, before anything reads it: its value if that is constant, or the length of its array.
//
//	let var N := 8 var row := ints [N] of 0 function f() = ... N ... length(row) ...
//	... 8 ... 8 ...
func propagateStatics(c *pass.Context, p *ssa.Program) (*ssa.Program, error) {
	x := findEffects(p)
	statics := findWriteOnce(x)
	// loadedBy gives the static that v loads, if it loads one.
	loadedBy := func(f *ssa.Func, v ssa.ID) writeOnce {
		load := &f.Values[v]
		if isWholeLoad(load) && statics[load.Aux].load == load.Op && statics[load.Aux].address == leafOf(&f.Values[load.Args[0]]) {
			return statics[load.Aux]
		}
		return writeOnce{}
	}
	return perFunction(nil, func(e *ssa.Editor) {
		f := e.Original
		for v := range ssa.ID(len(f.Values)) {
			value := &f.Values[v]
			known := loadedBy(f, v).value
			if value.Op == ssa.Load && value.Aux == x.length {
				known = loadedBy(f, value.Args[0]).length
			}
			if known != (leaf{}) {
				e.Replace(v, e.LeafOf(known))
			}
		}
	})(c, p)
}

// leaf is a constant or an address, which means the same in every function. The zero leaf is neither.
type leaf = ssa.Key

func leafOf(v *ssa.Value) leaf {
	if v.Op.IsConstant() || v.Op == ssa.Address {
		return v.Key()
	}
	return leaf{}
}

// writeOnce is what is known of a static that is set only once.
type writeOnce struct {
	load                   ssa.Op // that reads what was stored
	address, value, length leaf
}

// findWriteOnce gives, by region, the statics that only one store writes. It has to be in
// main, which nothing calls, and every path there has to pass it before anything can read the static.
func findWriteOnce(x *effects) []writeOnce {
	statics := make([]writeOnce, len(x.Regions))
	main := findUncalledMain(x.Program)
	if main == nil {
		return statics
	}
	stores := countStores(x.Program)
	lengths := map[ssa.ID]leaf{} // of the arrays that main makes
	read := x.readAtFault        // the regions that may have been read so far
	for v := main.FirstNonLeaf(); int(v) < len(main.Values); v++ {
		value := &main.Values[v]
		switch {
		case value.Op.IsLoad():
			read = read.With(value.Aux)
		case value.Op.IsCall():
			read = read.Union(x.ofCall(value).reads)
			length := x.lengthOfResult(main, value)
			if length != ssa.None {
				lengths[v] = leafOf(&main.Values[length])
			}
		case isWholeStore(value) && value.Aux != x.buffer && dominatesAllLater(main, value.Block):
			address, stored := value.Args[0], value.Args[1]
			isOnlyStore := stores[value.Aux] == 1 && main.Values[address].Op == ssa.Address
			if value.Aux == x.length {
				lengths[address] = leafOf(&main.Values[stored])
			} else if isOnlyStore && !read.Has(value.Aux) {
				statics[value.Aux] = writeOnce{loadOf(value.Op), leafOf(&main.Values[address]), leafOf(&main.Values[stored]), lengths[stored]}
			}
		}
	}
	return statics
}

// findUncalledMain gives main, or nil if it is missing or some function calls it.
func findUncalledMain(p *ssa.Program) (main *ssa.Func) {
	for _, f := range p.Funcs {
		for v := range f.Values {
			if f.Values[v].Op.IsCall() && p.Names[f.Values[v].Aux] == mainName {
				return nil
			}
		}
		if p.Names[f.Name] == mainName {
			main = f
		}
	}
	return main
}

// countStores counts the stores to each region.
func countStores(p *ssa.Program) []int {
	stores := make([]int, len(p.Regions))
	for _, f := range p.Funcs {
		for v := range f.Values {
			if f.Values[v].Op.IsStore() {
				stores[f.Values[v].Aux]++
			}
		}
	}
	return stores
}

// dominatesAllLater tells whether a block dominates every block that comes after it.
func dominatesAllLater(f *ssa.Func, b ssa.BlockID) bool {
	dominated := int(f.Blocks[b].Last - f.Blocks[b].First)
	return dominated == len(f.Blocks)-int(b)
}
