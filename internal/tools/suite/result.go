package suite

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/nano/nano/internal/pass"
)

// Verdict says in a word how a test ended.
type Verdict string

// The verdicts. All but the first are failures.
const (
	Pass    Verdict = "pass"
	Wrong   Verdict = "wrong"   // the output, the status, the error or a snapshot is not the expected one
	Slow    Verdict = "slow"    // it is right, but over its budget of instructions
	Invalid Verdict = "invalid" // a pass gave something that is not of its dialect
	Crash   Verdict = "crash"   // a pass gave nothing
	Timeout Verdict = "timeout" // time or steps ran out
	Error   Verdict = "error"   // a spec or one of the test's files is missing or malformed
)

// Result is how one test ended.
type Result struct {
	Name    string  `json:"name"`
	Verdict Verdict `json:"verdict"`
	Weight  int     `json:"weight"`
	// Blame names the pass at fault, if that is known.
	Blame   string `json:"blame,omitempty"`
	Message string `json:"message,omitempty"`
	Diff    string `json:"diff,omitempty"`
	// Instructions counts those that the compiled program executed, if it ran to its end.
	Instructions int64   `json:"instructions,omitempty"`
	Seconds      float64 `json:"seconds"`
	// Unrecorded lists the passes that were not compared, for lack of a snapshot.
	Unrecorded []string `json:"unrecorded,omitempty"`
	// Updated counts the files that were written or deleted.
	Updated int `json:"updated,omitempty"`
}

// Sheet is the results of one pipeline, or of one submission, with their sums.
type Sheet struct {
	Name   string `json:"name"`
	Passed int    `json:"passed"`
	Failed int    `json:"failed"`
	// Score is the weight of the tests that passed, and Total that of all.
	Score int `json:"score"`
	Total int `json:"total"`
	// Instructions is 0 unless all tests passed: a compiler must not climb a ranking by failing.
	Instructions int64    `json:"instructions,omitempty"`
	Results      []Result `json:"tests"`
}

// Add enters a result.
func (s *Sheet) Add(r Result) {
	s.Results = append(s.Results, r)
	s.Total += r.Weight
	s.Instructions += r.Instructions
	if r.Verdict == Pass {
		s.Passed++
		s.Score += r.Weight
	} else {
		s.Failed++
	}
	if s.Failed > 0 {
		s.Instructions = 0
	}
}

// failure is the error of a test that knows its verdict.
type failure struct {
	verdict              Verdict
	blame, message, diff string
}

func (f *failure) Error() string { return f.message }

func failf(verdict Verdict, format string, args ...any) *failure {
	return &failure{verdict: verdict, message: fmt.Sprintf(format, args...)}
}

// asFailure gives any error a verdict.
func asFailure(err error) *failure {
	if known, ok := errors.AsType[*failure](err); ok {
		return known
	}
	broken, ok := errors.AsType[*pass.Error](err)
	if !ok {
		return failf(Error, "%v", err)
	}
	f := &failure{verdict: Crash, blame: broken.Pass, message: err.Error()}
	if errors.Is(broken.Cause, context.DeadlineExceeded) {
		f.verdict = Timeout
	} else if broken.GaveInvalid() {
		f.verdict = Invalid
	}
	return f
}

// maxText is how many bytes of a message or a diff are kept.
const maxText = 16 << 10

func clip(text string) string {
	if len(text) > maxText {
		text = text[:maxText] + "…\n"
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}
