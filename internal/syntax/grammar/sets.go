package grammar

import "slices"

// Sets holds nullable, FIRST and FOLLOW, each indexed by symbol. FIRST holds
// terminals only; Nullable says whether ε belongs too. Markers count as ε.
type Sets struct {
	Nullable      []bool
	First, Follow []Set
}

// Phase names one of the three fixed points.
type Phase string

// The fixed points, in the order in which they are reached.
const (
	NullablePhase Phase = "nullable"
	FirstPhase    Phase = "FIRST"
	FollowPhase   Phase = "FOLLOW"
)

// Analyze computes nullable, FIRST and FOLLOW.
func Analyze(g *Grammar) *Sets { return AnalyzeInRounds(g, func(Phase, *Sets) {}) }

// AnalyzeInRounds is Analyze with a call after each round that added something.
func AnalyzeInRounds(g *Grammar, afterRound func(Phase, *Sets)) *Sets {
	s := &Sets{
		Nullable: make([]bool, len(g.Names)),
		First:    NewSets(len(g.Names), g.Terminals),
		Follow:   NewSets(len(g.Names), g.Terminals),
	}
	for t := range Symbol(g.Terminals) {
		s.First[t].Add(t)
	}
	s.Follow[g.Start].Add(End)
	for g.round(s.growNullable) {
		afterRound(NullablePhase, s)
	}
	for g.round(s.growFirst) {
		afterRound(FirstPhase, s)
	}
	for g.round(s.growFollow) {
		afterRound(FollowPhase, s)
	}
	return s
}

// Nullable says which symbols derive ε, for those who need no more of the sets.
func Nullable(g *Grammar) []bool {
	s := &Sets{Nullable: make([]bool, len(g.Names))}
	g.fixedPoint(s.growNullable)
	return s.Nullable
}

// round applies grow to every rule, and reports whether anything grew.
func (g *Grammar) round(grow func(*Rule) bool) bool {
	grew := false
	for i := range g.Rules {
		grew = grow(&g.Rules[i]) || grew
	}
	return grew
}

// fixedPoint repeats rounds until nothing grows.
func (g *Grammar) fixedPoint(grow func(*Rule) bool) {
	for grew := true; grew; {
		grew = g.round(grow)
	}
}

// growNullable: A is nullable if all of one of its right sides is.
func (s *Sets) growNullable(r *Rule) bool {
	if s.Nullable[r.Left] || !s.AllNullable(r.Right) {
		return false
	}
	s.Nullable[r.Left] = true
	return true
}

// growFirst: for A -> α, FIRST(A) includes FIRST(α).
func (s *Sets) growFirst(r *Rule) bool { return s.AddFirst(s.First[r.Left], r.Right) }

// growFollow: for A -> α B β, FOLLOW(B) includes FIRST(β), and FOLLOW(A) if β is nullable.
func (s *Sets) growFollow(r *Rule) bool {
	grew, atEnd := false, true
	for i, b := range slices.Backward(r.Right) {
		if b.IsMarker() {
			continue
		}
		grew = s.AddFirst(s.Follow[b], r.Right[i+1:]) || grew
		if atEnd {
			grew = s.Follow[b].AddAll(s.Follow[r.Left]) || grew
		}
		atEnd = atEnd && s.Nullable[b]
	}
	return grew
}

// IsNullable reports whether x, which may be a marker, derives ε.
func (s *Sets) IsNullable(x Symbol) bool { return x.IsMarker() || s.Nullable[x] }

// AllNullable reports whether a string of symbols derives ε.
func (s *Sets) AllNullable(symbols []Symbol) bool {
	for _, x := range symbols {
		if !s.IsNullable(x) {
			return false
		}
	}
	return true
}

// FirstOf returns FIRST of a string of symbols.
func (s *Sets) FirstOf(symbols []Symbol) Set {
	first := make(Set, len(s.First[End]))
	s.AddFirst(first, symbols)
	return first
}

// AddFirst adds FIRST of a string of symbols to a set, and reports whether it grew.
func (s *Sets) AddFirst(to Set, symbols []Symbol) bool {
	grew := false
	for _, x := range symbols {
		if x.IsMarker() {
			continue
		}
		grew = to.AddAll(s.First[x]) || grew
		if !s.Nullable[x] {
			break
		}
	}
	return grew
}
