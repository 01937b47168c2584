package machine

import "github.com/nano/nano/internal/model/target"

// There is no profile, so how often a block runs is estimated from the shape of the code.
const (
	iterationsPerLoop = 8
	maxFrequency      = 1 << 24
	coldOdds          = 1.0 / 256 // of going to a cold block
)

// ColdRoutines marks, by symbol, the routines of the library that call the system. They refill, flush and grow, so they seldom run.
func (p *Program) ColdRoutines() []bool {
	cold := make([]bool, p.Symbols())
	for i, f := range p.Functions {
		inLibrary := f.Site.Line == 0
		if inLibrary {
			cold[i] = p.callsSystem(f)
		}
	}
	return cold
}

func (p *Program) callsSystem(f *Function) bool {
	for _, block := range f.Blocks {
		for i := range block.Code {
			in := &block.Code[i]
			isCall := in.Op == target.Call || in.Op == target.TailCall
			if isCall && p.Routine(in.Args[0]) != nil {
				return true
			}
		}
	}
	return false
}

func (g *ControlFlow) findColdBlocks(f *Function, coldRoutines []bool) {
	for _, b := range g.Order {
		if !g.Blocks[b].IsHeader && g.isArmOfBranch(b) {
			g.Blocks[b].IsCold = callsOnly(coldRoutines, f.Blocks[b].Code)
		}
	}
}

// isArmOfBranch tells whether a block has one predecessor, which may also go elsewhere.
func (g *ControlFlow) isArmOfBranch(b int32) bool {
	e := g.Blocks[b].incoming
	hasOnePredecessor := e != noEdge && g.edges[e].next == noEdge
	return hasOnePredecessor && len(g.Successors(g.edges[e].from)) > 1
}

// callsOnly tells whether some code makes calls, and all of them to marked symbols.
func callsOnly(marked []bool, code []Instr) bool {
	calls := false
	for i := range code {
		if code[i].Op != target.Call {
			continue
		}
		if !marked[code[i].Args[0]] {
			return false
		}
		calls = true
	}
	return calls
}

// estimateFrequencies shares each block's frequency out among its successors. A loop with several
// exits would give out more than it took in, so no block runs more often than the header of its loop.
func (g *ControlFlow) estimateFrequencies(f *Function) {
	g.Blocks[0].Frequency = 1
	for _, b := range g.Order {
		block := &g.Blocks[b]
		ceiling := float32(1)
		if block.OuterLoop != NoBlock {
			ceiling = g.Blocks[block.OuterLoop].Frequency
		}
		block.Frequency = max(min(block.Frequency, ceiling), ceiling*coldOdds)
		if block.IsHeader {
			block.Frequency = min(block.Frequency*iterationsPerLoop, maxFrequency)
		}
		total := float32(0)
		for _, next := range g.Successors(b) {
			total += g.odds(f, b, next)
		}
		for _, next := range g.Successors(b) {
			if !g.IsBackEdge(b, next) {
				g.Blocks[next].Frequency += block.Frequency * g.odds(f, b, next) / total
			}
		}
	}
}

// odds says how likely an edge is to be taken, where an ordinary one has 1.
func (g *ControlFlow) odds(f *Function, from, to int32) float32 {
	depth := g.Blocks[to].loopDepth
	entersLoop := g.Blocks[to].IsHeader && !g.IsBackEdge(from, to)
	if entersLoop {
		depth--
	}
	leavesLoop := depth < g.Blocks[from].loopDepth
	switch {
	case leavesLoop:
		return 1.0 / (iterationsPerLoop - 1)
	case g.Blocks[to].IsCold || f.Blocks[to].EndsInUnreachable():
		return coldOdds
	}
	return 1
}
