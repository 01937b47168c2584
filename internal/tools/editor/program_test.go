package editor_test

import "testing"

func TestChecksEndBeforeTheRulesThatOnlyLower(t *testing.T) {
	for language, want := range map[string]string{
		"tiger":                             "typecheck",
		"minijava":                          "typecheck",
		"mincaml":                           "choose-operations", // which refuses to compare functions
		"../../../examples/unset-variables": "warn-of-unset",
	} {
		p := pipeline(t, language)
		got := p.Stages[p.LastCheck()].Name
		if got != want {
			t.Errorf("the checks of %s end with %s, want %s", language, got, want)
		}
	}
}
