package testenv

import (
	"flag"
	"testing"
)

// Exhaustive is the flag that asks for the slow tests too.
var Exhaustive = flag.Bool("exhaustive", false, "run the slow tests too, and every program at every level and on every target")

// Slow skips a test in a quick run, which has three minutes for building and all.
func Slow(t testing.TB) {
	t.Helper()
	if !*Exhaustive {
		t.Skip("it is slow, and runs with -exhaustive")
	}
}
