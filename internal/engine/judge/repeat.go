package judge

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/ir"
)

// unknownCount is the number of iterations over lists that are all errors.
const unknownCount = -1

// iterations gives the length of the first list that a repetition spreads, and tells whether the others agree.
func (r *run) iterations(repeat *repetition, f frame, where spec.Text) (count int, agree bool) {
	count, agree = unknownCount, true
	for _, spread := range repeat.spreads {
		items := r.resolve(f[spread.list])
		f[spread.list] = items
		switch {
		case items == errorValue:
			r.errorsMet++
		case items.Op != ir.OpList:
			r.faultf(where, "this repeats over %s, which is not a list", treedialect.Excerpt(items))
		case count == unknownCount:
			count = len(items.Kids)
		case count != len(items.Kids):
			agree = false
		}
	}
	r.spend(max(count, 0))
	return count, agree
}

// spread puts in the frame the items of one iteration. Those of a list of another length are errors.
func (r *run) spread(repeat *repetition, f frame, i, count int) {
	for _, spread := range repeat.spreads {
		items := f[spread.list].Kids
		if len(items) == count {
			f[spread.item] = items[i]
		} else {
			f[spread.item] = errorValue
		}
	}
	if repeat.nth != none {
		f[repeat.nth] = r.b.Int(int32(i + 1))
	}
}

// placeOfIteration is that of the form from which an iteration's items come, if it lies within the subject.
func (repeat *repetition) placeOfIteration(f frame, subject ir.Span) ir.Span {
	if repeat.place == none {
		return subject
	}
	place := f[repeat.place].Span
	if place == (ir.Span{}) || place.Start < subject.Start || place.End > subject.End {
		return subject
	}
	return place
}

// startGathering makes the lists that a repetition fills.
func (r *run) startGathering(repeat *repetition, f frame, count int) {
	for _, gather := range repeat.gathers {
		if count == unknownCount {
			f[gather.list] = errorValue
		} else {
			f[gather.list] = r.b.Blank(ir.OpList, count)
		}
	}
}

func (r *run) gatherItems(repeat *repetition, f frame, i int) {
	for _, gather := range repeat.gathers {
		f[gather.list].Kids[i] = r.embed(r.resolve(f[gather.item]))
	}
}
