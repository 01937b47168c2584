package scaffold

import (
	"bytes"
	"context"
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/suite"
	"github.com/nano/nano/schemas"
)

//go:embed handout
var handoutFiles embed.FS

// Assignment asks students to write one pass of a pipeline.
type Assignment struct {
	// Dir is where the handout will be written.
	Dir, Pipeline, Pass string
	// Language is the skeleton's: python or go.
	Language string
	// Tests is a folder of programs. If it is empty, the pipeline's own are taken.
	Tests   string
	Options bridge.Options
	// ChooseLevel lets the level of optimisation rise until the pass runs.
	ChooseLevel bool
}

// Handout is an assignment's files.
type Handout struct {
	Folder
	// Solution names the skeleton.
	Solution string
	Tests    int
	// Judged says in a few words what the tests look at.
	Judged string
	// Warning, if set, is what the teacher should put right.
	Warning string
}

// skeletons has the file and the command for each language.
var skeletons = map[string]struct{ file, command string }{
	"python": {"solution.py", "[python3, solution.py]"},
	"go":     {"solution.go", "[go, run, solution.go]"},
}

// handoutMaker holds what is known so far.
type handoutMaker struct {
	Assignment
	Handout
	ctx       context.Context
	scratch   string // a folder in which drafts are tried
	reference *bridge.Pipeline
	stage     *bridge.Stage
	in        *pass.Dialect // nil if the pass takes nothing
	// places has the stage, and then any later ones that run the same pass again.
	places []*bridge.Stage
	// isInTarget says that the target brings the pass, so that only a target can replace it.
	isInTarget bool
	programs   []program
	criterion
}

