package grammar

import (
	"iter"
	"math/bits"
	"slices"
)

// Set is a set of symbols, one bit each. Sets that are combined have one size.
type Set []uint64

// NewSet returns an empty set with room for the symbols below size.
func NewSet(size int) Set { return make(Set, (size+63)/64) }

// NewSets returns n empty sets that share one allocation.
func NewSets(n, size int) []Set {
	words := (size + 63) / 64
	slab := make(Set, n*words)
	sets := make([]Set, n)
	for i := range sets {
		sets[i] = slab[i*words : (i+1)*words : (i+1)*words]
	}
	return sets
}

// Has reports whether x is in s.
func (s Set) Has(x Symbol) bool { return s[x>>6]&(1<<(x&63)) != 0 }

// Add puts x in s.
func (s Set) Add(x Symbol) { s[x>>6] |= 1 << (x & 63) }

// Remove takes x out of s.
func (s Set) Remove(x Symbol) { s[x>>6] &^= 1 << (x & 63) }

// AddAll puts the members of t in s, and reports whether s grew.
func (s Set) AddAll(t Set) bool {
	var added uint64
	for i, word := range t {
		added |= word &^ s[i]
		s[i] |= word
	}
	return added != 0
}

// Meets reports whether s and t have a member in common.
func (s Set) Meets(t Set) bool {
	for i, word := range t {
		if s[i]&word != 0 {
			return true
		}
	}
	return false
}

// Includes reports whether each member of t is in s.
func (s Set) Includes(t Set) bool {
	for i, word := range t {
		if word&^s[i] != 0 {
			return false
		}
	}
	return true
}

// Len counts the members.
func (s Set) Len() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the members in increasing order.
func (s Set) All() iter.Seq[Symbol] {
	return func(yield func(Symbol) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(Symbol(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Symbols lists the members in increasing order.
func (s Set) Symbols() []Symbol { return slices.Collect(s.All()) }

// AddCommon puts in s the members that t and u share.
func (s Set) AddCommon(t, u Set) {
	for i := range s {
		s[i] |= t[i] & u[i]
	}
}
