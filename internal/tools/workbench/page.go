package workbench

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
	"unicode/utf8"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/markup"
)

// page is an answer in the making: paragraphs and tables, as text, Markdown or LaTeX.
type page struct {
	format string
	blocks []string
	lines  []string // of the paragraph that is not yet in blocks
}

// isDocument is true of the formats that have no width to keep to.
func (p *page) isDocument() bool { return p.format != "text" }

func (p *page) line(format string, args ...any) {
	p.lines = append(p.lines, strings.Split(fmt.Sprintf(format, args...), "\n")...)
}

// endParagraph does nothing unless there are lines since the last paragraph or table.
func (p *page) endParagraph() {
	if p.lines == nil {
		return
	}
	switch p.format {
	case "markdown":
		p.blocks = append(p.blocks, markdownParagraph(p.lines))
	case "latex":
		p.blocks = append(p.blocks, latexParagraph(p.lines))
	default:
		p.blocks = append(p.blocks, diag.Printable(strings.Join(p.lines, "\n"))+"\n")
	}
	p.lines = nil
}

func (p *page) String() string {
	p.endParagraph()
	return strings.Join(p.blocks, "\n")
}

// table writes rows in columns, under a head.
func (p *page) table(head []string, rows [][]string) {
	p.endParagraph()
	switch p.format {
	case "markdown":
		p.blocks = append(p.blocks, markup.MarkdownTable(head, withArrows(rows)))
	case "latex":
		p.blocks = append(p.blocks, markup.LaTeXTable(head, withArrows(rows)))
	default:
		p.columns(append([][]string{head}, rows...))
	}
}

// list is a table whose head only a document needs.
func (p *page) list(head []string, rows [][]string) {
	if p.isDocument() {
		p.table(head, rows)
		return
	}
	p.endParagraph()
	p.columns(rows)
}

func (p *page) columns(rows [][]string) {
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	_ = columns.Flush() // a Builder does not fail
	for line := range strings.Lines(aligned.String()) {
		p.line("%s", strings.TrimRight(line, " \n"))
	}
	p.endParagraph()
}

// more says that a list was cut short.
func (p *page) more(shown, total int) {
	if shown < total {
		p.line("The first %d of %d are shown; --conflicts N shows more.", shown, total)
		p.endParagraph()
	}
}

// withArrow typesets a rule's arrow. A terminal -> is always quoted, and so is left alone.
func withArrow(text string) string { return strings.ReplaceAll(text, " -> ", " → ") }

func withArrows(rows [][]string) [][]string {
	for _, row := range rows {
		for i := range row {
			row[i] = withArrow(row[i])
		}
	}
	return rows
}

// markdownParagraph makes a code block of lines whose layout matters, or that Markdown could take for a list.
func markdownParagraph(lines []string) string {
	isLaidOut := slices.ContainsFunc(lines, func(line string) bool {
		first, _ := utf8.DecodeRuneInString(line)
		return !unicode.IsLetter(first) && !strings.HasPrefix(line, "--") || strings.Contains(line, " -> ")
	})
	if isLaidOut {
		text := diag.Printable(strings.Join(lines, "\n"))
		fence := "```"
		for strings.Contains(text, fence) {
			fence += fence
		}
		return fence + "text\n" + text + "\n" + fence + "\n"
	}
	var escaped []string
	for _, line := range lines {
		escaped = append(escaped, markup.EscapeMarkdown(line))
	}
	return strings.Join(escaped, "\\\n") + "\n"
}

// latexParagraph keeps the lines and their indentation. A tree's branches become indentation too.
func latexParagraph(lines []string) string {
	var escaped []string
	for _, line := range lines {
		text := strings.TrimLeft(line, " │├└─")
		indent := utf8.RuneCountInString(line) - utf8.RuneCountInString(text)
		if step, isDerivation := strings.CutPrefix(text, "=> "); isDerivation {
			text = "⇒ " + step
		}
		text = markup.EscapeLaTeX(withArrow(text))
		if indent > 0 || text == "" {
			text = fmt.Sprintf(`\hspace*{%gem}`, float64(indent)/2) + text
		}
		escaped = append(escaped, text)
	}
	return `\noindent ` + strings.Join(escaped, ` \\`+"\n") + "\n"
}
