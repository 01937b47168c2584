package golden

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// mutator makes in a spec the mistakes that a person makes: a wrong word, a lost line, two things swapped.
// Those get past the YAML reader far more often than changed bytes do.
type mutator struct {
	random *rand.Rand
	lines  []string
	code   []int // the lines that are neither blank nor comments
}

var (
	specWord   = regexp.MustCompile(`[\w$][\w.-]*`)
	specNumber = regexp.MustCompile(`-?\b\d+\b`)
	// specGroup is a form, a list or a formula, with at most one more level inside it.
	specGroup = regexp.MustCompile(`\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|\{[^{}]*\}`)

	oddNumbers = []string{"0", "1", "-1", "2", "3", "7", "33", "70000", "2147483647", "-2147483648", "9223372036854775807"}
)

// mutate changes one line of a spec, and says how.
func mutate(random *rand.Rand, text string) (mutant, change string) {
	m := &mutator{random: random, lines: strings.SplitAfter(text, "\n")}
	for i, line := range m.lines {
		trimmed := strings.TrimSpace(line)
		if trimmed != "" && trimmed[0] != '#' && !strings.HasPrefix(line, "version:") {
			m.code = append(m.code, i)
		}
	}
	for {
		i := pick(random, m.code)
		old, changed := m.lines[i], m.change(m.lines[i])
		if changed != old {
			m.lines[i] = changed
			return strings.Join(m.lines, ""), fmt.Sprintf("line %d\n- %s+ %s", i+1, old, changed)
		}
	}
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

func (m *mutator) change(line string) string {
	anyLine := m.lines[pick(m.random, m.code)]
	switch m.random.IntN(12) {
	case 0, 1:
		return ""
	case 2:
		return line + anyLine
	case 3:
		return m.replace(line, specWord, func(string) string { return "" })
	case 4:
		return m.replace(line, specNumber, func(string) string { return pick(m.random, oddNumbers) })
	case 5:
		return m.replace(line, specWord, func(string) string { return m.some(specWord, line) })
	case 6:
		return m.replace(line, specGroup, func(string) string { return m.some(specGroup, anyLine+line) })
	case 7:
		return m.swap(line, specWord)
	case 8:
		return m.replace(line, specGroup, func(string) string { return m.some(specWord, line) })
	}
	return m.replace(line, specWord, m.wordAfter)
}

// replace puts something in place of one match. with is told the text before it.
func (m *mutator) replace(line string, what *regexp.Regexp, with func(before string) string) string {
	matches := what.FindAllStringIndex(line, -1)
	if matches == nil {
		return line
	}
	at := pick(m.random, matches)
	return line[:at[0]] + with(line[:at[0]]) + line[at[1]:]
}

func (m *mutator) swap(line string, what *regexp.Regexp) string {
	matches := what.FindAllStringIndex(line, -1)
	if len(matches) < 2 {
		return line
	}
	first := m.random.IntN(len(matches) - 1)
	a, b := matches[first], matches[first+1]
	return line[:a[0]] + line[b[0]:b[1]] + line[a[1]:b[0]] + line[a[0]:a[1]] + line[b[1]:]
}

func (m *mutator) some(what *regexp.Regexp, text string) string {
	return pick(m.random, append(what.FindAllString(text, -1), "x"))
}

// wordAfter gives a word that follows the same few characters elsewhere in the file, and so is likely of the right kind.
func (m *mutator) wordAfter(before string) string {
	context := before[max(0, len(before)-1-m.random.IntN(6)):]
	words := []string{"x"}
	for _, i := range m.code {
		line := m.lines[i]
		for _, at := range specWord.FindAllStringIndex(line, -1) {
			word := line[at[0]:at[1]]
			if strings.HasSuffix(line[:at[0]], context) && !slices.Contains(words, word) {
				words = append(words, word)
			}
		}
	}
	return pick(m.random, words)
}
