package driver_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/nano/nano/driver"
	"github.com/nano/nano/internal/blame"
	"github.com/nano/nano/internal/diag"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/passes"
)

const seedProgram = `let type r = {f: int} type a = array of r var x := a [2] of nil
	function g(n: int): int = if n > 0 then x[n].f + g(n - 1) else size("s") in for i := 0 to 1 do printi(g(i) / 2) end`

func load(f *testing.F, pipeline string) *driver.Pipeline {
	p, err := passes.Load(pipeline, driver.Options{Opt: 2})
	if err != nil {
		f.Fatal(err)
	}
	return p
}

// FuzzSource wants any text to be refused with a position, or else to do the same after every pass.
func FuzzSource(f *testing.F) {
	pipelines := []*driver.Pipeline{load(f, "tiger"), load(f, "while"), load(f, "fun")}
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

// FuzzDump resumes from whatever reads as a dump of a program, and runs it. It may be refused, but nothing may crash.
func FuzzDump(f *testing.F) {
	p := load(f, "tiger")
	var stages []string
	seen := map[*ir.Dialect]bool{}
	_, err := p.Compile(f.Context(), "a.tig", []byte(seedProgram), driver.Job{Observe: func(r driver.Result) error {
		if !r.Stage.Fixed && !seen[r.Dialect()] {
			for _, format := range []ir.Format{ir.Text, ir.JSON} {
				text, _ := r.Dump(format)
				f.Add(uint8(len(stages)), text)
			}
			stages, seen[r.Dialect()] = append(stages, r.Stage.Name), true
		}
		return nil
	}})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, stage uint8, text []byte) {
		file, err := diag.Decode("dump", text)
		if err != nil {
			return
		}
		start, err := p.Read(t.Context(), file, stages[int(stage)%len(stages)])
		if err == nil {
			_, stopped := start.Run(&ir.Process{MaxSteps: 2000, MaxMemory: 1 << 20})
			if crash, ok := errors.AsType[*ir.Panic](stopped); ok {
				t.Fatal(crash, crash.Stack)
			}
			_, err = p.Continue(start, driver.Job{})
		}
		if err != nil && len(diag.All(err)) == 0 {
			t.Fatal(err)
		}
	})
}
