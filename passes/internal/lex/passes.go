// Package lex holds the passes from a token spec to a stream of tokens.
package lex

import (
	"github.com/nano/nano/driver"
	"github.com/nano/nano/ir"
)

// Passes lists this stage's passes.
var Passes = []driver.Pass{}

// Dialects lists the dialects that this stage brings.
var Dialects = []*ir.Dialect{}
