package judge

import (
	"errors"
	"fmt"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// Rules may never end. They get a fixed allowance of steps and of depth, and more for each node of the program.
const (
	fixedSteps   = 5_000_000
	stepsPerNode = 500
	fixedDepth   = 20_000
	depthPerNode = 4
	// maxDepth bounds the memory of a proof, whatever the program.
	maxDepth = 2_000_000
	// depthPerGoroutine keeps each Go stack well under the size at which Go gives up.
	depthPerGoroutine = 100_000
)

// limits holds what a run has left.
type limits struct {
	steps int
	// depth is that of the current proof, and nextCheck the depth at which to look at the limits again.
	depth, nextCheck int
	// nodes is the size of the program, which is counted only once the fixed allowance has run out.
	nodes        int
	hasMoreSteps bool
}

var firstLimits = limits{steps: fixedSteps, nextCheck: fixedDepth}

// spend charges for work that grows with the size of a tree or a list.
func (r *run) spend(steps int) {
	r.limits.steps -= steps
	if r.limits.steps < 0 {
		r.outOfSteps()
	}
}

func (r *run) outOfSteps() {
	allowance := stepsPerNode * r.programSize()
	if !r.limits.hasMoreSteps {
		r.limits.hasMoreSteps = true
		r.limits.steps += allowance
	}
	if r.limits.steps < 0 {
		r.runAway(fmt.Sprintf("have taken %d steps", fixedSteps+allowance))
	}
}

func (r *run) programSize() int {
	if r.limits.nodes == 0 {
		r.input.Walk(func(n *ir.Node) bool {
			r.limits.nodes += 1 + len(n.Kids)
			return true
		})
	}
	return r.limits.nodes
}

// proveDeep goes on with a deep proof on a new goroutine, if the limit allows it.
func (r *run) proveDeep(j *judgment, f frame) (holds bool) {
	allowed := min(fixedDepth+depthPerNode*r.programSize(), maxDepth)
	if r.limits.depth >= allowed {
		r.runAway(fmt.Sprintf("are %d judgments deep", allowed))
	}
	outer := r.limits.nextCheck
	r.limits.nextCheck = min(outer+depthPerGoroutine, allowed)
	done := make(chan error)
	go func() { done <- r.catch(func() { holds = r.prove(j, f) }) }()
	if err := <-done; err != nil {
		panic(stop{err})
	}
	r.limits.nextCheck = outer
	return holds
}

func (r *run) runAway(how string) {
	if r.current == nil || r.current.Rule == nil {
		r.faultf(r.file.Start, "the rules %s, and may never end", how)
	}
	r.faultf(r.current.conclusion, "the rules %s, and may never end; the latest is %s", how, r.current.Name)
}

// stop is the panic that ends a run whose rules are at fault. It saves each step of a proof from passing an error up.
type stop struct{ cause error }

// faultf stops the run at a mistake in the rules, which only shows now.
func (r *run) faultf(where spec.Text, format string, args ...any) {
	r.fault(where.ErrorAt(0, len(where.Value), format, args...))
}

func (r *run) fault(cause error) {
	if e, inRules := errors.AsType[*diag.Error](cause); inRules && r.b.At != (ir.Span{}) {
		e.Notes = append(e.Notes, diag.Note{File: r.context.Source, Span: r.b.At, Message: "the rules were judging this"})
	}
	panic(stop{cause})
}

// catch calls f, and gives the error that stopped it, if any.
func (r *run) catch(f func()) error {
	return pass.Catch(func() (err error) {
		defer func() {
			switch cause := recover().(type) {
			case nil:
			case stop:
				err = cause.cause
			default:
				panic(cause)
			}
		}()
		f()
		return nil
	})
}
