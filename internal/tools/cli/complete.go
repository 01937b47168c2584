package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/builtin"
)

// completeWith lets the shell complete those of some flags that the command has, from the pipeline that the line so far chooses.
func (f *pipelineFlags) completeWith(choices func(*bridge.Pipeline) []string, flags ...string) {
	complete := func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		f.AllowExec = true // nothing runs
		p, err := f.load(strings.Join(args, " "))
		if err != nil {
			return nil, cobra.ShellCompDirectiveError
		}
		words := choices(p)
		for i, word := range words {
			words[i] = typed[:strings.LastIndex(typed, ",")+1] + word // some flags take a list
		}
		return words, cobra.ShellCompDirectiveNoFileComp
	}
	for _, flag := range flags {
		_ = f.command.RegisterFlagCompletionFunc(flag, complete) // it fails for a flag that the command lacks
	}
}

// completeFlags must wait until the command has all its flags.
func (f *pipelineFlags) completeFlags() {
	f.completeWith(passNames, "stop-after", "start-after")
	f.completeWith(func(p *bridge.Pipeline) []string { return append(passNames(p), "all", "changed") }, "dump")
	f.completeWith(func(p *bridge.Pipeline) []string { return p.Targets }, "target")
	_ = f.command.RegisterFlagCompletionFunc("pipeline", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return builtin.Pipelines(), cobra.ShellCompDirectiveDefault
	})
}

func passNames(p *bridge.Pipeline) (names []string) {
	for _, s := range p.Stages {
		names = append(names, s.Name+"\t"+s.Pass.Summary)
	}
	return names
}
