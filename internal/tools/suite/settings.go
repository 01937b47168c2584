package suite

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/target"
)

// SettingsName is the file in which a suite says how it is run and marked.
const SettingsName = "nano-test.yaml"

// Settings is the format of that file. Flags override it.
type Settings struct {
	Opt       *int          `spec:"opt" doc:"The level of optimisation, as -O gives it."`
	Target    spec.Text     `spec:"target" doc:"The target, as --target gives it."`
	Registers *int          `spec:"registers" doc:"How many registers the allocator has, as --registers gives it."`
	GC        spec.Text     `spec:"gc" doc:"The collector's mode, as --gc gives it."`
	TimeLimit *int          `spec:"time-limit" doc:"The seconds that one test may take."`
	Snapshots *[]spec.Text  `spec:"snapshots" doc:"The passes whose dumps are compared. The default is all."`
	Weights   spec.Map[int] `spec:"weights" doc:"What tests are worth, by patterns such as errors/*. The first that matches counts; the default is 1."`
	Budgets   spec.Map[int] `spec:"budgets" doc:"How many instructions programs may execute, by the same patterns."`

	// root is the whole file, if there is one.
	root spec.Node
}

// maxWeight keeps every sum of weights small.
const maxWeight = 1_000_000

// ReadSettings reads a suite's settings. Without the file, none is given.
func ReadSettings(dir string) (*Settings, error) {
	name := filepath.Join(dir, SettingsName)
	if !exists(name) {
		return &Settings{}, nil
	}
	file, err := spec.Open(name)
	if err != nil {
		return nil, err
	}
	return decodeSettings(file)
}

func decodeSettings(file *spec.File) (*Settings, error) {
	s := &Settings{root: file.Root}
	if err := file.Decode(s); err != nil {
		return nil, err
	}
	switch {
	case s.Opt != nil && (*s.Opt < 0 || *s.Opt > 2):
		return nil, s.valueOf("opt").Errorf("the levels are 0, 1 and 2")
	case s.Registers != nil && *s.Registers < target.MinRegisters:
		return nil, s.valueOf("registers").Errorf("the number of registers must be at least %d", target.MinRegisters)
	case s.TimeLimit != nil && (*s.TimeLimit < 1 || *s.TimeLimit > MaxTimeLimit):
		return nil, s.valueOf("time-limit").Errorf("the time limit is from 1 to %d seconds", MaxTimeLimit)
	case s.GC.Given() && !slices.Contains([]string{"on", "off", "stress"}, s.GC.Value):
		return nil, s.GC.Errorf("gc takes on, off or stress")
	}
	for _, weight := range s.Weights {
		if weight.Value < 0 || weight.Value > maxWeight {
			return nil, weight.Key.Errorf("a weight is from 0 to %d", maxWeight)
		}
	}
	for _, budget := range s.Budgets {
		if budget.Value < 1 {
			return nil, budget.Key.Errorf("a budget must be positive")
		}
	}
	return s, nil
}

// MaxTimeLimit is a day, in seconds.
const MaxTimeLimit = 24 * 60 * 60

func (s *Settings) valueOf(key string) spec.Node {
	var keys spec.Map[spec.Node]
	_ = s.root.Decode(&keys) // it has been decoded once already
	value, _ := keys.Get(key)
	return value
}

// Mark gives tests their weights and budgets. A pattern that counts for no test is a slip, which would change the marks in silence.
func (s *Settings) Mark(tests []Test) error {
	var names []string
	for i, t := range tests {
		names = append(names, t.Name)
		tests[i].Weight = firstMatch(s.Weights, t.Name, 1)
		tests[i].Budget = int64(firstMatch(s.Budgets, t.Name, 0))
	}
	return cmp.Or(checkPatterns(s.Weights, names), checkPatterns(s.Budgets, names))
}

func checkPatterns(numbers spec.Map[int], names []string) error {
	left := slices.Clone(names)
	for _, entry := range numbers {
		pattern := entry.Key.Value
		fits := func(name string) bool { return matches(pattern, name) }
		if !slices.ContainsFunc(names, fits) {
			return entry.Key.Errorf("no test matches %s%s", pattern, diag.DidYouMean(pattern, slices.Values(names)))
		}
		if !slices.ContainsFunc(left, fits) {
			return entry.Key.Errorf("earlier patterns take every test that %s matches, and the first one counts; move this one up", pattern)
		}
		left = slices.DeleteFunc(left, fits)
	}
	return nil
}

func firstMatch(numbers spec.Map[int], name string, otherwise int) int {
	for _, entry := range numbers {
		if matches(entry.Key.Value, name) {
			return entry.Value
		}
	}
	return otherwise
}

// matches tells whether a pattern fits a test, or a folder that holds it.
func matches(pattern, name string) bool {
	pattern = path.Clean(pattern) // as in ./errors/
	for ; name != "." && name != "/"; name = path.Dir(name) {
		fits, _ := path.Match(pattern, name) // a malformed pattern matches nothing, and Mark reports that
		if fits || pattern == name {
			return true
		}
	}
	return false
}
