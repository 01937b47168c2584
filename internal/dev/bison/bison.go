// Package bison asks GNU Bison about a grammar. It is the outside judge of the
// tests and the benchmark of package lr; nano itself does not use it.
package bison

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
)

// Counts sums up an automaton, after precedence.
type Counts struct {
	States       int `json:"states"`
	ShiftReduce  int `json:"shift_reduce" yaml:"sr"`
	ReduceReduce int `json:"reduce_reduce" yaml:"rr"`
}

// Count reads the counts from bison's report, less the state in which it shifts $end.
// lrType is lalr or canonical-lr, and scratch an empty folder.
func Count(path, lrType, scratch string) (Counts, error) {
	reportPath := filepath.Join(scratch, "report")
	command := exec.Command("bison", "-Wnone", "-Flr.type="+lrType, "--report=state", "--report-file="+reportPath, "-o", filepath.Join(scratch, "parser"), path)
	// m4 writes the parser after the report, and would take most of the time. Without it bison fails, so its status says nothing.
	command.Env = append(os.Environ(), "LC_ALL=C", "M4=/bin/false")
	messages, _ := command.CombinedOutput()
	report, err := os.ReadFile(reportPath)
	if err != nil {
		return Counts{}, fmt.Errorf("bison wrote no report: %s", messages)
	}
	sum := func(pattern string) (total int) {
		for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(report, -1) {
			n, _ := strconv.Atoi(string(match[1]))
			total += n
		}
		return total
	}
	states := len(regexp.MustCompile(`\nState \d+\n`).FindAll(report, -1))
	return Counts{states - 1, sum(`conflicts: (\d+) shift/reduce`), sum(`conflicts: (?:\d+ shift/reduce, )?(\d+) reduce/reduce`)}, nil
}
