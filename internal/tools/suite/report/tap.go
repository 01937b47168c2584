package report

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/tools/suite"
)

// tap is version 13 of the Test Anything Protocol.
type tap struct {
	Plan
	count int
}

func (*tap) begin(out *bufio.Writer) { out.WriteString("TAP version 13\n") }

func (t *tap) sheet(out *bufio.Writer, _ int, s suite.Sheet) error {
	// Unescaped, a name that holds "# TODO" would excuse its failure.
	description := strings.NewReplacer(`\`, `\\`, "#", `\#`)
	quoted := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)
	for _, r := range s.Results {
		t.count++
		name := r.Name
		if t.IsClass {
			name = s.Name + ": " + name
		}
		if r.Verdict != suite.Pass {
			out.WriteString("not ")
		}
		fmt.Fprintf(out, "ok %d - %s\n", t.count, description.Replace(oneLine(name)))
		fmt.Fprintf(out, "  ---\n  verdict: %s\n  weight: %d\n", r.Verdict, r.Weight)
		if r.Instructions > 0 {
			fmt.Fprintf(out, "  instructions: %d\n", r.Instructions)
		}
		for _, field := range []struct{ key, text string }{{"blame", r.Blame}, {"message", r.Message}, {"diff", r.Diff}} {
			if field.text != "" {
				fmt.Fprintf(out, "  %s: \"%s\"\n", field.key, quoted.Replace(diag.Printable(field.text)))
			}
		}
		out.WriteString("  ...\n")
	}
	return nil
}

func (t *tap) end(out *bufio.Writer) { fmt.Fprintf(out, "1..%d\n", t.count) }
