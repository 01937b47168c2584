// Package jvm holds the passes from a well-typed program to the stack code of the Java virtual machine.
//
// The first few stay in the dialect typed, and leave only what the JVM has: static methods of a modest size,
// their locals, globals, objects and arrays. select-stack-code then follows the target's rules, and the rest tidy up.
package jvm

import (
	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/pass"
)

func init() {
	pass.Phases["jvm"] = pass.Phase{Passes: passes, Dialects: []*pass.Dialect{jvm.Code, jvm.Jasmin}}
}

var passes = []pass.Pass{
	{Name: "group-captures", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(groupCaptures),
		Summary: "Keep in one record the variables that a function's nested functions use, if they are many"},
	{Name: "allocate-arrays", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(allocateArrays),
		Summary: "Put stack and static arrays on the heap, and make each view a record"},
	{Name: "hoist-declarations", In: []string{"typed"}, Out: "typed", Prepare: onModule(func(*module) {}),
		Summary: "Move every global and every function to the top of the program"},
	{Name: "loop-tail-calls", In: []string{"typed"}, Out: "typed", Prepare: onModule(loopTailCalls),
		Summary: "Turn a function's tail calls of itself into a loop"},
	{Name: "trampoline", In: []string{"typed"}, Out: "typed", Prepare: prepareTrampoline,
		Summary: "Have each tail call that may come round again return first, and leave the call to a loop"},
	{Name: "pack-arguments", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(packArguments),
		Summary: "Pass in records the arguments that a method of the JVM has no room for"},
	{Name: "split-strings", In: []string{"typed"}, Out: "typed", Prepare: pass.NoSpec(splitStrings),
		Summary: "Join a string from parts if it is too long for one constant"},
	{Name: "split-functions", In: []string{"typed"}, Out: "typed", Prepare: prepareSplitFunctions,
		Summary: "Cut each function that is too large for the JVM's compiler into smaller ones"},
	{Name: "select-stack-code", In: []string{"typed"}, Out: "jvm-code", Prepare: prepareSelect, Lint: lintRules, AnyForms: true,
		Summary: "Write classes of stack code by the target's rules, and link the library"},
	{Name: "peephole-stack-code", In: []string{"jvm-code"}, Out: "jvm-code", Prepare: preparePeephole,
		Summary: "Rewrite neighbouring instructions of stack code by the target's rules"},
	{Name: "widen-branches", In: []string{"jvm-code"}, Out: "jvm-code", Prepare: pass.NoSpec(widenBranches),
		Summary: "Use goto_w wherever a branch would not reach"},
	{Name: "split-classes", In: []string{"jvm-code"}, Out: "jvm-code", Prepare: pass.NoSpec(splitClasses),
		Summary: "Spread the static members of a class over several, if one constant pool would not hold them"},
	{Name: "emit-jasmin", In: []string{"jvm-code"}, Out: "jasmin", Prepare: pass.NoSpec(emitJasmin),
		Summary: "Count each method's stack and locals, and refuse what does not fit a class file"},
}

// emitJasmin, from jvm-code to jasmin, adds .limit to each method. To see that all fits, it makes the class files.
func emitJasmin(c *pass.Context, program *jvm.Program) (*jvm.Program, error) {
	limited, err := jvm.CountLimits(c, program)
	if err != nil {
		return nil, err
	}
	_, err = jvm.ClassFiles(c, limited)
	return limited, err
}
