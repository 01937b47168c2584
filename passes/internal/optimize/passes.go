// Package optimize holds the passes of -O1 and -O2.
package optimize

import (
	"github.com/nano/nano/driver"
	"github.com/nano/nano/ir"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{}

// Dialects lists the dialects that this stage brings.
var Dialects = []*ir.Dialect{}
