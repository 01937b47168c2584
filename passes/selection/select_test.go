package selection_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/machinetest"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dev/toolchain"
)

var (
	spim      = bridge.Options{}
	linux     = bridge.Options{Target: "mips-linux"}
	optimised = bridge.Options{Opt: 2}
)

// selected gives the instructions for some statements over the temporaries a.2 and b.3.
func selected(t *testing.T, options bridge.Options, steps string) string {
	t.Helper()
	text := `(program [
	  (function main (at 1 1) [] 0 [(block start.1 [` + steps + `] (unreachable))])
	  (function bad (at 1 1) [line.1 column.2] 0 [(block start.3 [] (unreachable))])]
	  [(space near 4) (space far 70000)])`
	return strings.TrimSuffix(machinetest.BodyOf(machinetest.Between(t, options, "traces", "select", text)), "; UNREACHABLE")
}

func TestSelect(t *testing.T) {
	for _, c := range []struct {
		options     bridge.Options
		steps, want string
	}{
		{spim, "(move a.2 (load r (add (temp b.3) (const 32767))))", "lw %a.2, 32767(%b.3)"},
		{spim, "(move a.2 (load r (add (temp b.3) (const 32768))))", "li %t.4, 32768; addu %t.5, %b.3, %t.4; lw %a.2, 0(%t.5)"},
		{spim, "(store r (temp a.2) (const 0))", "sw $zero, 0(%a.2)"},
		{spim, "(move a.2 (mul (temp b.3) (const 8)))", "sll %a.2, %b.3, 3"},
		{spim, "(check (ult (temp a.2) (temp b.3)) (fault bad 3 7))", "sltu %t.4, %a.2, %b.3; beq %t.4, $zero, !bad:3:7"},
		{optimised, "(store r (temp a.2) (const 1)) (store r (temp b.3) (const 1))", "li %t.4, 1; sw %t.4, 0(%a.2); sw %t.4, 0(%b.3)"},
		{linux, "(check (ult (temp a.2) (temp b.3)) (fault bad 3 7))", "tgeu %a.2, %b.3, !bad:3:7"},
		{linux, "(move a.2 (load r (address near)))", "lw %a.2, %gp_rel(@near)($gp)"},
		{linux, "(move a.2 (address far))", "lui %a.2, %hi(@far); addiu %a.2, %a.2, %lo(@far)"},
	} {
		if got := selected(t, c.options, c.steps); got != c.want {
			t.Errorf("from %s\n got %s\nwant %s", c.steps, got, c.want)
		}
	}
}

func TestACostDecidesTheCover(t *testing.T) {
	dear := machinetest.Extending(t, "spim", "tiles: [{name: add-immediate, match: (add a (const k)), cost: 'k', emit: 'addiu {dst}, {a}, {k}'}]")
	got := selected(t, bridge.Options{Target: dear}, "(move a.2 (add (add (temp b.3) (const 1)) (const 3)))")
	if want := "addiu %t.4, %b.3, 1; li %t.5, 3; addu %a.2, %t.4, %t.5"; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

// Only the assembler and the linker can say how far near is.
func TestDataOnBothSidesOfNear(t *testing.T) {
	tools := toolchain.Targets["mips-linux"]
	for _, tool := range tools.Tools() {
		testenv.Tool(t, tool)
	}
	var steps []string
	want := ""
	for i := range 70 {
		text := fmt.Sprintf("%1000d", i)
		steps, want = append(steps, `print("`+text+`")`), want+text
	}
	result, err := machinetest.Load(t, linux).Compile(t.Context(), "p.tig", []byte("("+strings.Join(steps, "; ")+")"), bridge.Job{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := tools.Run(result.Text(), "")
	if err = cmp.Or(err, got.Compare(toolchain.Outcome{Stdout: want})); err != nil {
		t.Errorf("%.500s", err)
	}
}
