package grammar

import "slices"

// The bounds on the substitutions made to factor one nonterminal. Some grammars
// ask for them without end, as S -> A | B, A -> a A x | c, B -> a B y | d does.
const (
	maxExpansions      = 32
	maxExpandedSymbols = 2000 // in the rules of one nonterminal
)

// LeftFactor returns a grammar with the same sentences in which no two
// alternatives of a nonterminal start with the same symbol:
// A -> α β | α γ becomes A -> α A' and A' -> β | γ.
// onEdit, if not nil, is told each step.
func LeftFactor(g *Grammar, onEdit func(Edit)) *Grammar {
	e := newEditor(g, onEdit)
	for _, a := range g.Nonterminals() {
		for work := []Symbol{a}; len(work) > 0; work = work[1:] {
			work = append(work, e.factor(work[0])...)
		}
	}
	return e.finish()
}

// LeftFactorDeeply also finds the common prefixes that nonterminals hide. Where
// alternatives start with different symbols but can start with the same terminal,
// it substitutes for the first symbol and factors again. A nonterminal for which
// that leads nowhere is left alone, so that its conflict is reported as it was written.
func LeftFactorDeeply(g *Grammar, onEdit func(Edit)) *Grammar {
	g = LeftFactor(g, onEdit)
	sets := Analyze(g)
	f := deepFactorer{editor: newEditor(g, nil), sets: sets, corners: g.leftCorners(sets)}
	for _, a := range g.Nonterminals() {
		_, clash := f.hidingSymbol(a)
		if !clash {
			continue
		}
		before := f.editor
		f.editor = newEditor(before.current(), nil)
		changed, ok := f.expandAndFactor(a)
		if !ok {
			f.editor = before
		} else if onEdit != nil {
			onEdit(Edit{"substitute in " + g.Names[a] + " and factor it again", changed, f.current()})
		}
	}
	f.Rules = g.Rules // finish asks what was in use at the start
	return f.finish()
}

// factor pulls the common prefixes out of a's rules, and returns the new nonterminals.
func (e *editor) factor(a Symbol) (made []Symbol) {
	groups := groupByFirstSymbol(e.rules[a])
	if len(groups) == len(e.rules[a]) {
		return nil
	}
	var rules []Rule
	for _, group := range groups {
		if len(group) == 1 {
			rules = append(rules, group[0])
			continue
		}
		prefix, suffix := commonPrefix(group), "'"
		if e.Written != nil { // a language's grammar would need more primes than anyone can count
			suffix = "/" + e.Name(prefix[0])
		}
		rest := e.fresh(a, suffix)
		for i, r := range group {
			group[i] = derived(rest, r.Span, r.Right[len(prefix):])
		}
		e.set(rest, group)
		rules = append(rules, derived(a, group[0].Span, prefix, []Symbol{rest}))
		made = append(made, rest)
	}
	e.set(a, rules)
	e.edited("factor "+e.Names[a], append([]Symbol{a}, made...)...)
	return made
}

// groupByFirstSymbol keeps the order of the rules. An empty rule is a group of its own.
func groupByFirstSymbol(rules []Rule) [][]Rule {
	var groups [][]Rule
	groupOf := make(map[Symbol]int)
	for _, r := range rules {
		if len(r.Right) > 0 {
			if i, seen := groupOf[r.Right[0]]; seen {
				groups[i] = append(groups[i], r)
				continue
			}
			groupOf[r.Right[0]] = len(groups)
		}
		groups = append(groups, []Rule{r})
	}
	return groups
}

func commonPrefix(rules []Rule) []Symbol {
	prefix := rules[0].Right
	for _, r := range rules[1:] {
		n := 0
		for n < len(prefix) && n < len(r.Right) && prefix[n] == r.Right[n] {
			n++
		}
		prefix = prefix[:n]
	}
	return prefix
}

// deepFactorer edits a grammar whose sets it keeps up to date. Factoring leaves
// FIRST of every nonterminal as it was, so only the new ones need working out.
type deepFactorer struct {
	*editor
	sets    *Sets
	corners []Set // of the nonterminals that were there at the start
}

// expandAndFactor removes the clashes of a and of the nonterminals that it makes on the way.
func (f *deepFactorer) expandAndFactor(a Symbol) (changed []Symbol, ok bool) {
	changed = []Symbol{a}
	for i, expansions := 0, 0; i < len(changed); {
		for _, b := range f.factor(changed[i]) {
			f.analyzeNew(b)
			changed = append(changed, b)
		}
		hiding, clash := f.hidingSymbol(changed[i])
		if !clash {
			i++
			continue
		}
		expansions++
		if expansions > maxExpansions || !f.expand(changed[i], hiding) {
			return nil, false
		}
	}
	return changed, true
}

// expand substitutes for b in a, and reports whether that is worth going on with.
func (f *deepFactorer) expand(a, b Symbol) bool {
	if b == End || f.isCorner(b, b) || f.substitute(a, b) != nil {
		return false
	}
	symbols := 0
	for _, r := range f.rules[a] {
		symbols += len(r.Right)
	}
	return symbols <= maxExpandedSymbols
}

// analyzeNew extends the sets to b, the newest nonterminal that they lack.
func (f *deepFactorer) analyzeNew(b Symbol) {
	f.sets.Nullable = append(f.sets.Nullable[:b], false)
	f.sets.First = append(f.sets.First[:b], NewSet(f.Terminals))
	for i := range f.rules[b] {
		f.sets.growNullable(&f.rules[b][i])
		f.sets.growFirst(&f.rules[b][i])
	}
}

// hidingSymbol reports whether two rules of a can start with the same terminal.
// If so it picks the nonterminal to substitute for, among those that such rules
// start with: one that is no left corner of another, so that the two may yet meet.
// It is End if there is none.
func (f *deepFactorer) hidingSymbol(a Symbol) (hiding Symbol, clash bool) {
	once := NewSet(f.Terminals)
	twice := NewSet(f.Terminals)
	for _, r := range f.rules[a] {
		first := f.sets.FirstOf(r.Right)
		twice.AddCommon(once, first)
		once.AddAll(first)
	}
	if twice.Len() == 0 {
		return End, false
	}
	clashing := slices.DeleteFunc(slices.Clone(f.rules[a]), func(r Rule) bool { return !f.sets.FirstOf(r.Right).Meets(twice) })
	for _, r := range clashing {
		b := r.Right[0]
		if f.IsNonterminal(b) && (hiding == End || f.isCorner(hiding, b)) {
			hiding = b
		}
	}
	return hiding, true
}

// isCorner reports whether of =>+ x...
func (f *deepFactorer) isCorner(x, of Symbol) bool {
	return int(max(x, of)) < len(f.corners) && f.corners[of].Has(x)
}
