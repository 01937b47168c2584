package scaffold

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"
	"text/template"

	"github.com/nano/nano/internal/dialects/machine"
	"github.com/nano/nano/internal/pass"
)

// page is what the templates under handout/ may show.
type page struct {
	Pass, Summary, Solution string
	// In is nil for a pass that takes nothing.
	In, Out *pass.Dialect
	// Dialects has each of those once.
	Dialects []*pass.Dialect
	// Sample is the program whose dumps are under sample/, and Flags are those that compile it as the tests do.
	Sample, Flags string
	// Spec is the copy of the file that a pass with no input reads.
	Spec string
	// Kinds has a JSON object for each kind of token, if the pass is a scanner.
	Kinds []string

	// Repeats names the later places at which the pipeline runs the pass again.
	Repeats []string

	Rejects, IsBudgeted, IsCompared bool
	// HasTrees and HasMachineCode say which kinds of JSON the page must explain.
	HasTrees, HasMachineCode bool
	// StartsEmpty makes the skeleton answer with nothing, where its input would be no start, or would pass.
	StartsEmpty bool
}

// writePages writes the skeleton, the task, the page on the dialects, and a sample of each.
func (m *handoutMaker) writePages() error {
	sample := m.chooseSample()
	p := page{
		Pass: m.Pass, Summary: m.stage.Pass.Summary, Solution: m.Solution, In: m.in, Out: m.stage.Out,
		Dialects: []*pass.Dialect{m.stage.Out}, Sample: sample.Name, Flags: m.flags(),
		Rejects:    slices.ContainsFunc(m.programs, func(p program) bool { return p.after.Value == nil }),
		IsBudgeted: m.isBudgeted, IsCompared: m.isCompared, StartsEmpty: m.isIdle || m.in == nil,
	}
	if m.in != nil && m.in != p.Out {
		p.Dialects = []*pass.Dialect{m.in, p.Out}
	}
	for _, place := range m.places[1:] {
		p.Repeats = append(p.Repeats, place.Name)
	}
	for _, d := range p.Dialects {
		p.HasTrees = p.HasTrees || d.TreeForm(m.reference.Settings) != nil
		p.HasMachineCode = p.HasMachineCode || pass.FindDialect(machine.Dialects(), d.Name()) != nil
	}
	if err := m.writeSamples(sample); err != nil {
		return err
	}
	if p.Out.Name() == "tokens" && m.in != p.Out {
		p.Kinds = kindsIn(m.Folder["sample/output.json"])
	}
	if m.in == nil && m.stage.Written.Spec.Given() {
		file, err := m.stage.Written.Spec.Open()
		if err != nil {
			return err
		}
		p.Spec = "input" + path.Ext(file.Name)
		m.Folder[p.Spec] = []byte(file.Text)
	}
	for _, name := range []string{m.Solution, "README.md", "DIALECTS.md"} {
		form, err := template.New(name).Parse(string(read(handoutFiles, "handout/"+name+".tmpl")))
		if err != nil {
			return err
		}
		var text bytes.Buffer
		if err := form.Execute(&text, p); err != nil {
			return err
		}
		m.Folder[name] = text.Bytes()
	}
	return nil
}

// chooseSample takes the smallest program that the pass changes, or failing that the smallest.
func (m *handoutMaker) chooseSample() program {
	accepted := slices.DeleteFunc(slices.Clone(m.programs), func(p program) bool { return p.after.Value == nil })
	changed := slices.DeleteFunc(slices.Clone(accepted), func(p program) bool { return !p.isChanged() })
	if len(changed) > 0 {
		accepted = changed
	}
	return slices.MinFunc(accepted, func(a, b program) int { return cmp.Compare(a.after.Value.Size(), b.after.Value.Size()) })
}

func (m *handoutMaker) writeSamples(sample program) error {
	output, err := sample.after.Dump(pass.JSON)
	if err != nil {
		return err
	}
	m.Folder["sample/output.json"] = output
	m.Folder["sample/output.txt"] = []byte(sample.after.Text())
	if m.in == nil {
		return nil
	}
	m.Folder["sample/input.txt"] = []byte(sample.before.Text())
	m.Folder["sample/input.json"], err = m.in.Write(sample.before.Context, sample.before.Value, pass.JSON, m.Pass)
	return err
}

// kindsIn takes the declarations from a dump of tokens, since a student's scanner must give them too.
func kindsIn(dump []byte) (kinds []string) {
	var tokens struct {
		Value struct{ Kinds []json.RawMessage }
	}
	_ = json.Unmarshal(dump, &tokens) // nano has just written it
	for _, kind := range tokens.Value.Kinds {
		// A backquote would end the raw string that holds these in Go.
		kinds = append(kinds, strings.ReplaceAll(string(kind), "`", `\u0060`))
	}
	return kinds
}

func (m *handoutMaker) flags() string {
	flags := "-p . --allow-exec"
	if m.Options.Opt > 0 {
		flags += fmt.Sprintf(" -O%d", m.Options.Opt)
	}
	if m.Options.Target != "" && !m.isInTarget {
		flags += " --target " + m.Options.Target
	}
	if m.Options.GC != "" {
		flags += " --gc " + m.Options.GC
	}
	if m.Options.Registers > 0 {
		flags += fmt.Sprintf(" --registers %d", m.Options.Registers)
	}
	return flags
}
