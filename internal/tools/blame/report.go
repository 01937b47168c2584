package blame

import (
	"fmt"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// maxDiffLines is how much of a difference is shown.
const maxDiffLines = 40

// Summary names the pass, the two behaviours, and the rule if one was found.
func (v *Verdict) Summary() string {
	var out strings.Builder
	if v.Broken != nil {
		fmt.Fprintf(&out, "%v\n", v.Broken)
	} else {
		labels := [...]string{v.witness + ":", "after " + v.Stage.Name + ":"}
		width := max(len(labels[0]), len(labels[1]))
		fmt.Fprintf(&out, "pass %s changed what the program does\n", v.Stage.Name)
		fmt.Fprintf(&out, "  %-*s %s\n", width, labels[0], v.Want.describe(v.Got))
		fmt.Fprintf(&out, "  %-*s %s\n", width, labels[1], v.Got.describe(v.Want))
	}
	if len(v.Unseen) > 0 {
		fmt.Fprintf(&out, "the fault may instead be in %s, after which the program cannot run\n", diag.Join(v.Unseen, "or"))
	}
	if v.checker != nil {
		fmt.Fprintf(&out, "if the program should have been rejected, the rule to blame is %s\n", v.checker)
	}
	if v.Rule != nil {
		if v.checker != nil {
			out.WriteString("if not, ")
		}
		place := "in the run-time library"
		if v.At != (ir.Span{}) {
			place = "at " + v.Before.Context.Source.Where(v.At)
		}
		fmt.Fprintf(&out, "the rule to blame is %s, which fired %s\n", v.Rule, place)
	}
	return diag.Printable(out.String())
}

// String adds to the Summary the part of the program that changed.
func (v *Verdict) String() string {
	if v.proofs != nil && v.Stage.Pass.Proves {
		return v.Summary() + diag.Printable(strings.Join(v.proofs, ""))
	}
	if v.After.Value == nil || v.Stage.Fixed {
		return v.Summary()
	}
	culprit := v.Stage.Name
	if v.Rule != nil {
		culprit = v.Rule.Name
	}
	var diff string
	_ = pass.Catch(func() error { // an invalid result may not even print
		diff = Diff("before "+culprit, "after "+culprit, v.Before.Text(), v.After.Text())
		return nil
	})
	return v.Summary() + diag.Printable(strings.Join(v.proofs, "")) + diff
}

// Diff gives the start of a unified diff.
func Diff(oldName, newName, old, changed string) string {
	lines := strings.SplitAfter(udiff.Unified(oldName, newName, old, changed), "\n")
	extra := len(lines) - 1 - maxDiffLines
	if extra > 0 {
		lines = append(lines[:maxDiffLines], fmt.Sprintf("(and %s)\n", diag.Count(extra, "more line")))
	}
	return diag.Printable(strings.Join(lines, ""))
}
