// Package rewrite lets a file of rules be a pass.
package rewrite

import (
	"github.com/nano/nano/internal/engine/rulepass"
	"github.com/nano/nano/internal/pass"
)

func init() { pass.Phases["rewrite"] = pass.Phase{Passes: []pass.Pass{rewritePass}} }

// rewritePass is `use: rewrite`, whose entries name their own dialects.
var rewritePass = rulepass.New("rewrite", "", "", "Rewrite by a file of rules")
