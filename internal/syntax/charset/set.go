// Package charset represents sets of Unicode characters as sorted ranges, and
// divides Unicode into the classes that a group of sets cannot tell apart.
package charset

import (
	"cmp"
	"iter"
	"slices"
	"unicode"
)

// A Range holds the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// A Set is a list of ranges in ascending order that neither overlap nor touch,
// so equal sets are equal lists. Sets are never changed once made.
type Set []Range

// Surrogates are not characters and no text holds one. Their two neighbours
// count as adjacent, so that no set can differ from another by surrogates alone.
const (
	beforeSurrogates = 0xD7FF
	afterSurrogates  = 0xE000
)

func successor(r rune) rune {
	if r == beforeSurrogates {
		return afterSurrogates
	}
	return r + 1
}

func predecessor(r rune) rune {
	if r == afterSurrogates {
		return beforeSurrogates
	}
	return r - 1
}

// All returns the set of every character.
func All() Set { return Set{{0, unicode.MaxRune}} }

// Of returns the set of the given characters.
func Of(chars ...rune) Set {
	ranges := make([]Range, len(chars))
	for i, r := range chars {
		ranges[i] = Range{r, r}
	}
	return FromRanges(ranges)
}

// FromRanges returns the union of ranges, whose storage it takes over.
func FromRanges(ranges []Range) Set {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	set := ranges[:0]
	for _, r := range ranges {
		last := len(set) - 1
		if last >= 0 && r.Lo <= successor(set[last].Hi) {
			set[last].Hi = max(set[last].Hi, r.Hi)
		} else {
			set = append(set, r)
		}
	}
	return set
}

// FromTable returns the characters of one of package unicode's tables.
func FromTable(table *unicode.RangeTable) Set {
	var ranges []Range
	add := func(lo, hi, stride rune) {
		for r := lo; r <= hi; r += stride {
			if r <= beforeSurrogates || r >= afterSurrogates {
				ranges = append(ranges, Range{r, r})
			}
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return slices.Clone(FromRanges(ranges))
}

// Has reports whether r is in the set.
func (s Set) Has(r rune) bool {
	for len(s) > 0 {
		middle := len(s) / 2
		switch {
		case r < s[middle].Lo:
			s = s[:middle]
		case r > s[middle].Hi:
			s = s[middle+1:]
		default:
			return true
		}
	}
	return false
}

// Characters yields the characters of the set in ascending order.
func (s Set) Characters() iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for _, r := range s {
			for c := r.Lo; c <= r.Hi; c = successor(c) {
				if !yield(c) {
					return
				}
			}
		}
	}
}

// Min returns the smallest character of a set that is not empty.
func (s Set) Min() rune { return s[0].Lo }

// Single returns the only character of the set, if it has exactly one.
func (s Set) Single() (rune, bool) {
	if len(s) == 1 && s[0].Lo == s[0].Hi {
		return s[0].Lo, true
	}
	return 0, false
}

// Equal reports whether both sets have the same characters.
func (s Set) Equal(t Set) bool { return slices.Equal(s, t) }

// Union returns the characters that are in either set.
func (s Set) Union(t Set) Set { return FromRanges(slices.Concat(s, t)) }

// Minus returns the characters of s that are not in t.
func (s Set) Minus(t Set) Set { return s.Complement().Union(t).Complement() }

// Complement returns the characters that are not in the set.
func (s Set) Complement() Set {
	var gaps Set
	from := rune(0)
	for _, r := range s {
		if from < r.Lo {
			gaps = append(gaps, Range{from, predecessor(r.Lo)})
		}
		from = successor(r.Hi)
	}
	if from <= unicode.MaxRune {
		gaps = append(gaps, Range{from, unicode.MaxRune})
	}
	return gaps
}
