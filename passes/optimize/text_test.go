package optimize_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
)

// around is a program in which some blocks are a function of two parameters, whose loads main cannot foresee.
const around = `(program [
  (function main (at 1 1) [] 0 [(block start.1 [(do-call f.1 [(load m (address word.2)) (load n (address word.2))])] (unreachable))])
  (function bad (at 0 0) [line.1 column.2] 0 [(block start.3 [(do-call sys.exit [(load shown (address word.2))])] (unreachable))])
  (function f.1 (at 1 1) [a.1 b.2] 8 [%s])]
  [(space word.2 4)])`

var (
	bareTemp  = regexp.MustCompile(`%(\w+\.\d+)`)
	bareConst = regexp.MustCompile(`#(-?\d+)`)
	numbered  = regexp.MustCompile(`\(temp (\w+)\.\d+\)|\(const (-?\d+)\)|\b([a-z]+)\.\d+`)
)

// runAlone reads blocks in which %x.1 is a temporary and #1 a constant, and runs one pass on them.
// It gives the function's blocks on one line, with no numbers on the names.
func runAlone(t *testing.T, pass, blocks string) string {
	t.Helper()
	p := pipeline(t)
	text := bareConst.ReplaceAllString(bareTemp.ReplaceAllString(fmt.Sprintf(around, blocks), "(temp $1)"), "(const $1)")
	file, err := diag.Decode("test.ssa", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	before := p.Stages[slices.IndexFunc(p.Stages, func(s *bridge.Stage) bool { return s.Name == pass })-1]
	r, err := p.Read(t.Context(), file, before.Name)
	if err == nil {
		r, err = p.Continue(r, bridge.Job{StopAfter: pass, Verify: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	_, function, _ := strings.Cut(r.Text(), "(function f.1")
	return numbered.ReplaceAllString(strings.Join(strings.Fields(function), " "), "$1$2$3")
}

// loop is a loop that counts i up to b, with some steps before its test.
func loop(steps string) string {
	return `(block entry.3 [] (jump loop.4))
		(block loop.4 [(phi i.7 [(from entry.3 #0) (from again.5 %j.8)]) ` + steps + ` (move j.8 (add %i.7 #1))] (branch (lt %j.8 %b.2) again.5 out.6))
		(block again.5 [] (jump loop.4)) (block out.6 [] (return %j.8))`
}

func straight(steps, result string) string {
	return "(block entry.3 [" + steps + "] (return " + result + "))"
}

func TestOnePassOnText(t *testing.T) {
	t.Parallel()
	const check = "(check (ne %a.1 #0) (fault bad 1 1))"
	for _, c := range []struct{ name, pass, blocks, want string }{
		{"operands that commute", "number-values", straight("", "(sub (mul %a.1 %b.2) (mul %b.2 %a.1))"), "(return 0)"},
		{"a byte that is read back loses its high bits", "number-values", straight("(store-byte m %a.1 %b.2)", "(load-byte m %a.1)"), "(and b 255)"},
		{"a byte changes the word around it", "number-values", straight("(store m %a.1 #5) (store-byte m (add %a.1 #3) %b.2)", "(load m %a.1)"), "(load m a)"},
		{"the next word does not", "number-values", straight("(store m %a.1 #5) (store m (add %a.1 #4) %b.2)", "(load m %a.1)"), "(return 5)"},
		{"a word of a string may get more bytes", "number-values",
			straight("(store bytes %a.1 #5) (store-byte bytes (add %a.1 #3) %b.2)", "(load bytes %a.1)"), "(load bytes a)"},
		{"even after it is read", "number-values",
			straight("(move x.4 (load bytes %a.1)) (store-byte bytes (add %a.1 #3) %b.2)", "(sub %x.4 (load bytes %a.1))"), "(sub x t)"},
		{"a byte of a string stays as it is", "number-values", straight("(store-byte bytes %a.1 #5) (store-byte bytes %b.2 #6)", "(load-byte bytes %a.1)"), "(return 5)"},
		{"a check that must fail stays", "number-values", straight("(check (ne #0 #0) (fault bad 1 1))", "(div #1 #0)"), "(check (ne 0 0)"},
		{"a loop's phi can be constant", "propagate-constants",
			loop("(phi k.9 [(from entry.3 #1) (from again.5 %l.10)]) (move l.10 (mul %k.9 %k.9)) (store m %a.1 %l.10)"), "(store m a 1)"},

		{"a byte does not overwrite a word", "drop-dead-stores", straight("(store m %a.1 #5) (store-byte m %a.1 #6)", "#0"), "(store m a 5)"},
		{"a handler may read a store", "drop-dead-stores",
			straight("(store shown (address word.2) #5) "+check+" (store shown (address word.2) #6)", "#0"), "(address word) 5)"},
		{"the frame dies with its function", "drop-dead-stores", straight("(store m (frame) #5)", "#0"), "0 [ (block entry [] (return 0))"},
		{"no pointer reads a frame whose address is kept to itself", "drop-dead-stores",
			straight("(store m (frame) #5)", "(load m (load m %a.1))"), "(block entry [ (move t (load m a))"},
		{"one may once it is given away", "drop-dead-stores",
			straight("(store m %b.2 (frame)) (store m (frame) #5)", "(load m (load m %a.1))"), "(store m (frame) 5)"},
		{"an iteration's address is not the last one's", "drop-dead-stores",
			strings.Replace(loop("(store m %i.7 #5)"), "again.5 []", "again.5 [(store m %i.7 #6)]", 1), "(store m i 6)"},

		{"a check at the top leaves the loop", "hoist-invariants", loop(check), "(fault bad 1 1))] (jump loop))"},
		{"not past another check", "hoist-invariants", loop("(check (ne %i.7 #9) (fault bad 2 2)) " + check), "(block entry [] (jump loop))"},
		{"nor past a store that its handler reads", "hoist-invariants", loop("(store shown %b.2 %i.7) " + check), "(block entry [] (jump loop))"},
		{"a division stays behind its check", "hoist-invariants",
			loop("(check (ne %i.7 #9) (fault bad 2 2)) " + check + " (store m %i.7 (div %b.2 %a.1))"), "(block entry [] (jump loop))"},
		{"a place that another address may reach stays in memory", "promote-places",
			loop("(store m %a.1 (add (load m %a.1) #1)) (store m %i.7 #0)"), "(block entry [] (jump loop))"},
		{"a counter that may start past its bound keeps its test", "reduce-strength", loop("(store m (add %a.1 (shl %i.7 #2)) #0)"), "(branch (lt j b)"},

		{"a call that is given the frame is not a tail call", "mark-tail-calls", straight("(move-call r.4 f.1 [(frame) %b.2])", "%r.4"), "(move-call r f"},
		{"any other last call is", "mark-tail-calls", straight("(move-call r.4 f.1 [%b.2 %a.1])", "%r.4"), "(tail-call f [b a])"},
		{"phis that swap go through a third", "from-ssa",
			loop("(phi x.9 [(from entry.3 #1) (from again.5 %y.10)]) (phi y.10 [(from entry.3 #2) (from again.5 %x.9)]) (store m %x.9 %y.10)"),
			"(move t y) (move y x) (move x t)"},
	} {
		t.Run(c.pass+"/"+c.name, func(t *testing.T) {
			if got := runAlone(t, c.pass, c.blocks); !strings.Contains(got, c.want) {
				t.Errorf("no %s in\n%s", c.want, got)
			}
		})
	}
}

func TestBadDumpsAreRefused(t *testing.T) {
	t.Parallel()
	const fork = "(block entry.3 [] (branch (lt %a.1 %b.2) yes.4 no.5)) "
	for want, blocks := range map[string]string{
		"x.4 is set twice":        straight("(move x.4 %a.1) (move x.4 %b.2)", "%x.4"),
		"x.4 is never set":        straight("", "%x.4"),
		"not set on every path":   fork + "(block yes.4 [(move x.6 (add %a.1 #1))] (jump no.5)) (block no.5 [] (return %x.6))",
		"more than one way in":    fork + "(block yes.4 [] (jump no.5)) (block no.5 [] (jump yes.4))",
		"2 edges lead":            fork + "(block yes.4 [] (jump no.5)) (block no.5 [(phi x.6 [(from yes.4 #1)])] (return %x.6))",
		"there is no label":       "(block entry.3 [] (jump nowhere.4))",
		"before the other steps":  loop("(store m %a.1 #0) (phi k.9 [(from entry.3 #0) (from again.5 #1)])"),
		"source cannot compute":   loop("(phi k.9 [(from entry.3 (add #1 #1)) (from again.5 #1)])"),
		"not set on every path t": straight("(move x.4 (add %x.4 #1))", "%x.4"),
		"uses a value":            straight("(move x.4 %y.5) (move y.5 %x.4)", "%x.4"),
	} {
		text := bareConst.ReplaceAllString(bareTemp.ReplaceAllString(fmt.Sprintf(around, blocks), "(temp $1)"), "(const $1)")
		file, _ := diag.Decode("test.ssa", []byte(text))
		if _, err := pipeline(t).Read(t.Context(), file, "to-ssa"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
