package judge

import (
	"slices"

	"github.com/nano/nano/internal/base/sexpr"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/ir"
)

// compiler compiles one rule, and gives each of its variables a slot of the frame.
type compiler struct {
	*Rules
	text  spec.Text
	slots int
	// concludes is the judgment of the conclusion, if there is one.
	concludes *judgment

	visible  []*variable
	declared []*variable
	// open lists the repetitions around what is being compiled, outermost first.
	open []*repetition

	// wholeInput is the pattern of the input at inputSlot, while that is compiled.
	wholeInput *sexpr.Term
	inputSlot  int
	// searched lists the variables that the searches of the current match have bound.
	searched []*variable
	// hasMismatch says that the message being compiled may be of an output that did not match, and so has found and wanted.
	hasMismatch bool
	// subjectHeads lists the forms that the subject, at subjectSlot, may be.
	subjectHeads []ir.Op
	subjectSlot  int
}

func (rs *Rules) newCompiler(text spec.Text) *compiler {
	return &compiler{Rules: rs, text: text, subjectSlot: none}
}

func (c *compiler) errorf(t *sexpr.Term, format string, args ...any) error {
	return t.Errorf(format, args...).In(c.text)
}

// variable is a variable of a rule.
type variable struct {
	name    string
	written *sexpr.Term
	slot    int
	// depth counts the repetitions under which it was bound. Its value is a list of that depth.
	depth int
	// level counts the repetitions that were open then, and which so cannot spread it.
	level            int
	isUsed, isFamily bool

	// A list that a repetition gathers has the variable for one item. It is only gathered if it is used.
	item     *variable
	gatherer *repetition
	// origin is the list of the forms from which its items were taken, if there is one.
	origin *variable
}

// repetition is an `each`, or a term followed by three dots. It spreads lists into
// their items, one for each iteration, and gathers what the iterations bind into lists.
type repetition struct {
	spreads, gathers []link
	// nth is the slot that counts the iterations from 1, or none.
	nth int
	// place is the slot of the form that an iteration stands for in the source, or none. origin is the list of those.
	place  int
	origin *variable
	isEach bool
	items  map[*variable]*variable
	// leaves lists the variables that it leaves to the repetitions around it.
	leaves []*variable
}

// link pairs the slot of a list with that of its current item.
type link struct{ list, item int }

func (c *compiler) newSlot() int {
	c.slots++
	return c.slots - 1
}

// checkSlots refuses a rule that no frame can hold.
func (c *compiler) checkSlots() error {
	if c.slots > maxSlots {
		return c.text.Errorf("this needs %d variables, but the limit is %d; give a part of it a judgment of its own", c.slots, maxSlots)
	}
	return nil
}

func (c *compiler) find(name string) *variable {
	for _, v := range slices.Backward(c.visible) {
		if v.name == name {
			return v
		}
	}
	return nil
}

func (c *compiler) names() (names []string) {
	for _, v := range c.visible {
		names = append(names, v.name)
	}
	return names
}

func (c *compiler) declare(t *sexpr.Term) *variable { return c.declareAs(t.Text, t) }

func (c *compiler) declareAs(name string, t *sexpr.Term) *variable {
	v := &variable{name: name, written: t, level: len(c.open)}
	if t == c.wholeInput {
		v.slot = c.inputSlot
	} else {
		v.slot = c.newSlot()
	}
	c.visible = append(c.visible, v)
	c.declared = append(c.declared, v)
	return v
}

// use gives the slot from which to read a variable here. A list is spread by the innermost
// repetitions around it, as many as its depth, less the dots that follow the variable itself.
func (c *compiler) use(v *variable, dots int) int {
	v.markUsed()
	leavesIt := func(r *repetition) bool { return slices.Contains(r.leaves, v) }
	around := slices.DeleteFunc(slices.Clone(c.open[min(v.level, len(c.open)):]), leavesIt)
	if len(around) > 0 && around[0].isEach && around[0].items[v] != nil {
		// Once an each has taken a list apart, its name stands for the item.
		v, around = around[0].items[v], around[1:]
	}
	spreading := min(max(v.depth-dots, 0), len(around))
	for _, r := range around[len(around)-spreading:] {
		v = c.spread(r, v)
	}
	return v.slot
}

func (v *variable) markUsed() {
	if v.isUsed {
		return
	}
	v.isUsed = true
	if v.item != nil {
		v.item.markUsed()
	}
	if v.gatherer != nil {
		v.gatherer.gathers = append(v.gatherer.gathers, link{v.slot, v.item.slot})
	}
}

func (c *compiler) spread(r *repetition, list *variable) *variable {
	if r.items[list] == nil {
		item := &variable{slot: c.newSlot(), depth: list.depth - 1}
		r.items[list] = item
		r.spreads = append(r.spreads, link{list.slot, item.slot})
	}
	if r.origin == nil && list.origin != nil {
		r.origin = list.origin
		r.origin.markUsed()
		r.place = c.spread(r, r.origin).slot
	}
	return r.items[list]
}

// repeated compiles something under a repetition that spreads lists.
func (c *compiler) repeated(isEach bool, compile func() error) (*repetition, error) {
	r := &repetition{nth: none, place: none, isEach: isEach, items: map[*variable]*variable{}}
	c.open = append(c.open, r)
	err := compile()
	c.open = c.open[:len(c.open)-1]
	r.items = nil
	return r, err
}

// shallower lists the variables of a term that were bound beside a deeper one. With the pattern
// [(class c [m...])...], the dots of [(method c m)...] go through the m of one class, for which c stays the same.
func (c *compiler) shallower(t *sexpr.Term) (found []*variable) {
	var mentioned []*variable
	t.Walk(func(part *sexpr.Term) {
		v := c.find(part.Text)
		if v != nil && part.Kind == sexpr.Word && !part.Splice && v.origin != nil {
			mentioned = append(mentioned, v)
		}
	})
	for _, v := range mentioned {
		isDeeper := func(other *variable) bool { return other.origin == v.origin && other.depth > v.depth }
		if slices.ContainsFunc(mentioned, isDeeper) {
			found = append(found, v)
		}
	}
	return found
}

// gather turns the variables that became visible since a mark into lists, which a repetition fills.
func (c *compiler) gather(r *repetition, mark int) {
	for i, item := range c.visible[mark:] {
		list := *item
		list.slot, list.depth, list.level = c.newSlot(), item.depth+1, len(c.open)
		list.isUsed, list.item, list.gatherer, list.origin = false, item, r, r.origin
		c.visible[mark+i] = &list
	}
}
