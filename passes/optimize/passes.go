// Package optimize holds the passes of -O1 and -O2. All but the first work on the dialect ssa,
// where a value that nothing uses, or a block that nothing reaches, goes by itself.
package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["optimize"] = pass.Phase{Passes: passes, Dialects: dialects} }

var passes = []pass.Pass{
	{Name: "lift-lambdas", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(liftLambdas),
		Summary: "Make captured variables static, or pass them, so that static links go"},
	{Name: "to-ssa", In: []string{"cfg"}, Out: "ssa", Prepare: pass.NoSpec(toSSA),
		Summary: "Set each temporary once, with phis where values meet"},
	{Name: "from-ssa", In: []string{"ssa"}, Out: "cfg", Prepare: pass.NoSpec(fromSSA),
		Summary: "Turn phis into moves, and values back into trees"},

	ruled("simplify", simplify, "Fold constants, and rewrite operators by a file of rules"),
	ruled("number-values", numberValues, "Simplify, and drop repeated operators, loads and checks"),
	plain("propagate-constants", scratched(nil, propagateConstants), "Find what is constant on every path that can run"),
	plain("tidy-blocks", scratched(nil, tidyBlocks), "Take out the joins and branches that decide nothing"),
	plain("thread-jumps", threadJumps, "Jump past a branch whose outcome is known on the way in"),
	plain("search-cases", local(nil, searchCases), "Turn a long chain of comparisons with constants into a binary search"),
	plain("sink-values", scratched(nil, sinkValues), "Move an operator into the one arm that needs it"),
	plain("prove-ranges", proveRanges, "Drop the checks and branches that ranges and non-nil facts decide"),

	overPlaces("forward-loads", forwardLoads, "Drop a load whose word is at hand on every path"),
	overPlaces("drop-dead-stores", dropDeadStores, "Drop a store that nothing reads"),

	plain("inline", inline, "Put small functions, and those called once, in place of their calls"),
	plain("form-checks", formChecks, "Make a check of a branch to a fault"),
	plain("propagate-statics", propagateStatics, "Fill in the value or the length of a static that is set once"),
	plain("trim-arguments", trimArguments, "Take away a parameter that is unused, or always the same constant"),
	plain("unfold-recursion", unfoldRecursion, "Inline a small function into itself"),
	plain("inline-guards", inlineGuards, "Test for a recursive function's base case before calling it"),
	plain("loop-recursion", loopRecursion, "Turn a function's last call of itself into a jump"),
	plain("mark-tail-calls", markTailCalls, "Let a function's last call take over its stack frame"),

	plain("rotate-loops", local(hasLoops, rotateLoops), "Move a loop's test to its bottom"),
	plain("flatten-loops", copyLoops(func(e *ssa.Editor) flattener { return flattener{e} }), "Write out each turn of a short loop with constant bounds"),
	plain("hoist-invariants", hoistInvariants, "Compute before a loop what is the same in each turn"),
	plain("peel-loops", copyLoops(func(e *ssa.Editor) peeler { return peeler{e} }), "Copy out a first turn whose checks and loads serve the rest"),
	plain("promote-places", promotePlaces, "Keep in a register a word that a loop reads and writes"),
	plain("version-loops", copyLoops(newVersioner), "Test a loop's indexes beforehand, and run a copy without checks"),
	plain("reduce-strength", reduceStrength, "Step pointers instead of computing them, and end loops on an equality"),
	plain("unroll-loops", copyLoops(newUnroller), "Do four turns of a small loop for one test"),
	plain("branch-on-sign", local(hasLoops, branchOnSign), "Round a loop's division by a power of two with a branch"),
	plain("reuse-steps", scratched(hasLoops, reuseSteps), "Let an induction variable and its next value share a register"),
	plain("hoist-constants", hoistConstants, "Load before a loop the constants that its instructions cannot hold"),
}

var dialects = []*pass.Dialect{ssa.Dialect}

// pass is a pass from ssa to ssa.
type optimisation = func(*pass.Context, *ssa.Program) (*ssa.Program, error)

func plain(name string, run optimisation, summary string) pass.Pass {
	return pass.Pass{Name: name, Summary: summary, In: []string{"ssa"}, Out: "ssa", Prepare: pass.NoSpec(run)}
}

func ruled(name string, run func(*pass.Context, *algebra, *ssa.Program) (*ssa.Program, error), summary string) pass.Pass {
	return pass.Pass{Name: name, Summary: summary, In: []string{"ssa"}, Out: "ssa", Prepare: withAlgebra(run), Lint: lintAlgebra}
}

// toSSA, from cfg to ssa, gives each assignment a temporary of its own.
//
//	(move x.1 (const 1)) ... (move x.1 (const 2)) ... (return (temp x.1))
//	... (phi x.5 [(from then.2 (const 1)) (from else.3 (const 2))]) (return (temp x.5))
func toSSA(c *pass.Context, t *pass.Tree) (*ssa.Program, error) { return ssa.FromCFG(c, t.Root) }
