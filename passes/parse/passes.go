// Package parse holds the passes from a grammar spec to a syntax tree.
package parse

import (
	"github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/dialects/table"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["parse"] = pass.Phase{Passes: passes, Dialects: dialects} }

var passes = []pass.Pass{readGrammar, removeLeftRecursion, leftFactor, llTable, lalrTable, parse}

var dialects = []*pass.Dialect{grammar.Dialect, table.Dialect}
