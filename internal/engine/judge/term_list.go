package judge

import "github.com/nano/nano/internal/base/sexpr"

// How lists are compiled, and the dots in them.

func (c *compiler) list(compiled *term, isPattern bool, nesting int) error {
	compiled.kind = list
	mark := len(c.visible)
	for _, item := range compiled.written.Items {
		kid, err := c.item(item, isPattern, nesting+1)
		if err != nil {
			return err
		}
		kid.hasDots = item.Splice
		if item.Splice {
			compiled.dotted++
		}
		compiled.kids = append(compiled.kids, kid)
	}
	if isPattern && compiled.dotted > 1 {
		c.searched = append(c.searched, c.visible[mark:]...)
	}
	if isPattern && compiled.dotted == 1 {
		last := compiled.kids[len(compiled.kids)-1]
		compiled.isPrefix = last.hasDots && last.kind == wildcard
	}
	if compiled.isPrefix {
		compiled.fields = planMatching(compiled.kids, 0)
	}
	return nil
}

// item compiles one item of a list, which dots may repeat.
func (c *compiler) item(t *sexpr.Term, isPattern bool, nesting int) (kid *term, err error) {
	if !t.Splice || t.Kind == sexpr.Word {
		return c.term(t, isPattern, nesting)
	}
	if isPattern {
		return c.repeatedPattern(t, nesting)
	}
	repeat, err := c.repeated(false, func() error {
		if len(c.open) > 1 {
			c.open[len(c.open)-1].leaves = c.shallower(t)
		}
		kid, err = c.term(t, false, nesting)
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case len(repeat.spreads) > 0:
		kid.repeat = repeat
	case kid.kind != computed: // a formula may give a list
		return nil, c.errorf(t, "there is nothing to repeat: no variable here was bound under ... or by each")
	}
	return kid, nil
}

func (c *compiler) repeatedPattern(t *sexpr.Term, nesting int) (kid *term, err error) {
	mark := len(c.visible)
	repeat, err := c.repeated(false, func() error {
		kid, err = c.term(t, true, nesting)
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(repeat.spreads) > 0 {
		return nil, c.errorf(t, "a pattern cannot repeat a list that is bound already; give it a new name, and compare the two with each")
	}
	if kid.alias == none && kid.heads() != nil {
		kid.alias = c.declareAs("_", t).slot
	}
	c.gather(repeat, mark)
	if kid.heads() != nil {
		origin := c.visible[len(c.visible)-1] // the alias, which is declared last
		for _, v := range c.visible[mark:] {
			v.origin = origin
		}
	}
	kid.repeat = repeat
	return kid, nil
}
