package machine

import (
	"iter"
	"slices"

	"github.com/nano/nano/internal/model/target"
)

// How often control is taken to go somewhere.
const (
	loopWeight = 8 // times round a loop
	maxWeight  = 1 << 24
	rarely     = 1.0 / 256 // to a block that is cold
)

// NoBlock is the index of no block.
const NoBlock = -1

// Slow marks, by symbol, the routines of the library that call the system. They refill, flush and grow, so they seldom run.
func (p *Program) Slow() []bool {
	slow := make([]bool, p.Symbols())
	for i, f := range p.Functions {
		if f.Site.Line == 0 {
			for in := range f.Calls() {
				slow[i] = slow[i] || p.Routine(in.Args[0]) != nil
			}
		}
	}
	return slow
}

// Calls gives the calls and tail calls of a function that is not yet framed.
func (f *Function) Calls() iter.Seq[*Instr] {
	return func(yield func(*Instr) bool) {
		for _, block := range f.Blocks {
			for i := range block.Code {
				if in := &block.Code[i]; (in.Op == target.Call || in.Op == target.TailCall) && !yield(in) {
					return
				}
			}
		}
	}
}

// IsDoomed tells whether a block ends the program.
func (b *Block) IsDoomed() bool {
	return len(b.Code) > 0 && b.Code[len(b.Code)-1].Op == target.Unreachable
}

// Outline is a function's edges and loops, and a guess at how often each block runs. The zero value is ready, and can be used again.
type Outline struct {
	// Order has the blocks that can be reached, each after all that lead to it but by going round a loop.
	Order  []int32
	Blocks []BlockOutline

	successors []int32
	edges      []edge
	stack      []int32
	reached    []int32 // the blocks as the search came to them
}

// BlockOutline is what is known of one block.
type BlockOutline struct {
	// Weight is how often it runs for each call of the function.
	Weight float32
	// Outer is the header of the innermost loop around it, but for one that it Heads. It may be NoBlock.
	Outer int32
	Heads bool
	// Rare marks a block that is there only to make a slow call, and that control can go round.
	Rare bool

	// A block was reached from those of the search whose numbers from first to last enclose its own.
	first, last int32
	exits       [2]int32 // a range of successors
	arrivals    int32    // one more than the index of its latest edge in
	outermost   int32    // one more than the header of the outermost loop found so far
	depth       int32
}

type edge struct{ from, next int32 }

// Draw outlines a function. slow is from Program.Slow; if it is nil, no block is rare.
func (o *Outline) Draw(p *Program, f *Function, slow []bool) {
	o.Blocks = Zeroed(o.Blocks, len(f.Blocks))
	o.Order, o.successors, o.edges, o.reached = o.Order[:0], o.successors[:0], o.edges[:0], o.reached[:0]
	for b := range o.Blocks {
		start := len(o.successors)
		o.successors = p.AppendSuccessors(o.successors, f, b)
		o.Blocks[b].Outer, o.Blocks[b].exits = NoBlock, [2]int32{int32(start), int32(len(o.successors))}
	}
	o.search(0)
	slices.Reverse(o.Order)
	for _, b := range slices.Backward(o.reached) {
		o.findLoop(b)
	}
	for _, b := range o.Order {
		block := &o.Blocks[b]
		if block.Outer != NoBlock {
			block.depth = o.Blocks[block.Outer].depth
		}
		if block.Heads {
			block.depth++
		} else if e := block.arrivals; slow != nil && e != 0 && o.edges[e-1].next == 0 && len(o.Successors(o.edges[e-1].from)) > 1 {
			block.Rare = onlyCallsSlowly(f.Blocks[b].Code, slow)
		}
	}
	o.weigh(f)
}

func onlyCallsSlowly(code []Instr, slow []bool) (calls bool) {
	for i := range code {
		if code[i].Op == target.Call {
			if calls = true; !slow[code[i].Args[0]] {
				return false
			}
		}
	}
	return calls
}

// Successors gives the blocks to which control can go from one.
func (o *Outline) Successors(b int32) []int32 {
	return o.successors[o.Blocks[b].exits[0]:o.Blocks[b].exits[1]]
}

// Predecessors gives the blocks that lead to one, and that can themselves be reached.
func (o *Outline) Predecessors(b int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for e := o.Blocks[b].arrivals; e != 0 && yield(o.edges[e-1].from); e = o.edges[e-1].next {
		}
	}
}

// InLoop tells whether a block is part of any loop.
func (o *Outline) InLoop(b int32) bool { return o.Blocks[b].depth > 0 }

