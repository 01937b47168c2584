package automata

import (
	"slices"

	"github.com/nano/nano/internal/syntax/charset"
)

// A Split is one step of Hopcroft's algorithm: the states of a block that reach
// Splitter on the characters On were separated from those that do not. The first
// step has only Blocks, the partition by accepted rule.
type Split struct {
	Splitter []State
	On       charset.Set
	Blocks   [][]State // the partition after the step
}

// Hopcroft returns the minimal DFA that accepts each string by the same rule as
// d, in time O(m log n) for m transitions. If observe is not nil, it sees each split.
//
// States that cannot reach acceptance are left out from the start, and the dead
// state is never added. The price is that every first block must serve as a
// splitter, where a complete DFA could leave one out.
func Hopcroft(d *DFA, observe func(Split)) *DFA {
	into := d.incoming()
	p := newPartition(d.Accept, d.productive(into))
	if observe != nil {
		observe(Split{Blocks: p.snapshot()})
	}
	sources := make([][]State, d.Classes.Len()) // of the splitter, on each class
	var splitter []State
	// A split leaves the larger half in place and appends the smaller, so the
	// blocks past i are exactly those that still have to serve as splitters.
	for i := 0; i < len(p.blocks); i++ {
		splitter = append(splitter[:0], p.members(i)...)
		for _, s := range splitter {
			for _, t := range into[s] {
				sources[t.class] = append(sources[t.class], t.from)
			}
		}
		for class, states := range sources {
			divided := p.split(states)
			if divided && observe != nil {
				observe(Split{slices.Sorted(slices.Values(splitter)), d.Classes.Sets[class], p.snapshot()})
			}
			sources[class] = states[:0]
		}
	}
	return d.quotient(p.blockOf)
}

// A partition keeps the states of each block side by side in one array, so
// that a block is split in time proportional to the states that are marked.
type partition struct {
	states  []State
	index   []int32 // of each state in states
	blockOf []int32 // of each state
	blocks  []block
	touched []int32 // the blocks that have marked states
}

// A block is states[start:end]; the first few of them may be marked.
type block struct{ start, end, marked int32 }

// newPartition groups the states that are kept by the rule that they accept.
func newPartition(accept []Rule, keep []bool) *partition {
	p := &partition{index: make([]int32, len(accept)), blockOf: slices.Repeat([]int32{noBlock}, len(accept))}
	for s, kept := range keep {
		if kept {
			p.states = append(p.states, State(s))
		}
	}
	slices.SortStableFunc(p.states, func(a, b State) int { return int(accept[a] - accept[b]) })
	for i, s := range p.states {
		if i == 0 || accept[s] != accept[p.states[i-1]] {
			p.blocks = append(p.blocks, block{start: int32(i), end: int32(i)})
		}
		last := len(p.blocks) - 1
		p.blocks[last].end++
		p.index[s] = int32(i)
		p.blockOf[s] = int32(last)
	}
	return p
}

func (p *partition) members(b int) []State { return p.states[p.blocks[b].start:p.blocks[b].end] }

// split separates the given distinct states from the rest of their blocks, and
// reports whether any block was divided.
func (p *partition) split(states []State) bool {
	for _, s := range states {
		p.mark(s)
	}
	before := len(p.blocks)
	for _, b := range p.touched {
		p.divide(&p.blocks[b])
	}
	p.touched = p.touched[:0]
	return len(p.blocks) > before
}

// mark moves s into the marked front of its block.
func (p *partition) mark(s State) {
	b := &p.blocks[p.blockOf[s]]
	if b.marked == 0 {
		p.touched = append(p.touched, p.blockOf[s])
	}
	from, to := p.index[s], b.start+b.marked
	other := p.states[to]
	p.states[from], p.states[to] = other, s
	p.index[other], p.index[s] = from, to
	b.marked++
}

// divide makes a new block of b's marked states or of its unmarked ones, whichever are fewer.
func (p *partition) divide(b *block) {
	middle := b.start + b.marked
	b.marked = 0
	var smaller block
	switch {
	case middle == b.end:
		return
	case middle-b.start <= b.end-middle:
		smaller = block{start: b.start, end: middle}
		b.start = middle
	default:
		smaller = block{start: middle, end: b.end}
		b.end = middle
	}
	for _, s := range p.states[smaller.start:smaller.end] {
		p.blockOf[s] = int32(len(p.blocks))
	}
	p.blocks = append(p.blocks, smaller)
}

// snapshot returns a sorted copy of the blocks.
func (p *partition) snapshot() [][]State {
	blocks := make([][]State, len(p.blocks))
	for b := range blocks {
		blocks[b] = slices.Sorted(slices.Values(p.members(b)))
	}
	slices.SortFunc(blocks, slices.Compare)
	return blocks
}
