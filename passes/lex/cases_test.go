package lex

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/dialects/tokens"
)

type tokeniseCase struct {
	ID    string
	Rules [][2]string
	Runs  []struct {
		Input   string
		Tokens  [][2]string
		ErrorAt *int32 `yaml:"error_at"`
	}
	MatchesEmpty []string `yaml:"matches_empty"`
	NeverWins    []string `yaml:"never_wins"`
	Repeat       []string
	TokenCounts  map[string]int `yaml:"token_counts"`
}

func TestTokeniseCases(t *testing.T) {
	var file struct{ Tokenise []tokeniseCase }
	data, err := os.ReadFile(testenv.TheoryCases(t))
	if err == nil {
		err = yaml.Unmarshal(data, &file)
	}
	if err != nil || len(file.Tokenise) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, c := range file.Tokenise {
		t.Run(c.ID, func(t *testing.T) {
			tokenSpec := "rules:\n"
			for _, rule := range c.Rules {
				tokenSpec += fmt.Sprintf("- {token: %s, match: %q}\n", rule[0], rule[1])
			}
			p := load(t, tokenSpec, standardPasses)
			c.checkRuns(t, p)
			c.checkRepeat(t, p)
			c.checkLint(t, p)
		})
	}
}

// scanned returns the kind and the text of each token before the first error, and that error's offset.
func scanned(t *testing.T, p *bridge.Pipeline, input string) (found [][2]string, errorAt *int32) {
	result, err := run(t, p, input, "")
	if err != nil {
		errorAt = &diag.All(err)[0].Span.Start
	}
	stream := result.Value.(*tokens.Stream)
	for _, token := range stream.Tokens {
		if errorAt == nil || token.Span.Start < *errorAt {
			found = append(found, [2]string{stream.Kinds[token.Kind].Name, input[token.Span.Start:token.Span.End]})
		}
	}
	return found, errorAt
}

func (c tokeniseCase) checkRuns(t *testing.T, p *bridge.Pipeline) {
	for _, want := range c.Runs {
		found, errorAt := scanned(t, p, want.Input)
		if !slices.Equal(found, want.Tokens) {
			t.Errorf("%q gives %q, want %q", want.Input, found, want.Tokens)
		}
		if (errorAt == nil) != (want.ErrorAt == nil) || errorAt != nil && *errorAt != *want.ErrorAt {
			t.Errorf("%q has its error in the wrong place, or not at all", want.Input)
		}
	}
}

func (c tokeniseCase) checkRepeat(t *testing.T, p *bridge.Pipeline) {
	if c.Repeat == nil {
		return
	}
	times, _ := strconv.Atoi(c.Repeat[1])
	found, _ := scanned(t, p, strings.Repeat(c.Repeat[0], times))
	counts := map[string]int{}
	for _, token := range found {
		counts[token[0]]++
	}
	if !maps.Equal(counts, c.TokenCounts) {
		t.Errorf("got %v, want %v", counts, c.TokenCounts)
	}
}

func (c tokeniseCase) checkLint(t *testing.T, p *bridge.Pipeline) {
	var matchesEmpty, neverWins []string
	for _, finding := range diag.All(p.Lint()) {
		if rule := strings.Fields(finding.Message)[1]; strings.Contains(finding.Message, "never win") {
			neverWins = append(neverWins, rule)
		} else {
			matchesEmpty = append(matchesEmpty, rule)
		}
	}
	if !slices.Equal(matchesEmpty, c.MatchesEmpty) || !slices.Equal(neverWins, c.NeverWins) {
		t.Errorf("lint says that %v match the empty string and %v never win", matchesEmpty, neverWins)
	}
}
