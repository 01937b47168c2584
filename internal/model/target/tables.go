package target

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
)

// An instruction, a tile or a peephole rule with the key each stands for one copy for each row of a table.
// In a copy, <column> is that row's text. GCC's machine descriptions call these iterators.
//
//	tables: {logic: [{op: and}, {op: or}]}
//	tiles: [{each: logic, name: <op>, match: (<op> a b), emit: '<op> {dst}, {a}, {b}'}]

// Row is a row of a table: a text for each column.
type Row = spec.Map[spec.Text]

// expandTables replaces each entry that has the key each by its copies.
func (f *File) expandTables() error {
	var errs [3]error
	f.Instructions, errs[0] = expand(f.Tables, f.Instructions, instructionTexts)
	f.Tiles, errs[1] = expand(f.Tables, f.Tiles, tileTexts)
	f.Peepholes, errs[2] = expand(f.Tables, f.Peepholes, peepholeTexts)
	return cmp.Or(errs[:]...)
}

// expand makes the copies of some entries. open gives an entry's key each, and the texts that may name a column.
func expand[T any](tables spec.Map[[]Row], entries []T, open func(*T) (each spec.Text, texts []*spec.Text)) ([]T, error) {
	hasEach := func(entry T) bool {
		each, _ := open(&entry)
		return each.Given()
	}
	if tables == nil && !slices.ContainsFunc(entries, hasEach) {
		return entries, nil
	}
	var expanded []T
	for _, entry := range entries {
		each, _ := open(&entry)
		if !each.Given() {
			expanded = append(expanded, entry)
			continue
		}
		rows, ok := tables.Get(each.Value)
		if !ok {
			return nil, each.Errorf("there is no table %s%s", each.Value, diag.DidYouMean(each.Value, slices.Values(tables.Keys())))
		}
		for _, row := range rows {
			instance := entry
			_, texts := open(&instance)
			for _, text := range texts {
				text.Value = fillIn(text.Value, row)
			}
			expanded = append(expanded, instance)
		}
	}
	return expanded, nil
}

func fillIn(text string, row Row) string {
	for _, cell := range row {
		if strings.Contains(text, "<") {
			text = strings.ReplaceAll(text, "<"+cell.Key.Value+">", cell.Value.Value)
		}
	}
	return text
}

// checkTables wants the rows of a table to have the same columns.
func (f *File) checkTables() error {
	for _, table := range f.Tables {
		for _, row := range table.Value {
			first := slices.Sorted(slices.Values(table.Value[0].Keys()))
			if !slices.Equal(first, slices.Sorted(slices.Values(row.Keys()))) {
				return table.Key.Errorf("each row of this table needs just the columns of the first: %s", diag.Join(first, "and"))
			}
		}
	}
	return nil
}

func instructionTexts(entry *spec.Entry[InstructionSpec]) (spec.Text, []*spec.Text) {
	in := &entry.Value
	return in.Each, []*spec.Text{&entry.Key, &in.Means, &in.Assembly, &in.Opposite, &in.Likely, &in.Far}
}

func tileTexts(t *TileSpec) (spec.Text, []*spec.Text) {
	if !t.Each.Given() {
		return t.Each, nil
	}
	return t.Each, append(ownLines(&t.Emit), &t.Name, &t.Match, &t.When, &t.Cost, &t.Mode)
}

func peepholeTexts(p *PeepholeSpec) (spec.Text, []*spec.Text) {
	if !p.Each.Given() {
		return p.Each, nil
	}
	return p.Each, slices.Concat(ownLines(&p.Match), ownLines(&p.Emit), []*spec.Text{&p.Name, &p.When})
}

// ownLines gives an entry lines that it shares with no other copy.
func ownLines(lines *Lines) (texts []*spec.Text) {
	*lines = slices.Clone(*lines)
	for i := range *lines {
		texts = append(texts, &(*lines)[i])
	}
	return texts
}
