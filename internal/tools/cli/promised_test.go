package cli

import (
	"io/fs"
	"slices"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/specs"
)

func eachCommand(c *cobra.Command, visit func(*cobra.Command)) {
	visit(c)
	for _, sub := range c.Commands() {
		eachCommand(sub, visit)
	}
}

// TestPromisedNames fails when something that a script or a pipeline file can name is gone.
func TestPromisedNames(t *testing.T) {
	var names []string
	eachCommand((&app{name: "nano"}).rootCommand(), func(c *cobra.Command) {
		names = append(names, "command "+c.CommandPath())
		c.Flags().VisitAll(func(f *pflag.Flag) {
			names = append(names, "command "+c.CommandPath()+" --"+f.Name+" "+f.Value.Type())
			if f.Shorthand != "" {
				names = append(names, "command "+c.CommandPath()+" -"+f.Shorthand)
			}
		})
	})
	for _, pass := range builtin.Registered() {
		names = append(names, "use "+pass.Name)
	}
	load := func(pipeline, target string) *bridge.Pipeline {
		p, err := builtin.Load(pipeline, bridge.Options{Opt: 2, Target: target})
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	targets := load("tiger", "").Targets
	for _, target := range targets {
		names = append(names, "target "+target)
		for _, stage := range load("tiger", target).Stages {
			names = append(names, "pass "+stage.Name+" gives "+stage.Out.Name())
		}
	}
	for _, pipeline := range builtin.Pipelines() {
		names = append(names, "pipeline "+pipeline)
		for _, extension := range load(pipeline, "").Extensions {
			names = append(names, "pipeline "+pipeline+" takes "+extension)
		}
		for _, target := range targets {
			isFrontEnd := target != "jvm" // which has no pass translate
			for _, stage := range load(pipeline, target).Stages {
				isTigers := slices.Contains(names, "pass "+stage.Name+" gives "+stage.Out.Name())
				if isFrontEnd || !isTigers {
					names = append(names, "pipeline "+pipeline+" has "+stage.Name+", which gives "+stage.Out.Name())
				}
				isFrontEnd = isFrontEnd && stage.Name != "translate"
			}
		}
	}
	_ = fs.WalkDir(specs.FS, ".", func(path string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() {
			names = append(names, "spec nano:"+path)
		}
		return nil
	})
	testenv.Promised(t, "testdata/promised.list", names, *update)
}

func TestEveryCommandHasExamples(t *testing.T) {
	eachCommand((&app{name: "nano"}).rootCommand(), func(c *cobra.Command) {
		if c.Short == "" || c.Example == "" {
			t.Errorf("%s lacks a summary or examples", c.CommandPath())
		}
	})
}
