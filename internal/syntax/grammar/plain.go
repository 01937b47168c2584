package grammar

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/sexpr"
)

// DraftPlain reads a grammar in the plain notation: lines such as A -> a B | ε, with
// spaces between the symbols. A line that starts with | continues the rule above.
// Lines that start with %start, %left, %right, %nonassoc, %precedence, %word or
// %rule say the rest of what a Grammar holds. In the draft, a left side may still have several symbols.
func DraftPlain(file *diag.File) (*Draft, error) {
	lines, err := Lines(file, 0, len(file.Text))
	if err != nil {
		return nil, err
	}
	return draftLines(file, lines)
}

// ReadLines reads a grammar in the plain notation from some of the lines of a file.
func ReadLines(file *diag.File, lines [][]Field) (*Grammar, error) {
	draft, err := draftLines(file, lines)
	if err != nil {
		return nil, err
	}
	return draft.Build()
}

func draftLines(file *diag.File, lines [][]Field) (*Draft, error) {
	r := plainReader{Draft: Draft{File: file}}
	keepLiteralsApart(lines)
	for _, line := range lines {
		if err := r.line(line); err != nil {
			return nil, err
		}
	}
	return &r.Draft, nil
}

// keepLiteralsApart renames each quoted word that is also a nonterminal, as "type" may be beside type.
// A name that is quoted on the left of a rule only needed its quotes, and stays a nonterminal.
func keepLiteralsApart(lines [][]Field) {
	isBareLeft := make(map[string]bool)
	for _, line := range lines {
		if len(line) > 1 && line[1].isArrow() && !line[0].Quoted {
			isBareLeft[line[0].Text] = true
		}
	}
	for _, line := range lines {
		if line[0].Is("%rule", "%word") {
			return // nano wrote this, and quotes only what it must
		}
	}
	for _, line := range lines {
		for i := 1; i < len(line) && !line[0].Is("%start"); i++ {
			if line[i].Quoted && isBareLeft[line[i].Text] {
				line[i].Text = Literal(line[i].Text)
			}
		}
	}
}

type plainReader struct {
	Draft
	left []Field // of the latest rule
}

func (r *plainReader) errorf(at []Field, format string, args ...any) error {
	return r.File.Errorf(SpanOfFields(at), diag.Spec, format, args...)
}

func (r *plainReader) line(line []Field) error {
	head, rest := line[0], line[1:]
	arrow := slices.IndexFunc(line, Field.isArrow)
	switch {
	case head.Is("%start") && len(rest) == 1:
		r.Start, r.StartSpan = rest[0].Text, rest[0].Span
	case head.Is("%left", "%right", "%nonassoc", "%precedence") && len(rest) > 0:
		r.Levels = append(r.Levels, Level{Assoc(head.Text[1:]), Texts(rest)})
	case head.Is("%word") && len(rest) == 2:
		r.Words = append(r.Words, Word{rest[0].Text, rest[1].Text})
	case head.Is("%optional") && len(rest) > 0:
		r.Optional = append(r.Optional, Texts(rest)...)
	case head.Is("%rule") && arrow == 3:
		return r.writtenRule(line)
	case head.Is("|") && r.left != nil:
		return r.alternatives(line)
	case head.IsDirective():
		return r.errorf(line, "expected %%start A, %%left, %%right, %%nonassoc or %%precedence with names, %%word A \"words\", or %%rule NAME A -> α")
	case arrow < 1:
		return r.errorf(line, "expected a rule such as A -> a B | ε, with spaces around the arrow and the symbols")
	default:
		if err := r.checkNames(line[:arrow]); err != nil {
			return err
		}
		r.left = line[:arrow]
		return r.alternatives(line[arrow:])
	}
	return nil
}

// alternatives reads fields that start with an arrow or a bar.
func (r *plainReader) alternatives(fields []Field) error {
	for len(fields) > 0 {
		end := 1 + slices.IndexFunc(fields[1:], func(f Field) bool { return f.Is("|") })
		if end == 0 {
			end = len(fields)
		}
		rule, err := r.alternative(fields[:end])
		if err != nil {
			return err
		}
		rule.SetLeft(r.left)
		r.Rules = append(r.Rules, rule)
		fields = fields[end:]
	}
	return nil
}

// alternative reads an arrow or a bar, a right side, and %greedy or %prec if there is one.
func (r *plainReader) alternative(fields []Field) (DraftRule, error) {
	var rule DraftRule
	right := fields[1:]
	n := len(right)
	if n > 0 && right[n-1].Is("%greedy") {
		rule.Greedy, right = true, right[:n-1]
	} else if n > 1 && right[n-2].Is("%prec") {
		rule.Prec, right = right[n-1].Text, right[:n-2]
	}
	if len(right) == 0 {
		return rule, r.errorf(fields[:1], "nothing follows %s; write ε for the empty string", fields[0].Text)
	}
	rule.Span = SpanOfFields(right)
	if len(right) == 1 && right[0].isEmpty() {
		return rule, nil
	}
	rule.Right = Texts(right)
	return rule, r.checkNames(right)
}

func (r *plainReader) checkNames(fields []Field) error {
	for i, f := range fields {
		if !f.Quoted && isNotation(f.Text) {
			return r.errorf(fields[i:i+1], "%s cannot stand here; if it is meant as a symbol, write %s", f.Text, Spell(f.Text))
		}
	}
	return nil
}

// writtenRule reads %rule NAME A -> α, and => ACTION if there is one.
func (r *plainReader) writtenRule(line []Field) error {
	var action *sexpr.Term
	n := len(line)
	if line[n-2].Is("=>") {
		var err *sexpr.Error
		action, err = sexpr.Parse(r.File.Text[:line[n-1].Span.End], int(line[n-1].Span.Start))
		if err != nil {
			return r.File.Errorf(diag.SpanOf(err.Start, err.End), diag.Spec, "%s", err.Message)
		}
		line = line[:n-2]
	}
	if len(line) < 4 {
		return r.errorf(line, "expected %%rule NAME A -> α => ACTION")
	}
	rule, err := r.alternative(line[3:])
	rule.Name = line[1].Text
	rule.Left = line[2].Text
	rule.Action = action
	r.Written = append(r.Written, rule)
	return err
}
