package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/graphviz"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/regex"
	"github.com/nano/nano/internal/tools/regexlab"
)

// regexQuestion is the command line of one subcommand of nano regex.
type regexQuestion struct {
	regexlab.Lab
	in   []*regexlab.Language
	text string

	format, notation, alphabet, method, construction, mode, textFile string
}

// regexOperand is an argument, or the value of a --file that stands in one's place.
type regexOperand struct {
	value  string
	isFile bool
}

var regexFormats = []string{"text", "json", "dot", "svg", "jflap", "tikz", "markdown", "latex"}

var regexNotations = []string{"nano", "textbook"}

func (a *app) regexSubcommand(task regexTask) *cobra.Command {
	name, _, _ := strings.Cut(task.use, " ")
	c := &cobra.Command{
		Use: task.use, Short: task.short, Example: a.examples("nano regex " + name + " " + task.example),
		DisableFlagParsing: true, // see splitRegexArguments
	}
	q, flags := &regexQuestion{construction: regexlab.Constructions[0]}, c.Flags()
	flags.StringVar(&q.format, "format", "text", "the `FORMAT` of the answer: "+diag.Join(regexFormats, "or"))
	flags.StringVar(&q.notation, "notation", "nano", "the `NOTATION` of the regexes, given and printed: nano, or textbook, where + is union")
	flags.BoolVar(&q.Steps, "steps", false, "show the working")
	flags.StringVar(&q.alphabet, "alphabet", "", "the `CHARACTERS`, or a class, that . [^...] and ~ range over (default: all of Unicode)")
	flags.StringArray("file", nil, "in place of an RE, the automaton, JFLAP regex or flex scanner in `FILE`, or on standard input for -")
	flags.StringVar(&q.mode, "mode", "", "the `MODE` to take from a scanner's dump, or the start condition from a flex file (default: the first)")
	if task.methods != nil {
		flags.StringVar(&q.method, "method", task.methods[0], "the `METHOD`: "+diag.Join(task.methods, "or"))
	}
	if name == "minimize" {
		flags.StringVar(&q.construction, "from", q.construction, "the `METHOD` that builds the DFA: "+diag.Join(regexlab.Constructions, "or"))
	}
	if strings.HasSuffix(task.use, "TEXT") {
		flags.StringVar(&q.textFile, "text-file", "", "in place of TEXT, all of `FILE`, or of standard input for -")
	}
	c.RunE = func(c *cobra.Command, args []string) error { return a.asMistake(a.askRegex(c, task, q, args)) }
	return c
}

// asMistake gives every bad input the status of bad usage, since here 1 means that the answer is no.
func (a *app) asMistake(err error) error {
	list := diag.All(err)
	if len(list) > 0 {
		a.say("%s", list.Render(a.style()))
		return exitWith(statusUsage)
	}
	return err
}

func (a *app) askRegex(c *cobra.Command, task regexTask, q *regexQuestion, args []string) error {
	flags, operands := splitRegexArguments(c, args)
	if err := c.Flags().Parse(flags); err != nil {
		return flagError(c, err)
	}
	help, _ := c.Flags().GetBool("help")
	if help {
		return c.Help()
	}
	err := cmp.Or(
		checkChoice("--format", q.format, regexFormats),
		checkChoice("--notation", q.notation, regexNotations),
		checkChoice("--method", q.method, task.methods),
		checkChoice("--from", q.construction, regexlab.Constructions))
	q.NotationIsGiven = c.Flags().Changed("notation")
	if q.notation == "textbook" {
		q.Notation = regex.Textbook
	}
	if err == nil && c.Flags().Changed("alphabet") {
		q.Alphabet, err = regexlab.ParseAlphabet(q.alphabet)
	}
	if err == nil {
		err = a.readRegexOperands(task, q, operands)
	}
	a.say("%s", q.Warnings.Render(a.style()))
	if err != nil {
		return err
	}
	report, err := task.answer(q)
	if _, tooLarge := errors.AsType[*automata.LimitError](err); tooLarge && q.method == "dfa" {
		return fmt.Errorf("%w; --method nfa and --method derivatives build no DFA", err)
	} else if err != nil {
		return err
	}
	return a.printRegexReport(c.Context(), report, q.format)
}

