// Package markup writes text and tables for Markdown and LaTeX documents. Whatever the text holds, it stays text.
package markup

import (
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// oneLine spells out what would break a line or a cell.
func oneLine(text string) string {
	return strings.NewReplacer("\n", `\n`, "\t", `\t`).Replace(diag.Printable(text))
}

// EscapeMarkdown writes text as one line of GitHub's Markdown, in a table or after other text.
func EscapeMarkdown(text string) string {
	var out strings.Builder
	for _, r := range oneLine(text) {
		if strings.ContainsRune("\\`*_[]<>|&~#$", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// latexText spells the characters that LaTeX takes for commands, or that its default font shows as others.
func latexText(r rune) string {
	switch r {
	case '#', '$', '%', '&', '_', '{', '}':
		return `\` + string(r)
	case '\\':
		return `\textbackslash{}`
	case '^':
		return `\textasciicircum{}`
	case '~':
		return `\textasciitilde{}`
	case '"':
		return `\texttt{\char34}`
	case '`':
		return `\textasciigrave{}`
	case '\'':
		return `\textquotesingle{}`
	case '[', ']', '*': // after \\ they would be its options
		return "{" + string(r) + "}"
	case '-': // two in a row would be a dash
		return "-{}"
	}
	symbol := latexMath(r)
	if symbol != "" {
		return "$" + symbol + "$"
	}
	return string(r)
}

// latexMath spells the symbols of formal languages, which pdflatex does not take as Unicode.
func latexMath(r rune) string {
	const symbols = `<< >> || ∅\emptyset ∪\cup ∩\cap ¬\neg ·\cdot ∘\circ •\bullet ∗\ast ⁺{}^+ →\rightarrow ⇒\Rightarrow …\ldots ` +
		`α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi π\pi ` +
		`ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ` +
		`₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9`
	if r < '<' || r > '>' && r < '|' {
		return "" // most of ASCII, without a search
	}
	for entry := range strings.FieldsSeq(symbols) {
		if command, ok := strings.CutPrefix(entry, string(r)); ok {
			return command
		}
	}
	return ""
}

// EscapeLaTeX writes text for LaTeX's text mode. It needs no package.
func EscapeLaTeX(text string) string {
	var out strings.Builder
	for _, r := range oneLine(text) {
		out.WriteString(latexText(r))
	}
	return out.String()
}

// MarkdownTable writes a table. A row may be shorter than the head.
func MarkdownTable(head []string, rows [][]string) string {
	var out strings.Builder
	writeRow := func(row []string) {
		out.WriteString("| " + strings.Join(escapeCells(row, len(head), EscapeMarkdown), " | ") + " |\n")
	}
	writeRow(head)
	out.WriteString(strings.Repeat("|---", len(head)) + "|\n")
	for _, row := range rows {
		writeRow(row)
	}
	return out.String()
}

// LaTeXTable writes a tabular. A row may be shorter than the head.
func LaTeXTable(head []string, rows [][]string) string {
	var out strings.Builder
	writeRow := func(row []string) {
		out.WriteString("  " + strings.Join(escapeCells(row, len(head), EscapeLaTeX), " & ") + ` \\` + "\n")
	}
	out.WriteString(`\begin{tabular}{` + strings.Repeat("l", len(head)) + "}\n")
	writeRow(head)
	out.WriteString(`  \hline` + "\n")
	for _, row := range rows {
		writeRow(row)
	}
	out.WriteString(`\end{tabular}` + "\n")
	return out.String()
}

func escapeCells(row []string, width int, escape func(string) string) []string {
	cells := make([]string, max(width, len(row)))
	for i, cell := range row {
		cells[i] = escape(cell)
	}
	return cells
}
