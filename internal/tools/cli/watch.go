package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/atomicfile"
	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
)

// watchFlags say what to show between passes.
type watchFlags struct {
	startAfter      string
	dump            []string
	dumpDir, format string
	verify, time    bool
	traceRules      []string
}

func addWatchFlags(c *cobra.Command) *watchFlags {
	f, flags := &watchFlags{}, c.Flags()
	flags.StringVar(&f.startAfter, "start-after", "", "FILE is a dump made with --stop-after `PASS`")
	flags.StringSliceVar(&f.dump, "dump", nil, "dump to standard error after these `PASSES`, or all, or changed")
	flags.StringVar(&f.dumpDir, "dump-dir", "", "write each dump to a file of its own in `DIR`")
	flags.StringVar(&f.format, "format", "text", "the `FORMAT` of dumps: text, json, dot or svg")
	flags.BoolVar(&f.verify, "verify", false, "check the result of every pass against its dialect")
	flags.BoolVar(&f.time, "time", false, "show how long each pass took")
	addTraceFlag(c, &f.traceRules)
	return f
}

var extensions = map[string]string{"text": ".txt", "json": ".json", "dot": ".dot", "svg": ".svg"}

// render gives a result's dump in a format.
func render(r bridge.Result, format string) ([]byte, error) {
	if format != "svg" {
		return r.Dump(pass.Format(format))
	}
	graph, err := r.Dump(pass.Dot)
	if err != nil {
		return nil, err
	}
	pictures, err := graphviz.SVG(r.Context, string(graph))
	if err != nil {
		return nil, err
	}
	return []byte(pictures[0]), nil
}

// watch runs a job with the dumps, checks, times and traces that the flags ask for.
func (a *app) watch(f *watchFlags, p *bridge.Pipeline, start bridge.Result, job bridge.Job) (bridge.Result, error) {
	dumper, err := a.newDumper(f, p)
	if err != nil {
		return start, err
	}
	if job.Monitor, err = a.tracer(f.traceRules, p, start); err != nil {
		return start, err
	}
	var total time.Duration
	job.Verify = f.verify
	observe := job.Observe
	job.Observe = func(r bridge.Result) error {
		if observe != nil {
			if err := observe(r); err != nil {
				return err
			}
		}
		total += r.Time
		if f.time {
			a.say("%-28s %9.3f ms %10d  %s\n", r.Stage.Name, milliseconds(r.Time), r.Value.Size(), r.Dialect().Name())
		}
		if a.heap != nil {
			a.heap.after(r)
		}
		return dumper.observe(r)
	}
	if f.time {
		a.say("%-28s %12s %10s  %s\n", "pass", "time", "size", "dialect")
		defer func() { a.say("%-28s %9.3f ms\n", "total", milliseconds(total)) }()
	}
	if a.heap != nil {
		a.heap.before(start)
	}
	return p.Continue(start, job)
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

type dumper struct {
	*app
	*watchFlags
	pipeline *bridge.Pipeline
	previous map[bool]string // the last dump's text, of the fixed passes and of the others
}

func (a *app) newDumper(f *watchFlags, p *bridge.Pipeline) (*dumper, error) {
	if extensions[f.format] == "" {
		return nil, usagef("the formats are text, json, dot and svg, not %s", f.format)
	}
	if f.dumpDir != "" && len(f.dump) == 0 {
		f.dump = []string{"all"}
	}
	for _, name := range f.dump {
		if _, err := p.Stage(name); err != nil && name != "all" && name != "changed" {
			return nil, err
		}
	}
	return &dumper{a, f, p, map[bool]string{}}, nil
}

func (d *dumper) observe(r bridge.Result) error {
	if !d.wants(r) {
		return nil
	}
	text, err := render(r, d.format)
	if err != nil {
		return err
	}
	if d.dumpDir == "" {
		if d.format == "text" && !bytes.HasPrefix(text, []byte("; nano")) {
			d.say("; after=%s\n", r.Stage.Name)
		}
		_, err := d.stderr.Write(text)
		return err
	}
	name := fmt.Sprintf("%02d-%s%s", slices.Index(d.pipeline.Stages, r.Stage)+1, r.Stage.Name, extensions[d.format])
	return cmp.Or(os.MkdirAll(d.dumpDir, 0o777), atomicfile.Write(filepath.Join(d.dumpDir, name), text))
}

func (d *dumper) wants(r bridge.Result) bool {
	named := func(name string) bool { return slices.Contains(d.dump, name) }
	changed := false
	if named("changed") {
		text := r.Text()
		changed, d.previous[r.Stage.Fixed] = text != d.previous[r.Stage.Fixed], text
	}
	drawn := d.format == "dot" || d.format == "svg"
	return named(r.Stage.Name) || (changed || named("all")) && (!drawn || r.Dialect().CanDraw())
}
