package jvm

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// The text of a program is its classes in Jasmin's notation, one after another.

// Marks implements pass.SourceMapped.
func (p *Program) Marks() []pass.Mark { return p.print(new(bytes.Buffer)) }

func (p *Program) String() string {
	var out bytes.Buffer
	p.print(&out)
	return out.String()
}

func (p *Program) print(out *bytes.Buffer) (marks []pass.Mark) {
	directive := func(name string, flags []string, rest string) {
		fmt.Fprintln(out, name, strings.Join(append(slices.Clip(flags), rest), " "))
	}
	for i, class := range p.Classes {
		if i > 0 {
			out.WriteString("\n")
		}
		if class.Source != "" {
			directive(".source", nil, class.Source)
		}
		directive(".class", class.Flags, class.Name)
		directive(".super", nil, class.Super)
		for _, f := range class.Fields {
			directive(".field", f.Flags, strings.TrimSuffix(f.Name+" "+f.Descriptor+" = "+f.Initial, " = "))
		}
		for _, m := range class.Methods {
			out.WriteString("\n")
			start := out.Len()
			directive(".method", m.Flags, m.Signature)
			marks = m.printBody(out, marks)
			out.WriteString(".end method\n")
			marks = append(marks, pass.Mark{Start: start, End: out.Len(), Function: functionName(class, m)})
		}
	}
	return marks
}

// functionName is what the earlier dumps call a method: gcd.3 for gcd$3.
func functionName(class *Class, m *Method) ir.Name {
	name, _ := splitSignature(m.Signature)
	switch {
	case strings.Contains(name, "$"):
		return ir.NameOf(strings.ReplaceAll(name, "$", "."))
	case class.Name != MainClass:
		return ir.NameOf(class.Name + "/" + name)
	case m.FirstLine() > 0:
		return ir.NameOf("main")
	}
	return ir.NameOf("rt." + name)
}

func (m *Method) printBody(out *bytes.Buffer, marks []pass.Mark) []pass.Mark {
	if m.Limits != nil {
		fmt.Fprintf(out, "  .limit stack %d\n  .limit locals %d\n", m.Limits.Stack, m.Limits.Locals)
	}
	line := 0
	for _, in := range m.Code {
		if in.IsLabel() {
			out.WriteString(in.String() + "\n")
			continue
		}
		if in.Line != line && in.Line != 0 {
			line = in.Line
			fmt.Fprintf(out, "  .line %d\n", line)
		}
		out.WriteString("  ")
		start := out.Len()
		out.WriteString(in.String())
		marks = append(marks, pass.Mark{Start: start, End: out.Len(), Span: in.Span, Rule: in.Rule})
		out.WriteString("\n")
	}
	for _, c := range m.Catches {
		fmt.Fprintf(out, "  .catch %s from %s to %s using %s\n", c.Class, c.From, c.To, c.Handler)
	}
	return marks
}

// reader reads the text of a program, a line at a time.
type reader struct {
	program *Program
	class   *Class
	method  *Method
	source  string // for the next class
	line    int    // of the source, by the last .line
}

// Parse reads a program. errorAt places a mistake, by its bytes in the text.
func Parse(text string, errorAt func(start, end int, format string, args ...any) *diag.Error) (*Program, error) {
	r := &reader{program: &Program{}}
	offset := 0
	for line := range strings.Lines(text) {
		trimmed := strings.TrimSpace(line)
		if err := r.read(Words(trimmed)); err != nil {
			start := offset + strings.Index(line, trimmed)
			return nil, errorAt(start, start+len(trimmed), "%v", err)
		}
		offset += len(line)
	}
	if r.method != nil {
		return nil, errorAt(len(text), len(text), "the method %s has no .end method", r.method.Signature)
	}
	return r.program, nil
}

func (r *reader) read(words []string) error {
	switch {
	case len(words) == 0:
		return nil
	case r.method != nil:
		return r.readInMethod(words)
	case words[0] == ".source" && len(words) == 2:
		r.source = words[1]
		return nil
	}
	flags, rest := splitFlags(words[1:])
	switch {
	case words[0] == ".class" && len(rest) == 1 && isClassName(rest[0]):
		r.class = &Class{Flags: flags, Name: rest[0], Super: objectClass, Source: r.source}
		r.program.Classes = append(r.program.Classes, r.class)
		r.source = ""
	case r.class == nil:
		return errors.New("a class starts with .class NAME")
	case words[0] == ".super" && len(words) == 2 && isClassName(words[1]):
		r.class.Super = words[1]
	case words[0] == ".field":
		return r.readField(flags, rest)
	case words[0] == ".method" && len(rest) == 1 && isSignature(rest[0]):
		r.method, r.line = &Method{Flags: flags, Signature: rest[0]}, 0
		r.class.Methods = append(r.class.Methods, r.method)
	default:
		return errors.New("a line outside a method is .source FILE, .class NAME, .super NAME, .field NAME TYPE or .method NAME(TYPES)TYPE")
	}
	return nil
}

func splitFlags(words []string) (flags, rest []string) {
	count := 0
	for count < len(words) && flagBit(words[count]) != 0 {
		count++
	}
	return words[:count], words[count:]
}

// flagBit gives the bit that a class file has for a flag, or 0 for any other word.
func flagBit(flag string) int {
	switch flag {
	case "public":
		return 0x1
	case "static":
		return 0x8
	case "abstract":
		return 0x400
	}
	return 0
}

func (r *reader) readField(flags, words []string) error {
	field := Field{Flags: flags}
	if len(words) == 4 && words[1] == stringType && words[2] == "=" && field.IsStatic() {
		if _, ok := unquote(words[3]); ok {
			field.Initial, words = words[3], words[:2]
		}
	}
	if len(words) != 2 || !isName(words[0]) || !isFieldType(words[1]) {
		return errors.New(`a field is .field NAME TYPE, after any of public and static; a static string may have = "text"`)
	}
	field.Name, field.Descriptor = words[0], words[1]
	r.class.Fields = append(r.class.Fields, field)
	return nil
}

func (r *reader) readInMethod(words []string) error {
	m := r.method
	switch {
	case words[0][0] != '.':
		in, err := ParseInstr(words)
		in.Line = r.line
		m.Code = append(m.Code, in)
		return err
	case slices.Equal(words, []string{".end", "method"}):
		r.method = nil
	case words[0] == ".line" && len(words) == 2 && isBetween(words[1], 1, 1<<31-1):
		r.line, _ = strconv.Atoi(words[1])
	case words[0] == ".limit" && len(words) == 3 && (words[1] == "stack" || words[1] == "locals") && isBetween(words[2], 0, maxSlot):
		if m.Limits == nil {
			m.Limits = &Limits{}
		}
		limit := &m.Limits.Stack
		if words[1] == "locals" {
			limit = &m.Limits.Locals
		}
		*limit, _ = strconv.Atoi(words[2])
	case words[0] == ".catch" && len(words) == 8 && isClassName(words[1]) && words[2] == "from" && words[4] == "to" && words[6] == "using":
		m.Catches = append(m.Catches, Catch{words[1], words[3], words[5], words[7]})
	default:
		return errors.New("a directive in a method is .limit stack N, .limit locals N, .line N, .catch CLASS from LABEL to LABEL using LABEL, or .end method")
	}
	return nil
}
