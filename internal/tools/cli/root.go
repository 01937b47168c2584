// Package cli is nano's command line: flags and subcommands, with no compiler logic.
package cli

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/tools/suite"
)

// app is what the subcommands share.
type app struct {
	// heap is nil unless the process is nano's own.
	heap *heapTuner

	// name is the one that the binary was started with, since nano is also an editor's.
	name           string
	stdin          io.Reader
	stdout, stderr io.Writer
	// host takes the place of the disk, unless it is nil.
	host Host
	// choosers are the pipeline flags of each command that has them.
	choosers []*pipelineFlags
	// ifRejected is advice to add to the errors in a program's spelling or syntax, or in its dump.
	ifRejected string
	// warned holds the first line of each warning that has been shown.
	warned sync.Map
}

// Main runs the command line, and exits.
func Main() {
	heap := tuneRuntime()
	a := &app{name: strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe"), stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	a.heap = heap
	os.Exit(a.run(untilInterrupted(), os.Args[1:]))
}

func (a *app) run(ctx context.Context, args []string) int {
	if len(args) == 1 && args[0] == suite.WorkerArgument {
		return a.report(nil, suite.Serve(ctx, a.stdin, a.stdout))
	}
	return a.executeRoot(ctx, a.rootCommand(args...), args)
}

func (a *app) executeRoot(ctx context.Context, root *cobra.Command, args []string) int {
	root.SetArgs(args)
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	return a.report(root.ExecuteContextC(ctx))
}

// onlyCompiles is true of a command line that starts with a file, such as queens.tig, and asks for no help.
// That needs no subcommands, which take a while to declare.
func onlyCompiles(args []string) bool {
	startsWithFile := len(args) > 0 && filepath.Ext(args[0]) != "" && !strings.HasPrefix(args[0], "-")
	return startsWithFile && !slices.Contains(args, "-h") && !slices.Contains(args, "--help")
}

// rootCommand declares as much of the command line as some arguments may need.
func (a *app) rootCommand(args ...string) *cobra.Command {
	root := a.compileCommand()
	root.Use, root.Short = a.name+" [compile] FILE", "A nanopass compiler whose passes are declared in YAML"
	root.Version = version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(flagError)
	if !onlyCompiles(args) {
		a.addSubcommands(root)
	}
	return root
}

func (a *app) addSubcommands(root *cobra.Command) {
	root.AddCommand(
		a.compileCommand(), a.buildCommand(), a.runCommand(), a.checkCommand(),
		a.blameCommand(), a.reduceCommand(), a.testCommand(), a.lintCommand(),
		a.passesCommand(), a.dialectsCommand(), a.initCommand(),
		a.regexCommand(), a.grammarCommand(), a.explainCommand(), a.lspCommand(),
	)
	for _, flags := range a.choosers {
		flags.completeFlags()
	}
}

// examples writes a command's examples with the binary's own name where they say nano.
func (a *app) examples(lines ...string) string {
	for i, line := range lines {
		lines[i] = "  " + a.name + strings.TrimPrefix(line, "nano")
	}
	return strings.Join(lines, "\n")
}
