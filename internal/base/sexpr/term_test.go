package sexpr

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
)

func TestAnyNameOrTextReadsBack(t *testing.T) {
	pieces := []string{"a", "1", ".", "..", "-", ":", "@", ";", " ", `"`, `\`, "\n", "\x00", "\xc3", "\xa9", "{", "(", "inf"}
	for _, text := range testenv.Texts(4, pieces...) {
		for _, number := range []int32{0, 12} {
			written := AppendName(nil, text, number)
			name, err := Parse(string(written), 0)
			if err != nil || name.Text != text || name.Int != number || name.Splice || name.Kind != Word && name.Kind != Name {
				t.Fatalf("%s reads back as %+v, %v", written, name, err)
			}
		}
		if quoted, err := Parse(string(AppendText(nil, text)), 0); err != nil || quoted.Text != text {
			t.Fatalf("%s reads back as %+v, %v", AppendText(nil, text), quoted, err)
		}
	}
}

func TestMarginsPlaceTheFormsOfTheirLine(t *testing.T) {
	root, err := Parse("(a (b) (c) @ 1:1 2:2 ; note\n  (d)\n  (e)) @ 5:5", 0)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	root.Walk(func(t *Term) { got = append(got, t.Text+"="+t.At.String()) })
	if want := "a=1:1 b=2:2 c=2:2 d=2:2 e=5:5"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]struct {
		at      int
		message string
	}{
		"(a (b)":         {0, "never closed"},
		"(a b]":          {4, "expected )"},
		"((a))":          {0, "starts with its name"},
		"(a 2147483648)": {3, "not a decimal integer"},
		`(a "b\q")`:      {5, "unknown escape"},
		`(a "b\`:         {5, "unknown escape"},
		"(a) b":          {4, "after the end"},
		"(a) @ 0:1":      {6, "LINE:COL"},
	} {
		if _, err := Parse(text, 0); err == nil || err.Start != want.at || !strings.Contains(err.Message, want.message) {
			t.Errorf("%s: got %+v, want %+v", text, err, want)
		}
	}
}

func FuzzTerm(f *testing.F) {
	f.Add(`(f x@(g -1 "a\x00") [:n :"o d".2 r.1...] {a + b})`)
	f.Fuzz(func(t *testing.T, text string) {
		first, err := Parse(text, 0)
		if err != nil {
			return
		}
		if _, err := Parse(first.String(), 0); err != nil && !strings.Contains(text, "@") {
			t.Fatalf("%q prints as %q, which does not read back: %v", text, first, err)
		}
	})
}
