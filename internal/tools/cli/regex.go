package cli

import (
	"github.com/spf13/cobra"

	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/tools/regexlab"
)

// regexTask is one subcommand of nano regex.
type regexTask struct {
	// use is the name and the operands: RE for each language, and TEXT.
	use, short, example string
	methods             []string
	answer              func(q *regexQuestion) (*regexlab.Report, error)
}

func regexTasks() []regexTask {
	type (
		question = regexQuestion
		report   = regexlab.Report
	)
	combine := func(connective automata.Connective) func(*question) (*report, error) {
		return func(q *question) (*report, error) { return q.Combine(q.in[0], q.in[1], connective) }
	}
	return []regexTask{
		{"parse RE", "Show the syntax tree of a regex", "'ab*|c'", nil,
			func(q *question) (*report, error) { return q.Parse(q.in[0]) }},
		{"match RE TEXT", "Say whether all of a text matches", "'(a|b)*abb' babb", regexlab.Matchers,
			func(q *question) (*report, error) { return q.Match(q.in[0], q.text, q.method) }},
		{"derive RE TEXT", "Give the derivative of a regex by a text", "'(ab)+' aba --steps", nil,
			func(q *question) (*report, error) { return q.Derive(q.in[0], q.text) }},
		{"nfa RE", "Build an NFA, by Thompson's construction", "'(a|b)*abb' --format dot", nil,
			func(q *question) (*report, error) { return q.NFA(q.in[0]) }},
		{"dfa RE", "Build a DFA", "'(a|b)*abb' --method followpos --steps", regexlab.Constructions,
			func(q *question) (*report, error) { return q.DFA(q.in[0], q.method) }},
		{"minimize RE", "Build the minimal DFA", "--file machine.jff --method table-filling --steps", regexlab.Minimizers,
			func(q *question) (*report, error) { return q.Minimize(q.in[0], q.construction, q.method) }},
		{"union RE RE", "Build the DFA of the strings in either language", "'a*' 'b*'", nil, combine(automata.Either)},
		{"intersect RE RE", "Build the DFA of the strings in both languages", "'(aa)*' '(aaa)*'", nil, combine(automata.Both)},
		{"difference RE RE", "Build the DFA of the strings in only the first language", "'[a-z]+' 'if|in'", nil, combine(automata.OnlyLeft)},
		{"complement RE", "Build the DFA of the strings not in a language", "'a*b*' --alphabet ab", nil,
			func(q *question) (*report, error) { return q.Complement(q.in[0]) }},
		{"reverse RE", "Build the DFA of a language's strings written backwards", "'ab*c'", nil,
			func(q *question) (*report, error) { return q.Reverse(q.in[0]) }},
		{"empty RE", "Say whether a language is empty", "'a+&b+'", nil,
			func(q *question) (*report, error) { return q.Empty(q.in[0]) }},
		{"equivalent RE RE", "Say whether two languages are the same", "'(a|b)*' '(a*b*)*'", nil,
			func(q *question) (*report, error) { return q.Equivalent(q.in[0], q.in[1]) }},
		{"included RE RE", "Say whether the first language lies within the second", "'(aa)+' 'a*'", nil,
			func(q *question) (*report, error) { return q.Included(q.in[0], q.in[1]) }},
		{"to-regex RE", "Turn an automaton into a regex", "--file machine.yaml --method arden --steps", regexlab.Converters,
			func(q *question) (*report, error) { return q.ToRegex(q.in[0], q.method) }},
	}
}

func (a *app) regexCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "regex",
		Short: "Match, build, minimise and compare regexes and automata",
		Long: `Match, build, minimise and compare regexes and automata.

A regex matches the whole text. From loosest to tightest:
  r|s   r&s   rs   r* r+ r? r{n} r{n,} r{,m} r{n,m}   ~(r) (r) () . [a-z] [^a-z] \x{HEX}
With --notation textbook, + is union, and ε, λ and ∅ are what textbooks mean.
In place of any RE, --file FILE reads YAML, a JFLAP or flex file, or nano's own output.
The exit status is 0 for yes, 1 for no and 2 for a mistake.`,
		Example: a.examples("nano regex match '(a|b)*abb' babb", "nano regex minimize '(a|b)*abb' --steps"),
	}
	for _, task := range regexTasks() {
		c.AddCommand(a.regexSubcommand(task))
	}
	return needsSubcommand(c)
}
