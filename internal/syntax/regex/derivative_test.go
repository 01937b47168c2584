package regex

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkMatch takes derivatives that are unions of hundreds of terms, and never repeat.
func BenchmarkMatch(b *testing.B) {
	n, err := Parse(".*a.{1000}bc", Options{})
	if err != nil {
		b.Fatal(err)
	}
	random, text := rand.New(rand.NewPCG(1, 1)), make([]byte, 100_000)
	for i := range text {
		text[i] = "ab"[random.IntN(2)]
	}
	for b.Loop() {
		if Match(n, string(text), nil) {
			b.Fatal("a text with no c matches")
		}
	}
}
