package rewrite

import (
	"slices"
	"strings"

	"github.com/nano/nano/ir"
)

// Limits that stop rules which do not terminate, or which blow a tree up. Each is for one unit,
// such as a function. The first two grow with its size, so that a wrong rule is stopped soon.
const (
	// A chain is the rules that fire in a row, each on what the one before built.
	// It may have baseChain firings and one for each node of the unit, up to maxChain.
	baseChain, maxChain = 10_000, 100_000
	// The rules may add baseNodes, and nodesPerNode for each node of the unit.
	baseNodes, nodesPerNode = 1_000_000, 100
	// maxCopied is how many list items, and bytes of computed text, they may copy.
	maxCopied = 60_000_000
)

// budget counts what the rules have spent on one unit.
type budget struct {
	unit *ir.Node
	// size is that of the unit. It stays 0 until a limit would be met without it, which is seldom.
	size          int
	nodes, copied int
}

func (b *budget) allows(chain int) bool {
	if b.size == 0 && (chain > baseChain || b.nodes > baseNodes) {
		b.size = sizeOf(b.unit)
	}
	return chain <= min(baseChain+b.size, maxChain) && b.nodes <= baseNodes+nodesPerNode*b.size && b.copied <= maxCopied
}

// sizeOf counts a shared subtree as often as it stands, since every later pass will visit it that often.
func sizeOf(n *ir.Node) int {
	size := 1
	for _, kid := range n.Kids {
		size += sizeOf(kid)
	}
	return size
}

// duplicated lists the variables of a rule whose trees stand more than once in its result, once for each extra time.
func duplicated(rule *Rule) (slots []int) {
	uses := make([]int, len(rule.Variables))
	countUses(rule.Result, uses)
	// A variable is also used by each use of an alias or a family around it.
	var visit func(p *Pattern, around int)
	visit = func(p *Pattern, around int) {
		for _, slot := range [...]int{p.Alias, p.Slot} {
			if slot == NoSlot || slot == p.Slot && p.Kind == Bound {
				continue
			}
			extra := uses[slot]
			if around == 0 {
				extra = max(extra-1, 0)
			}
			slots = append(slots, slices.Repeat([]int{slot}, extra)...)
			around += uses[slot]
		}
		for _, kid := range p.Kids {
			visit(kid, around)
		}
	}
	visit(rule.Pattern, 0)
	return slots
}

func countUses(result *Pattern, uses []int) {
	if result.Kind == Bound {
		uses[result.Slot]++
	}
	for _, kid := range result.Kids {
		countUses(kid, uses)
	}
}

// exceeded says which rules are over a limit. If the chain of firings ends in a cycle, it names the shortest.
func exceeded(chain []*Rule) error {
	const mostNames = 12
	tail := chain[len(chain)/2:]
	period := 1
	for period < len(tail) && !slices.Equal(tail[period:], tail[:len(tail)-period]) {
		period++
	}
	last := chain[len(chain)-1]
	isCycle := slices.Contains(chain[:len(chain)-1], last)
	if !isCycle {
		return last.Spec.Name.Errorf("the rules make the program too large; the last to fire is %s", last.Name).
			Hint("a rule that repeats a variable in its result doubles the tree at each level that it fires on")
	}
	cycle := chain[len(chain)-min(period, mostNames):]
	first := 0
	for i, rule := range cycle {
		if rule.Place.Line() < cycle[first].Place.Line() {
			first = i
		}
	}
	var names []string
	for _, rule := range slices.Concat(cycle[first:], cycle[:first+1]) {
		names = append(names, rule.Name)
	}
	return cycle[first].Spec.Name.Errorf("these rules never settle: %s", strings.Join(names, " → "))
}
