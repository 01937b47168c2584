package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// origins turns spans and rules into what the script understands.
type origins struct {
	size    int32
	offsets offsets
	// rules are in the order of their places, since their IDs differ from run to run.
	rules   []*pass.Rule
	indexOf []int32 // by RuleID
}

func newOrigins(c *pass.Context) *origins {
	o := &origins{size: int32(len(c.Source.Text)), offsets: offsetsOf(c.Source.Text), rules: slices.Clone(c.Rules())}
	slices.SortFunc(o.rules, func(a, b *pass.Rule) int { return cmp.Compare(a.String(), b.String()) })
	o.indexOf = slices.Repeat([]int32{none}, len(o.rules)+1)
	for i, rule := range o.rules {
		o.indexOf[rule.ID] = int32(i)
	}
	return o
}

// of gives an origin. A span that was read from a dump is only a point, and stands for the character there.
func (o *origins) of(span ir.Span, rule ir.RuleID) origin {
	index := int32(none)
	if int(rule) < len(o.indexOf) {
		index = o.indexOf[rule]
	}
	if span == (ir.Span{}) || span.Start < 0 || span.Start >= o.size {
		return origin{0, 0, index}
	}
	from := o.offsets.of(int(span.Start))
	return origin{from, max(from+1, o.offsets.of(int(min(span.End, o.size)))), index}
}

func (o *origins) describeRules() []ruleModel {
	models := make([]ruleModel, len(o.rules))
	for i, rule := range o.rules {
		models[i] = ruleModel{rule.Name, rule.Place.Where(), yamlOf(rule)}
	}
	return models
}

// yamlOf gives a rule as it is written, with the comment just above it, less their indentation.
func yamlOf(rule *pass.Rule) string {
	lines := strings.Split(rule.Place.Source(), "\n")
	for above := rule.Place.Line() - 1; above > 0; above-- {
		line := rule.Place.File.Line(above)
		if !strings.HasPrefix(strings.TrimSpace(line), "#") {
			break
		}
		lines = slices.Insert(lines, 0, line)
	}
	indent := lines[0][:len(lines[0])-len(strings.TrimLeft(lines[0], " "))]
	for i, line := range lines {
		lines[i] = strings.TrimPrefix(line, indent)
	}
	return strings.Join(lines, "\n")
}

// offsets turns offsets in bytes into those of the script, which are 32-bit in the page's data.
type offsets struct{ diag.UTF16 }

func offsetsOf(text string) offsets { return offsets{diag.UTF16Of(text)} }

func (o offsets) of(at int) int32 { return int32(o.Before(at)) }
