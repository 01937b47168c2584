package rewrite

import (
	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/model/treedialect"
)

// A pipeline may have a copy of a built-in dialect that was made before the dialect gained some forms.
// Built-in rules about those forms could never fire there, so they are left out, and not refused.

// isNewer tells whether a form or a family is missing only because a dialect is such a copy.
func (l *Language) isNewer(name string) bool {
	has := func(d *treedialect.Dialect) bool {
		return d != nil && (d.FormNamed(name) != nil || d.Families[name] != nil)
	}
	isBuiltin := false
	for _, dialect := range l.Dialects {
		if has(dialect) {
			return false
		}
		for d := dialect; d != nil; d = d.Parent {
			isBuiltin = isBuiltin || has(treedialect.Builtin(d.Name))
		}
	}
	return isBuiltin
}

// matchesNewerForm tells whether a built-in rule's pattern has such a form, or a family of them.
func (l *Language) matchesNewerForm(written *RuleSpec) (found bool) {
	pattern, err := sexpr.ParseSpec(written.Match)
	if err != nil || !written.File.Builtin() {
		return false
	}
	pattern.Walk(func(t *sexpr.Term) {
		if t.Kind != sexpr.Form {
			return
		}
		name := t.Text
		members, _ := l.Families.Get(name)
		if len(members) > 0 {
			name = members[0]
		}
		found = found || l.isNewer(name)
	})
	return found
}
