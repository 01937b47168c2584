package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/engine/analysis"
)

// maxFactCells bounds the points that a view shows of one function, times the facts that it has.
const maxFactCells = 200_000

// factsModel is the facts of a dataflow analysis in one function. It has Blocks or Rounds.
type factsModel struct {
	Blocks []factsBlock `json:"blocks,omitempty"`
	// Rounds has the blocks as each round left them, without their steps.
	Rounds [][]analysis.BlockRow `json:"rounds,omitempty"`
}

type factsBlock struct {
	Label string      `json:"label"`
	In    []string    `json:"in"`
	Steps []factsStep `json:"steps"`
}

type factsStep struct {
	analysis.StepRow
	At origin `json:"at"`
}

// factsViews gives the views of a pass that is a dataflow analysis, and none for any other.
func (r *run) factsViews(s *step) []*view {
	report, ok := s.Facts.(*analysis.Report)
	if !ok {
		return nil
	}
	draw := func(show analysis.Show, fill func(*figure, *analysis.Solution)) func(*section, *figure) {
		return func(section *section, f *figure) {
			i := slices.IndexFunc(report.Solutions, func(one *analysis.Solution) bool { return one.Function.Name == section.name })
			if r.fits(f, report.Solutions[i].Size(show), maxFactCells, "pairs of a point and a fact") {
				f.Facts = &factsModel{}
				fill(f, report.Solutions[i])
			}
		}
	}
	return []*view{
		r.perFunction(s, "facts", "Facts", draw(analysis.Show{Steps: true}, r.drawFacts)),
		r.perFunction(s, "rounds", "Rounds", draw(analysis.Show{Rounds: true}, drawRounds)),
	}
}

func (r *run) drawFacts(f *figure, solution *analysis.Solution) {
	f.Caption = fmt.Sprintf("Facts flow %s, and meet by %s. Beside each step are those that stand after it.",
		solution.File.Direction.Value, strings.Replace(solution.File.Meet.Value, "lattice", "their lattice", 1))
	for _, row := range solution.Table(analysis.Show{Steps: true}).Blocks {
		block := factsBlock{Label: row.Label, In: row.In}
		for _, step := range row.Steps {
			block.Steps = append(block.Steps, factsStep{step, r.origins.of(step.Form.Span, step.Form.Rule)})
		}
		f.Facts.Blocks = append(f.Facts.Blocks, block)
	}
}

func drawRounds(f *figure, solution *analysis.Solution) {
	table := solution.Table(analysis.Show{Rounds: true})
	f.Facts.Rounds = table.History
	f.Caption = diag.Count(table.Rounds, "round") + ", each taking the blocks in this order. What is new since the round before is marked."
	if table.Rounds > len(table.History) {
		f.Note = fmt.Sprintf("Only the first %d rounds are kept.", len(table.History))
	}
}
