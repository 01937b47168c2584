package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/suite"
)

// pipelineFlags choose and shape a pipeline.
type pipelineFlags struct {
	command  *cobra.Command
	pipeline string
	bridge.Options
	// loaded lets many files share a pipeline, and one run of its program-independent passes.
	loaded map[pipelineKey]*bridge.Pipeline
	warn   func(*diag.Error)
	loader func(nameOrPath string, options bridge.Options) (*bridge.Pipeline, error)
	// writesOutput says that the command hands the compiled program to the user, who may run it elsewhere.
	writesOutput bool
	// usualTarget, if set, takes the place of the pipeline's own choice.
	usualTarget string
	// triesEveryTarget says that the user chose none of the targets, and so needs no word of the passes that one leaves out.
	triesEveryTarget bool
}

type pipelineKey struct {
	name    string
	options bridge.Options
}

func (a *app) addPipelineFlags(c *cobra.Command) *pipelineFlags {
	f := &pipelineFlags{command: c, loaded: map[pipelineKey]*bridge.Pipeline{}, warn: a.warn, loader: builtin.Load}
	if a.host != nil {
		f.loader = a.host.Load
	}
	c.Flags().StringVarP(&f.pipeline, "pipeline", "p", "", "a built-in pipeline's `NAME`, or a pipeline file (default: by the program's extension, else tiger)")
	c.Flags().IntVarP(&f.Opt, "opt", "O", 0, "optimise at this `LEVEL`: -O0, -O1 or -O2")
	c.Flags().StringVar(&f.Target, "target", "", "spim (the default), mips-linux, riscv32-linux, x86_64-linux, llvm, jvm, or another `TARGET` of the pipeline")
	c.Flags().IntVar(&f.Registers, "registers", 0, "allocate with only `N` registers")
	c.Flags().StringVar(&f.GC, "gc", "", "the garbage collector's `MODE`: on (the default), off, or stress, which collects at every allocation")
	c.Flags().BoolVar(&f.AllowExec, "allow-exec", false, "let the pipeline run other programs, as passes or to build")
	a.choosers = append(a.choosers, f)
	return f
}

// pipelineFor names the pipeline for a program, or for none if its name is empty.
func (f *pipelineFlags) pipelineFor(program string) string {
	if f.pipeline != "" {
		return f.pipeline
	}
	return builtin.PipelineFor(program)
}

func (f *pipelineFlags) load(program string) (*bridge.Pipeline, error) {
	if f.Opt < 0 || f.Opt > 2 {
		return nil, usagef("the levels are -O0, -O1 and -O2")
	}
	if f.Registers < 0 || f.Registers == 0 && f.command.Flags().Changed("registers") {
		return nil, usagef("--registers needs a positive number")
	}
	if f.command.Flags().Changed("gc") && !slices.Contains([]string{"on", pass.GCOff, pass.GCStress}, f.GC) {
		return nil, usagef("--gc takes on, off or stress")
	}
	key := pipelineKey{f.pipelineFor(program), f.Options}
	key.options.Target = cmp.Or(f.Target, f.usualTarget)
	if f.loaded[key] != nil {
		return f.loaded[key], nil
	}
	p, err := f.loader(key.name, key.options)
	if err != nil {
		return nil, err
	}
	p.Settings.OnWarning = func(warning *diag.Error) {
		if warning.Class != diag.Size || f.writesOutput {
			f.warn(warning)
		}
	}
	if !f.triesEveryTarget {
		for _, warning := range p.Warnings {
			f.warn(warning)
		}
	}
	f.loaded[key] = p
	return p, nil
}

// readFile reads a named file, or standard input for -.
func (a *app) readFile(path string) (*diag.File, error) {
	if path == "-" {
		return diag.Read("<stdin>", a.stdin)
	}
	if a.host != nil {
		return diag.ReadFS(a.host, path)
	}
	return diag.ReadFile(path)
}

// open reads a program, a dump or assembly, and loads the pipeline that takes it further.
// With after, the file is a dump made after that pass.
func (a *app) open(f *pipelineFlags, path, after string) (*bridge.Pipeline, bridge.Result, error) {
	file, err := a.readFile(path)
	if err != nil {
		return nil, bridge.Result{}, err
	}
	isDump := after != "" || dump.Is(file)
	if isDump {
		envelope, err := dump.Open(file)
		if err != nil {
			return nil, bridge.Result{}, err
		}
		f.adopt(envelope.Header)
		path, after = cmp.Or(envelope.Source, path), cmp.Or(after, envelope.After)
	}
	p, err := f.load(path)
	if err != nil {
		return nil, bridge.Result{}, err
	}
	extension := strings.ToLower(filepath.Ext(path))
	isForeign := f.pipeline == "" && extension != "" && !p.Claims(path)
	if !isDump && (extension == ".s" || extension == ".asm") {
		after = p.Stages[len(p.Stages)-1].Name
	} else if !isDump {
		if isForeign {
			a.ifRejected = readAsTiger(extension)
		}
		return p, p.Start(f.command.Context(), file), nil
	} else if after == "" {
		return nil, bridge.Result{}, usagef("%s does not say which pass it was made after; name it with --start-after", file.Name)
	}
	start, err := p.Read(f.command.Context(), file, after)
	if err != nil && isForeign && path != file.Name {
		a.ifRejected = readAsTiger(extension)
	}
	return p, start, err
}

func readAsTiger(extension string) string {
	return fmt.Sprintf("note: no built-in language has the ending %s, so this was read as Tiger; -p names another pipeline\n", diag.Printable(extension))
}

// adopt goes on as the run that made a dump would have, but for the flags that were given.
func (f *pipelineFlags) adopt(header dump.Header) {
	if !f.command.Flags().Changed("opt") {
		f.Opt = header.Opt
	}
	f.Target, f.Registers = cmp.Or(f.Target, header.Target), cmp.Or(f.Registers, header.Registers)
	f.GC = cmp.Or(f.GC, header.GC)
}

// programInput is standard input for a program that runs. It gets every byte, as its executable would, but with a warning of a mark.
func (a *app) programInput() io.Reader { return &markWatcher{app: a} }

// markWatcher looks at the first bytes only once the program asks for them, since a terminal would make it wait.
type markWatcher struct {
	*app
	hasStarted bool
}

func (w *markWatcher) Read(p []byte) (int, error) {
	n, err := w.stdin.Read(p)
	if !w.hasStarted {
		w.hasStarted = true
		warning := suite.MarkedInput("the input", p[:n])
		if warning != nil {
			w.warn(warning)
		}
	}
	return n, err
}