// splitRegexArguments takes only -h and what looks like --word for a flag, as
// regexes and texts often start with a dash: -?[0-9]+, -7. It also keeps each
// --file in its place among the operands.
func splitRegexArguments(c *cobra.Command, args []string) (flags []string, operands []regexOperand) {
	for onlyOperands := false; len(args) > 0; args = args[1:] {
		word, isLong := strings.CutPrefix(args[0], "--")
		name, value, hasValue := strings.Cut(word, "=")
		switch {
		case onlyOperands || args[0] != "-h" && !isLong || isLong && word != "" && !isFlagName(name):
			operands = append(operands, regexOperand{value: args[0]})
			continue
		case word == "":
			onlyOperands = true
			continue
		}
		flags = append(flags, args[0])
		flag := c.Flags().Lookup(name)
		if flag != nil && flag.NoOptDefVal == "" && !hasValue && len(args) > 1 {
			args = args[1:]
			flags, value = append(flags, args[0]), args[0]
		}
		if name == "file" {
			operands = append(operands, regexOperand{value, true})
		}
	}
	return flags, operands
}

func isFlagName(name string) bool {
	return strings.IndexFunc(name, unicode.IsLetter) == 0 && !strings.ContainsFunc(name, func(r rune) bool { return r != '-' && !unicode.IsLetter(r) })
}

func checkChoice(flag, value string, choices []string) error {
	if choices == nil || slices.Contains(choices, value) {
		return nil
	}
	return usagef("%s is %s, not %s%s", flag, diag.Join(choices, "or"), value, diag.DidYouMean(value, slices.Values(choices)))
}

func (a *app) readRegexOperands(task regexTask, q *regexQuestion, operands []regexOperand) error {
	wanted := strings.Fields(task.use)[1:]
	if q.textFile != "" {
		file, err := a.readFile(q.textFile)
		if err != nil {
			return err
		}
		q.text, wanted = file.Text, wanted[:1]
	}
	if len(operands) != len(wanted) {
		return usagef("expected %s, but got %s", diag.Join(wanted, "and"), diag.Count(len(operands), "argument"))
	}
	last := len(wanted) - 1
	if wanted[last] == "TEXT" {
		if operands[0].isFile && operands[last].isFile {
			return usagef("--file reads an automaton; --text-file reads a text")
		}
		if operands[last].isFile { // a flag may come last, as in: match abb --file machine.jff
			slices.Reverse(operands)
		}
		q.text, operands = operands[last].value, operands[:last]
	}
	return a.readLanguages(q, operands)
}

// readLanguages reads the files first, as one may bring the alphabet for the regexes.
func (a *app) readLanguages(q *regexQuestion, operands []regexOperand) (err error) {
	q.in = make([]*regexlab.Language, len(operands))
	for i, operand := range operands {
		if !operand.isFile {
			continue
		}
		file, err := a.readFile(operand.value)
		if err != nil {
			return err
		}
		if q.in[i], err = q.ReadFile(file, q.mode); err != nil {
			return err
		}
	}
	for i, operand := range operands {
		if !operand.isFile && err == nil {
			q.in[i], err = q.ParseRegex(operand.value)
		}
	}
	return err
}

func (a *app) printRegexReport(ctx context.Context, report *regexlab.Report, format string) (err error) {
	var text string
	switch format {
	case "text":
		text = report.Text()
	case "json":
		text, err = report.JSON()
	case "jflap":
		text, err = report.JFLAP()
	case "tikz":
		text, err = report.TikZ()
	case "markdown":
		text, err = report.Markdown()
	case "latex":
		text, err = report.LaTeX()
	default:
		text, err = report.Dot()
	}
	if err != nil {
		return err
	}
	return a.printAnswer(ctx, text, format, !report.No())
}

// printAnswer prints a workbench's answer, which for svg is a graph to lay out, and ends as a yes or a no does.
func (a *app) printAnswer(ctx context.Context, text, format string, yes bool) error {
	if format == "svg" {
		pictures, err := graphviz.SVG(ctx, text)
		if err != nil {
			return err
		}
		text = pictures[0]
	}
	if err := a.print(text); err != nil || yes {
		return err
	}
	return exitWith(statusNo)
}
