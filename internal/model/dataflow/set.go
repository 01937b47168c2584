package dataflow

import (
	"math/bits"
	"slices"
)

// Set is an immutable set of facts, which are numbered from 0. The zero Set is empty.
//
// It is a tree of 64-bit words, and an operation shares every subtree that it leaves
// alone. Neighbouring blocks have nearly the same facts, so the sets of a function take
// time and room in proportion to their differences, not to blocks times facts.
type Set struct {
	word uint64
	// Word 0 of the set is word; word w is word (w-1)/fanout of kid (w-1)%fanout.
	kids *[fanout]Set
}

const fanout = 4

var noKids [fanout]Set

// SetOf makes a set of some facts.
func SetOf(facts ...int32) (s Set) {
	for _, fact := range facts {
		s = s.With(fact)
	}
	return s
}

// Has tells whether the fact is in the set.
func (s Set) Has(fact int32) bool {
	for w := uint32(fact) / 64; w > 0; w = (w - 1) / fanout {
		if s.kids == nil {
			return false
		}
		s = s.kids[(w-1)%fanout]
	}
	return s.word>>(uint32(fact)%64)&1 != 0
}

// With gives the set with one more fact.
func (s Set) With(fact int32) Set {
	if s.Has(fact) {
		return s
	}
	return s.flip(uint32(fact)/64, 1<<(fact%64))
}

// Without gives the set less one fact.
func (s Set) Without(fact int32) Set {
	if !s.Has(fact) {
		return s
	}
	return s.flip(uint32(fact)/64, 1<<(fact%64))
}

func (s Set) flip(w uint32, bit uint64) Set {
	if w == 0 {
		return Set{s.word ^ bit, s.kids}
	}
	kids := *s.children()
	kids[(w-1)%fanout] = kids[(w-1)%fanout].flip((w-1)/fanout, bit)
	return Set{s.word, share(kids, nil, nil)}
}

func (s Set) children() *[fanout]Set {
	if s.kids == nil {
		return &noKids
	}
	return s.kids
}

// share avoids allocating kids: it gives nil if they are empty, or else a or b if it holds the same.
func share(kids [fanout]Set, a, b *[fanout]Set) *[fanout]Set {
	switch {
	case kids == noKids:
		return nil
	case a != nil && kids == *a:
		return a
	case b != nil && kids == *b:
		return b
	}
	return new(kids)
}

// Union gives the facts that are in either set.
func (s Set) Union(t Set) Set {
	switch {
	case t.kids == nil || s.kids == t.kids:
		return Set{s.word | t.word, s.kids}
	case s.kids == nil:
		return Set{s.word | t.word, t.kids}
	}
	var kids [fanout]Set
	for i := range kids {
		kids[i] = s.kids[i].Union(t.kids[i])
	}
	return Set{s.word | t.word, share(kids, s.kids, t.kids)}
}

// Intersection gives the facts that are in both sets.
func (s Set) Intersection(t Set) Set {
	switch {
	case s.kids == nil || s.kids == t.kids:
		return Set{s.word & t.word, s.kids}
	case t.kids == nil:
		return Set{s.word & t.word, nil}
	}
	var kids [fanout]Set
	for i := range kids {
		kids[i] = s.kids[i].Intersection(t.kids[i])
	}
	return Set{s.word & t.word, share(kids, s.kids, t.kids)}
}

// Difference gives the facts of s that t lacks.
func (s Set) Difference(t Set) Set {
	switch {
	case s.kids == nil || t.kids == nil:
		return Set{s.word &^ t.word, s.kids}
	case s.kids == t.kids:
		return Set{s.word &^ t.word, nil}
	}
	var kids [fanout]Set
	for i := range kids {
		kids[i] = s.kids[i].Difference(t.kids[i])
	}
	return Set{s.word &^ t.word, share(kids, s.kids, nil)}
}

// IsEmpty tells whether the set has no facts.
func (s Set) IsEmpty() bool { return s == Set{} }

// Equal tells whether two sets have the same facts.
func (s Set) Equal(t Set) bool {
	if s.word != t.word || s.kids == t.kids {
		return s.word == t.word
	}
	return slices.EqualFunc(s.children()[:], t.children()[:], Set.Equal)
}

// AppendMissing appends the facts of s that t lacks, in an order that depends only on those facts.
func (s Set) AppendMissing(facts []int32, t Set) []int32 { return s.appendMissing(facts, t, 0, 1) }

// appendMissing works on the subtree whose word w is word first+w*stride of the whole set.
func (s Set) appendMissing(facts []int32, t Set, first, stride int32) []int32 {
	for word := s.word &^ t.word; word != 0; word &= word - 1 {
		facts = append(facts, first*64+int32(bits.TrailingZeros64(word)))
	}
	if s.kids != nil && s.kids != t.kids {
		for i, other := range t.children() {
			if s.kids[i] != other {
				facts = s.kids[i].appendMissing(facts, other, first+int32(i+1)*stride, stride*fanout)
			}
		}
	}
	return facts
}

// Sorted lists the facts in ascending order.
func (s Set) Sorted() []int32 {
	facts := s.AppendMissing(nil, Set{})
	slices.Sort(facts)
	return facts
}
