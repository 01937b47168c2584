package editor

import (
	"context"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Candidate is a name that could stand at some place.
type Candidate struct {
	Name, Type string
	Kind       Kind
}

// Complete lists the names in scope at an offset, the innermost first. Only the rules know which scope that is:
// after a dot it is a record's. So it sees where they look for the name that is being typed, or for one that it puts there.
func (p *Program) Complete(ctx context.Context, offset int) ([]Candidate, error) {
	if err := p.Resolve(ctx); err != nil {
		return nil, err
	}
	c := &completion{offered: map[ir.Symbol]bool{}, sought: map[Kind]bool{}}
	probe, end := p, offset
	if p.names.touching(offset) == nil {
		var err error
		probe, end, err = p.withName(ctx, offset)
		if probe == nil {
			return nil, err
		}
	}
	typed := probe.names.touching(end)
	if typed.declares() && typed.means.classify() != Variable {
		return nil, nil // a variable may be declared by its first use
	}
	c.offerFor(probe.names, typed)
	if len(c.sought) == 0 && typed.means == nil && kindIn(typed.field) == Field {
		c.offerFields(probe.names, typed)
	}
	wantsType := c.sought[Type] || c.sought[Class]
	if (wantsType || len(c.sought) == 0) && probe.startsLine(typed) {
		c.offerNearby(probe.names, typed)
	}
	// What a name is may show only in the token after it, which is not yet written: f( is a function, and t{ a type.
	for _, stream := range probe.names.continuations(typed) {
		o := p.language.runMended(ctx, probe.names.outcome, stream)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if o != nil {
			continued := probe.namesIn(o)
			c.offerFor(continued, continued.touching(end))
		}
	}
	return c.list, nil
}

// continuations gives the tokens with each other token that the grammar has for going on from a name.
func (ns *names) continuations(n *name) []*tokens.Stream {
	if ns.table == nil {
		return nil
	}
	input, err := ns.table.Bind(ns.stream())
	if err != nil {
		return nil
	}
	return input.Continuations(slices.IndexFunc(ns.stream().Tokens, func(t tokens.Token) bool { return t.Span == n.span }))
}

// withName gives the program with a name at an offset, and where that ends. It gives nil if none can stand there, as in a comment.
func (p *Program) withName(ctx context.Context, offset int) (probe *Program, end int, err error) {
	samples := []string{"zz"}
	if len(p.names.all) > 0 {
		samples = append(samples, p.names.all[0].spelling.String())
	}
	for _, sample := range samples {
		probe, err = p.inserting(ctx, offset, sample)
		if err != nil {
			return nil, 0, err
		}
		if probe.names.touching(offset+len(sample)) != nil {
			return probe, offset + len(sample), nil
		}
	}
	return nil, 0, nil
}

func (p *Program) inserting(ctx context.Context, offset int, text string) (*Program, error) {
	return p.language.resolve(ctx, diag.NewFile(p.File.Name, p.File.Text[:offset]+text+p.File.Text[offset:]))
}

func (p *Program) startsLine(n *name) bool {
	before := strings.TrimRight(p.File.Text[:n.span.Start], " \t")
	return before == "" || strings.HasSuffix(before, "\n")
}

// completion gathers candidates.
type completion struct {
	list    []Candidate
	offered map[ir.Symbol]bool
	// sought has the kinds of the name spaces in which the rules have looked.
	sought map[Kind]bool
}

// offerFor offers what each search for a name could have found.
func (c *completion) offerFor(ns *names, typed *name) {
	for _, index := range ns.indexes {
		for _, lookup := range index.Lookups {
			if typed != nil && ns.of(lookup.Name) == typed && lookup.Name.Int == 0 {
				c.offer(ns, index, lookup, typed)
			}
		}
	}
}

// offerNearby offers the values that are in scope just after a name. A lone name at the start
// of a line may have been read as the type in a declaration, when it was meant to start a statement.
func (c *completion) offerNearby(ns *names, typed *name) {
	for _, index := range ns.indexes {
		var nearest *pass.Lookup
		for _, lookup := range slices.Concat(index.Lookups, madeUpDeclarations(index)) {
			isName := ns.of(lookup.Name) != nil || isMadeUp(lookup.Name)
			isAfter := isName && lookup.Name.Int == 0 && lookup.Name.Span.Start >= typed.span.End
			if isAfter && holdsValues(kindOfSpace(index, lookup.Space)) && (nearest == nil || lookup.Name.Span.Start < nearest.Name.Span.Start) {
				nearest = &lookup
			}
		}
		if nearest != nil && !typed.declares() {
			c.offer(ns, index, *nearest, typed)
			return
		}
	}
}

// isMadeUp is true of a name that mending has put in, which covers no text.
func isMadeUp(n *ir.Node) bool { return n != nil && n.Op == ir.OpName && n.Span.Start == n.Span.End }

// madeUpDeclarations gives a search from each place at which mending has finished a declaration.
// If the rest of a body is not yet written, nothing else tells its scope.
func madeUpDeclarations(index *pass.Index) (searches []pass.Lookup) {
	for i, d := range index.Declarations {
		if isMadeUp(d.Name) {
			searches = append(searches, pass.Lookup{Space: d.Space, Name: d.Name, Scope: d.Scope, Declared: int32(i), OuterToo: true})
		}
	}
	return searches
}

func holdsValues(space Kind) bool { return space == "" || space == Variable }

// mayReplace tells whether a name of one space might be meant where the rules look in another. Half a call reads as a variable, and the other way round.
func mayReplace(index *pass.Index, space, sought string) bool {
	isPlain := func(space string) bool {
		kind := kindOfSpace(index, space)
		return kind == Variable || kind == Function
	}
	return space == sought || isPlain(space) && isPlain(sought)
}

// offerFields offers every field of the program. It is for rules that search a list of their own, and so do not say which.
func (c *completion) offerFields(ns *names, typed *name) {
	c.sought[Field] = true
	for _, n := range ns.all {
		if n.isListedAsField() && n != typed && !c.offered[n.spelling] {
			c.offered[n.spelling] = true
			c.list = append(c.list, Candidate{n.spelling.String(), ns.typeBeside(n), Field})
		}
	}
}

// offer lists what was declared, by the time of a search, in the scopes that it went through.
func (c *completion) offer(ns *names, index *pass.Index, lookup pass.Lookup, typed *name) {
	c.sought[kindOfSpace(index, lookup.Space)] = true
	distance := map[int32]int{lookup.Scope: 0}
	for in := index.Parents[lookup.Scope]; in != pass.Nowhere && lookup.OuterToo; in = index.Parents[in] {
		distance[in] = len(distance)
	}
	var visible []declaration
	for i := lookup.Declared - 1; i >= 0; i-- {
		d := &index.Declarations[i]
		_, isInScope := distance[d.Scope]
		isWritable := d.Name != nil && d.Name.Op == ir.OpName && d.Name.Int == 0
		if isInScope && isWritable && mayReplace(index, d.Space, lookup.Space) && ns.of(d.Name) != typed {
			visible = append(visible, declaration{d, index})
		}
	}
	slices.SortStableFunc(visible, func(a, b declaration) int { return distance[a.Scope] - distance[b.Scope] })
	for _, d := range visible {
		if c.offered[d.Name.Symbol] {
			continue
		}
		c.offered[d.Name.Symbol] = true
		s := &symbol{spelling: d.Name.Symbol, declarations: []declaration{d}}
		n := ns.of(d.Name)
		if n != nil {
			s = n.means
		}
		c.list = append(c.list, Candidate{d.Name.Symbol.String(), ns.typeOf(s), s.classify()})
	}
}
