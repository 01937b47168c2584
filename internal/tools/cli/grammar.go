package cli

import (
	"cmp"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/tools/workbench"
	"github.com/nano/nano/specs"
)

// grammarTask is one subcommand of nano grammar.
type grammarTask struct {
	use, short, example string
	answer              func(*workbench.Input, workbench.Options) (workbench.Report, error)
	steps               string   // what --steps shows, if anything
	methods             []string // the first is the default
	flags               func(*pflag.FlagSet, *workbench.Options)
}

func grammarTasks() []grammarTask {
	type options = workbench.Options
	transform := func(f *pflag.FlagSet, o *options) {
		f.BoolVar(&o.Transform, "transform", false, "remove left recursion and factor first, as is always done for a language's YAML")
	}
	conflicts := func(f *pflag.FlagSet, o *options) {
		f.Uint16Var(&o.Conflicts, "conflicts", 50, "show at most `N` conflicts")
	}
	return []grammarTask{
		{use: "show FILE", short: "Print a grammar in the plain notation", example: "parser.y", answer: workbench.Show},
		{use: "sets FILE", short: "Give nullable, FIRST, FOLLOW and the useless symbols", example: "expr.txt --first 'T + E'",
			answer: workbench.Sets, steps: "each round of the fixed points",
			flags: func(f *pflag.FlagSet, o *options) {
				f.StringArrayVar(&o.FirstOf, "first", nil, "also give FIRST of these `SYMBOLS`")
			}},
		{use: "remove-left-recursion FILE", short: "Remove direct and indirect left recursion", example: "expr.txt --steps",
			answer: workbench.RemoveLeftRecursion, steps: "each substitution and elimination"},
		{use: "left-factor FILE", short: "Pull out the common prefixes of alternatives", example: "if.txt --steps",
			answer: workbench.LeftFactor, steps: "each factoring",
			flags: func(f *pflag.FlagSet, o *options) {
				f.BoolVar(&o.Deep, "deep", false, "also find the prefixes that nonterminals hide, as the pass does")
			}},
		{use: "ll FILE", short: "Make the LL(1) table, and explain its conflicts", example: "expr.txt --transform",
			answer: workbench.LL, steps: "the sets that put each rule in its cells",
			flags: func(f *pflag.FlagSet, o *options) { transform(f, o); conflicts(f, o) }},
		{use: "lr FILE", short: "Make an LR automaton and its table, and explain its conflicts", example: "parser.y --method lalr --format json",
			answer: workbench.LR, steps: "each item set", methods: []string{"lalr", "lr0", "slr", "lr1"},
			flags: func(f *pflag.FlagSet, o *options) {
				conflicts(f, o)
				f.BoolVar(&o.Table, "table", false, "show the table even if it is long")
			}},
		{use: "class FILE", short: "Find the weakest LR class that fits", example: "expr.txt", answer: workbench.Class},
		{use: "parse FILE SENTENCE", short: "Parse a sentence, and show its derivation and tree", example: "expr.txt 'id + id' --method slr --steps",
			answer: workbench.Parse, steps: "the stack at each move", methods: []string{"auto", "ll", "lr0", "slr", "lalr", "lr1", "general"},
			flags: func(f *pflag.FlagSet, o *options) {
				transform(f, o)
				f.BoolVar(&o.Rightmost, "rightmost", false, "show the rightmost derivation in place of the leftmost")
			}},
		{use: "ambiguity FILE", short: "Search for a shortest sentence with two trees", example: "if.txt --max-length 12",
			answer: workbench.Ambiguity, steps: "how many sentences there are of each length",
			flags: func(f *pflag.FlagSet, o *options) {
				f.Uint8Var(&o.MaxLength, "max-length", 12, "search sentences of up to `N` tokens")
			}},
		{use: "chomsky FILE", short: "Give a grammar's Chomsky type", example: "anbncn.txt", answer: workbench.Chomsky},
	}
}

func (a *app) grammarCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "grammar",
		Short: "Analyse, transform and parse with context-free grammars",
		Long: `Analyse, transform and parse with context-free grammars.

FILE is text such as "E -> E + T | T" or "S->aSb|λ", BNF, EBNF, a language's YAML, or a file for
yacc, bison, ML-Yacc, CUP, ocamlyacc, Menhir, ANTLR or JFLAP. --notation settles which.
It may be - for standard input, or built in, as nano:languages/tiger/grammar.yaml is.
The exit status is 0 for yes, 1 for no and 2 for a mistake.`,
		Example: a.examples("nano grammar sets expr.txt", "nano grammar lr parser.y", "nano grammar parse expr.txt 'id + id' --steps"),
	}
	for _, task := range grammarTasks() {
		c.AddCommand(a.grammarSubcommand(task))
	}
	return needsSubcommand(c)
}

func (a *app) grammarSubcommand(task grammarTask) *cobra.Command {
	name, operands, _ := strings.Cut(task.use, " ")
	count := len(strings.Fields(operands))
	c := &cobra.Command{
		Use: task.use, Short: task.short, Example: a.examples("nano grammar " + name + " " + task.example),
		Args: arguments(count, count, operands),
	}
	var o workbench.Options
	how := workbench.Reading{Unrestricted: name == "chomsky"}
	format := c.Flags().String("format", "text", "the `FORMAT` of the answer: text, json, markdown or latex, or for a graph or a tree dot, svg or tikz")
	c.Flags().StringVar(&how.Notation, "notation", workbench.Auto, "the `NOTATION` of FILE: "+diag.Join(workbench.Notations(), "or"))
	c.Flags().StringVar(&how.Start, "start", "", "start from `SYMBOL`, and not from the file's start symbol")
	c.Flags().BoolVar(&o.Steps, "steps", false, "show "+task.steps)
	if task.steps == "" {
		c.Flags().Lookup("steps").Hidden = true // accepted everywhere, though here the answer is all of the working
	}
	if task.methods != nil {
		c.Flags().StringVar(&o.Method, "method", task.methods[0], diag.Join(task.methods, "or"))
	}
	if task.flags != nil {
		task.flags(c.Flags(), &o)
	}
	c.RunE = func(c *cobra.Command, args []string) error {
		err := cmp.Or(
			checkChoice("--format", *format, workbench.Formats()),
			checkChoice("--notation", how.Notation, workbench.Notations()),
			checkChoice("--method", o.Method, task.methods))
		if err != nil {
			return err
		}
		file, err := a.readGrammar(args[0])
		if err != nil {
			return a.asMistake(err)
		}
		in, err := workbench.Load(file, how)
		if err != nil {
			return a.asMistake(err)
		}
		a.say("%s", in.Warnings.Render(a.style()))
		o.Sentence = strings.Join(args[1:], "")
		report, err := task.answer(in, o)
		if err != nil {
			return a.asMistake(err)
		}
		text, err := workbench.Render(report, *format)
		if err != nil {
			return err
		}
		return a.printAnswer(c.Context(), text, *format, report.Yes())
	}
	return c
}

// readGrammar is readFile, and also reads a built-in spec.
func (a *app) readGrammar(path string) (*diag.File, error) {
	embedded, isBuiltin := strings.CutPrefix(path, spec.BuiltinPrefix)
	if !isBuiltin {
		return a.readFile(path)
	}
	data, err := fs.ReadFile(specs.FS, embedded)
	if err != nil {
		return nil, usagef("there is no built-in spec %s", path)
	}
	return diag.Decode(path, data)
}
