package dataflow

import (
	"maps"
	"slices"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// Value is an element of a Lattice: the index of its name, or a 32-bit integer with the bit isInteger.
type Value int64

const (
	// Top is the value of a name of which nothing is known yet.
	Top       Value = 0
	isInteger Value = 1 << 32
)

// Integers is the name that stands for each of the integers, none of which is above another.
const Integers = "integer"

// maxValues bounds the named values of a lattice, so that a set of them is one word.
const maxValues = 64

// Lattice is a finite lattice, but that one element may stand for all the integers. Either way its height is finite.
type Lattice struct {
	// Names has the top first.
	Names  []string
	Bottom Value

	meets    [][]Value
	integers Value // the index of Integers, or -1
	// belowIntegers is the meet of two different integers.
	belowIntegers Value
}

// Integer gives the value that is an integer.
func Integer(n int32) Value { return isInteger | Value(uint32(n)) }

// Integer gives the integer that the value is, if it is one.
func (v Value) Integer() (int32, bool) { return int32(v), v&isInteger != 0 }

// HasIntegers tells whether the integers are among the values.
func (l *Lattice) HasIntegers() bool { return l.integers >= 0 }

// Text spells a value.
func (l *Lattice) Text(v Value) string {
	if n, ok := v.Integer(); ok {
		return strconv.Itoa(int(n))
	}
	return l.Names[v]
}

// Meet gives the greatest value that is at or below both.
func (l *Lattice) Meet(a, b Value) Value {
	if a == b {
		return a
	}
	integer, named := max(a, b), min(a, b)
	switch {
	case integer&isInteger == 0:
		return l.meets[a][b]
	case named&isInteger != 0:
		return l.belowIntegers
	case l.meets[l.integers][named] == l.integers:
		return integer
	}
	return l.meets[l.integers][named]
}

// NewLattice reads a Hasse diagram, which is not empty: each value from the top down, with those just below it.
func NewLattice(diagram spec.Map[Sets]) (*Lattice, error) {
	if len(diagram) > maxValues {
		return nil, diagram[maxValues].Key.Errorf("a lattice may have %d values", maxValues)
	}
	downSets, err := findDownSets(diagram)
	if err != nil {
		return nil, err
	}
	l := &Lattice{Names: diagram.Keys(), Bottom: Value(len(diagram) - 1)}
	for a, entry := range diagram {
		if downSets[Top]>>a&1 == 0 {
			return nil, entry.Key.Errorf("%s is not below %s, which comes first and so is the top", l.Names[a], l.Names[Top])
		}
		row := make([]Value, len(diagram))
		for b := range row {
			row[b] = Value(slices.Index(downSets, downSets[a]&downSets[b]))
			if row[b] < 0 {
				return nil, entry.Key.Errorf("this is no lattice: %s and %s have no one greatest value below both", l.Names[a], l.Names[b])
			}
		}
		l.meets = append(l.meets, row)
	}
	l.integers = Value(slices.Index(l.Names, Integers))
	if l.HasIntegers() {
		l.belowIntegers = Value(slices.Index(downSets, downSets[l.integers]&^(1<<l.integers)))
		if l.integers == Top || l.belowIntegers < 0 {
			return nil, diagram[l.integers].Key.Errorf("the integers need a value above them, and just one value right below them")
		}
	}
	return l, nil
}

// findDownSets gives for each value a bit for itself, and one for each value below it.
func findDownSets(diagram spec.Map[Sets]) ([]uint64, error) {
	downSets := make([]uint64, len(diagram))
	later := map[string]int{}
	for i, entry := range slices.Backward(diagram) {
		downSets[i] = 1 << i
		for _, below := range entry.Value {
			j, ok := later[below.Value]
			if !ok {
				return nil, below.Errorf("%s must have a line of its own, after that of %s%s",
					below.Value, entry.Key.Value, diag.DidYouMean(below.Value, slices.Values(slices.Sorted(maps.Keys(later)))))
			}
			downSets[i] |= downSets[j]
		}
		later[entry.Key.Value] = i
	}
	return downSets, nil
}
