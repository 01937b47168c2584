// Package backend holds the passes from basic blocks to assembly.
package backend

import (
	"github.com/nano/nano/driver"
	"github.com/nano/nano/ir"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{}

// Dialects lists the dialects that this stage brings.
var Dialects = []*ir.Dialect{}
