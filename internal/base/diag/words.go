package diag

import (
	"fmt"
	"iter"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestGuess bounds the names worth comparing, as the distance is quadratic.
const longestGuess = 64

// DidYouMean gives `; did you mean X?` for the known name nearest to a
// misspelt one, or "" if none is near. Ties go to the first in the alphabet.
func DidYouMean(wrong string, known iter.Seq[string]) string {
	if len(wrong) > longestGuess {
		return ""
	}
	best, least := "", (len(wrong)+1)/3+1
	for name := range known {
		if name == wrong || len(name) > len(wrong)+least || len(wrong) > len(name)+least {
			continue
		}
		d := distance(strings.ToLower(wrong), strings.ToLower(name))
		if d < least || d == least && best != "" && name < best {
			best, least = name, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// distance is the edit distance, but two swapped neighbours count as one slip.
func distance(a, b string) int {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] && a[i] == b[i+1] && a[i+1] == b[i] && a[:i] == b[:i] && a[i+2:] == b[i+2:] {
			return 1
		}
	}
	return levenshtein.ComputeDistance(a, b)
}

// Count gives "1 argument" or "2 arguments".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Join gives "a, b or c" for the conjunction "or".
func Join(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
