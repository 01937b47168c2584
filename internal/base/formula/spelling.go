package formula

import (
	"cmp"
	"strings"
	"unicode"
)

// A rule's variables may be spelled n' or left-type, which expr would read as the start of a string and as a subtraction.
// So expr is given letters that look alike. Each stands for one character, which keeps the places in its errors right.
var asLetters = strings.NewReplacer("'", "\u02b9", "′", "\u02ba", "-", "\u02c9")

// respell rewrites a formula's variables so that expr reads each as one identifier.
func respell(source string, variables []string) string {
	var out strings.Builder
	for source != "" {
		token := variableAt(source, variables)
		if token != "" {
			out.WriteString(asLetters.Replace(token))
		} else {
			token = cmp.Or(stringAt(source), identifierAt(source), source[:1])
			out.WriteString(token)
		}
		source = source[len(token):]
	}
	return out.String()
}

// variableAt gives the longest variable that a text starts with, as a whole word.
func variableAt(text string, variables []string) (longest string) {
	for _, name := range variables {
		rest, isPrefix := strings.CutPrefix(text, name)
		if isPrefix && len(name) > len(longest) && identifierAt(rest) == "" {
			longest = name
		}
	}
	return longest
}

func identifierAt(text string) string {
	isPart := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	return strings.TrimSuffix(text, strings.TrimLeftFunc(text, isPart))
}

// stringAt gives the string in quotes that a text starts with, if any.
func stringAt(text string) string {
	quote := text[0]
	if quote != '\'' && quote != '"' {
		return ""
	}
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case quote:
			return text[:i+1]
		}
	}
	return text
}
