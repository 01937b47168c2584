package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// What makes PostgreSQL's grammar costly is its several hundred keywords that may
// also be names, so that every state that expects a name has a shift for each,
// and its expressions, which can start in hundreds of states.
const (
	unreserved = 590
	reserved   = 90
	functions  = 60
	statements = 245
)

// sqlLike writes a grammar of about 3,500 rules and 6,500 states, the same every time.
func sqlLike() string {
	random := rand.New(rand.NewPCG(1, 1))
	series := func(format, separator string, n int) string {
		words := make([]string, n)
		for i := range words {
			words[i] = fmt.Sprintf(format, i)
		}
		return strings.Join(words, separator)
	}
	var out strings.Builder
	fmt.Fprintf(&out, "%%token ID NUM %s %s %s\n", series("K%d", " ", unreserved), series("R%d", " ", reserved), series("F%d", " ", functions))
	for level := range 12 {
		fmt.Fprintf(&out, "%%left A%d B%[1]d C%[1]d\n", level)
	}
	fmt.Fprintf(&out, "%%%%\nscript: statement | script ';' statement;\nstatement: %s;\n", series("s%d", " | ", statements))
	fmt.Fprintf(&out, "name: ID | keyword;\nkeyword: %s;\n", series("K%d", " | ", unreserved))
	fmt.Fprintf(&out, "label: ID | %s | %s;\n", series("K%d", " | ", unreserved), series("R%d", " | ", reserved))
	out.WriteString("path: name | path '.' label;\npaths: path | paths ',' path;\nexps: exp | exps ',' exp;\n")
	fmt.Fprintf(&out, "exp: NUM | path | path '(' exps ')' | '(' exp ')' | '[' s0 ']' | %s | %s;\n",
		series("exp A%d exp | exp B%[1]d exp | C%[1]d exp", " | ", 12), series("F%d '(' exp R%[1]d exps ')'", " | ", functions))
	for i := range statements {
		fmt.Fprintf(&out, "s%d: %s;\n", i, alternatives(random, i, 4, fmt.Sprintf("K%d ", i), fmt.Sprintf(" o%d", i)))
		fmt.Fprintf(&out, "o%d: %%empty | o%[1]d c%[1]d;\nc%[1]d: %s;\n", i, alternatives(random, i+4, 1+i%2, "", " '!'"))
	}
	return out.String()
}

// alternatives writes right sides that start with different reserved words, so that they do not conflict.
func alternatives(random *rand.Rand, first, n int, before, after string) string {
	operands := []string{"name", "name", "path", "paths", "exp", "NUM", "NUM", "'(' exps ')'"}
	sides := make([]string, n)
	for i := range sides {
		sides[i] = fmt.Sprintf("%sR%d %s%s", before, (first+i)%reserved, operands[random.IntN(len(operands))], after)
	}
	return strings.Join(sides, " | ")
}
