package diag

import (
	"fmt"
	"strings"
)

// The characters that slides and web pages put in place of ASCII.
const (
	NoBreakSpaces     = "\u00a0\u2007\u202f"
	CurlyQuotes       = "“”„‘’"
	TypographicDashes = "‐‑‒–—−"
)

var lookalikes = []struct{ characters, name, plain string }{
	{NoBreakSpaces, "no-break space", "a plain space"},
	{CurlyQuotes, "curly quote", "a straight one"},
	{TypographicDashes, "typographic dash", "a plain -"},
}

// pasted explains an error whose line shows signs of having been pasted, unless its message does.
// So no reader need know of them: to the eye, such a line has nothing wrong with it.
func (e *Error) pasted() []Note {
	if e.File == nil || e.Class == Scope || e.Class == Type || e.Class == Invariant {
		return nil
	}
	line := e.File.Line(e.File.Position(e.Span.Start).Line)
	if strings.HasPrefix(line, "```") {
		return []Note{{Message: "this line is Markdown's fence around the code; delete it, and its partner"}}
	}
	// In a program, the scanner names one that is outside strings and comments, and the others do no harm.
	for _, l := range lookalikes {
		i := strings.IndexAny(line, l.characters)
		if i >= 0 && e.Class != Lex && e.Class != Syntax && !strings.Contains(e.Message, l.name) {
			return []Note{{Message: fmt.Sprintf("this line has a %s in column %d; try %s", l.name, len([]rune(line[:i]))+1, l.plain)}}
		}
	}
	return nil
}
