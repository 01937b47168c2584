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
		Short: "Start a language, a pipeline or a target of your own, with tests that pass",
		Long: "Write a small working language to DIR, or a copy of something built in. DIR gets pipeline.yaml, the specs\n" +
			"that it names, programs under tests/, and schemas for editors. No file is ever overwritten.",
		Example: a.examples("nano init toy", "nano init mine --from fun", "nano init mine --pipeline tiger", "nano init mine --target mips-linux"),
		Args:    arguments(1, 1, "one DIR"),
	}
	c.Flags().String("language", "", "copy the tokens, grammar and rules of the built-in language `NAME`")
	c.Flags().String("from", "", "the same as --language `NAME`")
	c.Flags().StringP("pipeline", "p", "", "copy the built-in pipeline `NAME`, with every spec that it lists")
	c.Flags().String("target", "", "copy the built-in target `NAME`, with its run-time library")
	c.RunE = func(c *cobra.Command, args []string) error {
		folder, err := chooseFolder(c)
		if err != nil {
			return err
		}
		if args[0] == "" {
			return usagef("DIR is empty; write . for this folder")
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
	if c.Flags().NFlag() > 1 {
		return nil, usagef("give only one of --language, --from, --pipeline and --target")
	}
	for name, copier := range copiers {
		if flag := c.Flag(name); flag.Changed {
			return copier(flag.Value.String())
		}
	}
	return scaffold.Starter(), nil
}

func (a *app) nextSteps(dir string, folder scaffold.Folder, isTarget bool) string {
	specs := slices.DeleteFunc(folder.Names(), func(name string) bool { return path.Ext(name) != ".yaml" })
	quoted := func(name string) string {
		if name = filepath.Join(dir, name); strings.ContainsAny(name, " '\"$&;()") {
			return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
		}
		return name
	}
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
