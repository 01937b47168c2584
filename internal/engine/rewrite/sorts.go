package rewrite

import (
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// checkSorts refuses a rule whose result is sure to be in the wrong place.
//
// Scope lets a part stand wherever something of its sort can. That is right for a variable, which may
// turn out to be a place though it is declared an exp. But a form that is written out is just that form.
func (l *Language) checkSorts(rule *Rule) error {
	if err := l.checkRoot(rule); err != nil {
		return err
	}
	return l.checkKids(rule, rule.Result)
}

// checkRoot wants the result to be able to stand where the matched form did. Between two dialects the sorts may change.
func (l *Language) checkRoot(rule *Rule) error {
	if len(l.Dialects) > 1 || rule.Result.Kind == List {
		return nil
	}
	dialect, result := l.Dialects[0], rule.Result
	matched := dialect.Form(rule.Pattern.Heads()[0])
	for _, sort := range dialect.Sorts {
		if hasAny(sort, rule.Pattern.Heads()) && l.canBe(rule, result, sort) {
			return nil
		}
	}
	return result.Term.Errorf("%s is of sort %s, and this cannot take its place", rule.Pattern.Term.Text, matched.Sort).In(rule.Spec.To)
}

func (l *Language) canBe(rule *Rule, p *Pattern, sort *treedialect.Sort) bool {
	switch p.Kind {
	case Bound:
		return l.fits(rule.Variables[p.Slot].Type, treedialect.Type{Name: sort.Name})
	case Computed:
		return true
	}
	return hasAny(sort, p.Heads())
}

// checkKids checks each form in a result against its field. It passes over the forms that the
// output dialect lacks: other rules must rewrite those, and may put anything in their place.
func (l *Language) checkKids(rule *Rule, p *Pattern) error {
	for _, kid := range p.Kids {
		final := l.isOutput(kid) && (p.Kind == List || l.isOutput(p))
		if final && !l.inSort(kid, kid.Type.Name) {
			sort := l.output().Form(kid.Heads()[0]).Sort
			return kid.Term.Errorf("%s is wanted here, but %s is of sort %s", kid.Type, kid.Term.Text, sort).In(rule.Spec.To)
		}
		if err := l.checkKids(rule, kid); err != nil {
			return err
		}
	}
	return nil
}

func (l *Language) output() *treedialect.Dialect { return l.Dialects[len(l.Dialects)-1] }

// isOutput is true of a pattern that builds a form of the output dialect.
func (l *Language) isOutput(p *Pattern) bool {
	for _, op := range p.Heads() {
		form := l.output().Form(op)
		if form == nil || len(form.Fields) != len(p.Kids) {
			return false
		}
	}
	return len(p.Heads()) > 0
}

func (l *Language) inSort(p *Pattern, sort string) bool {
	for _, dialect := range l.Dialects {
		if hasAny(dialect.Sort(sort), p.Heads()) {
			return true
		}
	}
	return false
}

func hasAny(sort *treedialect.Sort, ops []ir.Op) bool {
	for _, op := range ops {
		if sort.Has(op) {
			return true
		}
	}
	return false
}
