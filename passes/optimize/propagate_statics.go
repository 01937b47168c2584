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
	statics := findSettled(x)
	settledAt := func(f *ssa.Func, v ssa.ID) settled {
		if load := &f.Values[v]; load.Op == ssa.Load && statics[load.Aux].address == leafOf(&f.Values[load.Args[0]]) {
			return statics[load.Aux]
		}
		return settled{}
	}
	return local(nil, func(e *ssa.Editor) {
		f := e.Original
		for v := range ssa.ID(len(f.Values)) {
			known := settledAt(f, v).value
			if load := &f.Values[v]; load.Op == ssa.Load && load.Aux == x.length {
				known = settledAt(f, load.Args[0]).length
			}
			if known.op != ssa.Removed {
				e.Replace(v, e.Leaf(known.op, known.aux))
			}
		}
	})(c, p)
}

// leaf is a constant or an address, which means the same in every function. The zero leaf is neither.
type leaf struct {
	op  ssa.Op
	aux int32
}

func leafOf(v *ssa.Value) leaf {
	if v.Op == ssa.Const || v.Op == ssa.Address {
		return leaf{v.Op, v.Aux}
	}
	return leaf{}
}

// settled is what is known of a static for good.
type settled struct{ address, value, length leaf }

// findSettled gives, by region, the statics that only one store writes. It has to be in
// main, which nothing calls, and every path there has to pass it before anything can read the static.
func findSettled(x *effects) []settled {
	statics, stores := make([]settled, len(x.Regions)), make([]int, len(x.Regions))
	var main *ssa.Func
	for i, f := range x.Funcs {
		for v := range f.Values {
			if value := &f.Values[v]; value.Op.IsStore() {
				stores[value.Aux]++
			} else if value.Op.IsCall() && x.Names[value.Aux] == mainName {
				return statics
			}
		}
		if x.Names[f.Name] == mainName {
			main = x.Funcs[i]
		}
	}
	if main == nil {
		return statics
	}
	lengths, read := map[ssa.ID]leaf{}, x.atFault // read has what may have been read so far
	for _, b := range trunk(main) {
		for v, end := main.Range(b.first, b.last); v < end; v++ {
			switch value := &main.Values[v]; {
			case value.Op.IsLoad():
				read = read.With(value.Aux)
			case value.Op.IsCall():
				read = read.Union(x.ofCall(value).reads)
				if length := x.lengthOfResult(main, value); length != ssa.None {
					lengths[v] = leafOf(&main.Values[length])
				}
			case value.Op != ssa.Store || value.Block != b.first || value.Aux == x.buffer:
			case value.Aux == x.length:
				lengths[value.Args[0]] = leafOf(&main.Values[value.Args[1]])
			case stores[value.Aux] == 1 && main.Values[value.Args[0]].Op == ssa.Address && !read.Has(value.Aux):
				statics[value.Aux] = settled{leafOf(&main.Values[value.Args[0]]), leafOf(&main.Values[value.Args[1]]), lengths[value.Args[1]]}
			}
		}
	}
	return statics
}

// stretch is a block that dominates all that come after it, and those that follow it up to the next such.
type stretch struct{ first, last ssa.BlockID }

// trunk cuts a function into stretches.
func trunk(f *ssa.Func) (stretches []stretch) {
	for b := range ssa.BlockID(len(f.Blocks)) {
		if block := &f.Blocks[b]; int(block.Last-block.First) == len(f.Blocks)-int(b) {
			stretches = append(stretches, stretch{first: b})
		}
		stretches[len(stretches)-1].last = b
	}
	return stretches
}
