// Package parse holds the passes from a grammar spec to a syntax tree.
package parse

import (
	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/ir"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{readGrammar, removeLeftRecursion, leftFactor, llTable, lalrTable, parse}

// Dialects lists the dialects that this stage brings.
var Dialects = []*ir.Dialect{grammar.Dialect, table.Dialect}
