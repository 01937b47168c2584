package charset

import (
	"slices"
	"unicode"
)

// Classes divides all of Unicode into classes, numbered in the order of their
// smallest characters. An automaton needs one column per class, where it would
// need a million with one per character.
type Classes struct {
	Sets []Set // the characters of each class

	starts []rune // where each interval begins; it ends where the next begins
	class  []int  // of each interval
}

// Partition returns the fewest classes such that each of sets is a union of classes.
func Partition(sets []Set) *Classes {
	c := &Classes{starts: boundaries(sets)}
	c.class = make([]int, len(c.starts))
	// Each set moves the intervals that it covers out of their classes, into new ones.
	count := 1
	moved := map[int]int{}
	for _, set := range sets {
		clear(moved)
		c.eachInterval(set, func(i int) {
			to, ok := moved[c.class[i]]
			if !ok {
				to = count
				count++
				moved[c.class[i]] = to
			}
			c.class[i] = to
		})
	}
	c.renumber()
	return c
}

// boundaries returns zero and every character at which one of sets starts or stops.
func boundaries(sets []Set) []rune {
	starts := []rune{0}
	for _, set := range sets {
		for _, r := range set {
			starts = append(starts, r.Lo)
			if r.Hi < unicode.MaxRune {
				starts = append(starts, successor(r.Hi))
			}
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// renumber numbers the classes densely, in order, and collects their characters.
func (c *Classes) renumber() {
	numbers := map[int]int{}
	for i, old := range c.class {
		class, ok := numbers[old]
		if !ok {
			class = len(c.Sets)
			numbers[old] = class
			c.Sets = append(c.Sets, nil)
		}
		interval := Range{c.starts[i], unicode.MaxRune}
		if i+1 < len(c.starts) {
			interval.Hi = predecessor(c.starts[i+1])
		}
		c.class[i] = class
		c.Sets[class] = append(c.Sets[class], interval)
	}
}

func (c *Classes) eachInterval(set Set, visit func(i int)) {
	for _, r := range set {
		for i := c.interval(r.Lo); i < len(c.starts) && c.starts[i] <= r.Hi; i++ {
			visit(i)
		}
	}
}

func (c *Classes) interval(r rune) int {
	i, exact := slices.BinarySearch(c.starts, r)
	if exact {
		return i
	}
	return i - 1
}

// Len returns the number of classes.
func (c *Classes) Len() int { return len(c.Sets) }

// Of returns the class of r.
func (c *Classes) Of(r rune) int { return c.class[c.interval(r)] }

// Within returns, in order, the classes that make up one of the partitioned sets.
func (c *Classes) Within(set Set) []int {
	var classes []int
	c.eachInterval(set, func(i int) {
		class := c.class[i]
		if c.Sets[class].Min() == c.starts[i] { // each class is listed at its first interval
			classes = append(classes, class)
		}
	})
	return classes
}
