package optimize

import (
	"cmp"
	"slices"

	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/dialects/ssa"
)

// point is a position in a function's code. Each value has two: where it reads its operands, and where it writes its result.
type point int32

func readPoint(v ssa.ID) point  { return point(2 * v) }
func writePoint(v ssa.ID) point { return point(2*v + 1) }

// segment is the points from start up to, but not including, end.
type segment struct{ start, end point }

// liveRange is the points at which a temporary holds a value that is still needed.
//
// Its segments are in sorted runs, each less than half as long as the one before. So adding a few
// segments to a long range does not copy it, and a search of all the runs is still logarithmic.
type liveRange struct {
	runs [][]segment
	size int
}

// overlaps tells whether two ranges have a point in common.
func (r *liveRange) overlaps(other *liveRange) bool {
	if r.size > other.size {
		return other.overlaps(r)
	}
	for _, run := range r.runs {
		if slices.ContainsFunc(run, other.overlapsSegment) {
			return true
		}
	}
	return false
}

func (r *liveRange) overlapsSegment(s segment) bool {
	for _, run := range r.runs {
		// i is the first segment that ends after s starts.
		i, _ := slices.BinarySearchFunc(run, s.start+1, func(t segment, p point) int { return cmp.Compare(t.end, p) })
		if i < len(run) && run[i].start < s.end {
			return true
		}
	}
	return false
}

// add takes in a range that does not overlap this one.
func (r *liveRange) add(other *liveRange) {
	r.size += other.size
	for _, run := range other.runs {
		for len(r.runs) > 0 && len(r.runs[len(r.runs)-1]) <= 2*len(run) {
			run = mergeRuns(r.runs[len(r.runs)-1], run)
			r.runs = r.runs[:len(r.runs)-1]
		}
		r.runs = append(r.runs, run)
	}
}

func mergeRuns(a, b []segment) []segment {
	merged := make([]segment, 0, len(a)+len(b))
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].start < a[0].start {
			a, b = b, a
		}
		merged = appendSegment(merged, a[0])
		a = a[1:]
	}
	return merged
}

// appendSegment adds a segment to the end of a run, or lengthens the last one if the two touch.
func appendSegment(run []segment, s segment) []segment {
	if len(run) > 0 && run[len(run)-1].end == s.start {
		run[len(run)-1].end = s.end
		return run
	}
	return append(run, s)
}

// liveness finds live ranges one at a time, by walking back from each use to the definition (Appel, section 19.6).
// A value has one definition, so this needs neither package dataflow's iteration nor a set for each block.
type liveness struct {
	*ssa.Func
	liveUntil []point // by block, where the current range ends in it, or 0
	blocks    []ssa.BlockID
}

func (l *liveness) start(f *ssa.Func) {
	l.Func = f
	l.liveUntil = slice.Zeroed(l.liveUntil, len(f.Blocks))
}

func (l *liveness) blockStart(b ssa.BlockID) point { return readPoint(l.Blocks[b].Code[0]) }
func (l *liveness) blockEnd(b ssa.BlockID) point   { return readPoint(l.Exit(b) + 1) }

// rangeOf gives the live range of what is written at a point of the block home, and read by some values.
func (l *liveness) rangeOf(home ssa.BlockID, written point, readers []ssa.ID) liveRange {
	l.blocks = l.blocks[:0]
	for _, reader := range readers {
		l.extend(l.Values[reader].Block, writePoint(reader))
	}
	for i := 0; i < len(l.blocks); i++ {
		if l.blocks[i] == home {
			continue
		}
		// What is live into a block is live out of its predecessors.
		for _, pred := range l.Blocks[l.blocks[i]].Preds {
			l.extend(pred, l.blockEnd(pred))
		}
	}
	slices.Sort(l.blocks)
	var run []segment
	for _, b := range l.blocks {
		s := segment{l.blockStart(b), l.liveUntil[b]}
		if b == home {
			s.start = written
		}
		run = appendSegment(run, s)
		l.liveUntil[b] = 0
	}
	return liveRange{runs: [][]segment{run}, size: len(run)}
}

func (l *liveness) extend(b ssa.BlockID, until point) {
	if l.liveUntil[b] == 0 {
		l.blocks = append(l.blocks, b)
	}
	l.liveUntil[b] = max(l.liveUntil[b], until)
}