// Handout runs the pipeline's own pass, to learn what the tests should expect.
func (a Assignment) Handout(ctx context.Context) (Handout, error) {
	if _, known := skeletons[a.Language]; !known {
		return Handout{}, fmt.Errorf("a skeleton is in python or go, not %s", a.Language)
	}
	scratch, err := os.MkdirTemp("", "nano-handout")
	if err != nil {
		return Handout{}, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m := &handoutMaker{Assignment: a, ctx: ctx, scratch: scratch}
	m.Handout = Handout{Folder: Folder{}, Solution: skeletons[a.Language].file}
	for _, step := range []func() error{m.findStage, m.writePipeline, m.gatherPrograms, m.chooseCriterion, m.writeTests, m.writePages} {
		if err := step(); err != nil {
			return Handout{}, err
		}
	}
	m.writeSettings()
	return m.Handout, nil
}

func (m *handoutMaker) findStage() (err error) {
	for {
		m.reference, err = builtin.Load(m.Pipeline, m.Options)
		if err != nil {
			return err
		}
		m.stage, err = m.reference.Stage(m.Pass)
		if err == nil {
			break
		}
		if !m.ChooseLevel || m.Options.Opt == 2 {
			return err
		}
		m.Options.Opt++
	}
	// A scanner takes its automaton beside the text. A student's has its own, and takes only the program.
	for _, in := range m.stage.In {
		isTable := slices.ContainsFunc(m.reference.Stages, func(s *bridge.Stage) bool { return s.Fixed && s.Out == in })
		if m.in == nil || !isTable {
			m.in = in
		}
	}
	m.places = []*bridge.Stage{m.stage}
	for _, s := range m.reference.Stages[slices.Index(m.reference.Stages, m.stage)+1:] {
		if m.isRepeat(s) {
			m.places = append(m.places, s)
		}
	}
	return nil
}

// isRepeat is true of a stage such as inline-2, which would do a student's work for them.
func (m *handoutMaker) isRepeat(s *bridge.Stage) bool {
	isSamePass := s.Pass.Name == m.Pass && m.stage.Pass.Name == m.Pass && s.Written.Spec.Value == m.stage.Written.Spec.Value
	return isSamePass && m.in == m.stage.Out && s.Out == m.stage.Out
}

// writePipeline puts the student's program in the place of the pass.
func (m *handoutMaker) writePipeline() error {
	in := "[]"
	if m.in != nil {
		in = m.in.Name()
	}
	var edits []string
	for _, place := range m.places {
		edits = append(edits, fmt.Sprintf("replace: %s\n    with: {name: %[1]s, use: exec, command: %s, format: json, in: %s, out: %s}",
			place.Name, skeletons[m.Language].command, in, m.stage.Out.Name()))
	}
	edit := strings.Join(edits, "\n  - ")
	isReplaced := func(p *bridge.Pipeline) bool {
		stage, err := p.Stage(m.Pass)
		return err == nil && stage.Own
	}
	p, err := m.try(edit)
	if err != nil || !isReplaced(p) {
		m.isInTarget = true
		if _, targetError := m.try(edit); targetError != nil {
			return fmt.Errorf("pass %s cannot be replaced: %s", m.Pass, targetError.Error())
		}
	}
	for name, text := range m.edited(m.Dir, edit) {
		m.Folder[name] = text
	}
	return nil
}

// try loads the reference with an edit.
func (m *handoutMaker) try(edit string) (*bridge.Pipeline, error) {
	dir, err := os.MkdirTemp(m.scratch, "draft")
	if err != nil {
		return nil, err
	}
	if err := m.edited(dir, edit).Write(dir); err != nil {
		return nil, err
	}
	options := m.Options
	options.AllowExec = true // the reference has loaded with the user's choice, and the skeleton is not run
	if m.isInTarget {
		options.Target = ""
	}
	return builtin.Load(filepath.Join(dir, pipelineName), options)
}

// edited gives the files of a pipeline in dir that is the reference with an edit.
func (m *handoutMaker) edited(dir, edit string) Folder {
	extends := m.Pipeline
	if !slices.Contains(builtin.Pipelines(), extends) {
		extends = pathFrom(dir, m.reference.Path)
	}
	head := fmt.Sprintf("# The compiler, with %s in the place of pass %s.\nversion: 1\nextends: %s\n", m.Solution, m.Pass, extends)
	edits := "edit:\n  - " + edit + "\n"
	if !m.isInTarget {
		return Folder{pipelineName: []byte(head + edits)}
	}
	target := pathFrom(dir, m.reference.Settings.Specs["target"].Path())
	return Folder{
		pipelineName:  fmt.Appendf(nil, "%starget: %q\ntargets: {%[2]q: target.yaml}\n", head, m.reference.Settings.Target),
		"target.yaml": []byte("version: 1\nextends: " + target + "\n" + edits),
	}
}

// pathFrom gives a spec's path as a file in dir must write it.
func pathFrom(dir, file string) string {
	if strings.HasPrefix(file, spec.BuiltinPrefix) {
		return strconv.Quote(file)
	}
	from, _ := filepath.Abs(dir)
	to, _ := filepath.Abs(file)
	if relative, err := filepath.Rel(from, to); err == nil {
		to = relative
	}
	return strconv.Quote(filepath.ToSlash(to))
}

// handoutSeconds is a handout's time limit for each test.
const handoutSeconds = 20

func (m *handoutMaker) writeSettings() {
	var text bytes.Buffer
	text.WriteString("# yaml-language-server: $schema=schemas/nano-test.json\n# How nano test runs and marks this folder.\nversion: 1\n")
	fmt.Fprintf(&text, "opt: %d\n", m.Options.Opt)
	target := m.Options.Target
	if filepath.Ext(target) == ".yaml" && !m.isInTarget {
		fmt.Fprintf(&text, "target: %s\n", pathFrom(m.Dir, target))
	} else if target != "" && !m.isInTarget {
		fmt.Fprintf(&text, "target: %q\n", target)
	}
	if m.Options.Registers != 0 {
		fmt.Fprintf(&text, "registers: %d\n", m.Options.Registers)
	}
	if m.Options.GC != "" {
		fmt.Fprintf(&text, "gc: %q\n", m.Options.GC)
	}
	fmt.Fprintf(&text, "time-limit: %d\nsnapshots: [%s]\n", handoutSeconds, strings.Join(m.snapshots(), ", "))
	if m.isBudgeted {
		fmt.Fprintf(&text, "budgets: # of instructions: halfway between nano's own pass and none\n")
	}
	for _, p := range m.programs {
		if p.budget > 0 {
			fmt.Fprintf(&text, "  %q: %d\n", p.Name, p.budget)
		}
	}
	m.writeWeights(&text)
	m.Folder[suite.SettingsName] = text.Bytes()
	m.Folder["schemas/nano-test.json"] = read(schemas.FS, "nano-test.json")
}

// writeWeights sees to it that a pass which does nothing gets at most a quarter of the marks.
// The tests that it passes still count, since a wrong solution may fail them.
func (m *handoutMaker) writeWeights(text *bytes.Buffer) {
	var telling []string
	if m.isCompared && m.stage.Fixed {
		telling = append(telling, suite.PipelineSnapshots)
	}
	for _, p := range m.programs {
		if !p.isFree {
			telling = append(telling, p.Name)
		}
	}
	free := m.Handout.Tests - len(telling)
	if len(telling) == 0 || 3*free <= len(telling) {
		return
	}
	weight := (3*free + len(telling) - 1) / len(telling)
	text.WriteString("weights: # a pass that does nothing fails only these\n")
	for _, name := range telling {
		fmt.Fprintf(text, "  %q: %d\n", name, weight)
	}
}

// Summary says what was written.
func (h Handout) Summary() string {
	return fmt.Sprintf("%s, and %s judged by %s", h.Solution, diag.Count(h.Tests, "test"), h.Judged)
}
