package machine

import "github.com/nano/nano/internal/target"

// How often a block is taken to run.
const (
	loopWeight = 8 // times that of the code around its loop
	maxDepth   = 8
	doomWeight = 1.0 / 64 // for one that ends the program
)

// Frequencies guesses how often blocks run, from the loops around them. The zero value is ready, and can be used again.
type Frequencies struct {
	weights []float32
	blocks  []searched
	edges   []edge
	stack   []int32
	order   []int32 // the blocks as the search reached them
}

type searched struct {
	// A block was reached from those of the search whose numbers from first to last enclose its own.
	first, last int32
	arrivals    int32 // one more than the index of its latest edge in
	// header is that of the innermost loop around it, and outermost that of the outermost found so far. Each is one more than an index.
	header, outermost int32
	heads             bool
	depth             int32
}

type edge struct{ from, next int32 }

// Estimate gives the weight of each block, which holds until the next call. The entry's is 1.
func (fr *Frequencies) Estimate(p *Program, f *Function) []float32 {
	fr.blocks, fr.weights = Zeroed(fr.blocks, len(f.Blocks)), Zeroed(fr.weights, len(f.Blocks))
	fr.edges, fr.order = fr.edges[:0], fr.order[:0]
	fr.search(p, f, 0)
	for i := len(fr.order) - 1; i >= 0; i-- {
		fr.findLoop(fr.order[i])
	}
	for _, b := range fr.order {
		block := &fr.blocks[b]
		if block.header != 0 {
			block.depth = fr.blocks[block.header-1].depth
		}
		if block.heads {
			block.depth++
		}
		fr.weights[b] = 1
		for range min(block.depth, maxDepth) {
			fr.weights[b] *= loopWeight
		}
		if code := f.Blocks[b].Code; b > 0 && len(code) > 0 && code[len(code)-1].Op == target.Unreachable {
			fr.weights[b] = doomWeight
		}
	}
	return fr.weights
}

func (fr *Frequencies) search(p *Program, f *Function, b int32) {
	fr.order = append(fr.order, b)
	fr.blocks[b].first = int32(len(fr.order))
	base := len(fr.stack)
	fr.stack = p.AppendSuccessors(fr.stack, f, int(b))
	for _, next := range fr.stack[base:] {
		fr.edges = append(fr.edges, edge{b, fr.blocks[next].arrivals})
		if fr.blocks[next].arrivals = int32(len(fr.edges)); fr.blocks[next].first == 0 {
			fr.search(p, f, next)
		}
	}
	fr.stack, fr.blocks[b].last = fr.stack[:base], int32(len(fr.order))
}

// findLoop goes backward from the edges that return to a block, and steps over the inner loops, which are known.
func (fr *Frequencies) findLoop(header int32) {
	h := &fr.blocks[header]
	for fr.stack = append(fr.stack, header); len(fr.stack) > 0; {
		b := fr.stack[len(fr.stack)-1]
		fr.stack = fr.stack[:len(fr.stack)-1]
		for e := fr.blocks[b].arrivals; e != 0; e = fr.edges[e-1].next {
			from := fr.outermost(fr.edges[e-1].from)
			if block := &fr.blocks[from]; h.first <= block.first && block.first <= h.last {
				if h.heads = true; from != header {
					block.header, block.outermost, fr.stack = header+1, header+1, append(fr.stack, from)
				}
			}
		}
	}
}

func (fr *Frequencies) outermost(b int32) int32 {
	if fr.blocks[b].outermost == 0 {
		return b
	}
	top := fr.outermost(fr.blocks[b].outermost - 1)
	fr.blocks[b].outermost = top + 1
	return top
}
