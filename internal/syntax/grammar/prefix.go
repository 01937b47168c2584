package grammar

import "slices"

// Prefixes finds viable prefixes: the shortest inputs that bring a parser to where it starts on a
// nonterminal. Conflicts are shown with them.
type Prefixes struct {
	g            *Grammar
	sets         *Sets
	shortest     *Shortest
	alternatives [][]int
	move         Transition
	routes       map[Symbol]*routes // by lookahead
}

// Transition gives a parser's state after a symbol, or a negative number if there is none.
type Transition func(state int32, x Symbol) int32

// Site is a place where a parser starts on a nonterminal A, in a derivation of γ A β.
type Site struct {
	State       int32 // after γ
	Nonterminal Symbol
	Followed    bool // β can start with the lookahead
}

// routes holds the shortest way to each site, for one lookahead.
type routes struct {
	sites []Site // in the order found
	to    map[Site]route
}

type route struct {
	length int
	from   Site     // itself, at the start symbol
	past   []Symbol // what lies between the two sites
}

// NewPrefixes prepares the search for a parser that starts in state 0.
func NewPrefixes(g *Grammar, move Transition) *Prefixes {
	return &Prefixes{g, Analyze(g), ShortestSentences(g), g.Alternatives(), move, make(map[Symbol]*routes)}
}

// Find returns the γ with the shortest sentence among the sites that are wanted.
func (p *Prefixes) Find(lookahead Symbol, wanted func(Site) bool) (prefix []Symbol, found bool) {
	if p.routes[lookahead] == nil {
		p.routes[lookahead] = p.explore(lookahead)
	}
	routes := p.routes[lookahead]
	var best Site
	for _, site := range routes.sites {
		if wanted(site) && (!found || routes.to[site].length < routes.to[best].length) {
			best, found = site, true
		}
	}
	for site := best; found && routes.to[site].from != site; site = routes.to[site].from {
		prefix = slices.Concat(routes.to[site].past, prefix)
	}
	return prefix, found
}

// Sentence returns a shortest string of terminals for a prefix.
func (p *Prefixes) Sentence(prefix []Symbol) []Symbol { return p.shortest.Sentence(prefix...) }

// explore follows every rule from every site, and again whenever the way to a site gets shorter.
func (p *Prefixes) explore(lookahead Symbol) *routes {
	start := Site{0, p.g.Start, lookahead == End}
	found := &routes{[]Site{start}, map[Site]route{start: {from: start}}}
	for work := []Site{start}; len(work) > 0; work = work[1:] {
		from := work[0]
		for _, r := range p.alternatives[from.Nonterminal] {
			p.sitesIn(p.g.Rules[r].Right, from, lookahead, func(site Site, past []Symbol) {
				length := found.to[from].length + p.shortest.Len(past...)
				old, known := found.to[site]
				if !known {
					found.sites = append(found.sites, site)
				}
				if !known || length < old.length {
					found.to[site] = route{length, from, past}
					work = append(work, site)
				}
			})
		}
	}
	return found
}

// sitesIn visits the site of each nonterminal in a right side that is entered from a site.
func (p *Prefixes) sitesIn(right []Symbol, from Site, lookahead Symbol, visit func(site Site, past []Symbol)) {
	state := from.State
	for at, x := range right {
		if p.g.IsNonterminal(x) {
			rest := right[at+1:]
			isFollowed := p.sets.FirstOf(rest).Has(lookahead) || from.Followed && p.sets.AllNullable(rest)
			visit(Site{state, x, isFollowed}, right[:at])
		}
		if at == len(right)-1 || !p.shortest.Productive(x) {
			return
		}
		state = p.move(state, x)
		if state < 0 {
			return
		}
	}
}
