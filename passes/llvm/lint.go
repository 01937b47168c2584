package llvm

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/engine/rewrite"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir/dialects/tree"
)

// lintTemplates wants, for each expression, statement and exit, a template that fits it whatever its parts are.
// A target may do without floats, but then without all of them.
func lintTemplates(s *pass.Setup) error {
	t, err := targetOf(s)
	if err != nil {
		return err
	}
	input := treedialect.Of(s.In[0])
	hasFloats := t.hasFloats && input.Form(tree.OpConstF64) != nil // an old copy of the dialect has none
	floats := &floats{}
	if hasFloats {
		floats, err = t.loadFloats()
		if err != nil {
			return err
		}
	}

	var findings diag.List
	for form := range input.Forms() {
		templates := t.templates.For(form.Op)
		if input.Operators.IsFloatForm(form.Op) {
			if !hasFloats {
				continue
			}
			templates = slices.Concat(templates, floats.templates.For(form.Op))
		}
		isCode := slices.Contains([]string{"exp", "test", "stm", "exit"}, form.Sort)
		alwaysFits := func(candidate *template) bool {
			return candidate.guard == nil && takesAnyParts(input, candidate.pattern)
		}
		if isCode && !slices.ContainsFunc(templates, alwaysFits) {
			findings = append(findings, t.Errorf("the target has no template for every %s", form))
		}
	}
	return findings.Err()
}

// takesAnyParts is true of a pattern whose parts are variables, or forms that are alone in their sort, as a fault is.
func takesAnyParts(input *treedialect.Dialect, p *rewrite.Pattern) bool {
	for _, kid := range p.Kids {
		isVariable := kid.Kind == rewrite.Bind || kid.Kind == rewrite.Wildcard
		sort := input.Sort(kid.Type.Name)
		isOnlyForm := kid.Kind == rewrite.Form && len(sort.Forms) == 1 && len(sort.Includes) == 0
		isWholeList := kid.Kind == rewrite.List && len(kid.Kids) == 1 && kid.Kids[0].Splice
		if !isVariable && !isOnlyForm && !isWholeList || !takesAnyParts(input, kid) {
			return false
		}
	}
	return true
}
