package cli

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/scaffold"
)

func (a *app) initCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "init DIR",
		Short: "Start a language, a pipeline or a target of your own, or write the handout of an assignment",
		Long: "Write a small working language to DIR, or a copy of something built in. DIR gets pipeline.yaml, the specs\n" +
			"that it names, programs under tests/, and schemas for editors. No file is ever overwritten.\n" +
			"With --assignment, DIR gets a skeleton of one pass, the pipeline that runs it, tests, and pages for students.",
		Example: a.examples("nano init toy", "nano init mine --from fun", "nano init mine --pipeline tiger", "nano init mine --target mips-linux",
			"nano init homework --assignment liveness"),
		Args: arguments(1, 1, "one DIR"),
	}
	c.Flags().String("language", "", "copy the tokens, grammar and rules of the built-in language `NAME`")
	c.Flags().String("from", "", "the same as --language `NAME`")
	c.Flags().StringP("pipeline", "p", "", "copy the built-in pipeline `NAME`, with every spec that it lists")
	c.Flags().String("target", "", "copy the built-in target `NAME`, with its run-time library")
	task := addAssignmentFlags(c)
	c.RunE = func(c *cobra.Command, args []string) error {
		if args[0] == "" {
			return usagef("DIR is empty; write . for this folder")
		}
		if c.Flag("assignment").Changed {
			return a.writeHandout(c, *task, args[0])
		}
		folder, err := chooseFolder(c)
		if err != nil {
			return err
		}
		if err := folder.Write(args[0]); err != nil {
			return err
		}
		return a.print(a.nextSteps(args[0], folder, c.Flag("target").Changed))
	}
	return c
}

func chooseFolder(c *cobra.Command) (scaffold.Folder, error) {
	copiers := map[string]func(name string) (scaffold.Folder, error){
		"language": scaffold.Language, "from": scaffold.Language, "pipeline": scaffold.Pipeline, "target": scaffold.Target,
	}
	for _, name := range assignmentOnly {
		if c.Flag(name).Changed {
			return nil, usagef("--%s goes with --assignment", name)
		}
	}
	if c.Flags().NFlag() > 1 {
		return nil, usagef("give only one of --language, --from, --pipeline and --target")
	}
	for name, copier := range copiers {
		flag := c.Flag(name)
		if flag.Changed {
			return copier(flag.Value.String())
		}
	}
	return scaffold.Starter(), nil
}

func (a *app) nextSteps(dir string, folder scaffold.Folder, isTarget bool) string {
	specs := slices.DeleteFunc(folder.Names(), func(name string) bool { return path.Ext(name) != ".yaml" })
	quoted := func(name string) string { return shellWord(filepath.Join(dir, name)) }
	verb := "run"
	if isTarget { // its assembly is the point, and may be none that the simulator takes
		verb = "compile"
	}
	text := fmt.Sprintf("Wrote %s to %s, with tests and schemas. Try:\n  %s test %s\n", diag.Count(len(specs), "spec"), dir, a.name, quoted(""))
	sample := folder.Sample()
	if sample != "" {
		text += fmt.Sprintf("  %s %s %s -p %s\n", a.name, verb, quoted(sample), quoted(""))
	}
	return diag.Printable(text)
}

// shellWord quotes a path if a shell would not take it as it is.
func shellWord(path string) string {
	if strings.ContainsAny(path, " '\"$&;()") {
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return path
}
