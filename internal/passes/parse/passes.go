// Package parse holds the passes from a grammar spec to a syntax tree.
package parse

import (
	"github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/driver"
	"github.com/nano/nano/internal/pass"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{readGrammar, removeLeftRecursion, leftFactor, llTable, lalrTable, parse}

// Dialects lists the dialects that this stage brings.
var Dialects = []*pass.Dialect{grammar.Dialect, table.Dialect}
