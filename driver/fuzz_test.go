package driver_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
)

const seedProgram = `let type r = {f: int} type a = array of r var x := a [2] of nil
	function g(n: int): int = if n > 0 then x[n].f + g(n - 1) else size("s") in for i := 0 to 1 do printi(g(i) / 2) end`

func load(f testing.TB, pipeline string) *bridge.Pipeline {
	p, err := builtin.Load(pipeline, bridge.Options{Opt: 2})
	if err != nil {
		f.Fatal(err)
	}
	return p
}

// FuzzSource wants any text to be refused with a position, or else to do the same after every pass.
func FuzzSource(f *testing.F) {
	pipelines := []*bridge.Pipeline{load(f, "tiger"), load(f, "while"), load(f, "fun")}
	f.Add(uint8(0), []byte(seedProgram))
	f.Add(uint8(0), []byte(`let var s := "a\n\065" in while s < "b" & 1 | 0 do (s := concat(s, getchar()); break); /* c */ print(s) end`))
	f.Add(uint8(1), []byte(`read n; while n > 0 && true do { if n % 2 == 1 then write n else skip; n := n - 1 }; write "\n"`))
	f.Add(uint8(2), []byte(`fun f(a, b) = if a <= 0 then b else f(a - 1, -b * 3); write(f(5, 1))`))
	f.Fuzz(func(t *testing.T, language uint8, text []byte) {
		file, err := diag.Decode("source", text)
		if err != nil {
			return
		}
		p := pipelines[int(language)%len(pipelines)]
		report, err := blame.Run(p, p.Start(t.Context(), file), blame.Options{Stdin: blame.NewTape(strings.NewReader("3")), MaxSteps: 200_000})
		if report.Verdict != nil {
			t.Fatal(report.Verdict)
		}
		list := diag.All(err)
		if _, endless := errors.AsType[*blame.Endless](err); err != nil && !endless && (len(list) == 0 || list[0].File != file) {
			t.Fatal(err)
		}
		list.Render(diag.Style{})
	})
}

// sample is a dump of seedProgram.
type sample struct {
	after string
	text  []byte
}

// samples gives a text and a JSON dump in each of a program's dialects.
func samples(t testing.TB, p *bridge.Pipeline) (list []sample) {
	seen := map[*pass.Dialect]bool{}
	_, err := p.Compile(t.Context(), "a.tig", []byte(seedProgram), bridge.Job{Observe: func(r bridge.Result) error {
		for _, format := range []pass.Format{pass.Text, pass.JSON} {
			if text, _ := r.Dump(format); !r.Stage.Fixed && !seen[r.Dialect()] {
				list = append(list, sample{r.Stage.Name, text})
			}
		}
		seen[r.Dialect()] = true
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	return list
}

// resume runs and compiles whatever reads as a dump. It may be refused, but nothing may crash or be blamed.
func resume(ctx context.Context, p *bridge.Pipeline, after string, text []byte) error {
	file, err := diag.Decode("dump", text)
	if err != nil {
		return nil
	}
	start, err := p.Read(ctx, file, after)
	if err == nil {
		_, stopped := start.Run(&pass.Process{MaxSteps: 2000, MaxMemory: 1 << 20})
		if crash, ok := errors.AsType[*pass.Panic](stopped); ok {
			return fmt.Errorf("running it: %w\n%s", crash, crash.Stack)
		}
		_, err = p.Continue(start, bridge.Job{Verify: true})
	}
	if len(diag.All(err)) > 0 {
		return nil
	}
	return err
}

func FuzzDump(f *testing.F) {
	p := load(f, "tiger")
	seeds := samples(f, p)
	for i, s := range seeds {
		f.Add(uint8(i), s.text)
	}
	f.Fuzz(func(t *testing.T, seed uint8, text []byte) {
		if err := resume(t.Context(), p, seeds[int(seed)%len(seeds)].after, text); err != nil {
			t.Fatal(err)
		}
	})
}

var edits = flag.Int("edits", 30, "how many edited copies of each dump to try")

// TestEditedDumps changes words and lines, as a person does. That gets past the readers far more often than changing bytes.
func TestEditedDumps(t *testing.T) {
	p, word := load(t, "tiger"), regexp.MustCompile(`[\w$%.-]+`)
	for i, s := range samples(t, p) {
		random := rand.New(rand.NewPCG(1, uint64(i)))
		text := string(s.text)
		words, lines := word.FindAllStringIndex(text, -1), strings.SplitAfter(text, "\n")
		count := *edits
		if text[0] == '{' {
			count /= 10 // JSON is slow to read, and its values meet the same checks
		}
		for range count {
			var edited string
			switch at, from := words[random.IntN(len(words))], words[random.IntN(len(words))]; random.IntN(4) {
			case 0:
				edited = text[:at[0]] + []string{"0", "-1", "3", "70000", "2147483647", "-2147483648"}[random.IntN(6)] + text[at[1]:]
			case 1:
				n := random.IntN(len(lines))
				edited = strings.Join(slices.Replace(slices.Clone(lines), n, n+random.IntN(2), lines[random.IntN(len(lines)):][:random.IntN(2)]...), "")
			default:
				edited = text[:at[0]] + text[from[0]:from[1]] + text[at[1]:]
			}
			if err := resume(t.Context(), p, s.after, []byte(edited)); err != nil {
				t.Errorf("after %s: %v\n%s", s.after, err, blame.Diff("dump", "edited", text, edited))
			}
		}
	}
}
