package diag

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	maxBefore  = 70  // characters quoted before the span
	maxAfter   = 60  // and from its start on
	maxMessage = 400 // characters of a message, which may quote a huge name
	tabWidth   = 4
)

// Style is the terminal escapes around the parts of a diagnostic. The zero Style is plain.
type Style struct{ place, alarm, caution, note, reset string }

// Colour is the style for a terminal.
var Colour = Style{place: "\x1b[1m", alarm: "\x1b[1;31m", caution: "\x1b[1;35m", note: "\x1b[1;36m", reset: "\x1b[0m"}

// Render gives each error with its source line and notes, up to MaxErrors of them.
func (l List) Render(style Style) string {
	var out strings.Builder
	for _, e := range l[:min(len(l), MaxErrors)] {
		message := Printable(clip(e.Message))
		if e.File != nil {
			message += " [" + string(e.Class) + "]"
		}
		colour := style.alarm
		if e.Warning {
			colour = style.caution
		}
		style.remark(&out, Note{e.File, e.Span, message}, e.severity(), colour)
		for _, note := range slices.Concat(e.Notes, e.pasted()) {
			note.Message = Printable(note.Message)
			style.remark(&out, note, "note", style.note)
		}
	}
	if len(l) > MaxErrors {
		fmt.Fprintf(&out, "more errors follow; only the first %d are shown\n", MaxErrors)
	}
	return out.String()
}

func clip(message string) string {
	runes := []rune(message)
	if len(runes) <= maxMessage {
		return message
	}
	return string(runes[:maxMessage/2]) + "…" + string(runes[len(runes)-maxMessage/2:])
}

func (s Style) remark(out *strings.Builder, n Note, kind, colour string) {
	if n.File != nil {
		out.WriteString(s.place + Printable(n.File.Where(n.Span)) + ":" + s.reset + " ")
	}
	out.WriteString(colour + kind + ":" + s.reset + " " + n.Message + "\n")
	if n.File == nil || n.File.Text == "" || int(n.Span.Start) > len(n.File.Text) {
		return
	}
	at := n.File.Position(n.Span.Start)
	before, marked, after := excerpt(n.File, n.Span, at)
	number := fmt.Sprintf("%4d", at.Line)
	fmt.Fprintf(out, "%s | %s\n", number, before+marked+after)
	fmt.Fprintf(out, "%*s | %*s%s^%s%s\n", len(number), "", cells(before), "",
		colour, strings.Repeat("~", max(0, cells(marked)-1)), s.reset)
}

// excerpt cuts the span's first line into three printable parts of bounded length.
func excerpt(f *File, span Span, at Position) (before, marked, after string) {
	line := []rune(f.Line(at.Line))
	start := min(at.Column-1, len(line))
	from, to := max(0, start-maxBefore), min(len(line), start+maxAfter)
	spanned := f.Text[span.Start:max(span.Start, min(span.End, int32(len(f.Text))))]
	end := min(to, start+utf8.RuneCountInString(spanned))
	before, marked, after = string(line[from:start]), string(line[start:end]), string(line[end:to])
	if from > 0 {
		before = "…" + before
	}
	if to < len(line) {
		after += "…"
	}
	return Printable(before), Printable(marked), Printable(after)
}

// Printable spells out the characters that a terminal would act on, but for line ends.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '\t':
			out.WriteString(strings.Repeat(" ", tabWidth))
		case r != '\n' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)):
			fmt.Fprintf(&out, "<U+%04X>", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// cells is the width of text on a terminal.
func cells(text string) int {
	n := 0
	for _, r := range text {
		kind := width.LookupRune(r).Kind()
		switch {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
			n++
		}
	}
	return n
}
