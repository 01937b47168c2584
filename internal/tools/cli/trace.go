package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// everyRule is the value of a bare --trace-rules.
const everyRule = "all"

func addTraceFlag(c *cobra.Command, names *[]string) {
	c.Flags().StringSliceVar(names, "trace-rules", nil, "show each rule that fires; with =`RULES`, only those, and why they did not; a pass's name stands for its rules")
	c.Flags().Lookup("trace-rules").NoOptDefVal = everyRule
}

// tracer gives the monitors that print firings, or nil if no rule is traced.
func (a *app) tracer(names []string, p *bridge.Pipeline, start bridge.Result) (func(*bridge.Stage) pass.Monitor, error) {
	if len(names) == 0 {
		return nil, nil
	}
	var known []string
	for _, rule := range p.Settings.AllRules() {
		known = append(known, rule.Name)
	}
	for _, s := range p.Stages {
		known = append(known, s.Name)
	}
	for _, name := range names {
		if name != everyRule && !slices.Contains(known, name) {
			return nil, usagef("the pipeline has no rule or pass %s%s", name, diag.DidYouMean(name, slices.Values(known)))
		}
	}
	return func(s *bridge.Stage) pass.Monitor { return &trace{a, s.Name, names, start.Context.Source} }, nil
}

// trace is the monitor of one pass.
type trace struct {
	*app
	pass   string
	names  []string
	source *diag.File
}

func (t *trace) Watches(rule *pass.Rule) bool { return slices.Contains(t.names, rule.Name) }

func (t *trace) Fire(rule *pass.Rule, at ir.Span) bool {
	if t.Watches(rule) || slices.Contains(t.names, t.pass) || slices.Contains(t.names, everyRule) {
		t.say("%s: %s: %s fired\n", t.where(at), t.pass, rule)
	}
	return true
}

func (t *trace) Miss(rule *pass.Rule, at ir.Span, why string) {
	t.say("%s: %s: %s did not fire: %s\n", t.where(at), t.pass, rule.Name, diag.Printable(why))
}

func (t *trace) where(at ir.Span) string {
	if at == (ir.Span{}) {
		return "(library)"
	}
	return t.source.Where(at)
}
