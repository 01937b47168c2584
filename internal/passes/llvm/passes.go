// Package llvm holds the pass that takes the place of the whole back end for the target llvm.
package llvm

import (
	"github.com/nano/nano/internal/driver"
	"github.com/nano/nano/internal/pass"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{
	{Name: "emit-llvm", In: []string{"cfg"}, Out: "llvm", Prepare: prepareEmit,
		Summary: "Write the blocks as a module of LLVM's IR, by the target's templates"},
}

// Dialects lists the dialects that this stage brings.
var Dialects = []*pass.Dialect{dialect}
