package scan

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

func TestTheFastPathChangesNothing(t *testing.T) {
	common := []string{"a", "if", "in", " ", "\n", "1 ", ":", "=", "<", ">", "(", "* ", "/* é */", `"a\n\065"`, `"\ \"`}
	rare := []string{"/*", "*/", `"`, `\`, "é", "#", "99999999999"}
	l, err := tokenspec.Load(spec.Text{Value: "nano:languages/tiger/tokens.yaml"})
	if err != nil {
		t.Fatal(err)
	}
	dfas := make([]*automata.DFA, len(l.Modes))
	for m := range dfas {
		if dfas[m], err = automata.Compile(l.Modes[m].Patterns()...); err != nil {
			t.Fatal(err)
		}
	}
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		var text []byte
		for range 1000 + random.IntN(3000) {
			text = append(text, common[random.IntN(len(common))]...)
			if seed%2 == 0 && random.IntN(500) == 0 {
				text = append(text, rare[random.IntN(len(rare))]...)
			}
		}
		file := diag.NewFile("a", string(text))
		want, wantErr := scan(l, dfas, file, false)
		got, err := scan(l, dfas, file, true)
		if len(diag.All(wantErr)) > diag.MaxErrors {
			continue // the fast path notices later that there are too many
		}
		if !reflect.DeepEqual(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Fatalf("%q: %d tokens and %v with the fast path, but %d and %v without", text, len(got.Tokens), err, len(want.Tokens), wantErr)
		}
	}
}

func TestTheTokenPastTheLimitIsRefused(t *testing.T) {
	// Untouched memory costs nothing, so the list only pretends to be full.
	s := scanner{file: diag.NewFile("a", "a b c")}
	s.Tokens = make([]tokens.Token, MaxTokens+1, MaxTokens+maxTokensPerMatch)
	s.makeRoom(2)
	if want := "a:1:3: error: the program is longer here than the limit of 8388608 tokens"; !s.stopped || !strings.HasPrefix(s.errors.Error(), want) {
		t.Errorf("got %v, want %s", s.errors, want)
	}
}
