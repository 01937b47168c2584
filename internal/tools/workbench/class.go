package workbench

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/nano/nano/internal/base/diag"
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
func Class(g *grammar.Grammar, _ Options) (Report, error) {
	r := &classReport{Class: "none"}
	if transformed, err := topDown(g, Options{}); err == nil {
		_, conflicts := ll.Build(transformed)
		r.LL1 = conflicts == nil
	}
	for _, method := range lr.Methods() {
		a, err := lr.Build(g, method)
		if tooLarge, ok := errors.AsType[*lr.TooLargeError](err); ok {
			if r.TooLarge = tooLarge.Error(); !r.Yes() {
				r.Class = "unknown"
			}
			break
		} else if err != nil {
			return nil, err
		}
		conflicts := a.Conflicts()
		if r.Methods = append(r.Methods, countsOf(a, conflicts)); conflicts == nil && !r.Yes() {
			r.Class = method.Class()
		}
	}
	return r, nil
}

func (r *classReport) Yes() bool { return r.Class != "none" && r.Class != "unknown" }

func (r *classReport) Text() string {
	rows := [][]string{{"", "states", "shift/reduce", "reduce/reduce", "settled by precedence"}}
	for _, c := range r.Methods {
		rows = append(rows, []string{c.Method.Class(), strconv.Itoa(c.States), strconv.Itoa(c.ShiftReduce), strconv.Itoa(c.ReduceReduce), strconv.Itoa(c.Settled)})
	}
	var p page
	p.table(rows)
	if p.gap(); r.TooLarge != "" {
		p.line("Stopped: %s.", r.TooLarge)
	}
	p.line("Weakest LR class: %s. LL(1): %s.", r.Class, yesOrNo(r.LL1))
	return p.String()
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

// Chomsky gives a grammar's type. It takes the file, whose left sides may have several symbols.
func Chomsky(file *diag.File, _ Options) (Report, error) {
	u, err := loadUnrestricted(file)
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

func loadUnrestricted(file *diag.File) (*grammar.Unrestricted, error) {
	if notationOf(file) == plainNotation {
		return grammar.ReadUnrestricted(file)
	}
	g, err := Load(file)
	if err != nil {
		return nil, err
	}
	return g.Unrestricted(), nil
}

func (r *chomskyReport) Yes() bool { return true }

func (r *chomskyReport) Text() string {
	var p page
	kind, next := [...]string{"unrestricted", "context-sensitive", "context-free", "regular"}[r.Type], fmt.Sprint("type ", r.Type+1)
	if r.Type == 3 {
		next = "strictly regular"
	}
	if r.Strict {
		p.line("Type 3: regular, and strictly so.")
		return p.String()
	}
	p.line("Type %d: %s. It is not %s:", r.Type, kind, next)
	for _, o := range r.Obstacles {
		p.line("  %s  %s", o.Rule, o.Reason)
	}
	return p.String()
}
