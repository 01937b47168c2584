// Package llvm holds the pass that takes the place of the whole back end for the target llvm.
package llvm

import (
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["llvm"] = pass.Phase{Passes: passes, Dialects: dialects} }

var passes = []pass.Pass{
	{Name: "emit-llvm", In: []string{"cfg"}, Out: "llvm", Prepare: prepareEmit, Lint: lintTemplates,
		Summary: "Write the blocks as a module of LLVM's IR, by the target's templates"},
}

var dialects = []*pass.Dialect{dialect}
