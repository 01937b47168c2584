package scaffold

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/examples"
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/tools/blame"
	"github.com/nano/nano/internal/tools/builtin"
	"github.com/nano/nano/internal/tools/suite"
)

// program is one test of a handout, and what the reference does with it.
type program struct {
	suite.Test
	// before and after are the pass's input and result. after has no Value if the pass rejects the program.
	before, after bridge.Result
	// isRun says that some form after the pass runs, so that behaviour tells whether the pass is right.
	isRun bool
	// isFree says that a pass which does nothing passes the test.
	isFree       bool
	instructions int64
	budget       int64
}

const handoutSteps = 10 * blame.DefaultSteps

func (m *handoutMaker) draftFolder() string { return filepath.Join(m.scratch, "suite") }

// gatherPrograms keeps the programs that reach the pass, and writes the expected results of any that lack them.
func (m *handoutMaker) gatherPrograms() error {
	found, err := m.findPrograms()
	if err != nil {
		return err
	}
	for _, name := range found.Names() {
		if !m.reference.Claims(name) {
			continue
		}
		p := program{Test: suite.Test{Name: name, Path: filepath.Join(m.draftFolder(), filepath.FromSlash(name))}}
		if !m.reaches(&p, found[name]) {
			continue
		}
		files, stem := Folder{name: found[name]}, strings.TrimSuffix(name, path.Ext(name))
		for _, extension := range []string{".in", ".out", ".exit", ".err", ".ok"} {
			if text, ok := found[stem+extension]; ok {
				files[stem+extension] = text
			}
		}
		if err := files.Write(m.draftFolder()); err != nil {
			return err
		}
		_, hasOutput := files[stem+".out"]
		_, hasError := files[stem+".err"]
		result := p.Run(m.ctx, m.reference, suite.Rules{MaxSteps: handoutSteps, Snapshots: []string{}, Update: !hasOutput && !hasError})
		if result.Verdict != suite.Pass {
			return fmt.Errorf("the pipeline itself fails %s: %s", name, strings.ReplaceAll(result.Message, m.draftFolder()+string(filepath.Separator), ""))
		}
		p.instructions = result.Instructions
		m.programs = append(m.programs, p)
	}
	if !slices.ContainsFunc(m.programs, func(p program) bool { return p.after.Value != nil }) {
		return fmt.Errorf("there is no program that gets through pass %s; name a folder of them with --tests", m.Pass)
	}
	return nil
}

// findPrograms looks in the folder that was named, else in the pipeline's own, else among the examples of its language.
func (m *handoutMaker) findPrograms() (Folder, error) {
	if m.Assignment.Tests != "" {
		return m.readPrograms(m.Assignment.Tests)
	}
	if !strings.HasPrefix(m.reference.Path, spec.BuiltinPrefix) && filepath.Base(m.reference.Path) == pipelineName {
		found, err := m.readPrograms(filepath.Dir(m.reference.Path))
		if err != nil || slices.ContainsFunc(found.Names(), m.reference.Claims) {
			return found, err
		}
	}
	found := Folder{}
	for _, extension := range m.reference.Extensions {
		language := builtin.PipelineFor("program." + strings.TrimPrefix(extension, "."))
		found.copy(handoutFiles, "handout/"+language, testsFolder)
		dir := language
		if language == basePipeline {
			dir = "."
		}
		for _, entry := range entries(examples.FS, dir) {
			found[path.Join(testsFolder, entry.Name())] = read(examples.FS, path.Join(dir, entry.Name()))
		}
	}
	return found, nil
}

func (m *handoutMaker) readPrograms(dir string) (Folder, error) {
	found := Folder{}
	beside := bridge.Extensions{".in", ".out", ".exit", ".err", ".ok"}
	err := filepath.WalkDir(dir, func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || suite.IsLitter(file) || !m.reference.Claims(file) && !beside.Match(file) {
			return err
		}
		name, _ := filepath.Rel(dir, file)
		name = strings.TrimPrefix(filepath.ToSlash(name), testsFolder+"/")
		found[path.Join(testsFolder, name)], err = os.ReadFile(file)
		return err
	})
	return found, err
}

// reaches compiles a program, and notes the pass's input and result. It is false
// for a program that another pass rejects, which would give every student a free mark.
func (m *handoutMaker) reaches(p *program, text []byte) bool {
	source, err := diag.Decode(path.Base(p.Name), text)
	if err != nil {
		return true // the test will say what is wrong
	}
	p.before = m.reference.Start(m.ctx, source)
	finished := 0
	_, err = m.reference.Continue(p.before, bridge.Job{Observe: func(r bridge.Result) error {
		finished++
		switch {
		case r.Stage == m.stage:
			p.after = r
		case p.after.Value == nil && r.Stage.Fixed == m.stage.Fixed && (!r.Stage.Fixed || r.Dialect() == m.in):
			p.before = r
		}
		if p.after.Value != nil && !p.isRun {
			p.isRun = !errors.Is(blame.Observe(r, strings.NewReader(""), 1).Stopped, pass.ErrCannotRun)
		}
		return nil
	}})
	if err == nil || finished == len(m.reference.Stages) {
		return true
	}
	rejecter := m.reference.Stages[finished]
	// An automaton or a table also decides what the passes that use one reject.
	return rejecter == m.stage || m.stage.Fixed && len(rejecter.In) > 1
}

// snapshots names the passes whose dumps the tests compare.
func (m *handoutMaker) snapshots() []string {
	if m.isCompared {
		return []string{m.Pass}
	}
	return nil
}

func (m *handoutMaker) writeTests() error {
	drafts := Folder{}
	drafts.copy(os.DirFS(m.draftFolder()), ".", ".")
	maps.Copy(m.Folder, drafts)
	m.Handout.Tests = len(m.programs)
	m.Judged = "behaviour and the verifiers"
	switch {
	case m.isBudgeted:
		m.Judged = "behaviour, the verifiers and the instructions executed"
	case m.isIdle:
		m.Warning = fmt.Sprintf("pass %s changes none of the programs, so a solution that does nothing passes; name a folder of others with --tests", m.Pass)
	case m.isCompared:
		m.Judged = "the pass's exact result"
		for _, p := range m.programs {
			folder := strings.TrimSuffix(p.Name, path.Ext(p.Name)) + ".snap"
			if m.stage.Fixed {
				folder = suite.PipelineSnapshots
			}
			if p.after.Value != nil {
				m.Folder[folder+"/"+m.Pass+".txt"] = []byte(p.after.Text())
			}
		}
		if m.stage.Fixed {
			m.Handout.Tests++
		}
	}
	return nil
}
