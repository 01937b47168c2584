// Package passes is the registry: the built-in passes, and any that a program adds.
package passes

import (
	"slices"
	"sync"

	"github.com/nano/nano/internal/dialects/drawing"
	"github.com/nano/nano/internal/dialects/interpret"
	"github.com/nano/nano/internal/dialects/invariant"
	"github.com/nano/nano/internal/driver"
	"github.com/nano/nano/internal/passes/backend"
	"github.com/nano/nano/internal/passes/foreign"
	"github.com/nano/nano/internal/passes/front"
	"github.com/nano/nano/internal/passes/lex"
	"github.com/nano/nano/internal/passes/llvm"
	"github.com/nano/nano/internal/passes/lower"
	"github.com/nano/nano/internal/passes/optimize"
	"github.com/nano/nano/internal/passes/parse"
	"github.com/nano/nano/internal/passes/rules"
	"github.com/nano/nano/internal/passes/slots"
	"github.com/nano/nano/internal/shape"
)

var (
	lock     sync.Mutex
	registry = driver.Registry{
		Passes:   slices.Concat(lex.Passes, parse.Passes, front.Passes, lower.Passes, optimize.Passes, backend.Passes, llvm.Passes, []driver.Pass{slots.Fill, rules.Rewrite, foreign.Exec}),
		Dialects: slices.Concat(lex.Dialects, parse.Dialects, optimize.Dialects, backend.Dialects, llvm.Dialects),
		Hooks:    shape.Hooks{Invariants: invariant.Invariants, Interpreters: interpret.Interpreters, Drawings: drawing.Drawings},
	}
)

// Register adds a pass that pipelines can name with `use`. It panics if the name is taken.
func Register(pass driver.Pass) {
	lock.Lock()
	defer lock.Unlock()
	if slices.ContainsFunc(registry.Passes, func(p driver.Pass) bool { return p.Name == pass.Name }) {
		panic("passes: " + pass.Name + " is registered twice")
	}
	registry.Passes = append(slices.Clip(registry.Passes), pass)
}

// Registered lists the passes that pipelines can name.
func Registered() []driver.Pass {
	lock.Lock()
	defer lock.Unlock()
	return registry.Passes
}

// Load loads a pipeline, by its built-in name or its path.
func Load(nameOrPath string, options driver.Options) (*driver.Pipeline, error) {
	lock.Lock()
	current := registry
	lock.Unlock()
	return current.Load(nameOrPath, options)
}
