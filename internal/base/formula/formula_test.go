package formula

import (
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/spec"
)

var variables = []Variable{Var[int]("a"), Var[int]("b"), Var[string]("name")}

func TestWordsHave32Bits(t *testing.T) {
	var m Machine
	for _, c := range []struct {
		text       string
		a, b, want int
	}{
		{"quot(a, b)", -7, 2, -3},
		{"quot(a, b)", -1 << 31, -1, -1 << 31},
		{"rem(a, b)", -7, 2, -1},
		{"wrap(a + b)", 1<<31 - 1, 1, -1 << 31},
		{"shr(a, b)", -1, 33, 1<<31 - 1},
		{"mulh(a, b)", -1, 1, -1},
		{"mulhu(a, b)", -1, 2, 1},
		{"bit(fitsSigned(a, b))", 32768, 16, 0},
		{"bit(fitsSigned(a, b))", -32768, 16, 1},
		{"bit(fitsUnsigned(a, b))", -1, 16, 0},
		{"bit(isPowerOfTwo(a))", -1 << 31, 0, 0},
		{"max(a, b) + bit(name == 'n')", 3, 4, 5},
		{"b", 1, 2, 2},
		{" 7 ", 1, 2, 7},
	} {
		f, err := New[int](spec.Text{Value: c.text}, variables)
		if err != nil {
			t.Fatal(err)
		}
		for range 2 { // the second answer is remembered
			if got, err := f.Eval(&m, Values{c.a, c.b, "n"}); got != c.want || err != nil {
				t.Errorf("%s with %d, %d: got %d, %v; want %d", c.text, c.a, c.b, got, err, c.want)
			}
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"a + b":            "must be true or false, but is an integer",
		"a / 2 == 1":       "use quot",
		"a ^ 2 == 1":       "would give a float",
		"naem == ''":       "did you mean name?",
		"now() == 1":       "now is neither",
		"a > 0 ? true : 1": "must be true or false",
		"name < 1":         "mismatched types",
		"a % 2 = 0":        "compare with ==",
		"a & 1 == 0":       "use && or bitAnd",
		"a <":              "unexpected token",
	} {
		if _, err := New[bool](spec.Text{Value: text}, variables); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestZeroDivisorIsAnError(t *testing.T) {
	f, _ := New[int](spec.Text{Value: "quot(a, b)"}, variables)
	if _, err := f.Eval(new(Machine), Values{1, 0, ""}); err == nil || !strings.Contains(err.Error(), "division by zero") {
		t.Errorf("got %v", err)
	}
}
