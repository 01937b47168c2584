package lower

import (
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/cfg"
	"github.com/nano/nano/ir/dialects/tree"
)

var entryLabel = ir.Intern("entry")

// blocks, from canon to cfg, cuts a function at its labels and exits (Appel, section 8.2).
//
//	(move x ...) (label loop) (jump loop)
//	(block entry [(move x ...)] (jump loop)) (block loop [] (jump loop))
//
// The first block is always new, so nothing jumps to it. Statements between an exit and the next label are dropped.
func blocks(b *ir.Builder, function *ir.Node) *ir.Node {
	f := tree.AsFunction(function)
	var done []*ir.Node
	// The block that is open has this label, and its statements begin at start.
	label := ir.Name{Symbol: entryLabel, ID: function.MaxID(ir.OpLocal) + 1}
	start, open := 0, true
	finish := func(end int, exit *ir.Node) {
		if open {
			done = append(done, cfg.NewBlock(b.From(exit), label, f.Body()[start:end], exit))
			open = false
		}
	}
	for i, s := range f.Body() {
		switch {
		case s.Op == tree.OpLabel:
			next := tree.AsLabel(s).Name()
			finish(i, tree.NewJump(b.From(s), next))
			label, start, open = next, i+1, true
		case tree.IsExit(s.Op):
			finish(i, s)
		}
	}
	finish(len(f.Body()), tree.NewLeave(b.From(function)))
	return cfg.NewFunction(b.From(function), f.Name(), f.Site(), f.Params(), f.Frame(), done)
}
