package explain

import (
	"cmp"
	"maps"
	"slices"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/ir"
)

// maxBars bounds the temporaries whose live ranges are drawn for one function.
const maxBars = 500

// drawRanges works out where each virtual register is live, backwards from the sets at the ends of the blocks.
func (r *run) drawRanges(f *figure, c code, homes homes) {
	virtuals := c.Virtuals(c.function)
	if !r.fits(f, len(virtuals), maxBars, "temporaries") {
		return
	}
	f.Caption = "A temporary is live along its bar. It is set at ● and used at ○."
	f.Ranges = &ranges{}
	bars := map[machine.Reg]*bar{}
	for _, v := range virtuals {
		bars[v] = &bar{Name: c.RegisterName(c.function, v)}
		bars[v].Home, bars[v].Colour = homes.describe(c, v)
	}
	for b, block := range c.function.Blocks {
		f.Ranges.Lines = append(f.Ranges.Lines, rangedLine{block.Label.String() + ":", r.origins.of(ir.Span{}, 0)})
		first := len(f.Ranges.Lines)
		for i, in := range block.Code {
			f.Ranges.Lines = append(f.Ranges.Lines, rangedLine{"  " + c.Listing(c.function, &block.Code[i]), r.origins.of(in.Span, in.Rule)})
		}
		traceBlock(c, b, first, bars)
	}
	// In the order of their first lines, the bars run down the page like a staircase.
	f.Ranges.Bars = slices.SortedFunc(maps.Values(bars), func(a, b *bar) int {
		return cmp.Or(slices.Min(slices.Concat(a.Defined, a.Used))-slices.Min(slices.Concat(b.Defined, b.Used)), cmp.Compare(a.Name, b.Name))
	})
}

// traceBlock adds a block, whose code starts on the line first, to the bars.
func traceBlock(c code, b, first int, bars map[machine.Reg]*bar) {
	code := c.function.Blocks[b].Code
	liveUntil := map[*bar]float32{}
	for _, number := range c.function.Live.Out[b].Sorted() {
		bar := bars[machine.FirstVirtual+number]
		if bar != nil {
			liveUntil[bar] = float32(first + len(code))
		}
	}
	for i := range slices.Backward(code) {
		line := first + i
		reads, writes := c.virtuals(&code[i])
		for _, v := range writes {
			bar := bars[v]
			if end, live := liveUntil[bar]; live {
				bar.Live = append(bar.Live, [2]float32{float32(line) + 0.5, end})
			}
			bar.Defined = append(bar.Defined, line)
			delete(liveUntil, bar)
		}
		for _, v := range reads {
			bar := bars[v]
			bar.Used, liveUntil[bar] = append(bar.Used, line), max(liveUntil[bar], float32(line)+0.5)
		}
	}
	for bar, end := range liveUntil {
		bar.Live = append(bar.Live, [2]float32{float32(first - 1), end}) // from the top of the label
	}
}
