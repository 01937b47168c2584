package cli

import (
	"context"
	"io"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/regexlab"
	"github.com/nano/nano/internal/tools/workbench"
)

// Host stands in for the disk where there is none, as in a browser.
type Host interface {
	fs.FS
	// Load loads a pipeline from the host's files. It may give one that it has loaded before.
	Load(nameOrPath string, options bridge.Options) (*bridge.Pipeline, error)
}

// Call runs a command line on a host's files, and gives its exit status. It knows only the commands that need write no file.
func Call(ctx context.Context, host Host, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{name: "nano", host: host, stdin: stdin, stdout: stdout, stderr: stderr}
	root := &cobra.Command{Use: a.name, SilenceErrors: true, SilenceUsage: true}
	root.SetFlagErrorFunc(flagError)
	root.AddCommand(a.compileCommand(), a.runCommand(), a.blameCommand(), a.explainCommand(), a.regexCommand(), a.grammarCommand())
	return a.executeRoot(ctx, root, args)
}

// Question describes a subcommand of nano regex or nano grammar, for a form that asks it.
type Question struct {
	Name     string   `json:"name"`
	Summary  string   `json:"summary"`
	Operands []string `json:"operands"`
	Flags    []Flag   `json:"flags"`
}

// Flag describes a flag of a Question.
type Flag struct {
	Name     string `json:"name"`
	Usage    string `json:"usage"`
	Default  string `json:"default"`
	IsSwitch bool   `json:"isSwitch"`
	// Choices starts with the default. It is empty if the value is free.
	Choices []string `json:"choices"`
}

// Questions lists the subcommands of regex and of grammar.
func Questions() (regex, grammar []Question) {
	a := &app{name: "nano"}
	for _, task := range regexTasks() {
		choices := map[string][]string{"method": task.methods, "from": regexlab.Constructions, "notation": regexNotations}
		regex = append(regex, describeQuestion(a.regexSubcommand(task), choices))
	}
	for _, task := range grammarTasks() {
		choices := map[string][]string{"method": task.methods, "notation": workbench.Notations()}
		grammar = append(grammar, describeQuestion(a.grammarSubcommand(task), choices))
	}
	return regex, grammar
}

func describeQuestion(c *cobra.Command, choices map[string][]string) Question {
	question := Question{Name: c.Name(), Summary: c.Short, Operands: strings.Fields(c.Use)[1:]}
	c.Flags().VisitAll(func(f *pflag.Flag) {
		_, usage := pflag.UnquoteUsage(f)
		flag := Flag{Name: f.Name, Usage: usage, IsSwitch: f.NoOptDefVal != "", Choices: append([]string{}, choices[f.Name]...)}
		if f.Value.Type() != "stringArray" {
			flag.Default = f.DefValue
		}
		question.Flags = append(question.Flags, flag)
	})
	return question
}
