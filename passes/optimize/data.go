package optimize

import (
	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/tree"
)

// texts gives, by Symbol, the data that are texts.
type texts []*ir.Node

func findTexts(p *ssa.Program) texts {
	byName := map[ir.Name]*ir.Node{}
	for _, datum := range p.Data {
		if datum.Op == tree.OpText {
			byName[tree.AsText(datum).Label()] = datum
		}
	}
	found := make(texts, len(p.Names))
	for symbol, name := range p.Names {
		found[symbol] = byName[name]
	}
	return found
}

// read gives what a load finds, if it is of a text's length or of one of its bytes.
func (t texts) read(f *ssa.Func, load *ssa.Value) (int32, bool) {
	base, offset := f.Offset(load.Args[0])
	if f.Values[base].Op != ssa.Address || t[f.Values[base].Aux] == nil {
		return 0, false
	}
	text := tree.AsText(t[f.Values[base].Aux]).Value().String()
	i := int(offset) - target.WordSize // the length comes first
	if load.Op == ssa.LoadByte && 0 <= i && i < len(text) {
		return int32(text[i]), true
	}
	return int32(len(text)), load.Op == ssa.Load && offset == 0
}

// usedData gives the data whose address some function takes.
func usedData(p *ssa.Program) (data []*ir.Node) {
	used := map[ir.Name]bool{}
	for _, f := range p.Funcs {
		for _, leaf := range f.Values[:f.FirstNonLeaf()] {
			if leaf.Op == ssa.Address {
				used[p.Names[leaf.Aux]] = true
			}
		}
	}
	for _, datum := range p.Data {
		if used[datum.Subject().Name()] {
			data = append(data, datum)
		}
	}
	return data
}
