package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
)

// The exit statuses.
const (
	statusNo          = 1 // the input has errors, or the answer is no
	statusUsage       = 2 // bad usage or a bad spec
	statusBrokenPass  = 3
	statusInterrupted = 130
)

// exitWith ends a command that has said all that it has to say.
type exitWith int

func (e exitWith) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// usageError is a mistake on the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// flagError suggests the flag that was meant.
func flagError(c *cobra.Command, err error) error {
	var known []string
	c.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	if wrong, ok := strings.CutPrefix(err.Error(), "unknown flag: "); ok {
		return usagef("unknown flag %s%s", wrong, diag.DidYouMean(wrong, slices.Values(known)))
	}
	return usageError(err.Error())
}

// arguments accepts from least to most arguments, and otherwise says what the command takes.
func arguments(least, most int, what string) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return usagef("expected %s, but got %s%s", what, diag.Count(len(args), "argument"), missingFlag(c, args))
		}
		return nil
	}
}

// missingFlag guesses at the flag to which a stray argument belongs.
func missingFlag(c *cobra.Command, args []string) string {
	traced, _ := c.Flags().GetStringSlice("trace-rules")
	if len(args) > 1 && slices.Contains(traced, everyRule) {
		return "; --trace-rules takes its names after an ="
	}
	pipeline := c.Flags().Lookup("pipeline")
	isSpec := func(arg string) bool { return strings.HasSuffix(arg, ".yaml") }
	if pipeline != nil && !pipeline.Changed && slices.ContainsFunc(args, isSpec) {
		return "; name a pipeline with -p"
	}
	return ""
}

// report prints a command's error, and gives the exit status.
func (a *app) report(c *cobra.Command, err error) int {
	if status, ok := errors.AsType[exitWith](err); ok || err == nil {
		return int(status)
	}
	if errors.Is(err, context.Canceled) {
		return statusInterrupted
	}
	if broken, ok := errors.AsType[*pass.Error](err); ok {
		a.reportBrokenPass(broken)
		return statusBrokenPass
	}
	list := diag.All(err)
	if len(list) == 0 {
		a.complain("%v", err)
		if _, ok := errors.AsType[usageError](err); ok {
			a.say("Try '%s --help'.\n", c.CommandPath())
		}
		return statusUsage
	}
	a.show(list)
	return statusOf(list)
}

func (a *app) show(list diag.List) {
	a.say("%s", list.Render(a.style()))
	if len(list) > 0 && (list[0].Class == diag.Lex || list[0].Class == diag.Syntax || list[0].Class == diag.Dump) {
		a.say("%s", a.ifRejected)
	}
	a.ifRejected = ""
}

// warn shows a warning, once: blame and explain run a pass many times.
func (a *app) warn(warning *diag.Error) {
	if _, shown := a.warned.LoadOrStore(warning.Error(), true); !shown {
		a.say("%s", diag.List{warning.AsWarning()}.Render(a.style()))
	}
}

func statusOf(list diag.List) int {
	switch {
	case len(list) == 0:
		return 0
	case list[0].Class == diag.Spec || list[0].Class == diag.Unreadable:
		return statusUsage
	}
	return statusNo
}

func (a *app) reportBrokenPass(broken *pass.Error) {
	list := diag.All(broken.Cause)
	if len(list) > 0 {
		a.complain("pass %s %s", broken.Pass, broken.What)
		a.say("%s", list.Render(a.style()))
		return
	}
	a.complain("%v", broken)
	if crash, ok := errors.AsType[*pass.Panic](broken.Cause); ok && os.Getenv("NANO_TRACEBACK") != "" {
		a.say("%s", crash.Stack)
	} else if ok {
		a.say("Set NANO_TRACEBACK=1 to see where.\n")
	}
}

// complain prints an error that has no place in a file.
func (a *app) complain(format string, args ...any) {
	a.say("%s: error: %s\n", a.name, diag.Printable(fmt.Sprintf(format, args...)))
}

// say writes to standard error. If that fails, there is nowhere left to tell.
func (a *app) say(format string, args ...any) { _, _ = fmt.Fprintf(a.stderr, format, args...) }

// print writes to standard output.
func (a *app) print(text string) error {
	_, err := io.WriteString(a.stdout, text)
	return err
}

func (a *app) style() diag.Style {
	if isTerminal(a.stderr) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" {
		return diag.Colour
	}
	return diag.Style{}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}
