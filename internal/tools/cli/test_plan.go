package cli

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/suite"
	"github.com/nano/nano/internal/tools/suite/report"
)

// testPlan is what nano test will run, once its flags and the suite's settings are read.
type testPlan struct {
	*testFlags
	dir   string
	rules suite.Rules
	shard shard
	tests []suite.Test
	// quiet, if set, is the test of the dumps that depend on no program. It counts only if it fails.
	quiet *suite.Test
	// pipelines has each test's, by its name.
	pipelines map[string]*bridge.Pipeline
}

func (f *testFlags) plan(dir string, submissions []string) (*testPlan, error) {
	part, err := parseShard(f.shard)
	if err != nil {
		return nil, err
	}
	filter, err := regexp.Compile(f.filter)
	switch {
	case err != nil:
		return nil, usagef("--filter: %v", err)
	case !slices.Contains(report.Formats, f.format):
		return nil, usagef("--format takes %s", diag.Join(report.Formats, "or"))
	case f.jobs < 1 && f.given("jobs"):
		return nil, usagef("--jobs needs a positive number")
	case f.given("time-limit") && !(f.seconds >= 0.001 && f.seconds <= suite.MaxTimeLimit):
		return nil, usagef("--time-limit takes from 0.001 to %d seconds", suite.MaxTimeLimit)
	case f.update && len(submissions) > 0:
		return nil, usagef("--update takes one DIR and no submissions")
	}
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return nil, usagef("there is no folder %s", dir)
	}
	settings, err := suite.ReadSettings(dir)
	if err != nil {
		return nil, err
	}
	f.adoptSettings(settings)
	plan := &testPlan{testFlags: f, dir: dir, shard: part, pipelines: map[string]*bridge.Pipeline{}}
	plan.rules = suite.Rules{MaxSteps: f.maxSteps, Update: f.update, TimeLimit: time.Duration(f.seconds * float64(time.Second))}
	if err := plan.findPrograms(submissions); err != nil {
		return nil, plan.pointAtTarget(settings, err)
	}
	if err := plan.chooseSnapshots(settings, len(submissions) > 0); err != nil {
		return nil, err
	}
	if err := settings.Mark(plan.tests); err != nil {
		return nil, err
	}
	plan.tests = slices.DeleteFunc(plan.tests, func(t suite.Test) bool { return !filter.MatchString(t.Name) })
	if len(plan.tests) == 0 {
		return nil, usagef("no test under %s matches the filter %s", dir, f.filter)
	}
	return plan, nil
}

func (f *pipelineFlags) given(flag string) bool { return f.command.Flags().Changed(flag) }

// adoptSettings takes from a suite's settings what no flag has given.
func (f *testFlags) adoptSettings(s *suite.Settings) {
	if s.Opt != nil && !f.given("opt") {
		f.Opt = *s.Opt
	}
	if s.Registers != nil && !f.given("registers") {
		f.Registers = *s.Registers
	}
	if s.TimeLimit != nil && !f.given("time-limit") {
		f.seconds = float64(*s.TimeLimit)
	}
	if s.GC.Given() && !f.given("gc") {
		f.GC = s.GC.Value
	}
	if s.Target.Given() && !f.given("target") {
		f.Target = s.Target.Value
		if slices.Contains([]string{".yaml", ".yml"}, filepath.Ext(f.Target)) {
			f.Target = s.Target.Path()
		}
	}
}

// pointAtTarget places an error about the target in the settings, if they chose it. The driver takes it for a flag, which has no place.
func (plan *testPlan) pointAtTarget(s *suite.Settings, err error) error {
	found := diag.All(err)
	if !s.Target.Given() || plan.given("target") || len(found) != 1 || found[0].File != nil {
		return err
	}
	isAboutTarget := strings.HasPrefix(found[0].Message, "unknown target") || strings.Contains(found[0].Message, " "+plan.Target+":")
	if !isAboutTarget {
		return err
	}
	return s.Target.Errorf("%s", found[0].Message)
}

// findPrograms lists the files that have an extension of their pipeline. Those in a submission are not the teacher's.
func (plan *testPlan) findPrograms(submissions []string) error {
	sought := []string{filepath.Join(plan.dir, suite.SettingsName)}
	if plan.pipeline == "" {
		own := filepath.Join(plan.dir, "pipeline.yaml")
		sought = append(sought, own)
		_, err := os.Stat(own)
		if err == nil {
			plan.pipeline = own
		}
	}
	var files []string
	isSubmission := map[string]bool{}
	for _, folder := range submissions {
		isSubmission[absolute(folder)] = true
	}
	err := filepath.WalkDir(plan.dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (filepath.Ext(path) == ".snap" || path != plan.dir && isSubmission[absolute(path)]):
			return filepath.SkipDir
		case entry.IsDir() || suite.IsLitter(path):
			return nil
		}
		files = append(files, path)
		p, err := plan.load(path)
		if err == nil && p.Claims(path) {
			name := plan.nameOf(path)
			plan.tests = append(plan.tests, suite.Test{Name: name, Path: path})
			plan.pipelines[name] = p
		}
		return err
	})
	for _, doubt := range suite.Doubts(plan.tests, sought, files) {
		plan.warn(doubt)
	}
	if err == nil && len(plan.tests) == 0 {
		err = usagef("there are no programs under %s; a pipeline names their endings with its key extensions", plan.dir)
	}
	return err
}

func (plan *testPlan) nameOf(path string) string {
	name, err := filepath.Rel(plan.dir, path)
	if err != nil || name == "." { // DIR is itself a program
		name = filepath.Base(path)
	}
	return filepath.ToSlash(name)
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// chooseSnapshots settles which dumps are compared, and adds the test of those that depend on no program.
func (plan *testPlan) chooseSnapshots(settings *suite.Settings, isClass bool) error {
	p := plan.pipelines[plan.tests[0].Name]
	if settings.Snapshots != nil {
		plan.rules.Snapshots = []string{}
		for _, name := range *settings.Snapshots {
			if _, err := p.Stage(name.Value); err != nil && p.Skipped[name.Value] == "" {
				return name.Errorf("%v", err)
			}
			plan.rules.Snapshots = append(plan.rules.Snapshots, name.Value)
		}
	}
	if plan.noSnapshots {
		plan.rules.Snapshots = []string{}
	}
	fixed := suite.Test{Name: suite.PipelineSnapshots, Path: filepath.Join(plan.dir, suite.PipelineSnapshots)}
	plan.pipelines[fixed.Name] = p
	_, err := os.Stat(fixed.Path)
	// It carries marks where it is asked for by name, and in a class, whose rows must all have the same columns.
	if err == nil && (len(plan.rules.Snapshots) > 0 || isClass && plan.rules.Snapshots == nil) {
		plan.tests = slices.Insert(plan.tests, 0, fixed)
	} else if plan.shard.index == 1 {
		plan.quiet = &fixed
	}
	return nil
}

// shard is one of count parts of the work. Its index counts from 1.
type shard struct{ index, count int }

func parseShard(text string) (shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(before)
	count, badCount := strconv.Atoi(after)
	if badIndex != nil || badCount != nil || index < 1 || index > count {
		return shard{}, usagef("--shard takes I/N, with I from 1 to N, as in 2/4")
	}
	return shard{index, count}, nil
}

// inShard deals items out like cards, and gives one hand.
func inShard[T any](items []T, s shard) (hand []T) {
	for i, item := range items {
		if i%s.count == s.index-1 {
			hand = append(hand, item)
		}
	}
	return hand
}
