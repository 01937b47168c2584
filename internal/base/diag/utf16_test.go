package diag_test

import (
	"testing"
	"unicode/utf16"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/dev/testenv"
)

func TestUTF16CountsAsJavaScriptDoes(t *testing.T) {
	for _, text := range testenv.Texts(5, "a", "\xff", "é", "∑", "𝛑") {
		units := diag.UTF16Of(text)
		for at := range text + " " {
			got, want := units.Before(at), len(utf16.Encode([]rune(text[:at])))
			if got != want {
				t.Fatalf("in %q byte %d is at unit %d, want %d", text, at, got, want)
			}
		}
	}
}
