package crosscheck

import (
	"fmt"

	"github.com/nano/nano/internal/dev/randprog"
	"github.com/nano/nano/internal/dev/randprog/mincaml"
	"github.com/nano/nano/internal/dev/randprog/minijava"
	"github.com/nano/nano/internal/dev/randprog/sysy"
	"github.com/nano/nano/internal/dev/toolchain"
)

// Language has random programs, and perhaps somebody else's compiler to say what they do.
type Language struct {
	Extension string
	Generate  func(seed uint64) randprog.Program
	// Judge runs a batch of programs, unless it is nil. Only their output and status count.
	Judge func([]Program) ([]toolchain.Outcome, error)
	// Tools are the commands that Judge needs.
	Tools []string
}

// Languages has each under the name of its pipeline.
var Languages = map[string]Language{
	"tiger":    {Extension: ".tig", Generate: randprog.Generate},
	"mincaml":  {Extension: ".ml", Generate: mincaml.Generate, Judge: judgeByOCaml, Tools: toolchain.OCamlTools},
	"minijava": {Extension: ".java", Generate: minijava.Generate, Judge: judgeByJava, Tools: toolchain.JavaTools},
	"sysy":     {Extension: ".sy", Generate: sysy.Generate, Judge: judgeByGCC, Tools: toolchain.SysY.Tools()},
}

func judgeByJava(programs []Program) ([]toolchain.Outcome, error) {
	var sources []string
	for _, p := range programs {
		sources = append(sources, p.Source)
	}
	return toolchain.RunJava(sources)
}

func judgeByOCaml(programs []Program) (outcomes []toolchain.Outcome, err error) {
	for _, p := range programs {
		outcome, err := toolchain.RunOCaml(p.Source, p.Input)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
}

func judgeByGCC(programs []Program) (verdicts []toolchain.Outcome, err error) {
	for _, p := range programs {
		verdict, err := toolchain.SysY.Run(toolchain.SysYLibrary+p.Source, p.Input)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
		verdicts = append(verdicts, verdict)
	}
	return verdicts, nil
}

// Random gives the random program of a seed.
func (l Language) Random(seed uint64) Program {
	generated := l.Generate(seed)
	return Program{Name: fmt.Sprintf("random-%d%s", seed, l.Extension), Source: generated.Source, Input: generated.Input}
}

// Case is a program with the judge's verdict, if there is a judge.
type Case struct {
	Program
	verdict *toolchain.Outcome
}

// Cases gives the programs of some seeds, judged in one batch.
func (l Language) Cases(first, count uint64) ([]Case, error) {
	programs, cases := make([]Program, count), make([]Case, count)
	for i := range count {
		programs[i] = l.Random(first + i)
		cases[i].Program = programs[i]
	}
	if l.Judge == nil {
		return cases, nil
	}
	verdicts, err := l.Judge(programs)
	if err != nil {
		return nil, fmt.Errorf("judging seeds %d to %d: %w", first, first+count-1, err)
	}
	for i := range cases {
		cases[i].verdict = &verdicts[i]
	}
	return cases, nil
}

// Check holds what nano made of the program to the verdict. Each compiler words a fault in its own way.
func (c Case) Check(got toolchain.Outcome) error {
	if c.verdict == nil {
		return nil
	}
	want := *c.verdict
	want.Stderr = got.Stderr
	if err := got.Compare(want); err != nil {
		return fmt.Errorf("by the outside compiler, %w", err)
	}
	return nil
}
