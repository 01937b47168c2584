package optimize

import (
	"slices"
	"sync"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/pass"
)

// editors keeps the editors' memory from one pass to the next.
var editors = sync.Pool{New: func() any { return new(ssa.Editor) }}

// edit changes the function that is open in its editor.
type edit func()

// eachFunc edits the functions that wanted accepts, or all if it is nil, in parallel.
// start is called once for each goroutine, so what it makes can be used for many functions.
func eachFunc(c *pass.Context, p *ssa.Program, wanted func(*ssa.Func) bool, start func(*ssa.Editor) edit) (*ssa.Program, error) {
	type worker struct {
		editor *ssa.Editor
		edit   edit
	}
	funcs := slices.Clone(p.Funcs)
	workers := make([]worker, c.Workers())
	err := c.Each(len(funcs), func(id, i int) error {
		if wanted != nil && !wanted(funcs[i]) {
			return nil
		}
		w := &workers[id]
		if w.editor == nil {
			w.editor = editors.Get().(*ssa.Editor)
			w.edit = start(w.editor)
		}
		w.editor.Open(funcs[i])
		w.edit()
		funcs[i] = w.editor.Finish()
		return nil
	})
	for _, w := range workers {
		if w.editor != nil {
			editors.Put(w.editor)
		}
	}
	return p.With(funcs), err
}

// perWorker makes a pass of an edit that needs only its function, and memory that each worker allocates once.
func perWorker(wanted func(*ssa.Func) bool, start func(*ssa.Editor) edit) optimisation {
	return func(c *pass.Context, p *ssa.Program) (*ssa.Program, error) { return eachFunc(c, p, wanted, start) }
}

// perFunction makes a pass of an edit that needs nothing but its function.
func perFunction(wanted func(*ssa.Func) bool, do func(*ssa.Editor)) optimisation {
	return perWorker(wanted, func(e *ssa.Editor) edit { return func() { do(e) } })
}