// GoesBack tells whether an edge closes a loop.
func (o *Outline) GoesBack(from, to int32) bool {
	return o.Blocks[to].first <= o.Blocks[from].first && o.Blocks[from].first <= o.Blocks[to].last
}

func (o *Outline) search(b int32) {
	o.reached = append(o.reached, b)
	o.Blocks[b].first = int32(len(o.reached))
	for _, next := range o.Successors(b) {
		o.edges = append(o.edges, edge{b, o.Blocks[next].arrivals})
		if o.Blocks[next].arrivals = int32(len(o.edges)); o.Blocks[next].first == 0 {
			o.search(next)
		}
	}
	o.Blocks[b].last, o.Order = int32(len(o.reached)), append(o.Order, b)
}

// findLoop goes backward from the edges that return to a block, and steps over the inner loops, which are known.
func (o *Outline) findLoop(header int32) {
	for o.stack = append(o.stack, header); len(o.stack) > 0; {
		b := o.stack[len(o.stack)-1]
		o.stack = o.stack[:len(o.stack)-1]
		for from := range o.Predecessors(b) {
			if from = o.outermost(from); !o.GoesBack(from, header) {
				continue
			}
			if o.Blocks[header].Heads = true; from != header {
				o.Blocks[from].Outer, o.Blocks[from].outermost, o.stack = header, header+1, append(o.stack, from)
			}
		}
	}
}

func (o *Outline) outermost(b int32) int32 {
	if o.Blocks[b].outermost == 0 {
		return b
	}
	top := o.outermost(o.Blocks[b].outermost - 1)
	o.Blocks[b].outermost = top + 1
	return top
}

// weigh shares each block's weight out among its successors. A loop with several exits
// would give out more than it took in, so no block outweighs the header of its loop.
func (o *Outline) weigh(f *Function) {
	o.Blocks[0].Weight = 1
	for _, b := range o.Order {
		block, most := &o.Blocks[b], float32(1)
		if block.Outer != NoBlock {
			most = o.Blocks[block.Outer].Weight
		}
		if block.Weight = max(min(block.Weight, most), most*rarely); block.Heads {
			block.Weight = min(block.Weight*loopWeight, maxWeight)
		}
		total := float32(0)
		for _, next := range o.Successors(b) {
			total += o.odds(f, b, next)
		}
		for _, next := range o.Successors(b) {
			if !o.GoesBack(b, next) {
				o.Blocks[next].Weight += block.Weight * o.odds(f, b, next) / total
			}
		}
	}
}

func (o *Outline) odds(f *Function, from, to int32) float32 {
	depth := o.Blocks[to].depth
	if o.Blocks[to].Heads && !o.GoesBack(from, to) {
		depth--
	}
	switch {
	case depth < o.Blocks[from].depth:
		return 1.0 / (loopWeight - 1)
	case o.Blocks[to].Rare || f.Blocks[to].IsDoomed():
		return rarely
	}
	return 1
}

// Enclose widens a set of blocks until control can enter it only once in a call, and only at blocks that
// nothing in it leads to. Those are where a frame for the set can be made.
func (o *Outline) Enclose(inside []bool) {
	add := func(b int32) {
		if !inside[b] {
			inside[b], o.stack = true, append(o.stack, b)
		}
	}
	for _, b := range o.Order {
		if inside[b] {
			o.stack = append(o.stack, b)
		}
	}
	joined := make([]bool, len(inside))
	for len(o.stack) > 0 {
		b := o.stack[len(o.stack)-1]
		o.stack = o.stack[:len(o.stack)-1]
		for _, next := range o.Successors(b) {
			if add(next); !joined[next] {
				joined[next] = true
				for other := range o.Predecessors(next) {
					add(other)
				}
			}
		}
	}
}

// Enters tells whether a block is an entrance to a set that Enclose has made.
func (o *Outline) Enters(inside []bool, b int32) bool {
	e := o.Blocks[b].arrivals
	return inside[b] && (b == 0 || e != 0 && !inside[o.edges[e-1].from])
}

// UsesFrame tells whether a block reaches into its function's frame, or makes a call for which the link must be saved there.
// A call in a rare block can save the link for itself, and one that never returns need not.
func (p *Program) UsesFrame(block *Block, rare bool) bool {
	for i := range block.Code {
		in, kind := &block.Code[i], p.Target.Instructions[block.Code[i].Op]
		switch in.Op {
		case target.Spill, target.Reload, target.Parameter, target.Argument:
			return true
		case target.Call:
			if !rare && !block.IsDoomed() {
				return true
			}
		}
		if kind.FixedReads.Has(p.Target.Stack) || slices.ContainsFunc(kind.Reads, func(i int) bool { return in.Args[i] == p.Target.Stack }) {
			return true
		}
	}
	return false
}
