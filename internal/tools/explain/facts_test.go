package explain

import (
	"slices"
	"strings"
	"testing"
)

func TestFactsAreShownByStepAndByRound(t *testing.T) {
	p := edited(t, "{after: blocks, insert: {name: reaching, use: dataflow, spec: 'nano:analyses/reaching-definitions.yaml', in: cfg, out: cfg}}")
	const program = "let var n := 3 in while n > 0 do n := n - 1 end"
	r := read(t, writeWithoutDot(t, p, program, Options{}))
	if !r.pass("reaching").Changed {
		t.Error("the pass would be folded away")
	}

	var got []string
	for _, block := range r.figure("reaching", "facts", "main").Facts.Blocks {
		for _, step := range block.Steps {
			if strings.HasPrefix(step.Text, "(move") || strings.HasPrefix(step.Text, "(branch") {
				got = append(got, program[step.At[0]:step.At[1]]+": "+strings.Join(step.Out, " "))
			}
		}
	}
	want := []string{"var n := 3: n.1@1", "n > 0: n.1@1 n.1@4", "n := n - 1: n.1@4"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	// The definition in the loop comes to its test only in the second round.
	var atTest []int
	for _, round := range r.figure("reaching", "rounds", "main").Facts.Rounds {
		atTest = append(atTest, len(round[1].In))
	}
	if !slices.Equal(atTest, []int{1, 2, 2}) {
		t.Errorf("round by round, %v definitions reach the test", atTest)
	}
}
