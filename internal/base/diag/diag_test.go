package diag

import (
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

func TestDecodeGivesOneTextHoweverItWasSaved(t *testing.T) {
	const want = "a é\nb\n"
	for name, data := range map[string]string{
		"plain":            want,
		"bom":              "\xef\xbb\xbf" + want,
		"crlf":             "a é\r\nb\r\n",
		"cr":               "a é\rb\r",
		"windows-1252":     "a \xe9\nb\n",
		"ctrl-z":           want + "\x1a",
		"utf-16le":         "\xff\xfea\x00 \x00\xe9\x00\n\x00b\x00\n\x00",
		"utf-16be":         "\xfe\xff\x00a\x00 \x00\xe9\x00\n\x00b\x00\n",
		"utf-16le, no bom": "a\x00 \x00\xe9\x00\n\x00b\x00\n\x00",
	} {
		if file, err := Decode("f", []byte(data)); err != nil || file.Text != want {
			t.Errorf("%s: got %v, %v", name, file, err)
		}
	}
}

func TestDecodeNamesWhatItRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00": "binary",
		"\xff\xfe\x00\x00a\x00\x00\x00":                           "UTF-32",
		"\xff\xfea\x00b":                                          "cut short",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestPositionsGoThereAndBack(t *testing.T) {
	for _, text := range testenv.Texts(5, "a", "\t", "\n", "é", "語") {
		file, want := NewFile("f", text), Position{1, 1}
		for offset, r := range text {
			if got := file.Position(int32(offset)); got != want || int(file.SpanAt(want).Start) != offset {
				t.Fatalf("offset %d is at %v, want %v", offset, got, want)
			}
			if want.Column++; r == '\n' {
				want = Position{want.Line + 1, 1}
			}
		}
		if absent := (Position{900, 7}); file.Position(file.SpanAt(absent).Start) != absent {
			t.Fatal("a position outside the text was lost")
		}
	}
}

func TestRenderMarksTheSpanAfterTabsAndWideCharacters(t *testing.T) {
	file := NewFile("f.tig", "first\n\t語 \x1b bad end\n")
	start := strings.Index(file.Text, "bad")
	got := List{file.Errorf(SpanOf(start, start+3), Type, "wrong").Also(Span{}, "see").Hint("try")}.Render(Style{})
	want := `f.tig:2:6: error: wrong [type]
   2 |     語 <U+001B> bad end
     |                 ^~~
f.tig:1:1: note: see
   1 | first
     | ^
note: try
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestRenderIsBounded(t *testing.T) {
	file := NewFile("f", strings.Repeat("x", 100_000))
	list := slices.Repeat(List{file.Errorf(SpanOf(50_000, 90_000), Lex, "%s", file.Text)}, 1000)
	got := list.Render(Style{})
	if len(got) > 20_000 || strings.Count(got, "error:") != MaxErrors {
		t.Errorf("%d bytes, %d errors", len(got), strings.Count(got, "error:"))
	}
}

func TestDidYouMean(t *testing.T) {
	known := slices.Values([]string{"print", "printi", "size", "run", "x"})
	for wrong, want := range map[string]string{"pritn": "print", "Size": "size", "rnu": "run", "y": "", "banana": ""} {
		if want != "" {
			want = "; did you mean " + want + "?"
		}
		if got := DidYouMean(wrong, known); got != want {
			t.Errorf("%s: got %q, want %q", wrong, got, want)
		}
	}
}

func TestPositionsAgreeWithCounting(t *testing.T) {
	for _, letter := range []string{"a", "é"} {
		text := ""
		for _, length := range []int{31, 0, 0, 29, 100, 1, 32, 0, 26} {
			text += strings.Repeat(letter, length) + "\n"
		}
		file := NewFile("f", text)
		want := Position{1, 1}
		for offset, c := range text + "." { // the end has a position too
			if got := file.Position(int32(offset)); got != want {
				t.Fatalf("offset %d is at %v, want %v", offset, got, want)
			}
			want.Column++
			if c == '\n' {
				want = Position{want.Line + 1, 1}
			}
		}
	}
}
