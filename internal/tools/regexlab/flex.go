package regexlab

import (
	"cmp"
	"unicode"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/syntax/flex"
	"github.com/nano/nano/internal/syntax/regex"
)

// readFlex returns the language of the rules that are active in one start condition.
func (lab *Lab) readFlex(file *diag.File, mode string) (*Language, error) {
	scanner, err := flex.Read(file)
	if err != nil {
		return nil, err
	}
	condition, err := scanner.Condition(cmp.Or(mode, flex.Initial))
	if err != nil {
		return nil, file.Errorf(diag.Span{}, diag.Spec, "%v", err)
	}
	if err := condition.Refusals(); err != nil {
		return nil, err
	}
	if len(condition.Rules) == 0 {
		return nil, file.Errorf(condition.Span, diag.Spec, "start condition %s has no rules", condition.Name)
	}
	l := &Language{ruleNames: condition.RuleNames()}
	size := 0
	for _, rule := range condition.Rules {
		size += rule.Pattern.Size()
		if size > regex.MaxSize {
			return nil, file.Errorf(rule.Span, diag.Spec, "written out, the rules up to this one pass the limit of %d symbols", regex.MaxSize)
		}
		l.rules = append(l.rules, lab.overAlphabet(rule.Pattern))
	}
	l.regex = regex.Alt(l.rules...)
	return l, nil
}

// overAlphabet makes the dot and negated classes range over the alphabet.
func (lab *Lab) overAlphabet(node *regex.Node) *regex.Node {
	if lab.Alphabet == nil {
		return node
	}
	subs := make([]*regex.Node, len(node.Subs))
	for i, sub := range node.Subs {
		subs[i] = lab.overAlphabet(sub)
	}
	switch {
	case node.Op == regex.OpChars && node.Set.Has(unicode.MaxRune):
		return regex.Chars(lab.Alphabet.Minus(node.Set.Complement()))
	case node.Op == regex.OpConcat:
		return regex.Concat(subs...)
	case node.Op == regex.OpAlt:
		return regex.Alt(subs...)
	case node.Op == regex.OpRepeat:
		return regex.Repeat(subs[0], node.Min, node.Max)
	}
	return node
}
