package explain

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf16"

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

// offsets turns offsets in bytes into offsets in UTF-16 units. It lists only the characters on which the two differ.
type offsets []shift

// shift says that from the byte at on, there are so many fewer units than bytes.
type shift struct{ at, fewer int }

func offsetsOf(text string) (o offsets) {
	units := 0
	for at, r := range text + " " {
		fewer := at - units
		if fewer > 0 && (o == nil || o[len(o)-1].fewer != fewer) {
			o = append(o, shift{at, fewer})
		}
		units += utf16.RuneLen(r)
	}
	return o
}

func (o offsets) of(at int) int32 {
	i, _ := slices.BinarySearchFunc(o, at+1, func(s shift, at int) int { return cmp.Compare(s.at, at) })
	if i == 0 {
		return int32(at)
	}
	return int32(at - o[i-1].fewer)
}
