package cli

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/build"
)

func (a *app) buildCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "build FILE -o PROGRAM",
		Short: "Compile a program to an executable, by default for this machine",
		Long:  "Compile a program, and run the assembler and the linker that the target's spec names. For the JVM, write a jar.",
		Example: a.examples(
			"nano build queens.tig -O2 -o queens",
			"nano build queens.tig --target riscv32-linux -o queens",
			"nano build queens.tig --target jvm -o queens.jar",
		),
		Args: arguments(1, 1, "one FILE"),
	}
	pipeline, watch := a.addPipelineFlags(c), addWatchFlags(c)
	pipeline.usualTarget = bridge.NativeTarget
	c.Flags().Lookup("target").Usage = "x86_64-linux, llvm, jvm, mips-linux, riscv32-linux, or another `TARGET` (default: the one for this machine)"
	output := c.Flags().StringP("output", "o", "", "write the executable to `PROGRAM`")
	c.RunE = func(c *cobra.Command, args []string) error {
		if *output == "" || *output == "-" {
			return usagef("name the executable's file with -o")
		}
		p, start, err := a.open(pipeline, args[0], watch.startAfter)
		if err != nil {
			return err
		}
		var builder *build.Builder
		needsTools := !p.Stages[len(p.Stages)-1].Out.CanPackage()
		if needsTools && strings.EqualFold(filepath.Ext(*output), ".jar") {
			a.say("warning: %s will be an executable for %s, and no jar; --target jvm makes one\n", diag.Printable(*output), p.Settings.Target)
		}
		if needsTools {
			builder, err = build.For(p.Settings, pipeline.AllowExec)
			if err != nil {
				return err
			}
		}
		result, err := a.watch(watch, p, start, bridge.Job{})
		if err != nil {
			return err
		}
		if err := spare(*output, append(spec.OnDisk(), args[0])...); err != nil {
			return err
		}
		if !needsTools {
			archive, err := result.Dialect().Package(result.Context, result.Value)
			if err != nil {
				return err
			}
			return atomicfile.Write(*output, archive)
		}
		text, err := render(result, "text")
		if err != nil {
			return err
		}
		executable, err := builder.Build(c.Context(), text)
		if err != nil {
			return err
		}
		return atomicfile.WriteExecutable(*output, executable)
	}
	return c
}
