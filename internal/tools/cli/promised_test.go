package cli

import (
	"io/fs"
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
			if names = append(names, "command "+c.CommandPath()+" --"+f.Name+" "+f.Value.Type()); f.Shorthand != "" {
				names = append(names, "command "+c.CommandPath()+" -"+f.Shorthand)
			}
		})
	})
	for _, pass := range builtin.Registered() {
		names = append(names, "use "+pass.Name)
	}
	for _, target := range []string{"spim", "mips-linux", "riscv32-linux", "x86_64-linux", "llvm", "jvm"} {
		p, err := builtin.Load("tiger", bridge.Options{Opt: 2, Target: target})
		if err != nil {
			t.Fatal(err)
		}
		for _, stage := range p.Stages {
			names = append(names, "pass "+stage.Name+" gives "+stage.Out.Name())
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
