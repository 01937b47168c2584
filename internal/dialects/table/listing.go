package table

import (
	"maps"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	grammars "github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

// listing is a table with names for its symbols. It is the JSON form, and the text form is made of it.
type listing struct {
	Grammar     grammars.JSON `json:"grammar"`
	Predictions []prediction  `json:"predictions,omitempty"` // LL: one for each rule
	States      [][]entry     `json:"states,omitempty"`      // LR
}

// prediction is the cells of one rule.
type prediction struct {
	On     []string `json:"on,omitempty"`
	Yields []string `json:"yields,omitempty"`
	span   diag.Span
}

// entry is the cells of one state that hold one action.
type entry struct {
	Do    string   `json:"do"` // shift, goto, reduce or accept
	On    []string `json:"on"`
	State int32    `json:"state,omitempty"`
	Rule  string   `json:"rule,omitempty"`
	span  diag.Span
}

func listingOf(t *Table) listing {
	l := listing{Grammar: grammars.ToJSON(t.Parser().Grammar().Marked())}
	if t.LL != nil {
		l.Predictions = predictionsOf(t.LL)
		return l
	}
	for state := range t.LR.States() {
		l.States = append(l.States, entriesOf(t.LR.Grammar(), t.LR.Row(state)))
	}
	return l
}

func predictionsOf(t *ll.Table) []prediction {
	g := t.Grammar()
	predictions := make([]prediction, len(g.Rules))
	for i, r := range g.Rules {
		for next, name := range g.Names[:g.Terminals] {
			cell := t.At(r.Left, grammar.Symbol(next))
			switch int32(i) {
			case cell.Rule:
				predictions[i].On = append(predictions[i].On, name)
			case cell.Yield:
				predictions[i].Yields = append(predictions[i].Yields, name)
			}
		}
	}
	return predictions
}

func entriesOf(g *grammar.Grammar, row []lr.Action) []entry {
	entries, index := []entry{}, make(map[lr.Action]int)
	for x, action := range row {
		if i, seen := index[action]; seen {
			entries[i].On = append(entries[i].On, g.Names[x])
			continue
		}
		e := entry{On: []string{g.Names[x]}}
		switch action.Kind {
		case lr.Error:
			continue
		case lr.Accept:
			e.Do = "accept"
		case lr.Reduce:
			e.Do, e.Rule = "reduce", g.Rules[action.Arg].Name
		case lr.Shift:
			e.Do, e.State = "shift", action.Arg
			if x >= g.Terminals {
				e.Do = "goto"
			}
		}
		index[action] = len(entries)
		entries = append(entries, e)
	}
	return entries
}

func readJSON(_ *pass.Context, d *pass.Dump) (*Table, error) {
	var l listing
	if err := d.DecodeJSON(&l); err != nil {
		return nil, err
	}
	places := grammars.PlacesIn(d)
	g, err := l.Grammar.Build(d.File, places, "/grammar")
	if err != nil {
		return nil, err
	}
	for i := range l.Predictions {
		l.Predictions[i].span = places.At("/predictions", i)
	}
	for state, entries := range l.States {
		for i := range entries {
			entries[i].span = places.At("/states", state)
		}
	}
	t, err := l.build(g)
	return t, grammars.Classed(err, diag.Dump)
}

// build makes the table. It refuses only what a table cannot hold; the rest is for verify.
func (l *listing) build(g *grammar.Grammar) (t *Table, err error) {
	t = new(Table)
	switch {
	case g.Written == nil:
		err = g.Errorf(g.Rules[0].Span, "a table needs the rules as written")
	case len(l.States) == 0 && len(l.Predictions) == len(g.Rules):
		t.LL, err = newBuilder(g).topDown(l.Predictions)
	case len(l.States) > 0 && len(l.States)*len(g.Names) <= lr.MaxCells:
		t.LR, err = newBuilder(g.AsWritten()).bottomUp(l.States)
	default:
		err = g.Errorf(g.Rules[0].Span, "a table has a prediction for each rule, or else states, with at most %d cells", lr.MaxCells)
	}
	return t, err
}

type builder struct {
	g       *grammar.Grammar
	symbols map[string]grammar.Symbol
}

func newBuilder(g *grammar.Grammar) builder {
	b := builder{g, map[string]grammar.Symbol{"$": grammar.End}}
	for _, r := range g.Rules {
		for _, x := range append(grammar.WithoutMarkers(r.Right), r.Left) {
			b.symbols[g.Names[x]] = x
		}
	}
	return b
}

// fill calls set for each of some columns. It must say whether the cell was empty.
func (b builder) fill(columns []string, terminal bool, at diag.Span, set func(grammar.Symbol) bool) error {
	for _, name := range columns {
		x, known := b.symbols[name]
		switch {
		case !known:
			return b.g.Errorf(at, "the grammar has no symbol %s%s", name, diag.DidYouMean(name, maps.Keys(b.symbols)))
		case b.g.IsTerminal(x) != terminal:
			return b.g.Errorf(at, "%s cannot stand here: a goto is on a nonterminal, and all else on a terminal", name)
		case !set(x):
			return b.g.Errorf(at, "the cell of %s is filled twice", name)
		}
	}
	return nil
}

func (b builder) topDown(predictions []prediction) (*ll.Table, error) {
	t := ll.Empty(b.g)
	for i, p := range predictions {
		put := func(slot func(*ll.Cell) *int32) func(grammar.Symbol) bool {
			return func(next grammar.Symbol) bool {
				cell := t.At(b.g.Rules[i].Left, next)
				wasEmpty := *slot(&cell) == ll.None
				*slot(&cell) = int32(i)
				t.Set(b.g.Rules[i].Left, next, cell)
				return wasEmpty
			}
		}
		if err := b.fill(p.On, true, p.span, put(func(c *ll.Cell) *int32 { return &c.Rule })); err != nil {
			return nil, err
		}
		if err := b.fill(p.Yields, true, p.span, put(func(c *ll.Cell) *int32 { return &c.Yield })); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (b builder) bottomUp(states [][]entry) (*lr.Table, error) {
	t := lr.Empty(b.g, len(states))
	for state, entries := range states {
		for _, e := range entries {
			action, err := b.action(e, len(states))
			if err != nil {
				return nil, err
			}
			put := func(x grammar.Symbol) bool {
				wasEmpty := t.Row(state)[x].Kind == lr.Error
				t.Row(state)[x] = action
				return wasEmpty
			}
			if err := b.fill(e.On, e.Do != "goto", e.span, put); err != nil {
				return nil, err
			}
		}
	}
	return t, nil
}

func (b builder) action(e entry, states int) (lr.Action, error) {
	switch e.Do {
	case "accept":
		return lr.Action{Kind: lr.Accept}, nil
	case "shift", "goto":
		if e.State < 0 || int(e.State) >= states {
			return lr.Action{}, b.g.Errorf(e.span, "there is no state %d", e.State)
		}
		return lr.Action{Kind: lr.Shift, Arg: e.State}, nil
	case "reduce":
		rule := slices.IndexFunc(b.g.Rules, func(r grammar.Rule) bool { return r.Name == e.Rule })
		if rule < 0 {
			return lr.Action{}, b.g.Errorf(e.span, "no written rule is named %s", e.Rule)
		}
		return lr.Action{Kind: lr.Reduce, Arg: int32(rule)}, nil
	}
	return lr.Action{}, b.g.Errorf(e.span, "an entry does shift, goto, reduce or accept")
}
