package dataflow

import (
	"fmt"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

func TestPatternsAreMatchedAheadOfTime(t *testing.T) {
	host := &Host{
		Properties: []string{"reads", "writes"},
		Shapes: []Shape{
			{Form: "(move writes (loading _ _))", Class: 0, Has: []int{0, 1}},
			{Form: "(move writes _)", Class: 1, Has: []int{0, 1}},
			{Form: "(check _ _)", Class: 1, Has: []int{0}},
		},
	}
	const needsTrees = ""
	for keys, want := range map[string]string{
		"kill: writes": "[{[0] [1]} {[0] [1]}]",
		"transfer: [{name: a, match: '(move x _)', kill: x}]":                                                      "[{[0] [1]} {[0] [1]}]",
		"transfer: [{name: a, match: '(move reads _)', kill: reads}]":                                              "[{[0] [1]} {[0] [1]}]",
		"facts: [writes, reads], transfer: [{name: a, match: '(move x (loading _ _))', kill: x}]":                  "[{[0] [1]} {[0] []}]",
		"transfer: [{name: a, match: '(move _ (loading _ _))', gen: []}, {name: b, match: '(move x _)', kill: x}]": "[{[] []} {[0] [1]}]",

		"facts: reads":     needsTrees,
		"boundary: params": needsTrees,
		"kill: all":        needsTrees,
		"transfer: [{name: a, match: '(check _ _)', gen: []}]":                        needsTrees, // it parts a class
		"transfer: [{name: a, match: '(move x _)', when: 'has(x)'}]":                  needsTrees,
		"transfer: [{name: a, match: '(move _ e)', kill: e}]":                         needsTrees,
		"transfer: [{name: a, match: '(move x (load _ _))'}]":                         needsTrees,
		"transfer: [{name: a, match: '(move x (loading x _))'}]":                      needsTrees,
		"transfer: [{name: a, match: '(move x)'}]":                                    needsTrees,
		"transfer: [{name: a, match: '(move _ _)'}, {name: a, match: '(check _ _)'}]": needsTrees,
	} {
		parsed, err := spec.Parse(diag.NewFile("a.yaml", "{direction: backward, meet: union, gen: reads, "+keys+"}"))
		if err != nil {
			t.Fatal(err)
		}
		var file File
		if err := parsed.Decode(&file); err != nil {
			t.Fatal(err)
		}
		got := needsTrees
		problem := file.Problem(host)
		if problem != nil {
			got = fmt.Sprint(problem.Transfers)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", keys, got, want)
		}
	}
}
