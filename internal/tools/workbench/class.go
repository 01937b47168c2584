package workbench

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/ll"
	"github.com/nano/nano/internal/syntax/grammar/lr"
)

type classReport struct {
	Class    string     `json:"class"` // "none", or "unknown" if an automaton is too large
	LL1      bool       `json:"ll1"`
	Methods  []lrCounts `json:"methods"`
	TooLarge string     `json:"too_large,omitempty"`
}

// Class gives the weakest LR class that fits, with the counts of every method.
func Class(in *Input, _ Options) (Report, error) {
	r := &classReport{Class: "none"}
	if transformed, err := topDown(in.Grammar, Options{}); err == nil {
		_, conflicts := ll.Build(transformed)
		r.LL1 = conflicts == nil
	}
	for _, method := range lr.Methods() {
		a, err := lr.Build(in.Grammar, method)
		if tooLarge, ok := errors.AsType[*lr.TooLargeError](err); ok {
			r.TooLarge = tooLarge.Error()
			if !r.Yes() {
				r.Class = "unknown"
			}
			break
		}
		if err != nil {
			return nil, err
		}
		conflicts := a.Conflicts()
		r.Methods = append(r.Methods, countsOf(a, conflicts))
		if conflicts == nil && !r.Yes() {
			r.Class = method.Class()
		}
	}
	return r, nil
}

func (r *classReport) Yes() bool { return r.Class != "none" && r.Class != "unknown" }

func (r *classReport) write(p *page) {
	var rows [][]string
	for _, c := range r.Methods {
		rows = append(rows, []string{c.Method.Class(), strconv.Itoa(c.States), strconv.Itoa(c.ShiftReduce), strconv.Itoa(c.ReduceReduce), strconv.Itoa(c.Settled)})
	}
	p.table([]string{"", "states", "shift/reduce", "reduce/reduce", "settled by precedence"}, rows)
	if r.TooLarge != "" {
		p.line("Stopped: %s.", r.TooLarge)
	}
	p.line("Weakest LR class: %s. LL(1): %s.", r.Class, yesOrNo(r.LL1))
}

type chomskyReport struct {
	Type      int        `json:"type"`
	Strict    bool       `json:"strict_regular"`
	Obstacles []obstacle `json:"obstacles"`
}

type obstacle struct {
	Rule   string `json:"rule"`
	Reason string `json:"reason"`
}

// Chomsky gives a grammar's type. Its left sides may have several symbols.
func Chomsky(in *Input, _ Options) (Report, error) {
	u, err := in.unrestricted()
	if err != nil {
		return nil, err
	}
	class := u.Classify()
	r := &chomskyReport{class.Type, class.Strict, []obstacle{}}
	for _, o := range class.Obstacles {
		r.Obstacles = append(r.Obstacles, obstacle{o.Rule.String(), o.Reason})
	}
	return r, nil
}

func (in *Input) unrestricted() (*grammar.Unrestricted, error) {
	if in.Grammar != nil {
		return in.Grammar.Unrestricted(), nil
	}
	return in.draft.Unrestricted()
}

func (r *chomskyReport) Yes() bool { return true }

func (r *chomskyReport) write(p *page) {
	kind := [...]string{"unrestricted", "context-sensitive", "context-free", "regular"}[r.Type]
	next := fmt.Sprint("type ", r.Type+1)
	if r.Type == 3 {
		next = "strictly regular"
	}
	if r.Strict {
		p.line("Type 3: regular, and strictly so.")
		return
	}
	p.line("Type %d: %s. It is not %s:", r.Type, kind, next)
	for _, o := range r.Obstacles {
		p.line("  %s  %s", o.Rule, o.Reason)
	}
}
