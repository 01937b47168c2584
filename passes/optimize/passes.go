// Package optimize holds the passes of -O1 and -O2. All but the first work on the dialect ssa,
// which drops dead code and unreachable blocks after every pass.
//
// Each pass has a file of its name, which opens with an example. The other files hold what passes share:
//
//	each.go                                   running a pass over every function
//	callgraph.go, effects.go                  who calls whom, and what memory each function touches
//	memory.go, places.go, data.go             which loads and stores may alias
//	loops.go, induction.go, copy_loops.go     the parts of a loop, its induction variables, and copying it
//	split_blocks.go                           putting an if in the place of an operator
//	escapes.go, borrowers.go                  which objects stay within their function, or are only lent by it
//	ranges.go, facts.go, interval.go          value range analysis
//	rules.go, rewriter.go, fold.go            rewrite rules and constant folding
//	frequency.go, users.go                    how often a block runs, and def-use chains
//	budget.go                                 spending a budget on the code that runs most
//	immediates.go                             which constants the target's instructions can hold
//	inliner.go                                copying one function into another
//	coalesce.go, live_ranges.go, moves.go     leaving SSA form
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

	withRules("simplify", simplify, "Fold constants, and rewrite operators by a file of rules"),
	withRules("number-values", numberValues, "Simplify, and drop repeated operators, loads and checks"),
	ssaPass("number-calls", numberCalls, "Drop a repeated call of a pure function"),
	ssaPass("propagate-constants", propagateConstants, "Find what is constant on every path that can run"),
	ssaPass("tidy-blocks", perWorker(nil, tidyBlocks), "Take out the joins and branches that decide nothing"),
	ssaPass("thread-jumps", threadJumps, "Jump past a branch whose outcome is known on the way in"),
	ssaPass("search-cases", perFunction(nil, searchCases), "Turn a long chain of comparisons with constants into a binary search"),
	ssaPass("sink-values", perWorker(nil, sinkValues), "Move an operator into the one arm that needs it"),
	ssaPass("merge-arms", perFunction(hasLoops, mergeArmsIntoJoins), "Do once, in a join, the sum or the store that every arm does"),
	ssaPass("convert-ifs", convertIfs, "Compute both arms of a short if, and choose with a conditional move"),
	ssaPass("guess-remainders", perFunction(nil, guessRemainders), "Take the remainder of a small sum by subtracting"),
	ssaPass("prove-ranges", proveRanges, "Drop the checks and branches that ranges and non-nil facts decide"),

	ssaPass("split-regions", splitRegions, "Give a region of its own to an array that inlining has told from the others"),
	withDataflow("forward-loads", "rules/available-places.yaml", forwardLoads, "Drop a load whose word is at hand on every path"),
	withDataflow("drop-dead-stores", "rules/live-places.yaml", dropDeadStores, "Drop a store that nothing reads"),

	{Name: "inline", In: []string{"ssa"}, Out: "ssa", Prepare: prepareInline,
		Summary: "Put small functions, and those called once, in place of their calls"},
	ssaPass("replace-scalars", replaceScalars, "Keep in variables the fields of an object that does not escape"),
	ssaPass("allocate-on-stack", allocateOnStack, "Put in the frame an object that is only lent to calls"),
	ssaPass("inline-allocator", inlineAllocator, "Inline the allocations that remain"),
	ssaPass("form-checks", formChecks, "Make a check of a branch to a fault"),
	ssaPass("propagate-statics", propagateStatics, "Fill in the value or the length of a static that is set once"),
	ssaPass("trim-arguments", trimArguments, "Take away a parameter that is unused, or always the same constant"),
	ssaPass("unfold-recursion", unfoldRecursion, "Inline a small function into itself"),
	ssaPass("inline-guards", inlineGuards, "Test for a recursive function's base case before calling it"),
	ssaPass("loop-recursion", loopRecursion, "Turn a function's last call of itself into a jump"),
	ssaPass("mark-tail-calls", markTailCalls, "Let a function's last call take over its stack frame"),

	ssaPass("rotate-loops", perFunction(hasLoops, rotateLoops), "Move a loop's test to its bottom"),
	ssaPass("flatten-loops", flattenLoops, "Write out each iteration of a short loop with constant bounds"),
	ssaPass("hoist-invariants", hoistInvariants, "Compute before a loop what is the same in each iteration"),
	ssaPass("regroup-addresses", regroupAddresses, "Write an element's address as an invariant, a varying index and a constant"),
	ssaPass("peel-loops", copyLoops(loopGrowth, newPeeler), "Copy out a first iteration whose checks and loads serve the rest"),
	ssaPass("promote-places", promotePlaces, "Keep in a register a word that a loop reads and writes"),
	ssaPass("version-loops", copyLoops(loopGrowth, newVersioner), "Test a loop's indexes beforehand, and run a copy without checks"),
	ssaPass("reduce-strength", reduceStrength, "Step pointers instead of computing them, and end loops on an equality"),
	ssaPass("skip-iterations", perFunction(hasLoops, skipIterations), "Do only the last iteration of a loop that just counts"),
	ssaPass("move-blocks", moveBlocks, "Let the target's routine do most of a loop that only fills or copies"),
	ssaPass("shorten-sums", perFunction(hasLoops, shortenSums), "Add a loop's running total last"),
	ssaPass("unroll-loops", unrollLoops, "Do four iterations of a small loop for one test"),
	ssaPass("branch-on-sign", perFunction(hasLoops, branchOnSign), "Round a loop's division by a power of two with a branch"),
	ssaPass("reuse-steps", perWorker(hasLoops, reuseSteps), "Let an induction variable and its next value share a register"),
	ssaPass("hoist-constants", hoistConstants, "Load before a loop the constants that its instructions cannot hold"),
}

var dialects = []*pass.Dialect{ssa.Dialect}

// optimisation is the body of a pass from ssa to ssa.
type optimisation = func(*pass.Context, *ssa.Program) (*ssa.Program, error)

// ssaPass declares a pass that reads no spec.
func ssaPass(name string, run optimisation, summary string) pass.Pass {
	return pass.Pass{Name: name, Summary: summary, In: []string{"ssa"}, Out: "ssa", Prepare: pass.NoSpec(run)}
}

// withRules declares a pass that applies a file of rewrite rules.
func withRules(name string, run func(*pass.Context, *algebra, *ssa.Program) (*ssa.Program, error), summary string) pass.Pass {
	return pass.Pass{Name: name, Summary: summary, In: []string{"ssa"}, Out: "ssa", Prepare: withAlgebra(run), Lint: lintAlgebra}
}
