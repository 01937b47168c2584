package cli

import (
	"context"
	"io"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/bridge"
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
	Methods  []string `json:"methods"`
}

// Questions lists the subcommands of regex and of grammar.
func Questions() (regex, grammar []Question) {
	describe := func(use, summary string, methods []string) Question {
		words := strings.Fields(use)
		return Question{words[0], summary, words[1:], append([]string{}, methods...)}
	}
	for _, task := range regexTasks() {
		regex = append(regex, describe(task.use, task.short, task.methods))
	}
	for _, task := range grammarTasks() {
		grammar = append(grammar, describe(task.use, task.short, task.methods))
	}
	return regex, grammar
}
