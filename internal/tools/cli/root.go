// Package cli is nano's command line: flags and subcommands, with no compiler logic.
package cli

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/spf13/cobra"
)

// app is what the subcommands share.
type app struct {
	// name is the one that the binary was started with, since nano is also an editor's.
	name           string
	stdin          io.Reader
	stdout, stderr io.Writer
	// choosers are the pipeline flags of each command that has them.
	choosers []*pipelineFlags
	// ifRejected is advice to add to the errors in a program's spelling or syntax, or in its dump.
	ifRejected string
	// warned holds the first line of each warning that has been shown.
	warned sync.Map
}

// Main runs the command line, and exits.
func Main() {
	tuneRuntime()
	a := &app{name: strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"), stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(a.run(untilInterrupted(), os.Args[1:]))
}

func (a *app) run(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	return a.report(root.ExecuteContextC(ctx))
}

func (a *app) rootCommand() *cobra.Command {
	root := a.compileCommand()
	root.Use, root.Short = a.name+" [compile] FILE", "A nanopass compiler whose passes are declared in YAML"
	root.Version = version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.AddCommand(
		a.compileCommand(), a.buildCommand(), a.runCommand(), a.checkCommand(),
		a.blameCommand(), a.reduceCommand(), a.testCommand(), a.lintCommand(),
		a.passesCommand(), a.dialectsCommand(), a.initCommand(),
		a.regexCommand(), a.grammarCommand(), a.explainCommand(),
	)
	for _, flags := range a.choosers {
		flags.completeFlags()
	}
	root.SetFlagErrorFunc(flagError)
	return root
}

// examples writes a command's examples with the binary's own name where they say nano.
func (a *app) examples(lines ...string) string {
	for i, line := range lines {
		lines[i] = "  " + a.name + strings.TrimPrefix(line, "nano")
	}
	return strings.Join(lines, "\n")
}
