package optimize

import (
	"cmp"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/ir"
)

// inliner writes a function afresh, with the bodies of some callees in place of their calls.
type inliner struct {
	*ssa.Editor
	// choose gives the function to put in place of a call, or nil. depth counts the bodies around the call.
	choose func(caller *ssa.Func, call ssa.ID, depth int) *ssa.Func
}

// body is one copy of a function.
type body struct {
	*ssa.Func
	values []ssa.ID      // the copy of each
	blocks []ssa.BlockID // likewise
	depth  int
	// after is where a return goes, or 0 if it is still a return.
	after ssa.BlockID
	// call is the source of the call. Library code has no source of its own, and takes that.
	call ir.Span
}

func (x *inliner) run() {
	x.Blocks[0].Code = nil
	x.Frame = 0
	x.NewBlock(0) // so that Finish knows that the graph has changed
	x.copyBody(&body{Func: x.Original}, x.ParamValues(), 0)
}

// copyBody adds a function's code to the end of a block.
func (x *inliner) copyBody(g *body, args []ssa.ID, start ssa.BlockID) {
	g.values = make([]ssa.ID, len(g.Values))
	g.blocks = make([]ssa.BlockID, len(g.Blocks))
	copy(g.values[1:], args)
	for v := g.Params + 1; g.Values[v].Op.IsLeaf(); v++ {
		g.values[v] = x.LeafOf(g.Values[v].Key())
		if g.Values[v].Op == ssa.Frame && x.Frame > 0 {
			// The callee's frame goes after those that are there already.
			g.values[v] = x.Append(start, ssa.Value{Op: ssa.Add, Args: [2]ssa.ID{g.values[v], x.Int(x.Frame)}, Span: cmp.Or(g.Span, g.call)})
		}
	}
	x.Frame += g.Frame
	g.blocks[0] = start
	for b := 1; b < len(g.blocks); b++ {
		g.blocks[b] = x.NewBlock(g.Blocks[b].Name)
	}
	for b, block := range g.Blocks {
		at := g.blocks[b]
		for _, v := range block.Code {
			at = x.copyValue(g, v, at)
		}
		x.linkExit(g, ssa.BlockID(b), at)
	}
}

// copyValue adds a value to a block, and gives the block where the code goes on.
func (x *inliner) copyValue(g *body, v ssa.ID, at ssa.BlockID) ssa.BlockID {
	value := g.Values[v]
	value.Span = cmp.Or(value.Span, g.call)
	if value.Op.IsCall() || value.Op == ssa.Jump {
		value.Args = x.List(g.Operands(&value)...)
	}
	operands := x.Operands(&value)
	for i, operand := range operands {
		operands[i] = g.values[operand]
	}
	var callee *ssa.Func
	if value.Op == ssa.Call {
		callee = x.choose(g.Func, v, g.depth)
	}
	if callee == nil {
		g.values[v] = x.Append(at, value)
		return at
	}
	after := x.NewBlock(0)
	g.values[v] = x.Append(after, ssa.Value{Op: ssa.Phi, Name: value.Name, Span: value.Span})
	x.copyBody(&body{Func: callee, depth: g.depth + 1, after: after, call: value.Span}, operands, at)
	return after
}

// linkExit says where the copy of a block leads.
func (x *inliner) linkExit(g *body, b, at ssa.BlockID) {
	for i, s := range g.Succs(b) {
		x.Blocks[at].Succs[i] = g.blocks[s]
	}
	if g.after == 0 {
		return
	}
	id := x.Exit(at)
	switch x.Values[id].Op {
	case ssa.Return:
		x.SetJump(at, g.after, x.Values[id].Args[0])
	case ssa.Leave:
		x.SetJump(at, g.after, x.Number(g.Result, 0))
	case ssa.TailCall:
		x.Values[id].Op = ssa.Call
		x.Append(at, ssa.Value{Op: ssa.Jump, Args: x.List(id), Span: x.Values[id].Span})
		x.Blocks[at].Succs[0] = g.after
	}
}
