package judge

import (
	"github.com/nano/nano/internal/base/slice"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/ir"
)

// A run keeps an index only for an editor. Otherwise run.index is nil, and nothing here is called.

// typeOutput gives the slot of a judgment's output that is the type of its subject, or none.
// That is the one after a colon, or else the one called ?TYPE.
func (j *judgment) typeOutput() int {
	slot := none
	for i, p := range j.parts {
		switch {
		case !p.isOutput || j.subject == none:
		case i > 0 && j.parts[i-1].word == ":":
			return p.slot
		case p.word == "TYPE":
			slot = p.slot
		}
	}
	return slot
}

// indexTyping notes the type, if any, that a proof has left in its frame.
func (r *run) indexTyping(j *judgment, f frame) {
	if j.typeSlot != none && r.trials == 0 {
		r.index.Typings = append(slice.WithRoom(r.index.Typings), pass.Typing{At: f[j.subject].Span, Type: f[j.typeSlot]})
	}
}

// indexLookup notes a search that began in a scope, and what it found, which may be nil.
func (r *run) indexLookup(space int32, name *ir.Node, in *scope, outerToo bool, found *entry) {
	l := pass.Lookup{Space: r.spaces[space], Name: name, Scope: in.number, Declared: r.scopes.declared, Found: pass.Nowhere, OuterToo: outerToo}
	if found != nil {
		l.Found = found.number
	}
	r.index.Lookups = append(slice.WithRoom(r.index.Lookups), l)
}

// indexMatch notes that two names were found equal. Numbered names say so themselves.
func (r *run) indexMatch(a, b *ir.Node) {
	if a.Int == 0 && a.Span != b.Span {
		r.index.Matches = append(r.index.Matches, [2]*ir.Node{a, b})
	}
}

// finishIndex adds the scopes as they are at the end, and hands the index over.
func (r *run) finishIndex() {
	index := r.index
	r.index = nil
	index.Wording = indexWording{r}
	index.Parents = make([]int32, len(r.scopes.all))
	index.Declarations = make([]pass.Declaration, r.scopes.declared)
	for _, in := range r.scopes.all {
		index.Parents[in.number] = pass.Nowhere
		if in.parent != nil {
			index.Parents[in.number] = in.parent.number
		}
		for _, e := range in.entries {
			index.Declarations[e.number] = pass.Declaration{Space: r.spaces[e.space], Name: e.name, Meaning: e.meaning, Scope: in.number}
		}
	}
	r.indexKinds(index)
	r.context.OnIndex(index)
}

// indexWording is the pass.Wording of a run that has ended.
type indexWording struct{ r *run }

func (w indexWording) Resolve(value *ir.Node) *ir.Node { return w.r.resolve(value) }

func (indexWording) IsForm(value *ir.Node) bool { return value.Op > ir.OpList && value.Op < opError }

func (w indexWording) Show(value *ir.Node) (text string) {
	words := &wording{run: w.r}
	w.try(func() { text = words.value(value, "") })
	if words.hasError || w.r.resolve(value).Op == opScope {
		return ""
	}
	return text
}

func (w indexWording) HasWords(value *ir.Node) (has bool) {
	w.try(func() { has = w.r.ask(w.r.show, value) != nil })
	return has
}

// try gives the rules a new allowance. If they go wrong there are no words, which is no fault of the program's.
func (w indexWording) try(f func()) {
	w.r.limits = firstLimits
	_ = w.r.catch(f)
}
